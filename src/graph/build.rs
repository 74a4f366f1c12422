//! Graphs built directly from degrees.

use super::repeats::Faults;
use crate::model::{DegreeCount, sequence};
use crate::random::{Rng, index_below, split};
use rand::Rng as _;

/// The links of a simple graph with these degrees, which must pass the Erdős–Gallai test.
///
/// Each node in turn, smallest first, is linked to those with the most ends left.
pub(crate) fn havel_hakimi(histogram: &[DegreeCount]) -> Vec<[u32; 2]> {
    let mut left: Vec<u32> = sequence(histogram).rev().collect();
    let mut links = Vec::with_capacity(left.iter().map(|&n| n as usize).sum::<usize>() / 2);
    while let Some(wanted) = left.pop() {
        let Some(last) = (wanted as usize).checked_sub(1) else { continue };
        // Among equals take the last ones, which keeps `left` sorted.
        let tie = left[last];
        let larger = left[..last].partition_point(|&n| n > tie);
        let ties_end = left.partition_point(|&n| n >= tie);
        for other in (0..larger).chain(ties_end - (last + 1 - larger)..ties_end) {
            left[other] -= 1;
            links.push([left.len() as u32, other as u32]);
        }
    }
    links
}

/// The tree of a Prüfer sequence, in which node `v` appears `degrees[v] − 1` times.
pub(crate) fn tree_of_pruefer(code: &[u32], mut degrees: Vec<u32>) -> Vec<[u32; 2]> {
    let mut links = Vec::with_capacity(code.len() + 1);
    let next_leaf = |degrees: &[u32], from: usize| from + degrees[from..].iter().take_while(|&&n| n != 1).count();
    let mut scan = next_leaf(&degrees, 0);
    let mut leaf = scan;
    for &parent in code {
        links.push([leaf as u32, parent]);
        let parent = parent as usize;
        degrees[parent] -= 1;
        if degrees[parent] == 1 && parent < scan {
            leaf = parent;
        } else {
            scan = next_leaf(&degrees, scan + 1);
            leaf = scan;
        }
    }
    links.push([leaf as u32, degrees.len() as u32 - 1]);
    links
}

/// A uniform pairing of the link ends. The nodes take their degrees, rising, in the order of the `labels`.
pub(crate) fn pairing(histogram: &[DegreeCount], labels: &[u32], rng: &mut Rng) -> Vec<[u32; 2]> {
    let mut links = vec![[0; 2]; histogram.iter().map(|row| row.ends() as usize).sum::<usize>() / 2];
    let ends = links.as_flattened_mut();
    let mut labels = labels.iter();
    let mut filled = 0;
    // A copy of the generator stays in registers.
    let mut local = rng.clone();
    // Fisher–Yates, inside out.
    for &DegreeCount { degree, nodes } in histogram {
        for &node in labels.by_ref().take(nodes as usize) {
            for _ in 0..degree {
                let place = index_below(local.next_u64(), filled + 1);
                ends[filled] = ends[place];
                ends[place] = node;
                filled += 1;
            }
        }
    }
    *rng = local;
    links
}

/// G(N, L), exactly: random pairs, of which each loop and repeat is drawn again. It suits a sparse graph.
pub(crate) fn random_pairs(nodes: u32, count: usize, rng: &mut Rng) -> Vec<[u32; 2]> {
    let pair = |rng: &mut Rng| [(); 2].map(|()| split(rng.next_u64(), nodes as usize).0);
    let mut links: Vec<[u32; 2]> = (0..count).map(|_| pair(rng)).collect();
    let Faults { mut surplus, mut filter, .. } = Faults::of(&links, rng.next_u64());
    while !surplus.is_empty() {
        let mut are_all_new = true;
        for &at in &surplus {
            let [a, b] = pair(rng);
            links[at as usize] = [a, b];
            are_all_new &= a != b && !filter.add([a, b]);
        }
        if are_all_new {
            break;
        }
        Faults { surplus, filter, .. } = Faults::of(&links, rng.next_u64());
    }
    links
}

/// A connected simple graph with the same degrees, none of which may be 0. It needs at least `nodes` − 1 links.
///
/// A link that lies on a cycle is crossed with a link of another component, which joins the two.
pub(crate) fn connected(nodes: u32, mut links: Vec<[u32; 2]>) -> Vec<[u32; 2]> {
    let mut components = super::Components::of(nodes, &[]);
    let closes_a_cycle: Vec<bool> = links.iter().map(|&link| !components.join(link)).collect();
    // By component: one link of its spanning tree, and those that lie on cycles.
    let mut parts = std::collections::BTreeMap::<u32, (usize, Vec<usize>)>::new();
    for (at, link) in links.iter().enumerate() {
        let part = parts.entry(components.root_and_side(link[0]).0).or_insert((at, Vec::new()));
        part.1.extend(closes_a_cycle[at].then_some(at));
    }
    let mut parts: Vec<_> = parts.into_values().collect();
    parts.sort_by_key(|part| std::cmp::Reverse(part.1.len()));
    let mut spare: Vec<usize> = Vec::new();
    for (in_tree, on_cycles) in parts {
        if let Some(on_cycle) = spare.pop() {
            let ([a, b], [c, d]) = (links[on_cycle], links[in_tree]);
            (links[on_cycle], links[in_tree]) = ([a, c], [b, d]);
        }
        spare.extend(on_cycles);
    }
    links
}
