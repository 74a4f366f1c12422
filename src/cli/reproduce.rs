//! `minifield reproduce`.

use super::flags::{self, Force, ResourceFlags, ShardFlag};
use super::{help::example, report::print_page, terminal::Terminal};
use crate::api::{Database, Preset, ReportOptions, ReproduceOptions};
use crate::error::Result;
use std::path::PathBuf;

/// Reproduce the paper: sample what the database lacks, fit, and write the report
#[derive(clap::Args)]
#[command(after_help = example("reproduce --preset quick"))]
pub(super) struct Args {
    /// How far to go; each preset includes the one before
    #[arg(long, default_value = "quick", value_parser = flags::choice::<Preset>())]
    preset: Preset,
    /// The report's folder
    #[arg(long, value_name = "DIR", default_value = "minifield-report")]
    out: PathBuf,
    #[command(flatten)]
    force: Force,
    /// The seed of the runs that have to be sampled
    #[arg(long, value_name = "X", default_value = "2003", value_parser = flags::seed)]
    seed: u64,
    /// Say what would be sampled and for how long, and stop
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    shard: ShardFlag,
    #[command(flatten)]
    resources: ResourceFlags,
}

impl Args {
    pub fn run(self, db: &Database) -> Result {
        let options = ReproduceOptions {
            preset: self.preset,
            seed: self.seed,
            dry_run: self.dry_run,
            shard: self.shard.shard,
            resources: self.resources.get(),
            report: ReportOptions { force: self.force.force, ..ReportOptions::default() },
        };
        let page = db.reproduce(&self.out, &options, &mut Terminal::heeding_signals())?;
        page.as_deref().map_or(Ok(()), print_page)
    }
}
