//! The measures that need the whole graph: giant component, triangles, degree correlations, clean nodes.

use super::{DegreeCounts, degrees_of};
use crate::model::{DegreeCount, Histogram};

/// The measures of one graph.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Structure {
    /// The share of the nodes in the component with the most nodes (and, among equals, the most links).
    pub giant_nodes: f64,
    /// That component's share of the links.
    pub giant_links: Option<f64>,
    /// Isolated nodes count too.
    pub components: u32,
    /// Triples of distinct nodes that are linked pairwise. Repeats add none.
    pub triangles: u64,
    /// Three times the triangles over the paths of two links.
    pub clustering: Option<f64>,
    /// Pearson's correlation of the degrees at the two ends of a link, loops and repeats included.
    pub assortativity: Option<f64>,
    /// The degrees of the nodes that have a loop or a repeated link.
    pub unclean: Histogram,
    /// By rising degree.
    pub by_degree: Vec<DegreeSums>,
}

/// Sums over the nodes of one degree.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct DegreeSums {
    pub degree: u32,
    pub nodes: u32,
    /// The degrees at the far ends of their links.
    pub neighbour_degrees: u64,
    /// The triangles at each of them.
    pub triangles: u64,
}

impl DegreeSums {
    /// The sum over these nodes of the share of linked pairs of neighbours; 0 below degree 2.
    pub fn local_clustering(self) -> f64 {
        2.0 * self.triangles as f64 / (f64::from(self.degree) * (f64::from(self.degree) - 1.0)).max(1.0)
    }
}

/// Marks a node of degree below 2, which can be in no triangle and joins no components.
const OUTER: u32 = u32::MAX;

impl Structure {
    pub fn of(nodes: u32, links: &[[u32; 2]]) -> Self {
        // Most nodes of a scale-free graph are leaves. The others get numbers by rising degree, so that
        // the arrays below are small and a comparison of numbers is one of degrees.
        let mut number = degrees_of(nodes, links);
        let histogram = DegreeCounts::of(number.iter().copied()).histogram();
        let core_degrees: Vec<u32> =
            crate::model::sequence(&histogram[histogram.partition_point(|row| row.degree < 2)..]).collect();
        let mut next = vec![0; histogram.last().map_or(0, |row| row.degree as usize + 1).max(2)];
        for (at, &degree) in core_degrees.iter().enumerate().rev() {
            next[degree as usize] = at as u32;
        }
        next[..2].fill(OUTER);
        for slot in &mut number {
            let degree = *slot as usize;
            *slot = next[degree];
            next[degree] += u32::from(degree >= 2);
        }
        let mut core = vec![[0; 2]; links.len() + 1];
        let (mut in_core, mut leaf_pairs) = (0, 0u64);
        for link in links {
            let [a, b] = link.map(|end| number[end as usize]);
            core[in_core] = [a.min(b), a.max(b)];
            in_core += usize::from(a.max(b) != OUTER);
            leaf_pairs += u64::from(a.min(b) == OUTER);
        }
        drop(number);
        core.truncate(in_core);

        let mut leaves = core_degrees.clone();
        // By degree: the degrees of those nodes' neighbours in the core.
        let mut neighbour_degrees = vec![0u64; next.len()];
        for &[a, b] in &core {
            for (own, other) in [(a as usize, b as usize), (b as usize, a as usize)] {
                leaves[own] -= 1;
                neighbour_degrees[core_degrees[own] as usize] += u64::from(core_degrees[other]);
            }
        }
        let smallest = if leaf_pairs > 0 { (2, 2) } else { (1, 0) };
        let (largest, with_core) = largest_component(&core, &core_degrees, &leaves);
        let (giant_nodes, giant_ends) = largest.max(smallest);
        let isolated = histogram.first().filter(|row| row.degree == 0).map_or(0, |row| row.nodes);
        let (corners, unclean) = triangles_and_unclean(core, core_degrees.len());
        let triangles = corners.iter().sum::<u64>() / 3;

        let mut by_degree = Vec::with_capacity(histogram.len());
        let mut first = 0;
        for &DegreeCount { degree, nodes } in &histogram {
            let mut sums = DegreeSums { degree, nodes, neighbour_degrees: 0, triangles: 0 };
            if degree == 1 {
                let to_core = core_degrees.iter().zip(&leaves).map(|(&n, &leaves)| u64::from(n) * u64::from(leaves));
                sums.neighbour_degrees = 2 * leaf_pairs + to_core.sum::<u64>();
            } else if degree > 1 {
                sums.neighbour_degrees = neighbour_degrees[degree as usize];
                for node in first..first + nodes as usize {
                    sums.neighbour_degrees += u64::from(leaves[node]);
                    sums.triangles += corners[node];
                }
                first += nodes as usize;
            }
            by_degree.push(sums);
        }
        // Over both directions of each link.
        let products: u128 =
            by_degree.iter().map(|sums| u128::from(sums.degree) * u128::from(sums.neighbour_degrees)).sum();

        let moment = |power| {
            histogram.iter().map(|row| u128::from(row.degree).pow(power) * u128::from(row.nodes)).sum::<u128>() as i128
        };
        let (ends, squares, cubes) = (moment(1), moment(2), moment(3));
        let ratio = |above: i128, below: i128| (below != 0).then(|| above as f64 / below as f64);
        Self {
            giant_nodes: f64::from(giant_nodes) / f64::from(nodes),
            giant_links: ratio(giant_ends.into(), ends),
            components: with_core + leaf_pairs as u32 + isolated,
            triangles,
            clustering: ratio(6 * i128::from(triangles), squares - ends),
            assortativity: ratio(products as i128 * ends - squares * squares, cubes * ends - squares * squares),
            unclean: DegreeCounts::of(core_degrees.iter().zip(unclean).filter(|node| node.1).map(|node| *node.0))
                .histogram(),
            by_degree,
        }
    }
}

/// The nodes and link ends of the largest component that holds a core node, and the number of such components.
fn largest_component(core: &[[u32; 2]], degrees: &[u32], leaves: &[u32]) -> ((u32, u32), u32) {
    let mut parent: Vec<u32> = (0..degrees.len() as u32).collect();
    let root = |parent: &mut [u32], mut node: u32| {
        while parent[node as usize] != node {
            parent[node as usize] = parent[parent[node as usize] as usize];
            node = parent[node as usize];
        }
        node
    };
    for &[a, b] in core {
        let (a, b) = (root(&mut parent, a), root(&mut parent, b));
        parent[a.min(b) as usize] = a.max(b);
    }
    // A parent has a higher number than its child, so one pass upward sums each tree into its root.
    let mut sizes: Vec<(u32, u32)> =
        degrees.iter().zip(leaves).map(|(degree, leaves)| (1 + leaves, degree + leaves)).collect();
    for (node, &parent) in parent.iter().enumerate().filter(|(node, parent)| *node != **parent as usize) {
        let (nodes, ends) = sizes[node];
        sizes[parent as usize].0 += nodes;
        sizes[parent as usize].1 += ends;
    }
    let roots = (0..).zip(&parent).filter(|(node, parent)| node == *parent).count();
    (sizes.into_iter().max().unwrap_or((0, 0)), roots as u32)
}

/// Counts the triangles at each node, along links that point to the higher number, and flags nodes with a loop
/// or a repeat.
fn triangles_and_unclean(core: Vec<[u32; 2]>, nodes: usize) -> (Vec<u64>, Vec<bool>) {
    let mut spans = vec![(0u32, 0u32); nodes];
    for link in &core {
        spans[link[0] as usize].1 += 1;
    }
    let mut start = 0;
    for span in &mut spans {
        (*span, start) = ((start, start), start + span.1);
    }
    let mut higher = vec![0; core.len()];
    for [a, b] in core {
        higher[spans[a as usize].1 as usize] = b;
        spans[a as usize].1 += 1;
    }
    let mut unclean = vec![false; nodes];
    let mut marked = vec![false; nodes];
    let mut triangles = vec![0; nodes];
    // Going downward, the lists of the higher nodes are already free of loops and repeats.
    for node in (0..nodes).rev() {
        let (start, end) = (spans[node].0 as usize, spans[node].1 as usize);
        let mut kept = start;
        for at in start..end {
            let other = higher[at] as usize;
            if other == node || marked[other] {
                (unclean[node], unclean[other]) = (true, true);
            } else {
                marked[other] = true;
                higher[kept] = other as u32;
                kept += 1;
            }
        }
        spans[node].1 = kept as u32;
        if kept - start >= 2 {
            for &other in &higher[start..kept] {
                let (from, to) = spans[other as usize];
                let thirds = &higher[from as usize..to as usize];
                let found = thirds.iter().map(|&third| u64::from(marked[third as usize])).sum::<u64>();
                if found > 0 {
                    triangles[node] += found;
                    triangles[other as usize] += found;
                    thirds.iter().for_each(|&third| triangles[third as usize] += u64::from(marked[third as usize]));
                }
            }
        }
        for &other in &higher[start..kept] {
            marked[other as usize] = false;
        }
    }
    (triangles, unclean)
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};

    #[test]
    fn measures_equal_their_definitions_on_random_multigraphs() {
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        for _ in 0..2000 {
            let n = rng.random_range(1..12usize);
            let links: Vec<[u32; 2]> =
                (0..rng.random_range(1..16)).map(|_| [0; 2].map(|_| rng.random_range(0..n as u32))).collect();
            let found = Structure::of(n as u32, &links);
            let degrees = degrees_of(n as u32, &links);
            let between = |a: usize, b: usize| {
                links.iter().filter(|l| **l == [a as u32, b as u32] || **l == [b as u32, a as u32]).count()
            };

            let triples = (0..n).flat_map(|a| (0..a).flat_map(move |b| (0..b).map(move |c| (a, b, c))));
            assert_eq!(
                found.triangles,
                triples.filter(|&(a, b, c)| between(a, b) * between(b, c) * between(a, c) > 0).count() as u64
            );

            let unclean = (0..n).filter(|&a| between(a, a) > 0 || (0..n).any(|b| between(a, b) > 1));
            assert_eq!(found.unclean, DegreeCounts::of(unclean.map(|a| degrees[a])).histogram());

            let mut part: Vec<usize> = (0..n).collect();
            for &[a, b] in &links {
                let (from, to) = (part[a as usize], part[b as usize]);
                part.iter_mut().filter(|part| **part == from).for_each(|part| *part = to);
            }
            let size = |id| {
                (part.iter().filter(|&&p| p == id).count(), links.iter().filter(|l| part[l[0] as usize] == id).count())
            };
            let components = (0..n).filter(|id| part.contains(id)).count() as u32;
            assert_eq!(
                (found.components, super::super::Components::of(n as u32, &links).count),
                (components, components)
            );
            let giant = (0..n).map(size).max().unwrap();
            assert_eq!(
                (found.giant_nodes, found.giant_links),
                (giant.0 as f64 / n as f64, Some(giant.1 as f64 / links.len() as f64))
            );

            let pairs: Vec<[f64; 2]> = links
                .iter()
                .flat_map(|&[a, b]| [[a, b], [b, a]])
                .map(|l| l.map(|v| degrees[v as usize].into()))
                .collect();
            let mean = pairs.iter().map(|p| p[0]).sum::<f64>() / pairs.len() as f64;
            let product = |i: usize| pairs.iter().map(|p| (p[0] - mean) * (p[i] - mean)).sum::<f64>();
            match found.assortativity {
                Some(r) => assert!((r - product(1) / product(0)).abs() < 1e-9),
                None => assert_eq!(product(0), 0.0),
            }
        }
    }
}
