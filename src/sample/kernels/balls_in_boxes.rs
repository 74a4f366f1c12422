//! Multigraphs and trees without graph moves: their degrees are balls in boxes.
//!
//! A sweep offers several whole new histograms, each drawn without regard to the present one, and accepts by
//! the Metropolis–Hastings rule. Every histogram can be offered, so gaps in the weights do no harm.

use super::interface::{Activity, Kernel};
use crate::graph::tree_of_pruefer;
use crate::model::{DegreeCount, Ensemble, Histogram, Model, Tilted, ln_sum, sequence};
use crate::random::{Rng, unit};
use crate::sample::checkpoint::{Sections, Writer};
use crate::sample::moves::histogram_offer::{Closure, Proposal};
use rand::{Rng as _, seq::SliceRandom};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;

/// A sweep aims at this many accepted offers, so that it keeps the old degrees less than once in 100 times.
const ACCEPTED_PER_SWEEP: f64 = 5.0;
const OFFERS: std::ops::RangeInclusive<f64> = 6.0..=8192.0;
/// Offers a sweep before the first tuning: enough to show which sources succeed.
const FIRST_OFFERS: u32 = 128;
const CLOSURES: [Closure; 2] = [Closure::Commonest, Closure::LastNode];

/// A source is one proposal with one closure.
#[derive(Serialize, Deserialize)]
struct OfferSource {
    share: f64,
    /// Counts that fade at each tuning.
    offered: f64,
    accepted: f64,
}

struct OfferState {
    histogram: Histogram,
    offers: u32,
    sources: Vec<OfferSource>,
}

pub(super) struct BallsInBoxes {
    is_tree: bool,
    ln_weights: Vec<f64>,
    /// By falling cap. Lower caps serve the graphs without a condensate, where both kinds have weight.
    proposals: Vec<Proposal>,
    state: OfferState,
}

impl BallsInBoxes {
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
        let sources =
            (0..count).map(|_| OfferSource { share: 1.0 / count as f64, offered: 0.0, accepted: 0.0 }).collect();
        Self {
            is_tree: model.ensemble() == Ensemble::Tree,
            ln_weights,
            proposals,
            state: OfferState { histogram, offers: FIRST_OFFERS, sources },
        }
    }

    pub fn saved_histogram(model: &Model, saved: &Sections) -> Option<Histogram> {
        let histogram: Histogram = saved.get("histogram")?;
        let (nodes, ends): (u64, u64) =
            (histogram.iter().map(|row| u64::from(row.nodes)).sum(), histogram.iter().map(|row| row.ends()).sum());
        let allowed = histogram.iter().all(|row| (model.support().min..=model.support().max).contains(&row.degree));
        (allowed && (nodes, ends) == (model.nodes() as u64, model.ends())).then_some(histogram)
    }

    pub fn restore(model: &Model, saved: &Sections) -> Option<Self> {
        let mut kernel = Self::new(model, Self::saved_histogram(model, saved)?);
        let count = kernel.state.sources.len();
        let named: Option<Vec<OfferSource>> = (0..count).map(|at| saved.get(&kernel.source_name(at))).collect();
        let tuned = named.or_else(|| saved.get("offer sources in order"));
        let is_whole = |sources: &Vec<OfferSource>| {
            sources.len() == count && (sources.iter().map(|source| source.share).sum::<f64>() - 1.0).abs() < 1e-9
        };
        // Any fixed shares are correct. So the tuning of other sources than these gives way to equal shares, with
        // enough offers that the best source gets as many as all had together.
        let offers: u32 = saved.get("offers")?;
        match tuned.filter(is_whole) {
            Some(sources) => (kernel.state.sources, kernel.state.offers) = (sources, offers),
            None => kernel.state.offers = offers.saturating_mul(count.max(1) as u32).min(*OFFERS.end() as u32),
        }
        Some(kernel)
    }

    /// The section of a source in a checkpoint.
    fn source_name(&self, at: usize) -> String {
        format!("offer source/{}/{:?}", self.proposals[at / 2].cap, CLOSURES[at % 2])
    }

    /// ln of the chance that a histogram is offered, over its weight.
    fn ln_excess(&self, histogram: &[DegreeCount]) -> f64 {
        let term = |(at, source): (usize, &OfferSource)| {
            source.share.ln() + self.proposals[at / 2].ln_excess(CLOSURES[at % 2], &self.ln_weights, histogram)
        };
        let terms: Vec<f64> = self.state.sources.iter().enumerate().map(term).collect();
        ln_sum(terms.iter().copied())
    }
}

impl Kernel for BallsInBoxes {
    fn sweep(&mut self, rng: &mut Rng) -> Activity {
        if self.proposals.is_empty() {
            return Activity { acceptance: None, accepted: None };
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
        Activity { acceptance: None, accepted: Some(accepted) }
    }

    fn learn(&mut self, retune: bool) {
        if !retune || self.proposals.is_empty() {
            return;
        }
        let sources = &mut self.state.sources;
        let rate = |source: &OfferSource| (source.accepted + 0.01) / (source.offered + 1.0);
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

    fn return_to(&mut self, degrees: Histogram) {
        self.state.histogram = degrees;
    }

    fn histogram(&self) -> Histogram {
        self.state.histogram.clone()
    }

    fn links(&self, rng: &mut Rng) -> Cow<'_, [[u32; 2]]> {
        Cow::Owned(random_links(&self.state.histogram, self.is_tree, rng))
    }

    fn save(&self, out: &mut Writer) {
        out.put("histogram", &self.state.histogram);
        out.put("offers", &self.state.offers);
        for (at, source) in self.state.sources.iter().enumerate() {
            out.put(&self.source_name(at), source);
        }
    }
}

/// A uniform pairing of the link ends, or a uniform tree, on nodes labelled by rising degree.
pub(in crate::sample) fn random_links(histogram: &[DegreeCount], is_tree: bool, rng: &mut Rng) -> Vec<[u32; 2]> {
    let ends = histogram.iter().map(|row| row.ends() as usize).sum::<usize>();
    let mut links = vec![[0; 2]; ends / 2];
    let slots = links.as_flattened_mut();
    let (mut filled, mut first) = (0, 0);
    for &DegreeCount { degree, nodes } in histogram {
        let each = (degree - u32::from(is_tree)) as usize;
        if each > 0 {
            slots[filled..].chunks_mut(each).zip(first..first + nodes).for_each(|(slots, node)| slots.fill(node));
        }
        filled += each * nodes as usize;
        first += nodes;
    }
    slots[..filled].shuffle(rng);
    if is_tree { tree_of_pruefer(&slots[..filled], sequence(histogram).collect()) } else { links }
}
