//! `minifield summary`.

use super::flags::{Chosen, Output};
use super::{example, terminal};
use crate::analysis::{Scope, Summary, summary_table};
use crate::failure::Outcome;
use crate::store::Store;
use std::path::Path;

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
    pub fn run(self, db: &Path) -> Outcome {
        let summaries = Summary::load(&Store::read(db)?, &self.chosen.ids)?;
        terminal::warn(summaries.iter().flat_map(|summary| summary.warnings(Scope::Everything)));
        self.output.print(&summary_table(&summaries))
    }
}
