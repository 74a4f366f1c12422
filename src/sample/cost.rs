//! An empirical model of what a chain costs in memory and time. `docs/performance.md` has measured figures.
//!
//! None of this decides a row. But shards divide their chains by [`Plan::guessed_seconds`], so it must be the same on every
//! machine, and uses only operations that round exactly.

use super::method::Method;
use super::pace::fewest_sweeps;
use super::plan::{Length, Plan};
use crate::model::Ensemble;
use crate::observable::{Extent, Observable};

/// A run estimates its distances from this many nodes of each component. That error joins the run's own.
pub(crate) const SOURCES_IN_RUNS: u32 = 256;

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
        /// The engine's, where a quenched graph's degrees are nearly forced.
        const REWIRING_BYTES_PER_LINK: u64 = 50;
        let tables = tables
            + if self.model.ensemble() == Ensemble::Quenched {
                REWIRING_BYTES_PER_LINK * self.model.links() as u64
            } else {
                0
            };
        let measuring = if self.statistics.is_empty() { 0 } else { self.measuring_memory() };
        chain_memory(self.model.nodes(), self.model.links()) + tables + measuring
    }

    /// The same for any further statistic of one graph.
    pub fn measuring_memory(&self) -> u64 {
        /// The searches for distances take the most.
        const BYTES_PER_NODE: u64 = 150;
        const BYTES_PER_LINK: u64 = 24;
        BYTES_PER_NODE * self.model.nodes() as u64 + BYTES_PER_LINK * self.model.links() as u64
    }

    /// A rough guess of the bytes that one chain stores.
    pub fn guessed_bytes_on_disk(&self, chain: u32) -> f64 {
        const BYTES_PER_SWEEP: f64 = 52.0;
        const BYTES_PER_VALUE: f64 = 40.0;
        const USUAL_PARTS: f64 = 20.0;
        /// The blocks of degrees, and the series in a checkpoint.
        const FIXED_BYTES: f64 = 150e3;
        const BYTES_PER_LINK: f64 = 8.0;
        let sweeps = self.guessed_sweeps();
        let kept = self.snapshot_every.map_or(self.snapshots_of(chain).min(sweeps), |every| sweeps / every);
        // The last graph, and under some samplers another in the checkpoint.
        let graphs = kept as f64
            + if self.method == Method::Metropolis || self.model.ensemble() == Ensemble::Simple { 2.0 } else { 1.0 };
        let mut values = 0.0;
        for &(statistic, stride) in &self.statistics {
            values += (sweeps / stride) as f64 * if statistic.parts().is_some() { USUAL_PARTS } else { 1.0 };
        }
        FIXED_BYTES
            + BYTES_PER_SWEEP * self.guessed_total() as f64
            + BYTES_PER_LINK * graphs * self.model.links() as f64
            + BYTES_PER_VALUE * values
    }

    /// A rough guess of the seconds that a statistic takes on one graph.
    pub fn guessed_seconds_of(&self, statistic: Observable) -> f64 {
        statistic.seconds(Extent {
            nodes: self.model.nodes() as f64,
            links: self.model.links() as f64,
            sources: self.model.node_count().min(SOURCES_IN_RUNS).into(),
            squared_degrees: 0.0,
            is_tree: self.model.ensemble() == Ensemble::Tree,
        })
    }

    /// A stride at which a statistic costs no more than the sweeps between its values. But a run of automatic length must
    /// still get enough of them for an error.
    pub fn stride_for(&self, statistic: Observable) -> u64 {
        const MOST_MULTIPLE: u64 = 8;
        let mut stride = self.measure_every;
        while stride < MOST_MULTIPLE * self.measure_every
            && stride as f64 * self.guessed_moving_seconds() < self.guessed_seconds_of(statistic)
        {
            stride *= 2;
        }
        stride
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
        let measuring =
            self.statistics.iter().map(|&(statistic, stride)| self.guessed_seconds_of(statistic) / stride as f64);
        self.guessed_moving_seconds() + measuring.sum::<f64>()
    }

    /// The same without any further statistics.
    fn guessed_moving_seconds(&self) -> f64 {
        /// A sweep's fixed cost, as a number of links.
        const OVERHEAD_LINKS: f64 = 50.0;
        // In nanoseconds.
        const PAPERS_MOVE_PER_LINK: f64 = 18.0;
        const TRADES_PER_LINK: f64 = 70.0;
        const HISTOGRAMS_PER_ROOT_OF_LINKS: f64 = 1500.0;
        const BUILDING_PER_LINK: f64 = 30.0;
        const REWIRING_PER_LINK: f64 = 200.0;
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
