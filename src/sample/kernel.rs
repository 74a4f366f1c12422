//! Kernels: the state of a chain, with the moves that make one sweep of it.

use super::boxes::{Boxes, random_links};
use super::codec::{put, take};
use super::erdos_renyi::ErdosRenyi;
use super::fixed_degrees::FixedDegrees;
use super::mix::Mix;
use super::paper_move::PaperMove;
use super::plan::Method;
use super::random::Rng;
use super::trade::Trader;
use crate::graph::{LinkList, Wiring, havel_hakimi};
use crate::model::{Histogram, Tilted};
use crate::{Ensemble, Model};
use rand::Rng as _;
use std::borrow::Cow;

/// Sweeps of degree-keeping trades that scramble the orderly first graph for the paper's move, which may be
/// too slow, or unable, to do so itself.
const SCRAMBLES: usize = 24;

/// A sweep of `auto` makes one of the paper's moves for this many nodes. More would cost more than they mix.
const NODES_PER_PAPER_MOVE: usize = 32;

/// What one sweep did.
pub(super) struct Moves {
    /// The share of the paper's moves that moved an end.
    pub acceptance: Option<f64>,
    /// Accepted steps; `None` where a sweep refuses nothing.
    pub accepted: Option<u64>,
}

pub(super) trait Kernel: Send + Sync {
    fn sweep(&mut self, rng: &mut Rng) -> Moves;
    /// Learns from a burn-in sweep, and with `retune` acts on what it has learnt.
    fn learn(&mut self, _retune: bool) {}
    fn histogram(&self) -> Histogram;
    /// The graph, up to its labels. `rng` serves a kernel that holds only degrees.
    fn links(&self, rng: &mut Rng) -> Cow<'_, [[u32; 2]]>;
    fn save(&self, out: &mut Vec<u8>);
}

/// The kinds of kernel.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Metropolis,
    Trading,
    ErdosRenyi,
    Boxes,
}

impl Kind {
    pub fn of(model: &Model, method: Method) -> Self {
        match (method, model.ensemble()) {
            (Method::Metropolis, _) => Self::Metropolis,
            (_, Ensemble::Multi | Ensemble::Tree) => Self::Boxes,
            _ if ErdosRenyi::suits(model) => Self::ErdosRenyi,
            _ if has_narrow_degrees(model) => Self::Metropolis,
            _ => Self::Trading,
        }
    }
}

/// Whether the degrees spread about as little as Poisson's, yet are free to change. The paper's move then
/// mostly succeeds and crosses their range in a sweep or two, and trades would only cost more.
pub(super) fn has_narrow_degrees(model: &Model) -> bool {
    let (mean, nodes) = (model.mean_degree(), model.node_count());
    if model.support().without_valleys(model.weights()).gapped.is_some() || nodes < 64 || 4.0 * mean > f64::from(nodes)
    {
        return false;
    }
    let tilted = Tilted::new(model, model.support().max, 0.0);
    let is_light = f64::from(tilted.natural_cutoff(nodes)) <= mean + 12.0 * tilted.variance.sqrt();
    is_light && (0.2..=2.0 * mean).contains(&tilted.variance) && tilted.has_one_peak()
}

/// The kernel of a method, on a graph with the degrees `start`.
pub(super) fn start(model: &Model, method: Method, start: Histogram, rng: &mut Rng) -> Box<dyn Kernel> {
    let nodes = model.node_count();
    match (Kind::of(model, method), model.ensemble()) {
        (Kind::ErdosRenyi, _) => Box::new(ErdosRenyi { nodes, links: havel_hakimi(&start) }),
        (Kind::Trading, _) => {
            let graph = Wiring::new(nodes, havel_hakimi(&start));
            Box::new(Trading::new(model, Mix::new(&graph, Some(model.support())), graph))
        }
        (Kind::Boxes, _) => Box::new(Boxes::new(model, start)),
        (Kind::Metropolis, Ensemble::Simple) => {
            let mut scrambler = FixedDegrees::new(nodes, havel_hakimi(&start), rng.next_u64(), 0);
            (0..SCRAMBLES).for_each(|_| scrambler.sweep());
            let links = scrambler.links().to_vec();
            drop(scrambler);
            Box::new(Metropolis::new(model, links))
        }
        (Kind::Metropolis, ensemble) => {
            Box::new(Metropolis::new(model, random_links(&start, ensemble == Ensemble::Tree, rng)))
        }
    }
}

/// The kernel that [`Kernel::save`] wrote, if the bytes fit the model.
pub(super) fn restore(model: &Model, method: Method, bytes: &mut &[u8]) -> Option<Box<dyn Kernel>> {
    let nodes = model.node_count();
    let fits =
        |links: &Vec<[u32; 2]>| links.len() == model.links() && links.as_flattened().iter().all(|&end| end < nodes);
    Some(match Kind::of(model, method) {
        Kind::Metropolis => Box::new(Metropolis::new(model, take(bytes).filter(fits)?)),
        Kind::ErdosRenyi => Box::new(ErdosRenyi { nodes, links: take(bytes).filter(fits)? }),
        Kind::Trading => {
            let mix = Mix::restore(bytes)?;
            let graph = Wiring::from_records(nodes, model.links(), |ends| {
                let (node, degree): (u32, u32) = take(bytes)?;
                ends.clear();
                for _ in 0..degree {
                    ends.push(take(bytes)?);
                }
                Some(node)
            })?;
            Box::new(Trading::new(model, mix, graph))
        }
        Kind::Boxes => Box::new(Boxes::restore(model, bytes)?),
    })
}

/// `auto` on simple graphs: a few of the paper's moves, then the trades that do most of the work.
struct Trading {
    model: Model,
    graph: Wiring,
    paper: PaperMove,
    trader: Trader,
    mix: Mix,
}

impl Trading {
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

/// The paper's move alone, L attempts a sweep.
struct Metropolis {
    graph: LinkList,
    paper: PaperMove,
}

impl Metropolis {
    fn new(model: &Model, links: Vec<[u32; 2]>) -> Self {
        Self {
            graph: LinkList::new(model.node_count(), links, model.ensemble() == Ensemble::Simple),
            paper: PaperMove::new(model),
        }
    }
}

impl Kernel for Metropolis {
    fn sweep(&mut self, rng: &mut Rng) -> Moves {
        let attempts = self.graph.links().len();
        let accepted = self.paper.run(&mut self.graph, attempts, rng);
        Moves { acceptance: share(accepted, attempts), accepted: Some(accepted) }
    }

    fn histogram(&self) -> Histogram {
        self.graph.histogram()
    }

    fn links(&self, _: &mut Rng) -> Cow<'_, [[u32; 2]]> {
        self.graph.links().into()
    }

    fn save(&self, out: &mut Vec<u8>) {
        put(out, self.graph.links());
    }
}

fn share(accepted: u64, attempts: usize) -> Option<f64> {
    (attempts > 0).then(|| accepted as f64 / attempts as f64)
}
