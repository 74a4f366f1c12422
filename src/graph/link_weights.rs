//! The numbers on a graph's links.

use super::Graph;
use crate::error::{Result, invalid};
use rand::seq::SliceRandom;

/// No sum of link weights or of their squares overflows below this.
pub(crate) const MAX_LINK_WEIGHT: f64 = 1e100;

/// Whether two link weights differ by no more than single precision rounds, as the halves of a correlation matrix do.
pub(crate) fn are_equal_weights(first: f64, second: f64) -> bool {
    const ROUNDING: f64 = 1e-6;
    first == second || (first - second).abs() <= ROUNDING * first.abs().min(second.abs())
}

/// What it took to make a graph simple.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Simplified {
    pub loops: usize,
    pub repeats: usize,
    /// Undirected links that came in both directions with the same weight, which counts once.
    pub mirrored: usize,
    /// Those that came in both directions with different weights, which were added.
    pub lopsided: usize,
}

/// One listing of a link.
struct Listing {
    ends: [u32; 2],
    is_reversed: bool,
    weight: f64,
}

impl Graph {
    /// The same graph with a weight for each link, in the order of [`links`](Self::links).
    ///
    /// # Errors
    /// [`Error::Invalid`](crate::Error::Invalid) if they are too few or too many, or one is NaN or beyond ±10¹⁰⁰.
    pub fn with_link_weights(self, weights: Vec<f64>) -> Result<Self> {
        if weights.len() != self.links.len() {
            return invalid(format!("{} link weights cannot weigh {} links", weights.len(), self.links.len()));
        }
        if let Some(weight) = weights.iter().find(|weight| weight.is_nan() || weight.abs() > MAX_LINK_WEIGHT) {
            return invalid(format!("a link weight must be a number within ±{MAX_LINK_WEIGHT:e}, not {weight:e}"));
        }
        Ok(Self { link_weights: Some(weights), ..self })
    }

    /// The weight of each link, if they have weights.
    #[must_use]
    pub fn link_weights(&self) -> Option<&[f64]> {
        self.link_weights.as_deref()
    }

    pub(crate) fn drop_link_weights(&mut self) {
        self.link_weights = None;
    }

    /// Gives its links these weights, of which there are as many, in a random order.
    pub(crate) fn deal_link_weights(&mut self, weights: &[f64], rng: &mut impl rand::Rng) {
        self.link_weights.insert(weights.to_vec()).shuffle(rng);
    }

    /// Keeps the links whose weight passes the test, and returns how many went.
    pub(crate) fn keep_links_by_weight(&mut self, passes: impl Fn(f64) -> bool) -> usize {
        match &mut self.link_weights {
            Some(weights) => retain_links(&mut self.links, weights, |_, weight| passes(weight)),
            None => 0,
        }
    }

    /// A graph whose link weights are known to be sound, one for each link.
    pub(crate) fn weighted(nodes: u32, links: Vec<[u32; 2]>, weights: Vec<f64>) -> Self {
        Self { link_weights: Some(weights), ..Self::new(nodes, links) }
    }

    /// Gives back the memory of the links that were dropped.
    pub(crate) fn shrink(&mut self) {
        self.links.shrink_to_fit();
        self.link_weights.iter_mut().for_each(Vec::shrink_to_fit);
    }

    /// Drops loops, and makes one link of its repeats. Their weights add, except that the two equal directions of an
    /// undirected link count once.
    pub(crate) fn make_simple(&mut self, is_directed: bool) -> Simplified {
        let Some(weights) = &mut self.link_weights else {
            let (loops, repeats) = if is_directed { self.simplify_directed() } else { self.simplify() };
            return Simplified { loops, repeats, ..Simplified::default() };
        };
        let mut done = Simplified::default();
        let mut listings = Vec::with_capacity(self.links.len());
        for ([from, to], weight) in self.links.drain(..).zip(weights.drain(..)) {
            if from == to {
                done.loops += 1;
                continue;
            }
            let is_reversed = !is_directed && from > to;
            listings.push(Listing { ends: if is_reversed { [to, from] } else { [from, to] }, is_reversed, weight });
        }
        // A stable sort, so that the sums do not depend on how it is done.
        listings.sort_by_key(|listing| (listing.ends, listing.is_reversed));
        for same in listings.chunk_by(|a, b| a.ends == b.ends) {
            let (forward, backward) = same.split_at(same.partition_point(|listing| !listing.is_reversed));
            let sum = |listings: &[Listing]| listings.iter().map(|listing| listing.weight).sum::<f64>();
            let goes_both_ways = !forward.is_empty() && !backward.is_empty();
            let is_mirrored = goes_both_ways && are_equal_weights(sum(forward), sum(backward));
            self.links.push(same[0].ends);
            weights.push(if is_mirrored { sum(forward) } else { sum(same) });
            done.repeats += same.len() - 1;
            done.mirrored += usize::from(is_mirrored);
            done.lopsided += usize::from(goes_both_ways && !is_mirrored);
        }
        done
    }
}

/// Keeps the links that pass the test, each with its weight, and returns how many went.
pub(crate) fn retain_links(
    links: &mut Vec<[u32; 2]>,
    weights: &mut Vec<f64>,
    passes: impl Fn([u32; 2], f64) -> bool,
) -> usize {
    let all = links.len();
    let mut kept = 0;
    for at in 0..all {
        if passes(links[at], weights[at]) {
            (links[kept], weights[kept]) = (links[at], weights[at]);
            kept += 1;
        }
    }
    links.truncate(kept);
    weights.truncate(kept);
    all - kept
}
