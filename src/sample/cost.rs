//! An empirical model of what a chain costs in memory and time. `docs/performance.md` has measured figures.
//!
//! None of this decides a row. But shards divide their chains by [`Plan::guessed_seconds`], so it must be the same on every
//! machine, and uses only operations that round exactly.

use super::method::Method;
use super::pace::fewest_sweeps;
use super::plan::{Length, Plan};
use crate::model::Ensemble;

/// An upper estimate of the bytes that a chain on a graph of this size holds, its tables of weights aside.
pub(crate) fn chain_memory(nodes: usize, links: usize) -> u64 {
    const FIXED_BYTES: u64 = 16 << 20;
    const BYTES_PER_NODE: u64 = 30;
    const BYTES_PER_LINK: u64 = 70;
    FIXED_BYTES + BYTES_PER_NODE * nodes as u64 + BYTES_PER_LINK * links as u64
}

impl Plan {
    /// An upper estimate of the bytes that one chain holds at its peak, checkpoint and snapshot included.
    pub fn memory(&self) -> u64 {
        /// Multigraphs and trees keep tables over all their allowed degrees.
        const BYTES_PER_DEGREE: u64 = 24;
        let is_simple = self.model.ensemble() == Ensemble::Simple;
        let tables = if is_simple { 0 } else { BYTES_PER_DEGREE * u64::from(self.model.support().max) };
        chain_memory(self.model.nodes(), self.model.links()) + tables
    }

    /// A rough guess of one chain's measured sweeps, before it has measured any.
    pub fn guessed_sweeps(&self) -> u64 {
        /// Under `auto`, τ is a few sweeps at any N.
        const USUAL_SWEEPS: u64 = 2200;
        /// Under the paper's move, τ grows about as √N.
        const SWEEPS_PER_ROOT_OF_N: u64 = 4000;
        match (self.length, self.method) {
            (Length::Sweeps(sweeps), _) => sweeps,
            (_, Method::Auto) => fewest_sweeps(self).max(USUAL_SWEEPS),
            (_, Method::Metropolis) => SWEEPS_PER_ROOT_OF_N * (self.model.nodes() as u64).isqrt(),
        }
    }

    /// The same with the burn-in.
    pub fn guessed_total(&self) -> u64 {
        /// A burn-in is 50τ long, and a measurement 300τ unless more is asked for.
        const MEASURED_PER_BURN_IN: u64 = 6;
        const MOST_MEASURED: u64 = 1 << 20;
        let automatic_burn_in = self.guessed_sweeps().min(MOST_MEASURED) / MEASURED_PER_BURN_IN;
        self.guessed_sweeps() + self.burn_in.unwrap_or(automatic_burn_in)
    }

    /// A rough guess of the seconds that one sweep takes, for balancing work and for first estimates of time.
    pub fn guessed_sweep_seconds(&self) -> f64 {
        /// A sweep's fixed cost, as a number of links.
        const OVERHEAD_LINKS: f64 = 50.0;
        // In nanoseconds.
        const PAPERS_MOVE_PER_LINK: f64 = 18.0;
        const TRADES_PER_LINK: f64 = 70.0;
        const HISTOGRAMS_PER_ROOT_OF_LINKS: f64 = 1500.0;
        const BUILDING_PER_LINK: f64 = 30.0;
        const REWIRING_PER_LINK: f64 = 600.0;
        /// Larger graphs leave the processor's cache, and the cost of a link then grows about as L^(1/8).
        const CACHED_LINKS: f64 = 65536.0;

        let links = self.model.links() as f64 + OVERHEAD_LINKS;
        let nanoseconds = match (self.method, self.model.ensemble()) {
            (Method::Metropolis, _) => PAPERS_MOVE_PER_LINK * links,
            (Method::Auto, Ensemble::Simple) => TRADES_PER_LINK * links,
            (Method::Auto, ensemble) => {
                let per_link = if ensemble == Ensemble::Quenched { REWIRING_PER_LINK } else { BUILDING_PER_LINK };
                HISTOGRAMS_PER_ROOT_OF_LINKS * links.sqrt() + per_link * links / self.measure_every as f64
            }
        };
        let cache_factor = (links / CACHED_LINKS).max(1.0).sqrt().sqrt().sqrt();
        nanoseconds * 1e-9 * cache_factor
    }

    /// A rough guess of one chain's seconds.
    pub fn guessed_seconds(&self) -> f64 {
        self.guessed_total() as f64 * self.guessed_sweep_seconds()
    }
}
