//! Independent graphs from a model, with no database.

use super::chain::Chain;
use super::plan::Plan;
use crate::{Graph, Model};
use std::fmt;

/// An endless source of independent, equilibrated graphs of one model.
///
/// The first sample runs a burn-in whose length follows from the measured autocorrelation, and so does the
/// gap between samples. Time and memory grow about linearly with the number of links. The graphs depend only
/// on the model, the seed and the version of this crate.
///
/// ```
/// use minifield::{Ensemble, Model, Sampler};
///
/// let model = Model::with_links(Ensemble::Multi, "poisson:4".parse()?, 50, 120)?;
/// let mut sampler = Sampler::new(&model, 7);
/// let (first, second) = (sampler.sample(), sampler.sample());
/// assert_ne!(first, second);
/// assert_eq!(first, Sampler::new(&model, 7).sample());
/// # Ok::<(), minifield::Error>(())
/// ```
pub struct Sampler {
    chain: Chain,
}

impl Sampler {
    /// A sampler of `model`. Different seeds give independent graphs.
    #[must_use]
    pub fn new(model: &Model, seed: u64) -> Self {
        Self::of_plan(&Plan::new(model.clone(), seed), 0)
    }

    pub(crate) fn of_plan(plan: &Plan, chain: u32) -> Self {
        Self { chain: Chain::start(plan, chain) }
    }

    /// The next graph.
    pub fn sample(&mut self) -> Graph {
        self.step(&|| true).graph()
    }

    /// Moves on to the next independent state, unless `keep_going` says to stop first.
    pub(crate) fn step(&mut self, keep_going: &dyn Fn() -> bool) -> &Chain {
        self.chain.equilibrate(keep_going);
        self.chain.rewire();
        self.chain.skip(self.gap(), keep_going);
        &self.chain
    }

    /// The sweeps between two samples.
    pub(crate) fn gap(&self) -> u64 {
        self.chain.gap()
    }
}

impl Iterator for Sampler {
    type Item = Graph;

    fn next(&mut self) -> Option<Graph> {
        Some(self.sample())
    }
}

impl fmt::Debug for Sampler {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Sampler").field("sweeps", &self.chain.sweeps()).finish_non_exhaustive()
    }
}
