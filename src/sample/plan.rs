//! Everything that decides a run's rows.

use super::kind::{Kind, has_narrow_degrees};
use super::random::{Rng, stream};
use crate::{Error, Model};
use rand::Rng as _;
use std::{fmt, str::FromStr};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Method {
    /// The fastest correct sampler.
    Auto,
    /// The paper's move alone.
    Metropolis,
}

impl fmt::Display for Method {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(if *self == Self::Auto { "auto" } else { "metropolis" })
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let known = [Self::Auto, Self::Metropolis].into_iter().find(|known| known.to_string() == name);
        known.ok_or_else(|| Error::Invalid("the methods are auto and metropolis".into()))
    }
}

/// When a chain stops measuring.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Length {
    /// When every observable has enough independent samples.
    Enough,
    /// The same, and the relative error of ⟨n_max⟩ over all chains is below this.
    Precision(f64),
    Sweeps(u64),
}

impl Length {
    pub fn sweeps(self) -> Option<u64> {
        if let Self::Sweeps(sweeps) = self { Some(sweeps) } else { None }
    }

    pub fn precision(self) -> Option<f64> {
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
}

/// Measures the whole graph about as often as it changes, and seldom enough to cost little beside the moves.
fn default_stride(model: &Model, method: Method) -> u64 {
    match Kind::of(model, method) {
        Kind::Trading => 8,
        Kind::Boxes | Kind::ErdosRenyi => 10,
        Kind::Metropolis if model.links() < 1 << 13 || has_narrow_degrees(model) => 20,
        Kind::Metropolis => 50,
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
        }
    }

    /// The same with another method, if that can reach the whole ensemble.
    pub fn using(self, method: Method) -> Result<Self, Error> {
        match (method, &self.model.support().without_valleys(self.model.weights()).gapped) {
            (Method::Auto, _) => Ok(self),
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

    /// A short name that is equal for plans that give equal rows, and otherwise differs.
    pub fn key(&self) -> String {
        let number = |value: Option<u64>| value.map_or("-".into(), |value| value.to_string());
        let length = match self.length {
            Length::Enough => "-".into(),
            Length::Precision(relative) => format!("{relative:e}"),
            Length::Sweeps(sweeps) => sweeps.to_string(),
        };
        let rest = format!("{} {length} {} {}", number(self.burn_in), self.measure_every, number(self.snapshot_every));
        format!("{:016x}", self.stream(self.chains, &rest).next_u64())
    }
}
