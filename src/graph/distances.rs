//! The number of pairs of nodes at each distance.
//!
//! Breadth-first search runs from many sources at once, with one bit for each (Then et al., Proc. VLDB 8, 449).

use super::Adjacency;
use std::array::from_fn;

const WORDS: usize = 4;
const SOURCES: usize = 64 * WORDS;

/// One bit for each source.
type Sources = [u64; WORDS];
const NONE: Sources = [0; WORDS];

/// Entry d − 1 counts the ordered pairs at the distance d. It gives up once `keep_going` says so.
pub(crate) fn pairs_by_distance(nodes: u32, neighbours: &Adjacency, keep_going: &dyn Fn() -> bool) -> Vec<u64> {
    let mut pairs = Vec::new();
    // By node: the sources that have reached it, and those that reach a neighbour in the present step.
    let mut reached = vec![NONE; nodes as usize];
    let mut arriving = vec![NONE; nodes as usize];
    // The nodes at which something arrives. One place more takes the writes that do not count.
    let mut touched = vec![0; nodes as usize + 1];
    let mut frontier: Vec<(u32, Sources)> = Vec::new();
    for first in (0..nodes).step_by(SOURCES).take_while(|_| keep_going()) {
        reached.fill(NONE);
        for (bit, source) in (first..nodes).take(SOURCES).enumerate() {
            reached[source as usize][bit / 64] = 1 << (bit % 64);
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
            let mut found = 0;
            for &node in &touched[..count] {
                let arrived = std::mem::replace(&mut arriving[node as usize], NONE);
                let known = &mut reached[node as usize];
                let new: Sources = from_fn(|word| arrived[word] & !known[word]);
                if !is_empty(&new) {
                    *known = from_fn(|word| known[word] | new[word]);
                    found += new.iter().map(|word| u64::from(word.count_ones())).sum::<u64>();
                    frontier.push((node, new));
                }
            }
            if pairs.len() == distance {
                pairs.push(0);
            }
            pairs[distance] += found;
            distance += 1;
        }
    }
    pairs
}

fn is_empty(sources: &Sources) -> bool {
    sources.iter().fold(0, |any, word| any | word) == 0
}
