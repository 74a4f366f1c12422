//! `minifield delete`.

use super::{help::example, terminal::Terminal};
use crate::api::Database;
use crate::error::Result;

/// Delete runs or comparisons for good, and give their space back
#[derive(clap::Args)]
#[command(after_help = example("delete --run 1"))]
pub(super) struct Args {
    /// The run; repeat it, or separate ids with commas
    #[arg(long = "run", value_name = "ID", required_unless_present = "comparisons", value_delimiter = ',')]
    ids: Vec<i64>,
    /// Instead of --run: the comparison
    #[arg(long = "comparison", value_name = "ID", value_delimiter = ',', conflicts_with = "ids")]
    comparisons: Vec<i64>,
}

impl Args {
    pub fn run(self, db: &Database) -> Result {
        match self.comparisons.is_empty() {
            true => db.delete(&self.ids, &mut Terminal::default()),
            false => db.delete_comparisons(&self.comparisons, &mut Terminal::default()),
        }
    }
}
