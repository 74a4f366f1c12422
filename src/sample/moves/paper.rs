//! The paper's move: take one of the 2L link ends and any node, and offer the end to the node.

use super::interface::Move;
use crate::graph::{LinkList, Wiring};
use crate::model::{Ensemble, Model};
use crate::sample::random::{Rng, split, unit};
use rand::Rng as _;

/// Attempts that are drawn together, so that their memory can be fetched at once.
const BATCH: usize = 64;
/// Up to this many links, a graph stays in the processor's cache and fetching ahead only costs.
const CACHED_LINKS: usize = 1 << 15;

/// Beside trades, a sweep makes one attempt for this many nodes. More would cost more than they mix.
const NODES_PER_ATTEMPT: usize = 32;

pub(super) fn new(model: &Model, _: &Wiring) -> PaperMove {
    PaperMove::new(model)
}

impl Move for PaperMove {
    fn sweep(&mut self, graph: &mut Wiring, rng: &mut Rng) -> Option<f64> {
        let attempts = self.model.links().min(self.model.nodes()).div_ceil(NODES_PER_ATTEMPT);
        acceptance(self.run(graph, attempts, rng), attempts)
    }
}

/// The share of the attempts that were accepted, if there were any.
pub(in crate::sample) fn acceptance(accepted: u64, attempts: usize) -> Option<f64> {
    (attempts > 0).then(|| accepted as f64 / attempts as f64)
}

/// What the move needs of a graph.
pub(in crate::sample) trait Rewirable {
    /// The numbers of nodes and of link ends.
    fn size(&self) -> (usize, usize);
    fn owner(&self, end: u32) -> u32;
    fn degree(&self, node: u32) -> u32;
    fn linked(&self, a: u32, b: u32) -> bool;
    fn move_end(&mut self, end: u32, to: u32);
    fn prefetch_end(&self, end: u32);
    fn prefetch_node(&self, node: u32);
    fn prefetch_move(&self, end: u32, to: u32);
}

/// Both graphs have these methods under the same names.
macro_rules! rewirable {
    ($($graph:ty),*) => { $(impl Rewirable for $graph {
        fn size(&self) -> (usize, usize) { (self.node_count() as usize, 2 * self.links().len()) }
        #[inline(always)] fn owner(&self, end: u32) -> u32 { self.owner(end) }
        #[inline(always)] fn degree(&self, node: u32) -> u32 { self.degree(node) }
        #[inline(always)] fn linked(&self, a: u32, b: u32) -> bool { self.linked(a, b) }
        #[inline(always)] fn move_end(&mut self, end: u32, to: u32) { self.move_end(end, to) }
        #[inline(always)] fn prefetch_end(&self, end: u32) { self.prefetch_end(end) }
        #[inline(always)] fn prefetch_node(&self, node: u32) { self.prefetch_node(node) }
        #[inline(always)] fn prefetch_move(&self, end: u32, to: u32) { self.prefetch_move(end, to) }
    })* };
}
rewirable!(Wiring, LinkList);

#[derive(Clone, Copy, Default)]
struct Attempt {
    end: u32,
    to: u32,
    threshold: f64,
}

pub(in crate::sample) struct PaperMove {
    model: Model,
    /// By degree n, with w a node's weight: w(n − 1)/w(n) and w(n + 1)/w(n). It grows with the largest degree.
    ratios: Vec<(f64, f64)>,
}

impl PaperMove {
    pub fn new(model: &Model) -> Self {
        Self { model: model.clone(), ratios: Vec::new() }
    }

    #[cold]
    fn extend(&mut self, degree: u32) {
        let (weights, is_tree) = (self.model.weights(), self.model.ensemble() == Ensemble::Tree);
        // w(n)/w(n − 1), where both are allowed. w is p_n n!, or p_n (n − 1)! in a tree.
        let rise = |n: u32| {
            let ln_ratio = weights.ln_weight(n) - weights.ln_weight(n.checked_sub(1)?);
            let factor = f64::from(n - u32::from(is_tree));
            (ln_ratio.is_finite() && factor > 0.0).then(|| factor * ln_ratio.clamp(-680.0, 680.0).exp())
        };
        let known = self.ratios.len() as u32;
        self.ratios.extend((known..degree + 64).map(|n| (rise(n).map_or(0.0, f64::recip), rise(n + 1).unwrap_or(0.0))));
    }

    /// Whether the degrees alone refuse the attempt, as they mostly do. False for degrees not yet in the table.
    #[inline(always)]
    fn refuses(&self, graph: &impl Rewirable, attempt: Attempt) -> bool {
        let ratios = |node| self.ratios.get(graph.degree(node) as usize);
        match (ratios(graph.owner(attempt.end)), ratios(attempt.to)) {
            (Some(giver), Some(taker)) => attempt.threshold >= giver.0 * taker.1,
            _ => false,
        }
    }

    /// Finishes an attempt that [`Self::refuses`] let through.
    #[inline(always)]
    fn make(&mut self, graph: &mut impl Rewirable, attempt: Attempt) -> bool {
        let from = graph.owner(attempt.end);
        let larger = graph.degree(from).max(graph.degree(attempt.to));
        if larger as usize >= self.ratios.len() {
            self.extend(larger);
            if self.refuses(graph, attempt) {
                return false;
            }
        }
        let other = graph.owner(attempt.end ^ 1);
        let accepted = from != attempt.to
            && match self.model.ensemble() {
                Ensemble::Simple => other != attempt.to && !graph.linked(other, attempt.to),
                Ensemble::Multi => true,
                Ensemble::Tree => other != attempt.to && graph.degree(other) == 1,
            };
        if accepted {
            graph.move_end(attempt.end, attempt.to);
        }
        accepted
    }

    /// Makes `attempts` attempts, and returns how many moved an end.
    pub fn run(&mut self, graph: &mut impl Rewirable, attempts: usize, rng: &mut Rng) -> u64 {
        let (nodes, ends) = graph.size();
        let mut local = rng.clone();
        let mut accepted = 0;
        if ends <= 2 * CACHED_LINKS && nodes <= 2 * CACHED_LINKS {
            // One word serves the whole attempt, and leaves at least 32 bits to the threshold.
            let mut drawn = (0..attempts).map(|_| {
                let (end, rest) = split(local.next_u64(), ends);
                let (to, rest) = split(rest, nodes);
                Attempt { end, to, threshold: unit(rest) }
            });
            while let Some(attempt) = drawn.find(|&attempt| !self.refuses(graph, attempt)) {
                accepted += u64::from(self.make(graph, attempt));
            }
        } else {
            let mut buffer = [Attempt::default(); BATCH];
            for done in (0..attempts).step_by(BATCH) {
                let batch = &mut buffer[..BATCH.min(attempts - done)];
                for attempt in batch.iter_mut() {
                    let (end, rest) = split(local.next_u64(), ends);
                    *attempt = Attempt { end, to: split(local.next_u64(), nodes).0, threshold: unit(rest) };
                    graph.prefetch_end(attempt.end);
                    graph.prefetch_node(attempt.to);
                }
                batch.iter().for_each(|attempt| graph.prefetch_node(graph.owner(attempt.end)));
                // The degrees may yet change, so this look ahead only guides the fetching.
                let (mut likely, mut count) = ([0; BATCH], 0);
                for (at, &attempt) in batch.iter().enumerate() {
                    likely[count] = at;
                    count += usize::from(!self.refuses(graph, attempt));
                }
                likely[..count].iter().for_each(|&at| graph.prefetch_move(batch[at].end, batch[at].to));
                accepted += batch
                    .iter()
                    .map(|&attempt| u64::from(!self.refuses(graph, attempt) && self.make(graph, attempt)))
                    .sum::<u64>();
            }
        }
        *rng = local;
        accepted
    }
}
