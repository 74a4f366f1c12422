//! A graph under measurement.

use super::clusters::Clusters;
use super::distances::{Starts, pairs_by_distance};
use super::{Adjacency, Kind, Places, motifs::Motifs, structure::Structure};
use crate::random::{Rng, stream};
use rand::seq::SliceRandom;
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
    pub places: Option<&'a Places>,
    /// A costly measure asks this now and then. Once it says no, the value is dropped, and so may be anything.
    pub keep_going: &'a dyn Fn() -> bool,
    /// In a component with more nodes than this, the distances are estimated from so many random ones.
    pub most_sources: u32,
    /// Whether it may have loops and repeated links.
    pub is_multi: bool,
    structure: OnceCell<Structure>,
    motifs: OnceCell<Motifs>,
    pairs_by_distance: OnceCell<Vec<f64>>,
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
            places: None,
            keep_going: &|| true,
            most_sources: u32::MAX,
            is_multi: false,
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
            let mut order: Vec<u32> = (0..self.nodes).collect();
            if self.nodes > self.most_sources {
                order.shuffle(&mut self.stream("sources"));
            }
            let starts = Starts::new(self.clusters(), &order, self.most_sources);
            pairs_by_distance(self.nodes, &neighbours, &starts, self.keep_going)
        });
        (1u32..).zip(pairs).map(|(distance, &pairs)| (distance.into(), pairs))
    }

    /// Each linked pair of different nodes once.
    pub fn linked_pairs(&self) -> Cow<'_, [[u32; 2]]> {
        if !self.is_multi {
            return Cow::Borrowed(&self.links);
        }
        let mut pairs: Vec<[u32; 2]> =
            self.links.iter().filter(|[a, b]| a != b).map(|&[a, b]| [a.min(b), a.max(b)]).collect();
        pairs.sort_unstable();
        pairs.dedup();
        Cow::Owned(pairs)
    }

    pub fn clusters(&self) -> Clusters {
        Clusters::of(self.nodes, &self.links)
    }

    /// For a measure that draws at random. The links seed it, so a graph always gives the same value, and two graphs
    /// independent ones.
    pub fn stream(&self, purpose: &str) -> Rng {
        const ODD_MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;
        let mut seed = 0u64;
        for &[a, b] in self.links.iter() {
            seed = (seed.rotate_left(23) ^ (u64::from(a) << 32 | u64::from(b))).wrapping_mul(ODD_MULTIPLIER);
        }
        stream(seed, purpose)
    }
}
