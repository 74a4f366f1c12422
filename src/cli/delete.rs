//! `minifield delete`.

use super::{example, terminal};
use crate::failure::Outcome;
use crate::store::Store;
use std::path::Path;

/// Delete runs for good, and give their space back
#[derive(clap::Args)]
#[command(after_help = example("delete --run 1"))]
pub(super) struct Args {
    /// The run; repeat it, or separate ids with commas
    #[arg(long = "run", value_name = "ID", required = true, value_delimiter = ',')]
    ids: Vec<i64>,
}

impl Args {
    pub fn run(self, db: &Path) -> Outcome {
        let store = Store::change(db)?;
        let runs = store.chosen_runs(&self.ids)?;
        store.delete(&runs)?;
        terminal::note(runs.iter().map(|run| format!("deleted {run}")));
        Ok(())
    }
}
