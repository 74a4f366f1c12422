//! The kernel of `auto` on simple graphs: a few of the paper's moves, then the trades that do most of the work.

use super::codec::{put, take};
use super::kernel::{Kernel, Moves, share};
use super::{mix::Mix, paper_move::PaperMove, random::Rng, trade::Trader};
use crate::Model;
use crate::graph::{Wiring, havel_hakimi};
use crate::model::Histogram;
use std::borrow::Cow;

/// A sweep of `auto` makes one of the paper's moves for this many nodes. More would cost more than they mix.
const NODES_PER_PAPER_MOVE: usize = 32;

pub(super) struct Trading {
    model: Model,
    graph: Wiring,
    paper: PaperMove,
    trader: Trader,
    mix: Mix,
}

impl Trading {
    pub fn start(model: &Model, degrees: &Histogram) -> Self {
        let graph = Wiring::new(model.node_count(), havel_hakimi(degrees));
        Self::new(model, Mix::new(&graph, Some(model.support())), graph)
    }

    pub fn restore(model: &Model, bytes: &mut &[u8]) -> Option<Self> {
        let mix = Mix::restore(bytes)?;
        let graph = Wiring::from_records(model.node_count(), model.links(), |ends| {
            let (node, degree): (u32, u32) = take(bytes)?;
            ends.clear();
            for _ in 0..degree {
                ends.push(take(bytes)?);
            }
            Some(node)
        })?;
        Some(Self::new(model, mix, graph))
    }

    fn new(model: &Model, mix: Mix, graph: Wiring) -> Self {
        Self {
            model: model.clone(),
            graph,
            paper: PaperMove::new(model),
            trader: Trader::new(model.node_count(), Some(model)),
            mix,
        }
    }
}

impl Kernel for Trading {
    fn sweep(&mut self, rng: &mut Rng) -> Moves {
        let attempts = self.model.links().min(self.model.nodes()).div_ceil(NODES_PER_PAPER_MOVE);
        let accepted = self.paper.run(&mut self.graph, attempts, rng);
        self.trader.run(&mut self.graph, &self.mix, rng);
        Moves { acceptance: share(accepted, attempts), accepted: None }
    }

    fn learn(&mut self, retune: bool) {
        self.mix.learn(&self.graph, self.model.support(), retune);
    }

    fn histogram(&self) -> Histogram {
        self.graph.histogram()
    }

    fn links(&self, _: &mut Rng) -> Cow<'_, [[u32; 2]]> {
        self.graph.links().into()
    }

    fn save(&self, out: &mut Vec<u8>) {
        self.mix.save(out);
        out.reserve(5 * self.model.nodes() + 8 * self.model.links());
        self.graph.records().for_each(|record| put(out, &record));
    }
}
