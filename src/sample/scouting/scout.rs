//! One pilot chain, and what it has seen.

use crate::model::{DegreeCount, Ensemble, Histogram, mean_over_nodes};
use crate::sample::chain::Chain;
use crate::sample::method::Method;
use crate::sample::plan::Plan;
use crate::stats::Estimate;
use crate::table::short;

/// Nodes are counted from degrees that are this factor apart, so that some count begins in any valley.
const THRESHOLD_RATIO: f64 = 1.26;

/// A chain of `auto` that never ends its burn-in. So it tunes its moves for as long as it goes, at ever longer intervals.
pub(super) struct Scout {
    pub chain: Chain,
    /// The degrees from which it counts nodes, rising.
    thresholds: Vec<u32>,
}

/// The means, variances and τ over the second half of a scout's sweeps.
pub(super) struct Sighting {
    pub max_degree: Estimate,
    pub second_moment: Estimate,
    pub counts: Vec<NodeCount>,
    /// The degrees of its last graph.
    pub end: Histogram,
}

/// The number of nodes of degree `threshold` or more.
pub(super) struct NodeCount {
    pub threshold: u32,
    pub nodes: Estimate,
}

/// The nodes of degree `threshold` or more.
pub(super) fn count_from(histogram: &[DegreeCount], threshold: u32) -> u32 {
    histogram.iter().filter(|row| row.degree >= threshold).map(|row| row.nodes).sum()
}

impl Scout {
    /// Its `name` picks its random stream.
    pub fn new(plan: &Plan, name: &str, degrees: Histogram) -> Self {
        const ENDLESS: u64 = u64::MAX / 4;
        let plan = Plan { method: Method::Auto, burn_in: Some(ENDLESS), ..plan.clone() };
        let support = plan.model.support();
        let next = |&threshold: &u32| support.above((f64::from(threshold) * THRESHOLD_RATIO).ceil() as u32 - 1);
        let thresholds = std::iter::successors(support.above(support.min), next).collect();
        Self { chain: Chain::start_from(&plan, plan.stream(0, name), degrees, 0.0), thresholds }
    }

    /// Goes on to the sweep `last`, which must at least double its sweeps. `None` if it was told to stop.
    pub fn go_to(&mut self, last: u64, keep_going: &dyn Fn() -> bool) -> Option<Sighting> {
        let mut max_degrees = Vec::new();
        let mut second_moments = Vec::new();
        let mut counts = vec![Vec::new(); self.thresholds.len()];
        while self.chain.sweeps() < last {
            if !keep_going() {
                return None;
            }
            self.chain.advance();
            if 2 * self.chain.sweeps() > last {
                let histogram = self.chain.histogram();
                max_degrees.push(histogram.last().map_or(0.0, |row| row.degree.into()));
                second_moments.push(mean_over_nodes(&histogram, |n| n * n));
                for (series, &threshold) in counts.iter_mut().zip(&self.thresholds) {
                    series.push(f64::from(count_from(&histogram, threshold)));
                }
            }
        }
        let node_count = |(series, &threshold)| Some(NodeCount { threshold, nodes: Estimate::of(&[series])? });
        Some(Sighting {
            max_degree: Estimate::of(&[max_degrees])?,
            second_moment: Estimate::of(&[second_moments])?,
            counts: counts.into_iter().zip(&self.thresholds).map(node_count).collect::<Option<_>>()?,
            end: self.chain.histogram(),
        })
    }
}

impl Sighting {
    /// Everything that it has measured, in an order that all scouts of a model share.
    pub fn estimates(&self) -> Vec<Estimate> {
        [self.max_degree, self.second_moment].into_iter().chain(self.counts.iter().map(|count| count.nodes)).collect()
    }

    /// Its phase, in words.
    pub fn describe(&self, ensemble: Ensemble) -> String {
        let largest = self.max_degree.mean;
        let others = match count_from(&self.end, (largest / 2.0).ceil() as u32) {
            1 if ensemble == Ensemble::Simple => "on one hub".into(),
            1 => "on one node".into(),
            hubs => format!("with {hubs} nodes above half of it"),
        };
        let second_moment = short((self.second_moment.mean * 100.0).round() / 100.0);
        format!("a largest degree of about {largest:.0} {others} (⟨n²⟩ = {second_moment})")
    }
}
