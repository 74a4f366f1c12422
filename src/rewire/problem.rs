//! A rule's links on nodes that are numbered by falling degree, so that the hubs lie together in memory.

use super::rule::{Ends, Keeps, Rule};
use super::space::Space;
use crate::graph::{degrees_of, split_mutual};
use crate::random::{Rng, index_below};
use rand::Rng as _;
use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

pub(super) struct Problem {
    pub ends: Ends,
    pub keeps: Keeps,
    /// Only nodes with links count.
    pub nodes: u32,
    /// Of two sides, the first has the lower numbers and this many nodes. Otherwise it is all of them.
    pub first_side: u32,
    pub link_count: usize,
    /// By node, its degree as a first end and as a second end. They differ only if links have directions.
    pub degrees: [Vec<u32>; 2],
    /// J: a graph weighs exp(J S). It is 0 where all are equally likely.
    pub coupling: f64,
    /// If it keeps lengths.
    pub space: Option<Arc<Space>>,
    /// By node, its number in the network.
    originals: Vec<u32>,
    /// The runs of two or more nodes that the rule cannot tell apart.
    twins: Vec<Range<usize>>,
    puts_lower_end_first: bool,
}

/// What a rule knows of a node.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Signature {
    is_on_second_side: bool,
    degree: Reverse<u32>,
    out_degree: u32,
    mutual_pairs: u32,
}

impl Problem {
    /// With its links, as the network has them.
    pub fn of(rule: Rule) -> (Self, Vec<[u32; 2]>) {
        let Rule { mut links, ends, keeps, puts_lower_end_first, bins } = rule;
        let in_network = close_gaps(&mut links);
        let network_number = |node: u32| in_network.as_ref().map_or(node, |numbers| numbers[node as usize]);
        let all = links.as_flattened().iter().max().map_or(0, |&last| last as usize + 1);
        let mut counts = vec![[0u32; 2]; all];
        for &[first, second] in &links {
            counts[first as usize][0] += 1;
            counts[second as usize][1] += 1;
        }
        let mutual_pairs = match keeps {
            Keeps::MutualPairs { .. } => degrees_of(all as u32, &split_mutual(&links).mutual),
            _ => Vec::new(),
        };
        let signature = |node: u32, [as_first, as_second]: [u32; 2]| Signature {
            is_on_second_side: match keeps {
                Keeps::MutualPairs { first_mode: Some(first) } => network_number(node) >= first,
                _ => ends == Ends::TwoSided && as_first == 0,
            },
            degree: Reverse(as_first + as_second),
            out_degree: if ends == Ends::Directed { as_first } else { 0 },
            mutual_pairs: mutual_pairs.get(node as usize).copied().unwrap_or(0),
        };
        let linked = (0..).zip(&counts).filter(|(_, count)| **count != [0; 2]);
        let mut sorted: Vec<(Signature, u32)> = linked.map(|(node, &count)| (signature(node, count), node)).collect();
        sorted.sort_by_key(|&(signature, _)| signature);

        let mut numbers = vec![0; all];
        for (number, &(_, node)) in (0..).zip(&sorted) {
            numbers[node as usize] = number;
        }
        links.as_flattened_mut().iter_mut().for_each(|end| *end = numbers[*end as usize]);
        let degree_as = |end: usize| {
            let degree = |&(Signature { degree: Reverse(all), out_degree, .. }, _): &(Signature, u32)| match ends {
                Ends::Directed => [out_degree, all - out_degree][end],
                _ => all,
            };
            sorted.iter().map(degree).collect()
        };
        let mut twins = Vec::new();
        let mut start = 0;
        for same in sorted.chunk_by(|a, b| a.0 == b.0) {
            twins.extend((same.len() > 1 && bins.is_none()).then_some(start..start + same.len()));
            start += same.len();
        }
        let originals: Vec<u32> = sorted.iter().map(|&(_, node)| network_number(node)).collect();
        let problem = Self {
            ends,
            keeps,
            nodes: sorted.len() as u32,
            first_side: sorted.partition_point(|(signature, _)| !signature.is_on_second_side) as u32,
            link_count: links.len(),
            degrees: [degree_as(0), degree_as(1)],
            coupling: 0.0,
            space: bins.map(|bins| Arc::new(Space::new(bins, originals.clone()))),
            originals,
            twins,
            puts_lower_end_first,
        };
        (problem, links)
    }

    /// A node's number in the network.
    pub fn original(&self, node: u32) -> u32 {
        self.originals[node as usize]
    }

    /// The nodes that may be a link's second end.
    pub fn second_side(&self) -> Range<u32> {
        if self.ends == Ends::TwoSided { self.first_side..self.nodes } else { 0..self.nodes }
    }

    /// The share of the possible links that exist.
    pub fn density(&self) -> f64 {
        let ordered_pairs = f64::from(self.first_side) * self.second_side().len() as f64;
        self.link_count as f64 / ordered_pairs * if self.ends == Ends::Alike { 2.0 } else { 1.0 }
    }

    /// S = Σ n_i n_j over the links, in which the assortativity is linear.
    pub fn degree_products(&self, links: &[[u32; 2]]) -> u128 {
        let [as_first, as_second] = &self.degrees;
        let product = |&[a, b]: &[u32; 2]| u64::from(as_first[a as usize]) * u64::from(as_second[b as usize]);
        links.iter().map(|link| u128::from(product(link))).sum()
    }

    /// One spelling for each link.
    #[inline]
    pub fn in_order(&self, [a, b]: [u32; 2]) -> [u32; 2] {
        if self.ends == Ends::Directed { [a, b] } else { [a.min(b), a.max(b)] }
    }

    /// Appends the links on the network's own nodes, after a random permutation of the nodes that the rule cannot tell apart.
    ///
    /// That maps the rule's graphs onto each other one to one, so they stay equally likely. It also tosses a coin for every
    /// directed triangle that no swap can break, since the corners of such a triangle have equal degrees (Berger and
    /// Müller-Hannemann, arXiv:0912.0685). Swaps and those reversals reach every directed graph.
    pub fn append_relabelled(&self, links: &[[u32; 2]], rng: &mut Rng, out: &mut Vec<[u32; 2]>) {
        let mut labels = self.originals.clone();
        for run in &self.twins {
            let run = &mut labels[run.clone()];
            for at in 1..run.len() {
                run.swap(at, index_below(rng.next_u64(), at + 1));
            }
        }
        let relabelled = links.iter().map(|&link| self.in_order(link).map(|end| labels[end as usize]));
        if self.puts_lower_end_first {
            out.extend(relabelled.map(|[a, b]| [a.min(b), a.max(b)]));
        } else {
            out.extend(relabelled);
        }
    }
}

/// Where a few links lie among many nodes, as between two small groups, it numbers their nodes from 0 and returns the old
/// numbers. Otherwise each of many rules would cost as much as the whole network.
fn close_gaps(links: &mut [[u32; 2]]) -> Option<Vec<u32>> {
    const MOST_NODES_PER_END: usize = 16;
    let ends = links.as_flattened_mut();
    if *ends.iter().max()? as usize <= MOST_NODES_PER_END * ends.len() {
        return None;
    }
    let mut nodes = ends.to_vec();
    nodes.sort_unstable();
    nodes.dedup();
    for end in ends {
        *end = nodes.partition_point(|node| node < end) as u32;
    }
    Some(nodes)
}
