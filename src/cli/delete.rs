//! `minifield delete`.

use super::{help::example, terminal::Terminal};
use crate::api::Database;
use crate::error::Result;

/// Delete runs for good, and give their space back
#[derive(clap::Args)]
#[command(after_help = example("delete --run 1"))]
pub(super) struct Args {
    /// The run; repeat it, or separate ids with commas
    #[arg(long = "run", value_name = "ID", required = true, value_delimiter = ',')]
    ids: Vec<i64>,
}

impl Args {
    pub fn run(self, db: &Database) -> Result {
        db.delete(&self.ids, &mut Terminal::default())
    }
}
