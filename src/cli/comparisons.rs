//! `minifield comparisons`.

use super::{flags::Output, help::example, terminal::Terminal};
use crate::api::Database;
use crate::error::Result;

/// List the stored comparisons: one row for each network and null
#[derive(clap::Args)]
#[command(after_help = example("comparisons --format csv"))]
pub(super) struct Args {
    #[command(flatten)]
    output: Output,
}

impl Args {
    pub fn run(self, db: &Database) -> Result {
        self.output.print(&db.comparisons(&mut Terminal::default())?)
    }
}
