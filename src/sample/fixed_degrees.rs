//! Uniform simple graphs in which every node keeps its degree, by Curveball trades.

use super::mix::Mix;
use super::random::{Rng, stream};
use super::trade::Trader;
use crate::graph::{Structure, Wiring};

pub(crate) struct FixedDegrees {
    graph: Wiring,
    trader: Trader,
    mix: Mix,
    rng: Rng,
}

impl FixedDegrees {
    /// A chain that starts at the simple graph with these links.
    pub fn new(nodes: u32, links: Vec<[u32; 2]>, seed: u64, chain: usize) -> Self {
        let graph = Wiring::new(nodes, links);
        let (trader, mix) = (Trader::new(graph.node_count(), None), Mix::new(&graph, None));
        Self { graph, trader, mix, rng: stream(seed, &format!("fixed degrees {chain}")) }
    }

    pub fn sweep(&mut self) {
        self.trader.run(&mut self.graph, &self.mix, &mut self.rng);
    }

    pub fn links(&self) -> &[[u32; 2]] {
        self.graph.links()
    }

    pub fn structure(&self) -> Structure {
        Structure::of(self.graph.node_count(), self.links())
    }
}
