//! An undirected graph's curves against the degree, in bins that all graphs share.

use crate::graph::{Survey, degrees_of};

/// The first degree of a bin: single degrees at first, then bins a third as wide as their place.
pub(crate) fn degree_bin(index: usize) -> u32 {
    (0..index).fold(1, |from, _| next_bin(from))
}

fn next_bin(from: u32) -> u32 {
    from.saturating_add((from / 3).max(1))
}

/// The curves in one bin. A mean over no nodes is NaN.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Bin {
    /// P_n.
    pub probability: f64,
    /// The mean degree at the far end of a link.
    pub neighbour_degree: f64,
    /// The links among the nodes of this bin and of those above it.
    pub rich_club: f64,
    /// The mean local clustering. It is NaN unless a statistic has counted the triangles anyway.
    pub local_clustering: f64,
}

/// From degree 1 to the graph's largest.
pub(crate) type Profile = Vec<Bin>;

/// Sums over the nodes of one bin.
#[derive(Clone, Copy, Default)]
struct Sums {
    nodes: u64,
    ends: u64,
    neighbour_degrees: u64,
    /// The links whose poorer end lies in the bin.
    poorer_ends: u64,
    local_clustering: f64,
}

pub(crate) fn profile_of(graph: &Survey) -> Profile {
    let degrees = degrees_of(graph.nodes, &graph.links);
    let largest = degrees.iter().copied().max().unwrap_or(0);
    let starts: Vec<u32> =
        std::iter::successors(Some(1), |&from| Some(next_bin(from))).take_while(|&from| from <= largest).collect();
    let bin_of_degree: Vec<u8> =
        (0..=largest).map(|degree| starts.partition_point(|&start| start <= degree).saturating_sub(1) as u8).collect();
    let bin = |degree: u32| usize::from(bin_of_degree[degree as usize]);

    let mut sums = vec![Sums::default(); starts.len()];
    for &degree in degrees.iter().filter(|&&degree| degree > 0) {
        sums[bin(degree)].nodes += 1;
        sums[bin(degree)].ends += u64::from(degree);
    }
    for link in graph.links.iter() {
        let [a, b] = link.map(|end| degrees[end as usize]);
        sums[bin(a)].neighbour_degrees += u64::from(b);
        sums[bin(b)].neighbour_degrees += u64::from(a);
        sums[bin(a.min(b))].poorer_ends += 1;
    }
    let structure = graph.structure_if_known();
    for of_degree in structure.iter().flat_map(|structure| &structure.by_degree).filter(|sums| sums.degree > 1) {
        sums[bin(of_degree.degree)].local_clustering += of_degree.local_clustering();
    }

    let mut links_above = graph.links.len() as u64;
    let mut profile = Vec::new();
    for (from, sums) in starts.into_iter().zip(sums) {
        profile.push(Bin {
            probability: sums.nodes as f64 / f64::from(graph.nodes) / f64::from(next_bin(from) - from),
            neighbour_degree: sums.neighbour_degrees as f64 / sums.ends as f64,
            rich_club: links_above as f64,
            local_clustering: structure.map_or(f64::NAN, |_| sums.local_clustering / sums.nodes as f64),
        });
        links_above -= sums.poorer_ends;
    }
    profile
}
