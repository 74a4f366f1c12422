//! A graph under measurement.

use super::distances::pairs_by_distance;
use super::{Adjacency, Kind, motifs::Motifs, structure::Structure};
use std::borrow::Cow;
use std::cell::OnceCell;

/// A graph with the measures that several observables share, each worked out once and only if it is asked for.
pub(crate) struct Survey<'a> {
    pub nodes: u32,
    pub links: Cow<'a, [[u32; 2]]>,
    pub kind: Kind,
    pub link_weights: Option<&'a [f64]>,
    /// By node.
    pub groups: Option<&'a [u32]>,
    /// A costly measure asks this now and then. Once it says no, the value is dropped, and so may be anything.
    pub keep_going: &'a dyn Fn() -> bool,
    structure: OnceCell<Structure>,
    motifs: OnceCell<Motifs>,
    pairs_by_distance: OnceCell<Vec<u64>>,
}

impl<'a> Survey<'a> {
    /// Of a bare, undirected graph.
    pub fn new(nodes: u32, links: impl Into<Cow<'a, [[u32; 2]]>>) -> Self {
        Self {
            nodes,
            links: links.into(),
            kind: Kind::Undirected,
            link_weights: None,
            groups: None,
            keep_going: &|| true,
            structure: OnceCell::new(),
            motifs: OnceCell::new(),
            pairs_by_distance: OnceCell::new(),
        }
    }

    /// With each link taken as directed.
    pub fn motifs(&self) -> &Motifs {
        self.motifs.get_or_init(|| Motifs::of(self.nodes, &self.links))
    }

    pub fn structure(&self) -> &Structure {
        self.structure.get_or_init(|| Structure::of(self.nodes, &self.links))
    }

    /// The same, if something has asked for it already.
    pub fn structure_if_known(&self) -> Option<&Structure> {
        self.structure.get()
    }

    /// Each distance from 1 on, with its number of ordered pairs. Paths follow any directions.
    pub fn distances(&self) -> impl Iterator<Item = (f64, f64)> {
        let pairs = self.pairs_by_distance.get_or_init(|| {
            let neighbours = match self.kind.is_directed() {
                true => Adjacency::new(self.nodes, self.links.iter().copied()),
                false => Adjacency::both_ways(self.nodes, &self.links),
            };
            pairs_by_distance(self.nodes, &neighbours, self.keep_going)
        });
        (1u32..).zip(pairs).map(|(distance, &pairs)| (distance.into(), pairs as f64))
    }
}
