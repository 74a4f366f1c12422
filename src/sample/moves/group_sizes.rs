//! The mean sizes of the groups of nodes over a stretch of the burn-in, from which the moves tune themselves.

use crate::graph::{GROUPS, Wiring};
use serde::{Deserialize, Serialize};

#[derive(Default, Serialize, Deserialize)]
pub(super) struct GroupSizes {
    sweeps: u64,
    /// By group. It is empty before the first sweep.
    sums: Vec<u64>,
}

impl GroupSizes {
    /// With a place for every group, as the trades' checkpoints have.
    pub fn zeros() -> Self {
        Self { sweeps: 0, sums: vec![0; GROUPS] }
    }

    pub fn add(&mut self, graph: &Wiring) {
        self.sweeps += 1;
        self.sums.resize(GROUPS, 0);
        for (group, sum) in self.sums.iter_mut().enumerate() {
            *sum += graph.group_size(group) as u64;
        }
    }

    /// By group.
    pub fn means(&self) -> Vec<f64> {
        self.sums.iter().map(|&sum| sum as f64 / self.sweeps as f64).collect()
    }
}
