//! The threshold of bond percolation, by the method of Newman and Ziff (Phys. Rev. E 64, 016706).

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks};
use crate::graph::{Clusters, Survey};
use rand::seq::SliceRandom;

pub(super) const DEFINITION: Definition = Definition {
    meaning: "The share of the links, added in random order, at which the second largest component peaks; a mean over several orders.",
    measure: Measure::Graph(measure),
    reads: Aspect::Links,
    stored: false,
    compared: Compared::WhenNamed(25, |graph| SECONDS_PER_LINK * graph.links * orders(graph.links as usize) as f64),
    networks: Networks::WithoutDirections,
};

const SECONDS_PER_LINK: f64 = 2e-8;

/// A small graph's peak wanders more, and costs less.
fn orders(links: usize) -> usize {
    const LINKS_TO_ADD: usize = 1 << 14;
    (LINKS_TO_ADD / links.max(1)).clamp(4, 64)
}

fn measure(graph: &Survey) -> Option<f64> {
    let mut rng = graph.stream("percolation");
    let mut links = graph.links.to_vec();
    let orders = orders(links.len());
    let mut added = 0;
    for _ in (0..orders).take_while(|_| (graph.keep_going)()) {
        links.shuffle(&mut rng);
        added += links_at_the_peak(graph.nodes, &links);
    }
    Some(added as f64 / (orders * links.len()) as f64)
}

/// The links that have been added when the second largest component first has its greatest size.
fn links_at_the_peak(nodes: u32, links: &[[u32; 2]]) -> usize {
    let mut clusters = Clusters::of(nodes, &[]);
    let mut largest = 1;
    let mut peak = 1;
    let mut links_at_peak = 0;
    for (added, &link) in (1..).zip(links) {
        let Some([larger, smaller]) = clusters.join(link) else { continue };
        let joined = larger + smaller;
        // The second largest grows only when two others join. Then it is the new component, or the former largest.
        let second = joined.min(largest);
        if second > peak && larger < largest {
            peak = second;
            links_at_peak = added;
        }
        largest = largest.max(joined);
        if nodes - largest <= peak {
            break;
        }
    }
    links_at_peak
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::RngExt;

    #[test]
    fn the_peak_is_that_of_the_sorted_sizes() {
        let mut rng = crate::random::stream(1, "test");
        for _ in 0..2000 {
            let nodes = rng.random_range(2..30);
            let links: Vec<[u32; 2]> =
                (0..rng.random_range(1..40)).map(|_| [0; 2].map(|_| rng.random_range(0..nodes))).collect();
            let second_after = |added: usize| {
                let mut sizes: Vec<u32> = Clusters::of(nodes, &links[..added]).sizes().chain([0]).collect();
                sizes.sort_unstable();
                sizes[sizes.len() - 2]
            };
            let first_peak = (0..=links.len()).rev().max_by_key(|&added| second_after(added));
            assert_eq!(Some(links_at_the_peak(nodes, &links)), first_peak, "{links:?}");
        }
    }
}
