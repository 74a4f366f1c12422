//! `minifield inspect`.

use super::{flags::Output, help::example, network_file::Input};
use crate::error::Result;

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
    pub fn run(self) -> Result {
        self.output.print(&self.input.read(None)?.describe())
    }
}
