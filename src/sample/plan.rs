//! Everything that decides a run's rows.

use super::kernels::KernelKind;
use super::landscape::has_narrow_degrees;
use super::method::Method;
use crate::error::Error;
use crate::model::{Ensemble, Model};
use crate::observable::Observable;
use crate::random::{Rng, stream};

/// When a chain stops measuring.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub enum Length {
    /// When every observable has enough independent samples.
    #[default]
    Enough,
    /// The same, and the relative error of ⟨n_max⟩ over all chains is below this.
    Precision(f64),
    /// After this many measured sweeps.
    Sweeps(u64),
}

impl Length {
    pub(crate) fn sweeps(self) -> Option<u64> {
        if let Self::Sweeps(sweeps) = self { Some(sweeps) } else { None }
    }

    pub(crate) fn precision(self) -> Option<f64> {
        if let Self::Precision(relative) = self { Some(relative) } else { None }
    }
}

/// A model, and how to sample it.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Plan {
    pub model: Model,
    pub method: Method,
    pub seed: u64,
    pub chains: u32,
    /// `None`: each chain chooses its own.
    pub burn_in: Option<u64>,
    pub length: Length,
    /// Sweeps between measurements of the whole graph.
    pub measure_every: u64,
    pub snapshot_every: Option<u64>,
    /// In place of that: the graphs to keep over all chains, beside each one's last.
    pub snapshots: Option<u64>,
    /// Further statistics, each with the sweeps between two of its values, which are a multiple of `measure_every`.
    pub statistics: Vec<(Observable, u64)>,
}

/// Measures the whole graph about as often as it changes, and seldom enough to cost little beside the moves.
fn default_stride(model: &Model, method: Method) -> u64 {
    /// Trades renew the links in a few sweeps.
    const WITH_TRADES: u64 = 8;
    /// Every draw is new, but building its graph costs far more than drawing its degrees.
    const WITH_DIRECT_DRAWS: u64 = 10;
    /// The paper's move is slower, and slowest on large graphs with hubs.
    const WITH_PAPERS_MOVE: u64 = 20;
    const WITH_PAPERS_MOVE_ON_HUBS: u64 = 50;
    const LARGE_LINKS: usize = 1 << 13;
    match KernelKind::of(model, method) {
        KernelKind::AllMoves => WITH_TRADES,
        KernelKind::BallsInBoxes | KernelKind::ExactBoxes | KernelKind::ErdosRenyi => WITH_DIRECT_DRAWS,
        KernelKind::PaperAlone if model.links() < LARGE_LINKS || has_narrow_degrees(model) => WITH_PAPERS_MOVE,
        KernelKind::PaperAlone => WITH_PAPERS_MOVE_ON_HUBS,
    }
}

impl Plan {
    /// Four chains on `auto`, of automatic length.
    pub fn new(model: Model, seed: u64) -> Self {
        let measure_every = default_stride(&model, Method::Auto);
        Self {
            model,
            method: Method::Auto,
            seed,
            chains: 4,
            burn_in: None,
            length: Length::Enough,
            measure_every,
            snapshot_every: None,
            snapshots: None,
            statistics: Vec::new(),
        }
    }

    /// The same with another method, if that can reach the whole ensemble.
    pub fn using(self, method: Method) -> Result<Self, Error> {
        match (method, &self.model.support().without_valleys(self.model.weights()).gapped) {
            (Method::Auto, _) => Ok(self),
            _ if self.model.ensemble() == Ensemble::Quenched => {
                Err(Error::Invalid("the paper's move does not sample the quenched ensemble; use --method auto".into()))
            }
            (Method::Metropolis, None) => {
                Ok(Self { method, measure_every: default_stride(&self.model, method), ..self })
            }
            (Method::Metropolis, Some(listed)) => {
                let gap = listed.windows(2).find(|pair| pair[1] > pair[0] + 1).unwrap_or(listed);
                Err(Error::Unreachable(format!(
                    "metropolis changes a degree by one at a time, so it cannot move across the gap between the \
                     degrees {} and {} of {}; use --method auto",
                    gap[0],
                    gap[1],
                    self.model.weights()
                )))
            }
        }
    }

    /// A stream of one chain. It does not depend on the run's length, so a longer run continues a shorter one.
    pub fn stream(&self, chain: u32, purpose: &str) -> Rng {
        stream(self.seed, &format!("{} {} {chain} {purpose}", self.model.identity(), self.method))
    }

    /// A short name that is equal for plans that give equal rows in one series, and otherwise differs. Two mean degrees may
    /// round to one L, so one that was asked for follows an `@`.
    pub fn key(&self) -> String {
        match self.model.asked_other_mean_degree() {
            Some(mean) => format!("{}@{mean}", self.key_of_rows()),
            None => self.key_of_rows(),
        }
    }

    pub fn key_of_rows(&self) -> String {
        let number = |value: Option<u64>| value.map_or("-".into(), |value| value.to_string());
        let length = match self.length {
            Length::Enough => "-".into(),
            Length::Precision(relative) => format!("{relative:e}"),
            Length::Sweeps(sweeps) => sweeps.to_string(),
        };
        let mut rest =
            format!("{} {length} {} {}", number(self.burn_in), self.measure_every, number(self.snapshot_every));
        rest.extend(self.snapshots.map(|count| format!(" {count} snapshots")));
        rest.extend(self.statistics.iter().map(|(statistic, stride)| format!(" {}/{stride}", statistic.name())));
        format!("{:016x}", rand::Rng::next_u64(&mut self.stream(self.chains, &rest)))
    }
}
