//! `minifield summary`.

use super::flags::{Chosen, Output};
use super::{help::example, terminal::Terminal};
use crate::api::Database;
use crate::error::Result;

/// Each observable's mean and error, with τ in sweeps, the effective sample size and R-hat
#[derive(clap::Args)]
#[command(after_help = example("summary --run 1"))]
pub(super) struct Args {
    #[command(flatten)]
    chosen: Chosen,
    #[command(flatten)]
    output: Output,
}

impl Args {
    pub fn run(self, db: &Database) -> Result {
        self.output.print(&db.summary(&self.chosen.get(), &mut Terminal::default())?)
    }
}
