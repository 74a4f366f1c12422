//! `minifield check`.

use super::{flags::Output, help::example, terminal::Terminal};
use crate::api::Database;
use crate::error::{Result, invalid};

/// Verify the whole database, and say which runs and comparisons are sound
#[derive(clap::Args)]
#[command(after_help = example("check"))]
pub(super) struct Args {
    #[command(flatten)]
    output: Output,
}

impl Args {
    pub fn run(self, db: &Database) -> Result {
        let checked = db.check(&mut Terminal::default())?;
        let printed = self.output.print(&checked.table);
        checked.damage.map_or(printed, invalid)
    }
}
