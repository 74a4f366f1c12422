//! Takes a graph's leaves off until none is left. That leaves its 2-core, and of a forest nothing.

/// Returns each node's degree in the 2-core. `on_leaf` hears of each leaf as it goes, with its last neighbour.
pub(super) fn prune(nodes: u32, links: &[[u32; 2]], mut on_leaf: impl FnMut(usize, usize)) -> Vec<u32> {
    #[derive(Clone, Copy, Default)]
    struct Node {
        degree: u32,
        /// The exclusive or of its neighbours, which for a leaf is its one neighbour.
        neighbours: u32,
    }
    let mut left = vec![Node::default(); nodes as usize];
    for &[a, b] in links {
        for (own, other) in [(a, b), (b, a)] {
            left[own as usize].degree += 1;
            left[own as usize].neighbours ^= other;
        }
    }
    for first in 0..nodes as usize {
        let mut leaf = first;
        while left[leaf].degree == 1 {
            let neighbour = left[leaf].neighbours as usize;
            left[leaf].degree = 0;
            left[neighbour].degree -= 1;
            left[neighbour].neighbours ^= leaf as u32;
            on_leaf(leaf, neighbour);
            leaf = neighbour;
        }
    }
    left.into_iter().map(|node| node.degree).collect()
}

/// The nodes of degree 2 or more, numbered anew, and the links among them.
pub(super) struct Inner {
    /// As they were given.
    pub degrees: Vec<u32>,
    pub links: Vec<[u32; 2]>,
}

impl Inner {
    pub fn of(links: &[[u32; 2]], mut degrees: Vec<u32>) -> Self {
        const OUTER: u32 = u32::MAX;
        let mut numbers = Vec::with_capacity(degrees.len());
        let mut next = 0;
        for &degree in &degrees {
            numbers.push(if degree >= 2 { next } else { OUTER });
            next += u32::from(degree >= 2);
        }
        degrees.retain(|&degree| degree >= 2);
        // Every link is written, and only an inner one counted, which spares a branch that no processor could guess.
        let mut inner = vec![[0; 2]; links.len() + 1];
        let mut count = 0;
        for link in links {
            let [a, b] = link.map(|end| numbers[end as usize]);
            inner[count] = [a, b];
            count += usize::from(a.max(b) != OUTER);
        }
        inner.truncate(count);
        Self { degrees, links: inner }
    }

    /// Adds A x to `sum`, where A is the adjacency matrix.
    pub fn add_product(&self, x: &[f64], sum: &mut [f64]) {
        for &[a, b] in &self.links {
            sum[a as usize] += x[b as usize];
            sum[b as usize] += x[a as usize];
        }
    }
}

/// The mean distance over the pairs that a path joins, if the graph is a forest. A link that parts a tree of n nodes into s
/// and n − s lies on s (n − s) paths.
pub(crate) fn mean_distance_in_forest(nodes: u32, links: &[[u32; 2]]) -> Option<f64> {
    /// What has been pruned into a node.
    #[derive(Clone, Copy)]
    struct Branch {
        nodes: u64,
        /// Σ s over its links.
        sum_of_parts: u64,
    }
    if links.len() >= nodes as usize {
        return None;
    }
    let mut branches = vec![Branch { nodes: 1, sum_of_parts: 0 }; nodes as usize];
    let mut sum_of_squares = 0u128;
    let mut pruned = 0;
    prune(nodes, links, |leaf, neighbour| {
        let branch = std::mem::replace(&mut branches[leaf], Branch { nodes: 0, sum_of_parts: 0 });
        branches[neighbour].nodes += branch.nodes;
        branches[neighbour].sum_of_parts += branch.sum_of_parts + branch.nodes;
        sum_of_squares += u128::from(branch.nodes * branch.nodes);
        pruned += 1;
    });
    if pruned < links.len() {
        return None;
    }
    let trees = || branches.iter().filter(|tree| tree.nodes > 0);
    let products: u128 = trees().map(|tree| u128::from(tree.nodes) * u128::from(tree.sum_of_parts)).sum();
    let pairs: u64 = trees().map(|tree| tree.nodes * (tree.nodes - 1) / 2).sum();
    Some((products - sum_of_squares) as f64 / pairs as f64)
}
