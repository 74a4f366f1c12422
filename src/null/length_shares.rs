//! The distribution of the links' lengths, which a page shows of a network and of its samples.

use super::keeper::{Extra, Extras};
use crate::graph::Places;

/// Equal ranges of length, from 0 to about the largest distance. The last is open.
pub(crate) struct LengthRanges {
    pub width: f64,
}

impl LengthRanges {
    pub const COUNT: usize = 32;

    pub fn of(places: &Places) -> Self {
        Self { width: places.span() / Self::COUNT as f64 }
    }

    /// By range, its share of the links.
    pub fn shares(&self, places: &Places, links: &[[u32; 2]]) -> [f64; Self::COUNT] {
        let mut counts = [0u32; Self::COUNT];
        for &link in links {
            counts[((places.distance(link) / self.width) as usize).min(Self::COUNT - 1)] += 1;
        }
        counts.map(|count| f64::from(count) / links.len() as f64)
    }

    pub(super) fn extras(&self, places: &Places, links: &[[u32; 2]]) -> impl Iterator<Item = Extra> {
        self.shares(places, links).into_iter().enumerate().map(|(range, share)| Extra::check(&name_of(range), share))
    }

    /// The samples' shares in one range.
    pub fn sampled(extras: &Extras, range: usize) -> Vec<f64> {
        extras.values(&name_of(range)).collect()
    }
}

fn name_of(range: usize) -> String {
    format!("{} {range}", Extra::LENGTH_SHARE)
}
