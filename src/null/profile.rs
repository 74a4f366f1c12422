//! A graph's degree distribution and neighbours' degrees, in bins that all graphs share.

use crate::graph::Graph;

/// The first degree of a bin: single degrees at first, then bins a third as wide as their place.
pub(crate) fn degree_bin(index: usize) -> u32 {
    (0..index).fold(1u32, |from, _| from.saturating_add((from / 3).max(1)))
}

/// By bin.
pub(crate) struct Profile {
    /// P_n.
    pub probability: Vec<f64>,
    /// The mean degree at the far end of a link; NaN for an empty bin.
    pub neighbour_degree: Vec<f64>,
    /// The links among the nodes of this bin and of those above it.
    pub rich_club: Vec<f64>,
}

impl Profile {
    pub fn of(graph: &Graph) -> Self {
        let mut rest = &graph.neighbour_degrees()[..];
        let mut profile = Self { probability: Vec::new(), neighbour_degree: Vec::new(), rich_club: Vec::new() };
        while !rest.is_empty() {
            let index = profile.probability.len();
            let (from, end) = (degree_bin(index), degree_bin(index + 1));
            let (bin, later) = rest.split_at(rest.partition_point(|row| row.0 < end));
            let sum = |term: fn(&(u32, u64, u64)) -> u64| bin.iter().map(term).sum::<u64>() as f64;
            profile
                .probability
                .push(sum(|row| row.2 / u64::from(row.0)) / graph.nodes() as f64 / f64::from(end - from));
            profile.neighbour_degree.push(sum(|row| row.1) / sum(|row| row.2));
            rest = later;
        }
        profile.rich_club = rich_club(graph, profile.probability.len());
        profile
    }
}

/// For each of the first `bins` bins, the links whose ends both lie in it or above it.
fn rich_club(graph: &Graph, bins: usize) -> Vec<f64> {
    let starts: Vec<u32> = (0..bins).map(degree_bin).collect();
    let degrees = graph.degrees();
    let mut links = vec![0.0; bins];
    for &[a, b] in graph.links() {
        let poorer = degrees[a as usize].min(degrees[b as usize]);
        links[starts.partition_point(|&start| start <= poorer) - 1] += 1.0;
    }
    for bin in (1..bins).rev() {
        links[bin - 1] += links[bin];
    }
    links
}
