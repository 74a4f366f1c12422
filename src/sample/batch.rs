//! What a chain hands over to be stored.

use super::blocks::Block;
use super::chain::{Chain, Sweep};
use super::scouting::Phases;
use crate::graph::Graph;
use crate::observable::OfSweep;

/// What a chain has made since its last batch, and its state after that.
pub(crate) struct Batch {
    pub sweeps: Vec<Sweep>,
    /// Of the further statistics.
    pub further: Vec<OfSweep>,
    /// Each with the number of its sweep.
    pub snapshots: Vec<(u64, Graph)>,
    /// All the chain's blocks, which replace the earlier ones.
    pub blocks: Vec<Block>,
    pub checkpoint: Vec<u8>,
    pub total_sweeps: u64,
    pub burn_in: Option<u64>,
    pub moves: Option<u64>,
    pub finished: bool,
    /// In a chain's first batch: what the scouts found, if the model needed them.
    pub scouted: Option<Phases>,
}

impl Batch {
    /// A batch is handed over early when it holds 3 MiB of rows, or this many links of snapshots.
    const MOST_ROWS: usize = (3 << 20) / size_of::<Sweep>();
    const MOST_LINKS: usize = 1 << 22;

    /// Advances the chain of this `index` until it is finished, the batch is full, or `keep_going` says no before a sweep.
    pub fn sample(chain: &mut Chain, index: u32, mut keep_going: impl FnMut(&Chain) -> bool) -> Self {
        let mut sweeps = Vec::new();
        let mut further = Vec::new();
        let mut snapshots = Vec::new();
        let mut links_held = 0;
        while !chain.is_finished()
            && sweeps.len() < Self::MOST_ROWS
            && links_held < Self::MOST_LINKS
            && keep_going(chain)
        {
            sweeps.push(chain.advance_measuring(&mut further));
            if chain.snapshot_is_due(index) && !chain.is_finished() {
                let graph = chain.graph();
                links_held += graph.links().len();
                snapshots.push((chain.sweeps(), graph));
            }
        }
        // A chain whose goal has changed may be finished without a further sweep.
        if chain.is_finished() {
            snapshots.push((chain.sweeps(), chain.graph()));
        }
        Self {
            sweeps,
            further,
            snapshots,
            blocks: chain.blocks().to_vec(),
            checkpoint: chain.save(),
            total_sweeps: chain.sweeps(),
            burn_in: chain.burn_in(),
            moves: chain.moves(),
            finished: chain.is_finished(),
            scouted: None,
        }
    }
}
