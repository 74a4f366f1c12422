//! Full lists of small graphs, and the χ² test against them.

use crate::graph::{Graph, Kind};
use statrs::distribution::{ChiSquared, ContinuousCDF};
use std::collections::BTreeMap;

pub(crate) type Links = Vec<[u32; 2]>;

pub(crate) fn sorted(graph: Graph) -> Links {
    let mut links = graph.into_links();
    links.sort_unstable();
    links
}

/// Every simple graph of this kind with the degrees of `like`.
pub(crate) fn all_like(like: &Graph, kind: Kind) -> Vec<Links> {
    /// The ends that each node still lacks: as a first end and as a second, or all as the first.
    type Lacking = Vec<[u32; 2]>;
    fn complete(pairs: &[[u32; 2]], second: usize, lacking: &mut Lacking, links: &mut Links, found: &mut Vec<Links>) {
        if lacking.iter().all(|ends| *ends == [0; 2]) {
            return found.push(links.clone());
        }
        for (at, &[a, b]) in pairs.iter().enumerate() {
            // The nodes before this one get no further first ends.
            if lacking[..a as usize].iter().any(|ends| ends[0] > 0) {
                return;
            } else if lacking[a as usize][0] > 0 && lacking[b as usize][second] > 0 {
                lacking[a as usize][0] -= 1;
                lacking[b as usize][second] -= 1;
                links.push([a, b]);
                complete(&pairs[at + 1..], second, lacking, links, found);
                links.pop();
                lacking[a as usize][0] += 1;
                lacking[b as usize][second] += 1;
            }
        }
    }
    let nodes = like.nodes() as u32;
    let may_link = |&[a, b]: &[u32; 2]| match kind {
        Kind::Undirected => a < b,
        Kind::Directed => a != b,
        Kind::TwoMode(first) => a < first && first <= b,
        Kind::DirectedTwoMode(first) => (a < first) != (b < first),
    };
    let pairs: Links = (0..nodes).flat_map(|a| (0..nodes).map(move |b| [a, b])).filter(may_link).collect();
    let second = usize::from(kind.is_directed());
    let mut lacking = vec![[0; 2]; nodes as usize];
    for &[a, b] in like.links() {
        lacking[a as usize][0] += 1;
        lacking[b as usize][second] += 1;
    }
    let mut found = Vec::new();
    complete(&pairs, second, &mut lacking, &mut Vec::new(), &mut found);
    found
}

/// Asserts that the graphs come as often as their weights say, and not as they would if every other weighed a fifth more.
pub(crate) fn assert_drawn_by_weight(drawn: Vec<Links>, weights: impl IntoIterator<Item = (Links, f64)>, case: &str) {
    let weights: BTreeMap<Links, f64> = weights.into_iter().collect();
    assert!(weights.len() > 1, "{case}: there is nothing to choose from");
    let mut visits: BTreeMap<&Links, f64> = weights.keys().map(|links| (links, 0.0)).collect();
    for links in &drawn {
        *visits.get_mut(links).unwrap_or_else(|| panic!("{case}: {links:?} is not in the list")) += 1.0;
    }
    let p_value = |skew: f64| {
        let skewed = || weights.values().zip([1.0, skew].into_iter().cycle()).map(|(weight, skew)| weight * skew);
        let scale = drawn.len() as f64 / skewed().sum::<f64>();
        let terms =
            visits.values().zip(skewed()).map(|(seen, weight)| (seen - weight * scale).powi(2) / (weight * scale));
        ChiSquared::new(weights.len() as f64 - 1.0).unwrap().sf(terms.sum())
    };
    assert!(p_value(1.0) > 1e-4, "{case}: p = {}", p_value(1.0));
    assert!(p_value(1.2) < 1e-6, "{case}: the control passed");
}
