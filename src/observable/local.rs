//! The statistics that have a value for each node, or for each pair.

use super::definition::Networks;
use super::extent::Extent;
use super::max_core::cores;
use super::subjects::{Per, Subjects};
use crate::graph::{Survey, betweenness, degrees_of, each_triangle, shared_by_all_pairs, shared_by_pairs};

pub(crate) struct Local {
    pub name: &'static str,
    pub meaning: &'static str,
    pub per: Per,
    networks: Networks,
    pub is_usual: bool,
    pub reads_link_weights: bool,
    /// A value for each subject; NaN where it is undefined.
    pub measure: fn(&Survey, &Subjects) -> Vec<f64>,
    /// No value is above this, given the number of nodes.
    pub bound: fn(f64) -> f64,
    /// A rough guess for one graph.
    pub seconds: fn(Extent) -> f64,
}

const OF_NODES: Local = Local {
    name: "",
    meaning: "",
    per: Per::Node,
    networks: Networks::Undirected,
    is_usual: true,
    reads_link_weights: false,
    measure: |_, _| Vec::new(),
    bound: |_| 1.0,
    seconds: |graph| 3e-8 * graph.links,
};

impl Local {
    /// In the order of a table's rows.
    pub const ALL: &[Self] = &[
        Self {
            name: "triangles",
            meaning: "The triangles that the node is a corner of.",
            measure: |graph, subjects| subjects.among(triangles(graph)),
            bound: |_| crate::model::MAX_LINKS as f64,
            ..OF_NODES
        },
        Self {
            name: "local_clustering",
            meaning: "The share of the pairs of its neighbours that are linked; 0 below degree 2.",
            measure: |graph, subjects| subjects.among(per_pair_of_neighbours(graph, triangles(graph))),
            ..OF_NODES
        },
        Self {
            name: "weighted_clustering",
            meaning: "The same, where a triangle counts the geometric mean of its link weights, over the largest link weight.",
            networks: Networks::WeightedUndirected,
            reads_link_weights: true,
            measure: |graph, subjects| subjects.among(per_pair_of_neighbours(graph, intensities(graph))),
            ..OF_NODES
        },
        Self {
            name: "neighbour_degree",
            meaning: "The mean degree of its neighbours. Links in and out count alike.",
            networks: Networks::All,
            measure: |graph, subjects| subjects.among(neighbour_degrees(graph)),
            bound: |nodes| 2.0 * nodes,
            ..OF_NODES
        },
        Self {
            name: "core",
            meaning: "The largest k whose k-core holds it. Links in and out count alike.",
            networks: Networks::All,
            measure: |graph, subjects| subjects.among(cores(graph).into_iter().map(f64::from).collect()),
            bound: |nodes| 2.0 * nodes,
            ..OF_NODES
        },
        Self {
            name: "betweenness",
            meaning: "The sum over the pairs of other nodes of the share of their shortest paths that pass through it.",
            networks: Networks::All,
            is_usual: false,
            measure: |graph, subjects| subjects.among(betweenness(graph)),
            bound: |nodes| nodes * nodes,
            seconds: |graph| 1e-8 * graph.nodes * graph.links,
            ..OF_NODES
        },
        Self {
            name: "shared_neighbours",
            meaning: "The nodes that both are linked to.",
            per: Per::Pair,
            networks: Networks::WithoutDirections,
            measure: |graph, subjects| match subjects {
                Subjects::Pairs(pairs) => shared_by_pairs(graph, pairs),
                Subjects::AllPairs(nodes) | Subjects::Nodes(nodes) => shared_by_all_pairs(graph, nodes),
            },
            bound: |nodes| nodes,
            ..OF_NODES
        },
    ];

    /// In any letter case.
    pub fn named(name: &str) -> Option<&'static Self> {
        Self::ALL.iter().find(|known| known.name.eq_ignore_ascii_case(name))
    }

    pub fn suits(&self, network: &Survey) -> bool {
        self.networks.include(network)
    }

    /// The networks that it suits, in words.
    pub fn networks(&self) -> String {
        self.networks.in_words()
    }
}

fn triangles(graph: &Survey) -> Vec<f64> {
    let mut counts = vec![0.0; graph.nodes as usize];
    let count = |corners: [u32; 3], _| corners.iter().for_each(|&corner| counts[corner as usize] += 1.0);
    each_triangle(graph.nodes, &graph.links, |_, _| true, graph.keep_going, count);
    counts
}

/// By node, Σ (w_ij w_ik w_jk)^⅓ / w_max over its triangles.
fn intensities(graph: &Survey) -> Vec<f64> {
    let weights = graph.link_weights.unwrap_or_default();
    let largest = weights.iter().fold(f64::MIN_POSITIVE, |largest, weight| weight.abs().max(largest));
    let roots: Vec<f64> = weights.iter().map(|weight| (weight / largest).cbrt()).collect();
    let mut sums = vec![0.0; graph.nodes as usize];
    let add = |corners: [u32; 3], [ab, ac, bc]: [f64; 3]| {
        corners.iter().for_each(|&corner| sums[corner as usize] += ab * ac * bc)
    };
    each_triangle(graph.nodes, &graph.links, |link, _| roots[link], graph.keep_going, add);
    sums
}

fn per_pair_of_neighbours(graph: &Survey, mut sums: Vec<f64>) -> Vec<f64> {
    for (sum, degree) in sums.iter_mut().zip(degrees_of(graph.nodes, &graph.links).into_iter().map(f64::from)) {
        *sum /= (degree * (degree - 1.0) / 2.0).max(1.0);
    }
    sums
}

fn neighbour_degrees(graph: &Survey) -> Vec<f64> {
    let degrees: Vec<f64> = degrees_of(graph.nodes, &graph.links).into_iter().map(f64::from).collect();
    let mut sums = vec![0.0; degrees.len()];
    for [a, b] in graph.links.iter().map(|link| link.map(|end| end as usize)) {
        sums[a] += degrees[b];
        sums[b] += degrees[a];
    }
    sums.iter().zip(&degrees).map(|(sum, degree)| sum / degree).collect()
}
