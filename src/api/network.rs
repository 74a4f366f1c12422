//! A user's own network.

use crate::error::Result;
use crate::formats::{self, Contents, ReadOptions};
use crate::table::{Table, cells};
use crate::{Graph, Monitor};
use std::path::Path;

/// A network to describe or test: a simple graph, and what it took to make one of its source.
#[derive(Debug, Clone)]
pub struct Network {
    name: String,
    pub(super) contents: Contents,
}

impl Network {
    /// Reads a file, or standard input for `-`. The monitor hears what was dropped, and of any doubt.
    ///
    /// # Errors
    /// [`Error::Invalid`](crate::Error::Invalid), with the line, if the file cannot be read as a network.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions, monitor: &mut dyn Monitor) -> Result<Self> {
        let path = path.as_ref();
        let contents = formats::read(path, options)?;
        monitor.notes(&contents.notes);
        monitor.warnings(&contents.doubts);
        Ok(Self { name: path.file_name().unwrap_or_default().to_string_lossy().into(), contents })
    }

    /// The network of a graph, without its loops and repeats.
    pub fn from_graph(graph: Graph, monitor: &mut dyn Monitor) -> Self {
        let contents = Contents::of(graph);
        monitor.notes(&contents.notes);
        Self { name: "the network".into(), contents }
    }

    /// The name of its file, as a report shows it.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its nodes and links.
    #[must_use]
    pub fn graph(&self) -> &Graph {
        &self.contents.graph
    }

    /// One row, with the columns of `minifield inspect`.
    #[must_use]
    pub fn describe(&self) -> Table {
        let (contents, graph) = (&self.contents, self.graph());
        let (histogram, structure) = (graph.histogram(), graph.structure());
        let isolated = histogram.first().filter(|row| row.degree == 0).map_or(0, |row| row.nodes);
        let row = cells![
            graph.nodes(),
            graph.links().len(),
            histogram.last().map(|row| row.degree),
            structure.triangles,
            structure.assortativity,
            contents.dropped_loops,
            contents.dropped_repeats,
            isolated,
            structure.clustering,
            structure.giant_nodes,
            contents.format.map(|format| format.name())
        ];
        Table::new(
            "nodes links max_degree triangles assortativity dropped_loops dropped_repeats isolated clustering giant_nodes format",
            [row],
        )
    }
}
