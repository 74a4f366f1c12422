//! `minifield reproduce`.

use super::{
    example, flags, preset::Preset, resources::ResourceFlags, sampling, shard::ShardFlag, signals::Stop, terminal,
};
use crate::analysis::{Scope, Summary};
use crate::failure::{Outcome, usage};
use crate::sample::Plan;
use crate::store::{Run, Store};
use std::path::{Path, PathBuf};

/// Reproduce the paper: sample what the database lacks, fit, and write the report
#[derive(clap::Args)]
#[command(after_help = example("reproduce --preset quick"))]
pub(super) struct Args {
    /// How far to go; each preset includes the one before
    #[arg(long, default_value = "quick")]
    preset: Preset,
    /// The report's folder
    #[arg(long, value_name = "DIR", default_value = "minifield-report")]
    out: PathBuf,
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
    pub fn run(self, db: &Path) -> Outcome {
        if self.out.ancestors().any(Path::is_file) {
            return usage(format!(
                "cannot write the report into {}: a file is in the way; name a folder with --out",
                self.out.display()
            ));
        }
        let mut plans = self.preset.plans(self.seed)?;
        // What a shard does must not depend on what its own database holds.
        if !self.shard.is_given() && db.metadata().is_ok_and(|found| found.len() > 0) {
            plans = lacking(&Store::read(db)?, plans)?;
        }
        let resources = self.resources.fitting(&plans)?;
        let shares = self.shard.share(plans, db)?;
        let announce = |chains: Vec<f64>| {
            let seconds =
                (chains.iter().sum::<f64>() / resources.threads as f64).max(chains.iter().copied().fold(0.0, f64::max));
            terminal::note([match chains.len() {
                0 => "the database has every run of this preset, so there is nothing to sample".into(),
                count => format!(
                    "{count} chains to sample on {} threads: roughly {}",
                    resources.threads,
                    terminal::roughly(seconds)
                ),
            }]);
        };
        if self.dry_run {
            announce(shares.iter().flat_map(|(plan, chains)| vec![plan.guessed_seconds(); chains.len()]).collect());
            return Ok(());
        }
        let stop = Stop::listen()?;
        let store = Store::create(db)?;
        let runs: Vec<Run> = store.register(&shares)?.into_iter().map(|id| store.run(id)).collect::<Outcome<_>>()?;
        let jobs = sampling::jobs(&runs);
        announce(
            jobs.iter()
                .map(|job| {
                    job.plan.guessed_total().saturating_sub(job.sweeps) as f64 * job.plan.guessed_sweep_seconds()
                })
                .collect(),
        );
        sampling::finish(&store, &jobs, resources, stop)?;
        if self.shard.is_given() {
            terminal::note(["this shard is done; `minifield merge` all the shards, then run `minifield report`"]);
            return Ok(());
        }
        super::report::write(&store, &[], &self.out)
    }
}

/// The plans that no finished run stands in for: one of the same model and method, sound and precise enough.
fn lacking(store: &Store, plans: Vec<Plan>) -> Outcome<Vec<Plan>> {
    let runs = store.runs()?;
    let mut lacking = Vec::new();
    for plan in plans {
        let mut is_covered =
            runs.iter().any(|run| run.key == plan.key() && run.status == crate::store::Status::Complete);
        for run in runs.iter().filter(|run| run.plan.method == plan.method && *run.model() == plan.model) {
            if !is_covered {
                let (summary, _) = Summary::load_with_series(store, run.id)?;
                let is_precise = plan
                    .length
                    .precision()
                    .is_none_or(|wanted| summary.precision().is_some_and(|reached| reached <= wanted));
                is_covered = is_precise && summary.is_sound(Scope::Everything);
            }
        }
        lacking.extend((!is_covered).then_some(plan));
    }
    Ok(lacking)
}
