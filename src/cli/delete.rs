//! `minifield delete`.

use super::{flags::RunsOrComparisons, help::example, terminal::Terminal};
use crate::api::Database;
use crate::error::Result;

/// Delete runs or comparisons for good, and give their space back
#[derive(clap::Args)]
#[command(after_help = example("delete --run 1"))]
pub(super) struct Args {
    #[command(flatten)]
    chosen: RunsOrComparisons,
}

impl Args {
    pub fn run(self, db: &Database) -> Result {
        match self.chosen.comparisons()[..] {
            [] => db.delete(&self.chosen.runs(), &mut Terminal::default()),
            ref comparisons => db.delete_comparisons(comparisons, &mut Terminal::default()),
        }
    }
}
