//! A graph under measurement.

use super::structure::Structure;
use std::borrow::Cow;
use std::cell::OnceCell;

/// A graph with the measures that several observables share, each worked out once and only if it is asked for.
pub(crate) struct Survey<'a> {
    pub nodes: u32,
    pub links: Cow<'a, [[u32; 2]]>,
    structure: OnceCell<Structure>,
}

impl<'a> Survey<'a> {
    pub fn new(nodes: u32, links: impl Into<Cow<'a, [[u32; 2]]>>) -> Self {
        Self { nodes, links: links.into(), structure: OnceCell::new() }
    }

    pub fn structure(&self) -> &Structure {
        self.structure.get_or_init(|| Structure::of(self.nodes, &self.links))
    }
}
