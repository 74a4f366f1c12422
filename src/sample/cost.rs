//! What a chain is expected to cost in memory and time. None of this decides a row.

use super::plan::Plan;
use super::{method::Method, plan::Length};
use crate::model::Ensemble;

/// An upper estimate of the bytes that a chain on a graph of this size holds, its tables of weights aside.
pub(crate) fn chain_memory(nodes: usize, links: usize) -> u64 {
    (16 << 20) + 30 * nodes as u64 + 70 * links as u64
}

impl Plan {
    /// An upper estimate of the bytes that one chain holds at its peak, checkpoint and snapshot included.
    pub fn memory(&self) -> u64 {
        let tables =
            if self.model.ensemble() == Ensemble::Simple { 0 } else { 24 * u64::from(self.model.support().max) };
        chain_memory(self.model.nodes(), self.model.links()) + tables
    }

    /// A rough guess of one chain's measured sweeps, before it has measured any.
    pub fn guessed_sweeps(&self) -> u64 {
        match (self.length, self.method) {
            (Length::Sweeps(sweeps), _) => sweeps,
            (_, Method::Auto) => super::pace::fewest_sweeps(self).max(2200),
            (_, Method::Metropolis) => 4000 * (self.model.nodes() as u64).isqrt(),
        }
    }

    /// The same with the burn-in.
    pub fn guessed_total(&self) -> u64 {
        self.guessed_sweeps() + self.burn_in.unwrap_or(self.guessed_sweeps().min(1 << 20) / 6)
    }

    /// A rough guess of the seconds that one sweep takes, for balancing work and for first estimates of time.
    pub fn guessed_sweep_seconds(&self) -> f64 {
        let links = self.model.links() as f64 + 50.0;
        let nanoseconds = match (self.method, self.model.ensemble()) {
            (Method::Metropolis, _) => 18.0 * links,
            (Method::Auto, Ensemble::Simple) => 70.0 * links,
            (Method::Auto, _) => 1500.0 * links.sqrt() + 30.0 * links / self.measure_every as f64,
        };
        nanoseconds * 1e-9 * (links / 65536.0).max(1.0).sqrt().sqrt().sqrt()
    }

    /// A rough guess of one chain's seconds.
    pub fn guessed_seconds(&self) -> f64 {
        self.guessed_total() as f64 * self.guessed_sweep_seconds()
    }
}
