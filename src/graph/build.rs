//! Graphs built directly from degrees.

use crate::model::{DegreeCount, sequence};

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

/// Makes a multigraph simple with the same degrees, by swapping each loop and repeated link with a random link. `None`
/// if that takes too many tries, as in a dense graph.
///
/// Every copy of a repeated link goes, the first too. Two nodes that a random pairing links y times on average then
/// stay linked with the chance y − y² + …, as in a uniform simple graph. Keeping one copy would give y − y²/2.
pub(crate) fn untangled(nodes: u32, mut links: Vec<[u32; 2]>, rng: &mut impl rand::Rng) -> Option<Vec<[u32; 2]>> {
    const TRIES: usize = 1000;
    let is_leaf: Vec<bool> = super::degrees_of(nodes, &links).into_iter().map(|degree| degree == 1).collect();
    // A leaf's link cannot repeat, so it needs no entry.
    let key = |[a, b]: [u32; 2]| {
        (!is_leaf[a as usize] && !is_leaf[b as usize]).then(|| u64::from(a.min(b)) << 32 | u64::from(a.max(b)))
    };
    let mut present = hashbrown::HashSet::with_capacity(links.iter().filter_map(|&link| key(link)).count());
    let repeated: hashbrown::HashSet<u64> =
        links.iter().filter_map(|&link| key(link)).filter(|&key| !present.insert(key)).collect();
    repeated.iter().for_each(|key| _ = present.remove(key));
    let mut is_bad: Vec<bool> =
        links.iter().map(|&link| link[0] == link[1] || key(link).is_some_and(|key| repeated.contains(&key))).collect();
    for at in 0..links.len() {
        for tries in 0.. {
            if !is_bad[at] {
                break;
            } else if tries == TRIES {
                return None;
            }
            let end = rand::RngExt::random_range(rng, 0..2 * links.len());
            let ([a, b], [c, d]) = (links[at], [end, end ^ 1].map(|end| links.as_flattened()[end]));
            let swapped = [[a, c], [b, d]];
            let is_new = |link: &[u32; 2]| link[0] != link[1] && key(*link).is_none_or(|key| !present.contains(&key));
            if !is_bad[end / 2] && swapped.iter().all(is_new) {
                key([c, d]).map(|key| present.remove(&key));
                present.extend(swapped.into_iter().filter_map(key));
                ([links[at], links[end / 2]], is_bad[at]) = (swapped, false);
            }
        }
    }
    Some(links)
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
