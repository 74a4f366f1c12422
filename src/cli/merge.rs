//! `minifield merge`.

use super::{help::example, terminal::Terminal};
use crate::api::Database;
use crate::error::Result;
use std::path::PathBuf;

/// Add other databases' runs and comparisons to --db, in any order and nothing twice
#[derive(clap::Args)]
#[command(after_help = example("merge minifield.db --db all.db"))]
pub(super) struct Args {
    /// The databases to add, which stay as they are
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

impl Args {
    pub fn run(self, db: &Database) -> Result {
        db.merge(&self.files, &mut Terminal::default())
    }
}
