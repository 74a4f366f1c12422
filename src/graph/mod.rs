//! The graph and its measures.

mod adjacency;
mod betweenness;
mod bit_rows;
mod build;
mod clusters;
mod counts;
mod distances;
mod kind;
mod lanczos;
mod link_list;
mod link_weights;
mod motifs;
mod mutual;
mod nonbacktracking;
mod overlaps;
mod places;
mod pruning;
mod repeats;
mod shared_neighbours;
mod structure;
mod survey;
mod triangles;
mod wiring;

pub(crate) use adjacency::Adjacency;
pub(crate) use betweenness::betweenness;
pub(crate) use bit_rows::BitRows;
pub(crate) use build::{connected, havel_hakimi, pairing, random_pairs, tree_of_pruefer};
pub(crate) use clusters::Clusters;
pub(crate) use counts::{DegreeCounts, degrees_of};
pub(crate) use kind::Components;
pub use kind::Kind;
pub(crate) use lanczos::adjacency_eigenvalue;
pub(crate) use link_list::{LinkList, distinct_links};
pub(crate) use link_weights::{MAX_LINK_WEIGHT, Simplified, are_equal_weights, retain_links};
pub(crate) use mutual::split_mutual;
pub(crate) use nonbacktracking::nonbacktracking_eigenvalue;
pub(crate) use overlaps::each_overlap;
pub(crate) use places::{MOST_NODES_WITH_DISTANCES, Places};
pub(crate) use pruning::mean_distance_in_forest;
pub(crate) use repeats::Faults;
pub(crate) use shared_neighbours::{shared_by_all_pairs, shared_by_pairs};
pub(crate) use structure::{DegreeSums, Structure};
pub(crate) use survey::Survey;
pub(crate) use triangles::each_triangle;
pub(crate) use wiring::{GROUPS, Wiring, group_of};

use crate::error::{Error, Result};
use crate::model::{Histogram, MAX_LINKS, MAX_NODES, within_limit};

/// An undirected graph on the nodes `0..nodes`. A multigraph lists each loop and each repeat of a link.
///
/// ```
/// # use minifield::{Ensemble, Model, Sampler};
/// let model = Model::new(Ensemble::Tree, "scale-free:3".parse()?, 100)?;
/// let tree = Sampler::new(&model, 1).sample();
/// assert_eq!((tree.nodes(), tree.links().len()), (100, 99));
/// assert_eq!(tree.degrees().iter().sum::<u32>(), 198);
/// # Ok::<(), minifield::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Graph {
    nodes: u32,
    links: Vec<[u32; 2]>,
    link_weights: Option<Vec<f64>>,
}

// No link weight is NaN.
impl Eq for Graph {}

impl Graph {
    /// Every end of `links` must be below `nodes`.
    pub(crate) fn new(nodes: u32, links: Vec<[u32; 2]>) -> Self {
        Self { nodes, links, link_weights: None }
    }

    /// The graph with these links on the nodes `0..nodes`.
    ///
    /// # Errors
    /// [`Error::Invalid`] if a link ends at no node, and [`Error::TooLarge`] past 10⁸ nodes or links.
    pub fn from_links(nodes: usize, links: Vec<[u32; 2]>) -> Result<Self> {
        let nodes = within_limit(nodes, MAX_NODES, "nodes")?;
        within_limit(links.len(), MAX_LINKS, "links")?;
        match links.as_flattened().iter().find(|&&end| end >= nodes) {
            Some(end) => Err(Error::Invalid(format!("a link ends at node {end}, but the {nodes} nodes count from 0"))),
            None => Ok(Self::new(nodes, links)),
        }
    }

    /// The number of nodes, isolated ones included.
    #[must_use]
    pub fn nodes(&self) -> usize {
        self.nodes as usize
    }

    /// The two ends of each link, in no particular order.
    #[must_use]
    pub fn links(&self) -> &[[u32; 2]] {
        &self.links
    }

    /// The links, without a copy.
    #[must_use]
    pub fn into_links(self) -> Vec<[u32; 2]> {
        self.links
    }

    /// The degree of each node. A loop adds 2.
    #[must_use]
    pub fn degrees(&self) -> Vec<u32> {
        degrees_of(self.nodes, &self.links)
    }

    /// The same links and link weights on other nodes.
    pub(crate) fn renumbered(mut self, nodes: u32, new_ends: impl Fn([u32; 2]) -> [u32; 2]) -> Self {
        for link in &mut self.links {
            *link = new_ends(*link);
        }
        Self { nodes, ..self }
    }

    /// Gives node `v` the label `labels[v]`.
    pub(crate) fn relabel(&mut self, labels: &[u32]) {
        for end in self.links.as_flattened_mut() {
            *end = labels[*end as usize];
        }
    }

    pub(crate) fn histogram(&self) -> Histogram {
        DegreeCounts::of(self.degrees()).histogram()
    }

    pub(crate) fn structure(&self) -> Structure {
        Structure::of(self.nodes, &self.links)
    }

    /// Drops loops, repeats and any link weights. Returns how many loops and repeats went.
    pub(crate) fn simplify(&mut self) -> (usize, usize) {
        for link in &mut self.links {
            *link = [link[0].min(link[1]), link[0].max(link[1])];
        }
        self.simplify_directed()
    }
}
