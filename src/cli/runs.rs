//! `minifield runs`.

use super::{example, flags::Output};
use crate::failure::Outcome;
use crate::store::Store;
use std::path::Path;

/// List the runs
#[derive(clap::Args)]
#[command(after_help = example("runs --format csv"))]
pub(super) struct Args {
    #[command(flatten)]
    output: Output,
}

impl Args {
    pub fn run(self, db: &Path) -> Outcome {
        self.output.print(&crate::analysis::runs_table(&Store::read(db)?.runs()?))
    }
}
