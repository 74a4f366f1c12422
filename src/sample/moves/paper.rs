//! The paper's move, a Metropolis step: take one of the 2L link ends and any node, and offer the end to the node.
//!
//! From a node of degree n to one of degree m, it is accepted with the chance
//!
//! ```text
//! min[1, w(n − 1)/w(n) · w(m + 1)/w(m)],   where w(n) = p_n n!, or p_n (n − 1)! in a tree,
//! ```
//!
//! if the graph stays in its ensemble. A tree does so only if the link's other end is a leaf.

use super::interface::Move;
use crate::graph::{LinkList, Wiring};
use crate::model::{Ensemble, Model};
use crate::random::{Rng, split, unit};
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
struct EndOffer {
    end: u32,
    to: u32,
    /// The uniform number that the ratio of weights must exceed.
    threshold: f64,
}

/// For a node of degree n. A ratio is 0 if either degree is forbidden.
struct WeightRatios {
    /// w(n − 1)/w(n).
    on_giving: f64,
    /// w(n + 1)/w(n).
    on_taking: f64,
}

pub(in crate::sample) struct PaperMove {
    model: Model,
    /// By degree. It grows with the largest one.
    ratios: Vec<WeightRatios>,
}

impl PaperMove {
    pub fn new(model: &Model) -> Self {
        Self { model: model.clone(), ratios: Vec::new() }
    }

    /// Extends the table of ratios a little beyond `degree`.
    #[cold]
    fn extend(&mut self, degree: u32) {
        const AHEAD: u32 = 64;
        /// exp of more would overflow.
        const LARGEST_LN: f64 = 680.0;
        let weights = self.model.weights();
        let is_tree = self.model.ensemble() == Ensemble::Tree;
        // w(n)/w(n − 1), where both are allowed.
        let rise_to = |n: u32| {
            let ln_ratio = weights.ln_weight(n) - weights.ln_weight(n.checked_sub(1)?);
            let from_factorial = f64::from(n - u32::from(is_tree));
            let is_allowed = ln_ratio.is_finite() && from_factorial > 0.0;
            is_allowed.then(|| from_factorial * ln_ratio.clamp(-LARGEST_LN, LARGEST_LN).exp())
        };
        for n in self.ratios.len() as u32..degree + AHEAD {
            self.ratios.push(WeightRatios {
                on_giving: rise_to(n).map_or(0.0, f64::recip),
                on_taking: rise_to(n + 1).unwrap_or(0.0),
            });
        }
    }

    /// Whether the degrees alone refuse the attempt, as they mostly do. False for degrees not yet in the table.
    #[inline(always)]
    fn refuses(&self, graph: &impl Rewirable, attempt: EndOffer) -> bool {
        let ratios = |node| self.ratios.get(graph.degree(node) as usize);
        match (ratios(graph.owner(attempt.end)), ratios(attempt.to)) {
            (Some(giver), Some(taker)) => attempt.threshold >= giver.on_giving * taker.on_taking,
            _ => false,
        }
    }

    /// Finishes an attempt that [`Self::refuses`] let through.
    #[inline(always)]
    fn make(&mut self, graph: &mut impl Rewirable, attempt: EndOffer) -> bool {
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
                Ensemble::Simple | Ensemble::Quenched => other != attempt.to && !graph.linked(other, attempt.to),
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
        // A copy of the generator can stay in registers.
        let mut local = rng.clone();
        let accepted = if ends <= 2 * CACHED_LINKS && nodes <= 2 * CACHED_LINKS {
            self.run_in_cache(graph, attempts, &mut local)
        } else {
            self.run_in_batches(graph, attempts, &mut local)
        };
        *rng = local;
        accepted
    }

    #[inline(always)]
    fn run_in_cache(&mut self, graph: &mut impl Rewirable, attempts: usize, rng: &mut Rng) -> u64 {
        let (nodes, ends) = graph.size();
        // One word serves the whole attempt, and leaves at least 32 bits to the threshold.
        let mut drawn = (0..attempts).map(|_| {
            let (end, rest) = split(rng.next_u64(), ends);
            let (to, rest) = split(rest, nodes);
            EndOffer { end, to, threshold: unit(rest) }
        });
        let mut accepted = 0;
        while let Some(attempt) = drawn.find(|&attempt| !self.refuses(graph, attempt)) {
            accepted += u64::from(self.make(graph, attempt));
        }
        accepted
    }

    /// The same, with the memory that a batch of attempts will need fetched first.
    #[inline(always)]
    fn run_in_batches(&mut self, graph: &mut impl Rewirable, attempts: usize, rng: &mut Rng) -> u64 {
        let (nodes, ends) = graph.size();
        let mut buffer = [EndOffer::default(); BATCH];
        let mut accepted = 0;
        for done in (0..attempts).step_by(BATCH) {
            let batch = &mut buffer[..BATCH.min(attempts - done)];
            for attempt in batch.iter_mut() {
                let (end, rest) = split(rng.next_u64(), ends);
                let (to, _) = split(rng.next_u64(), nodes);
                *attempt = EndOffer { end, to, threshold: unit(rest) };
                graph.prefetch_end(end);
                graph.prefetch_node(to);
            }
            for attempt in batch.iter() {
                graph.prefetch_node(graph.owner(attempt.end));
            }
            // The degrees may yet change, so this look ahead only guides the fetching. It has no branch to mispredict.
            let mut promising = [0; BATCH];
            let mut count = 0;
            for (at, &attempt) in batch.iter().enumerate() {
                promising[count] = at;
                count += usize::from(!self.refuses(graph, attempt));
            }
            for &at in &promising[..count] {
                graph.prefetch_move(batch[at].end, batch[at].to);
            }
            for &attempt in batch.iter() {
                accepted += u64::from(!self.refuses(graph, attempt) && self.make(graph, attempt));
            }
        }
        accepted
    }
}
