//! `minifield export`.

use super::network_file::DestinationFlags;
use super::{help::example, terminal::Terminal};
use crate::api::Database;
use crate::error::Result;

/// Write a stored graph to a network file
#[derive(clap::Args)]
#[command(after_help = example("export --run 1 --out graph.graphml"))]
pub(super) struct Args {
    /// The run
    #[arg(long, value_name = "ID")]
    run: i64,
    /// The chain, from 0 [default: the first]
    #[arg(long, value_name = "C")]
    chain: Option<u32>,
    /// The sweep, as the snapshots table lists it [default: the latest]
    #[arg(long, value_name = "S")]
    sweep: Option<i64>,
    #[command(flatten)]
    destination: DestinationFlags,
}

impl Args {
    pub fn run(self, db: &Database) -> Result {
        db.export(self.run, self.chain, self.sweep, &self.destination.get()?, &mut Terminal::default())
    }
}
