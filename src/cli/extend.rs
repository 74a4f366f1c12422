//! `minifield extend`.

use super::flags::{LengthFlags, Output, ResourceFlags, RunsOrComparisons};
use super::{help::example, terminal::Terminal, values};
use crate::api::{Database, limits};
use crate::error::Result;

/// Lengthen runs or comparisons, which go on from where they ended, or lower the goal of unfinished ones
#[derive(clap::Args)]
#[command(after_help = example("extend --run 1 --sweeps 10000"))]
#[command(group = clap::ArgGroup::new("total").args(["sweeps", "precision", "samples"]).required(true))]
#[command(mut_arg("sweeps", |arg| arg.help("The new number of measured sweeps per chain, in all").conflicts_with("comparisons")))]
#[command(mut_arg("precision", |arg| arg.conflicts_with("comparisons")))]
pub(super) struct Args {
    #[command(flatten)]
    chosen: RunsOrComparisons,
    /// The comparison's new number of samples, in all
    #[arg(long, value_name = "K", conflicts_with = "runs", allow_negative_numbers = true, value_parser = values::within(limits::SAMPLES))]
    samples: Option<usize>,
    #[command(flatten)]
    length: LengthFlags,
    #[command(flatten)]
    resources: ResourceFlags,
    #[command(flatten)]
    output: Output,
}

impl Args {
    pub fn run(self, db: &Database) -> Result {
        if let Some(samples) = self.samples {
            let monitor = &mut Terminal::heeding_signals();
            return self.output.print_findings(&db.extend_comparisons(
                &self.chosen.comparisons(),
                samples,
                self.resources.get(),
                monitor,
            )?);
        }
        let summary =
            db.extend(&self.chosen.runs(), self.length.get(), self.resources.get(), &mut Terminal::heeding_signals())?;
        self.output.print(&summary)
    }
}
