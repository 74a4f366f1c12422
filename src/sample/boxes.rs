//! Multigraphs and trees without graph moves: their degrees are balls in boxes.
//!
//! A sweep offers several whole new histograms, each drawn without regard to the present one, and accepts by
//! the Metropolis–Hastings rule. Every histogram can be offered, so gaps in the weights do no harm.

use super::codec::{put, take};
use super::degree_proposal::{Closure, Proposal};
use super::kernel::{Kernel, Moves};
use super::random::{Rng, unit};
use crate::graph::tree_of_pruefer;
use crate::model::{Histogram, Tilted, ln_sum, sequence};
use crate::{Ensemble, Model};
use rand::{Rng as _, seq::SliceRandom};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;

/// A sweep aims at this many accepted offers, so that it keeps the old degrees less than once in 100 times.
const ACCEPTED_PER_SWEEP: f64 = 5.0;
const OFFERS: std::ops::RangeInclusive<f64> = 6.0..=8192.0;
const CLOSURES: [Closure; 2] = [Closure::Commonest, Closure::LastNode];

/// A source is one proposal with one closure.
#[derive(Serialize, Deserialize)]
struct Source {
    share: f64,
    /// Counts that fade at each tuning.
    offered: f64,
    accepted: f64,
}

#[derive(Serialize, Deserialize)]
struct State {
    histogram: Histogram,
    offers: u32,
    sources: Vec<Source>,
}

pub(super) struct Boxes {
    is_tree: bool,
    ln_weights: Vec<f64>,
    /// By falling cap. Lower caps serve the graphs without a condensate, where both kinds have weight.
    proposals: Vec<Proposal>,
    state: State,
}

impl Boxes {
    pub fn new(model: &Model, histogram: Histogram) -> Self {
        let support = model.support();
        let mut ln_weights = model.weights().ln_weights(support.max);
        ln_weights[..support.min as usize].fill(f64::NEG_INFINITY);
        let mut proposals: Vec<Proposal> = Vec::new();
        let mut cap = support.max;
        while cap > support.min && f64::from(cap) > model.mean_degree() {
            let slope = proposals.last().map(|proposal| proposal.slope);
            let tilted = Tilted::new(model, cap, slope.unwrap_or(0.0));
            if slope != Some(tilted.slope) {
                proposals.push(Proposal::new(model, &ln_weights, cap, &tilted));
            }
            cap = support.at_most(cap / 4);
        }
        let count = CLOSURES.len() * proposals.len();
        let sources = (0..count).map(|_| Source { share: 1.0 / count as f64, offered: 0.0, accepted: 0.0 }).collect();
        Self {
            is_tree: model.ensemble() == Ensemble::Tree,
            ln_weights,
            proposals,
            state: State { histogram, offers: 128, sources },
        }
    }

    pub fn restore(model: &Model, bytes: &mut &[u8]) -> Option<Self> {
        let state: State = take(bytes)?;
        let fresh = Self::new(model, Vec::new());
        let sum = |term: fn(u64) -> u64| {
            state.histogram.iter().map(|&(n, count)| term(n.into()) * u64::from(count)).sum::<u64>()
        };
        let allowed = state.histogram.iter().all(|row| (model.support().min..=model.support().max).contains(&row.0));
        let fits = allowed && (sum(|_| 1), sum(|n| n)) == (model.nodes() as u64, model.ends());
        (fits && state.sources.len() == fresh.state.sources.len()).then_some(Self { state, ..fresh })
    }

    /// ln of the chance that a histogram is offered, over its weight.
    fn ln_excess(&self, histogram: &[(u32, u32)]) -> f64 {
        let term = |(at, source): (usize, &Source)| {
            source.share.ln() + self.proposals[at / 2].ln_excess(CLOSURES[at % 2], &self.ln_weights, histogram)
        };
        let terms: Vec<f64> = self.state.sources.iter().enumerate().map(term).collect();
        ln_sum(terms.iter().copied())
    }
}

impl Kernel for Boxes {
    fn sweep(&mut self, rng: &mut Rng) -> Moves {
        if self.proposals.is_empty() {
            return Moves { acceptance: None, accepted: None };
        }
        let mut present = self.ln_excess(&self.state.histogram);
        let mut accepted = 0;
        for _ in 0..self.state.offers {
            let mut pick = unit(rng.next_u64());
            let at = self.state.sources.iter().position(|source| {
                pick -= source.share;
                pick < 0.0
            });
            let at = at.unwrap_or(0);
            self.state.sources[at].offered += 1.0;
            let Some(offer) = self.proposals[at / 2].draw(CLOSURES[at % 2], &self.ln_weights, rng) else { continue };
            let excess = self.ln_excess(&offer);
            if unit(rng.next_u64()) < (present - excess).exp() {
                (self.state.histogram, present) = (offer, excess);
                self.state.sources[at].accepted += 1.0;
                accepted += 1;
            }
        }
        Moves { acceptance: None, accepted: Some(accepted) }
    }

    fn learn(&mut self, retune: bool) {
        if !retune || self.proposals.is_empty() {
            return;
        }
        let sources = &mut self.state.sources;
        let rate = |source: &Source| (source.accepted + 0.01) / (source.offered + 1.0);
        let (total, count) = (sources.iter().map(|source| rate(source).powi(2)).sum::<f64>(), sources.len() as f64);
        // Every source keeps a share: it may be the only way into a part of the ensemble not yet seen.
        sources.iter_mut().for_each(|source| source.share = 0.85 * rate(source).powi(2) / total + 0.15 / count);
        let expected: f64 = sources.iter().map(|source| source.share * rate(source)).sum();
        self.state.offers = (ACCEPTED_PER_SWEEP / expected).clamp(*OFFERS.start(), *OFFERS.end()).ceil() as u32;
        for source in sources {
            source.offered *= 0.8;
            source.accepted *= 0.8;
        }
    }

    fn histogram(&self) -> Histogram {
        self.state.histogram.clone()
    }

    fn links(&self, rng: &mut Rng) -> Cow<'_, [[u32; 2]]> {
        Cow::Owned(random_links(&self.state.histogram, self.is_tree, rng))
    }

    fn save(&self, out: &mut Vec<u8>) {
        put(out, &self.state);
    }
}

/// A uniform pairing of the link ends, or a uniform tree, on nodes labelled by rising degree.
pub(super) fn random_links(histogram: &[(u32, u32)], is_tree: bool, rng: &mut Rng) -> Vec<[u32; 2]> {
    let ends = histogram.iter().map(|&(degree, count)| degree as usize * count as usize).sum::<usize>();
    let mut links = vec![[0; 2]; ends / 2];
    let slots = links.as_flattened_mut();
    let (mut filled, mut first) = (0, 0);
    for &(degree, count) in histogram {
        let each = (degree - u32::from(is_tree)) as usize;
        if each > 0 {
            slots[filled..].chunks_mut(each).zip(first..first + count).for_each(|(slots, node)| slots.fill(node));
        }
        filled += each * count as usize;
        first += count;
    }
    slots[..filled].shuffle(rng);
    if is_tree { tree_of_pruefer(&slots[..filled], sequence(histogram).collect()) } else { links }
}
