//! `minifield resume`.

use super::flags::{Chosen, ChosenComparisons, Output, ResourceFlags};
use super::{help::example, terminal::Terminal};
use crate::api::{Database, ResumeOptions};
use crate::error::Result;

/// Finish every interrupted run and comparison, with the same rows as if it had never stopped
#[derive(clap::Args)]
#[command(after_help = example("resume"))]
pub(super) struct Args {
    #[command(flatten)]
    chosen: Chosen,
    #[command(flatten)]
    compared: ChosenComparisons,
    /// Also sample the work that was left to other shards
    #[arg(long)]
    missing: bool,
    #[command(flatten)]
    resources: ResourceFlags,
    #[command(flatten)]
    output: Output,
}

impl Args {
    pub fn run(self, db: &Database) -> Result {
        let options = ResumeOptions {
            runs: self.chosen.get(),
            comparisons: self.compared.get(),
            missing: self.missing,
            resources: self.resources.get(),
        };
        let summary = db.resume(&options, &mut Terminal::heeding_signals())?;
        self.output.print(&summary)
    }
}
