//! The number of pairs of nodes at each distance.
//!
//! Breadth-first search runs from many sources at once, with one bit for each (Then et al., Proc. VLDB 8, 449).

use super::adjacency::Adjacency;
use super::clusters::Clusters;
use std::array::from_fn;

const WORDS: usize = 4;
const SOURCES: usize = 64 * WORDS;

/// One bit for each source.
type Sources = [u64; WORDS];
const NONE: Sources = [0; WORDS];

/// The nodes from which the searches start. No search leaves its component, so all components use the same bits.
pub(super) struct Starts {
    /// For each pass: its nodes, each with its bit.
    passes: Vec<Vec<(u32, u8)>>,
    /// By node: the nodes of its component over the sources there. Empty if every node is a source.
    weights: Vec<f64>,
}

impl Starts {
    /// Up to `most` nodes of each component: the first in this `order`.
    pub fn new(mut clusters: Clusters, order: &[u32], most: u32) -> Self {
        let mut passes: Vec<Vec<(u32, u8)>> = Vec::new();
        let mut weights = vec![1.0; order.len()];
        let mut taken = vec![0; order.len()];
        for &node in order {
            let root = clusters.root(node);
            let size = clusters.size(root);
            weights[node as usize] = f64::from(size) / f64::from(size.min(most));
            let rank: usize = taken[root];
            if rank < most as usize {
                taken[root] += 1;
                passes.resize_with(passes.len().max(rank / SOURCES + 1), Vec::new);
                passes[rank / SOURCES].push((node, (rank % SOURCES) as u8));
            }
        }
        if weights.iter().all(|&weight| weight == 1.0) {
            weights.clear();
        }
        Self { passes, weights }
    }

    /// The pairs that these nodes, each with the sources that have just reached it, stand for.
    fn pairs_in(&self, frontier: &[(u32, Sources)]) -> f64 {
        let count = |sources: &Sources| sources.iter().map(|word| word.count_ones()).sum::<u32>();
        if self.weights.is_empty() {
            frontier.iter().map(|(_, sources)| u64::from(count(sources))).sum::<u64>() as f64
        } else {
            frontier.iter().map(|(node, sources)| f64::from(count(sources)) * self.weights[*node as usize]).sum()
        }
    }
}

/// Entry d − 1 is the number of ordered pairs at the distance d, or an estimate of it. It gives up once `keep_going` says so.
pub(super) fn pairs_by_distance(
    nodes: u32,
    neighbours: &Adjacency,
    starts: &Starts,
    keep_going: &dyn Fn() -> bool,
) -> Vec<f64> {
    let mut pairs = Vec::new();
    // By node: the sources that have reached it, and those that reach a neighbour in the present step.
    let mut reached = vec![NONE; nodes as usize];
    let mut arriving = vec![NONE; nodes as usize];
    // The nodes at which something arrives. One place more takes the writes that do not count.
    let mut touched = vec![0; nodes as usize + 1];
    let mut frontier: Vec<(u32, Sources)> = Vec::new();
    for pass in starts.passes.iter().take_while(|_| keep_going()) {
        reached.fill(NONE);
        for &(source, bit) in pass {
            reached[source as usize][usize::from(bit / 64)] = 1 << (bit % 64);
            frontier.push((source, reached[source as usize]));
        }
        let mut distance = 0;
        while !frontier.is_empty() {
            let mut count = 0;
            for (node, sources) in frontier.drain(..) {
                for &neighbour in neighbours.of(node) {
                    let there = &mut arriving[neighbour as usize];
                    touched[count] = neighbour;
                    count += usize::from(is_empty(there));
                    *there = from_fn(|word| there[word] | sources[word]);
                }
            }
            for &node in &touched[..count] {
                let arrived = std::mem::replace(&mut arriving[node as usize], NONE);
                let known = &mut reached[node as usize];
                let new: Sources = from_fn(|word| arrived[word] & !known[word]);
                if !is_empty(&new) {
                    *known = from_fn(|word| known[word] | new[word]);
                    frontier.push((node, new));
                }
            }
            let found = starts.pairs_in(&frontier);
            if found > 0.0 {
                pairs.resize(pairs.len().max(distance + 1), 0.0);
                pairs[distance] += found;
            }
            distance += 1;
        }
    }
    pairs
}

fn is_empty(sources: &Sources) -> bool {
    sources.iter().fold(0, |any, word| any | word) == 0
}
