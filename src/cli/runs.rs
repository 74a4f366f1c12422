//! `minifield runs`.

use super::{flags::Output, help::example, terminal::Terminal};
use crate::api::Database;
use crate::error::Result;

/// List the runs
#[derive(clap::Args)]
#[command(after_help = example("runs --format csv"))]
pub(super) struct Args {
    #[command(flatten)]
    output: Output,
}

impl Args {
    pub fn run(self, db: &Database) -> Result {
        self.output.print(&db.runs(&mut Terminal::default())?)
    }
}
