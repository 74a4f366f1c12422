//! What a move on a simple graph must do to join the sweep of `auto`.

use crate::graph::Wiring;
use crate::random::Rng;
use crate::sample::checkpoint::{Sections, Writer};
use serde::{Deserialize, Serialize};

/// Hubs that stand apart from the other nodes.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub(in crate::sample) struct HubRange {
    /// A degree between them and the others.
    pub valley: u32,
    /// A degree above them.
    pub reach: u32,
}

/// Each step must leave the ensemble's distribution as it is. The number of steps may not depend on the state,
/// except through [`Move::learn`].
pub(in crate::sample) trait Move: Send + Sync {
    /// Makes this move's steps of one sweep. The paper's move returns its acceptance, and the others `None`.
    fn sweep(&mut self, graph: &mut Wiring, rng: &mut Rng) -> Option<f64>;

    /// Learns from a burn-in sweep, and with `retune` acts on what it has learnt.
    fn learn(&mut self, _graph: &Wiring, _retune: bool) {}

    /// Hears, before the first sweep, of hubs that are too rare for a burn-in to show.
    fn expect_rare_hubs(&mut self, _hubs: HubRange) {}

    /// Writes its tuning, in sections named after the move.
    fn save(&self, _out: &mut Writer) {}

    /// Takes up the tuning that it saved. A checkpoint that is older than the move has none.
    fn restore(&mut self, _saved: &Sections) {}
}
