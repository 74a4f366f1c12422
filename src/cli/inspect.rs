//! `minifield inspect`.

use super::{example, flags::Output, network_file::Input};
use crate::failure::Outcome;
use crate::table::{Table, cells};

/// Describe a network file, and say what it took to make a simple undirected graph of it
#[derive(clap::Args)]
#[command(after_help = example("inspect graph.gml"))]
pub(super) struct Args {
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    input: Input,
}

impl Args {
    pub fn run(self) -> Outcome {
        let network = self.input.read()?;
        let (graph, histogram, structure) = (&network.graph, network.graph.histogram(), network.graph.structure());
        let isolated = histogram.first().filter(|row| row.degree == 0).map_or(0, |row| row.nodes);
        let row = cells![
            graph.nodes(),
            graph.links().len(),
            histogram.last().map(|row| row.degree),
            structure.triangles,
            structure.assortativity,
            network.dropped_loops,
            network.dropped_repeats,
            isolated,
            structure.clustering,
            structure.giant_nodes,
            network.format.name()
        ];
        self.output.print(&Table::new("nodes links max_degree triangles assortativity dropped_loops dropped_repeats isolated clustering giant_nodes format", [row]))
    }
}
