//! Uniform simple graphs in which every node keeps its degree, by Curveball trades.

use crate::graph::{Survey, Wiring};
use crate::sample::moves::{Move, trade::Trade};
use crate::sample::random::{Rng, stream};

pub(crate) struct FixedDegrees {
    graph: Wiring,
    trade: Trade,
    rng: Rng,
}

impl FixedDegrees {
    /// A chain that starts at the simple graph with these links.
    pub fn new(nodes: u32, links: Vec<[u32; 2]>, seed: u64, chain: usize) -> Self {
        let graph = Wiring::new(nodes, links);

        Self { trade: Trade::new(None, &graph), graph, rng: stream(seed, &format!("fixed degrees {chain}")) }
    }

    pub fn sweep(&mut self) {
        self.trade.sweep(&mut self.graph, &mut self.rng);
    }

    pub fn links(&self) -> &[[u32; 2]] {
        self.graph.links()
    }

    pub fn survey(&self) -> Survey<'_> {
        Survey::new(self.graph.node_count(), self.links())
    }
}
