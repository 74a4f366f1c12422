//! The bins of length that a graph's links must keep their numbers in.

use crate::graph::Places;
use std::sync::Arc;

pub(crate) const MOST_LENGTH_BINS: usize = 1000;

#[derive(Debug)]
pub(crate) struct LengthBins {
    pub(super) places: Arc<Places>,
    /// Where each bin begins, and the last ends. The first and the last bin are open.
    edges: Vec<f64>,
}

impl LengthBins {
    /// Bins that hold equal numbers of these links, as far as ties allow. There must be a link.
    pub fn new(places: Arc<Places>, links: &[[u32; 2]], count: usize) -> Self {
        let mut lengths: Vec<f64> = links.iter().map(|&link| places.distance(link)).collect();
        lengths.sort_unstable_by(f64::total_cmp);
        let inner = (1..count).filter_map(|k| lengths.get(k * lengths.len() / count).copied());
        Self { edges: [f64::NEG_INFINITY].into_iter().chain(inner).chain([f64::INFINITY]).collect(), places }
    }

    /// A length equal to an edge belongs to the upper bin.
    pub fn of(&self, link: [u32; 2]) -> u16 {
        let length = self.places.distance(link);
        (self.edges.partition_point(|&edge| edge <= length) - 1) as u16
    }

    #[inline]
    pub(super) fn holds(&self, bin: u16, link: [u32; 2]) -> bool {
        let length = self.places.distance(link);
        (self.edges[usize::from(bin)] <= length) & (length < self.edges[usize::from(bin) + 1])
    }
}
