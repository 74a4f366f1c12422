//! One chain that goes ahead, and what it has seen.

use crate::model::{DegreeCount, Ensemble, Histogram, mean_over_nodes};
use crate::sample::Method;
use crate::sample::chain::Chain;
use crate::sample::plan::Plan;
use crate::stats::Estimate;
use crate::table::short;

/// Nodes are counted above degrees this far apart, so that some count falls in any valley.
const EDGE_RATIO: f64 = 1.26;
/// Scouts agree when their means lie within this many of their spreads of each other.
pub(super) const NEAR: f64 = 0.5;

/// The places in [`Scout::seen`]. The counts above each edge follow.
const MAX_DEGREE: usize = 0;
pub(super) const SECOND_MOMENT: usize = 1;
pub(super) const COUNTS: usize = 2;

pub(super) struct Scout {
    pub chain: Chain,
    pub edges: Vec<u32>,
    /// The estimates from its latest leg.
    pub seen: Vec<Estimate>,
}

/// The nodes of degree `edge` or more.
pub(super) fn count_from(histogram: &[DegreeCount], edge: u32) -> u32 {
    histogram.iter().filter(|row| row.degree >= edge).map(|row| row.nodes).sum()
}

impl Scout {
    /// It tunes its moves for as long as it goes, at ever longer intervals.
    pub fn new(plan: &Plan, name: &str, degrees: Histogram) -> Self {
        let plan = Plan { method: Method::Auto, burn_in: Some(u64::MAX / 4), ..plan.clone() };
        let support = plan.model.support();
        let next = |&edge: &u32| support.above((f64::from(edge) * EDGE_RATIO).ceil() as u32 - 1);
        let edges = std::iter::successors(support.above(support.min), next).collect();
        Self { chain: Chain::start_from(&plan, plan.stream(0, name), degrees, 0.0), edges, seen: Vec::new() }
    }

    /// Goes on to the sweep `last`, and takes its estimates from the second half of all its sweeps.
    pub fn go_to(&mut self, last: u64, keep_going: &dyn Fn() -> bool) -> Option<()> {
        let mut series = vec![Vec::new(); COUNTS + self.edges.len()];
        while self.chain.sweeps() < last {
            keep_going().then(|| self.chain.advance())?;
            if 2 * self.chain.sweeps() > last {
                let histogram = self.chain.histogram();
                series[MAX_DEGREE].push(histogram.last().map_or(0.0, |row| row.degree.into()));
                series[SECOND_MOMENT].push(mean_over_nodes(&histogram, |n| n * n));
                for (counts, &edge) in series[COUNTS..].iter_mut().zip(&self.edges) {
                    counts.push(count_from(&histogram, edge).into());
                }
            }
        }
        self.seen = series.into_iter().map(|values| Estimate::of(&[values])).collect::<Option<_>>()?;
        Some(())
    }

    /// Its phase, in words.
    pub fn describe(&self, ensemble: Ensemble) -> String {
        let top = self.seen[MAX_DEGREE].mean;
        let hubs = count_from(&self.chain.histogram(), (top / 2.0).ceil() as u32);
        let others = match hubs {
            1 if ensemble == Ensemble::Simple => "on one hub".into(),
            1 => "on one node".into(),
            _ => format!("with {hubs} nodes above half of it"),
        };
        let moment = self.seen[SECOND_MOMENT].mean;
        format!("a largest degree of about {top:.0} {others} (⟨n²⟩ = {})", short((moment * 100.0).round() / 100.0))
    }
}

/// The widest gap between the scouts' means of anything, in the spreads that they see themselves.
pub(super) fn disagreement(scouts: &[&Scout]) -> f64 {
    let of = |at: usize| {
        let means = || scouts.iter().map(|scout| scout.seen[at].mean);
        let gap = means().fold(f64::MIN, f64::max) - means().fold(f64::MAX, f64::min);
        let variance = scouts.iter().map(|scout| scout.seen[at].variance).sum::<f64>() / scouts.len() as f64;
        if gap <= 1e-9 * scouts[0].seen[at].mean { 0.0 } else { gap / variance.sqrt() }
    };
    (0..scouts[0].seen.len()).map(of).fold(0.0, f64::max)
}
