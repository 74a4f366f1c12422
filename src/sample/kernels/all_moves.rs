//! The kernel of `auto` on simple graphs: every registered move in turn. The trades do most of the work.

use super::interface::{Activity, Kernel};
use crate::graph::Wiring;
use crate::model::{Histogram, Model};
use crate::random::Rng;
use crate::sample::checkpoint::{Sections, Writer, put, take};
use crate::sample::landscape::has_one_phase;
use crate::sample::moves::{self, HubRange, Move};
use std::borrow::Cow;

pub(super) struct AllMoves {
    graph: Wiring,
    moves: Vec<Box<dyn Move>>,
}

impl AllMoves {
    pub fn new(model: &Model, links: Vec<[u32; 2]>, has_one_phase: bool) -> Self {
        let graph = Wiring::new(model.node_count(), links);
        Self { moves: moves::all(model, &graph, has_one_phase), graph }
    }

    pub fn restore(model: &Model, saved: &Sections) -> Option<Self> {
        let bytes = &mut saved.bytes("wiring")?;
        let graph = Wiring::from_records(model.node_count(), model.links(), |ends| {
            let (node, degree): (u32, u32) = take(bytes)?;
            ends.clear();
            for _ in 0..degree {
                ends.push(take(bytes)?);
            }
            Some(node)
        })?;
        let mut moves = moves::all(model, &graph, has_one_phase(model));
        moves.iter_mut().for_each(|each| each.restore(saved));
        bytes.is_empty().then_some(Self { graph, moves })
    }
}

impl Kernel for AllMoves {
    fn sweep(&mut self, rng: &mut Rng) -> Activity {
        let mut acceptance = None;
        for each in &mut self.moves {
            acceptance = each.sweep(&mut self.graph, rng).or(acceptance);
        }
        Activity { acceptance, accepted: None }
    }

    fn learn(&mut self, retune: bool) {
        self.moves.iter_mut().for_each(|each| each.learn(&self.graph, retune));
    }

    fn expect_rare_hubs(&mut self, hubs: HubRange) {
        self.moves.iter_mut().for_each(|each| each.expect_rare_hubs(hubs));
    }

    fn histogram(&self) -> Histogram {
        self.graph.histogram()
    }

    fn links(&self, _: &mut Rng) -> Cow<'_, [[u32; 2]]> {
        self.graph.links().into()
    }

    fn save(&self, out: &mut Writer) {
        self.moves.iter().for_each(|each| each.save(out));
        out.put_with("wiring", |out| {
            out.reserve(5 * self.graph.node_count() as usize + 8 * self.graph.links().len());
            self.graph.records().for_each(|record| put(out, &record));
        });
    }
}
