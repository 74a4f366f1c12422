//! A graph under measurement.

use super::{motifs::Motifs, structure::Structure};
use std::borrow::Cow;
use std::cell::OnceCell;

/// A graph with the measures that several observables share, each worked out once and only if it is asked for.
pub(crate) struct Survey<'a> {
    pub nodes: u32,
    pub links: Cow<'a, [[u32; 2]]>,
    structure: OnceCell<Structure>,
    motifs: OnceCell<Motifs>,
}

impl<'a> Survey<'a> {
    pub fn new(nodes: u32, links: impl Into<Cow<'a, [[u32; 2]]>>) -> Self {
        Self { nodes, links: links.into(), structure: OnceCell::new(), motifs: OnceCell::new() }
    }

    /// With each link taken as directed.
    pub fn motifs(&self) -> &Motifs {
        self.motifs.get_or_init(|| Motifs::of(self.nodes, &self.links))
    }

    pub fn structure(&self) -> &Structure {
        self.structure.get_or_init(|| Structure::of(self.nodes, &self.links))
    }
}
