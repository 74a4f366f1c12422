//! The paper, from sampling to the report.

use super::preset::Preset;
use super::report::{self, ReportOptions};
use crate::analysis::{Scope, Summary};
use crate::api::Resources;
use crate::api::database::chain_job::ChainJob;
use crate::api::database::{Database, Shard, sampling, shard};
use crate::error::Result;
use crate::jobs::Job;
use crate::monitor::Monitor;
use crate::sample::Plan;
use crate::store::{Run, Shared, Status, Store};
use std::path::{Path, PathBuf};

/// The options of [`Database::reproduce`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ReproduceOptions {
    /// How far to go; [`Preset::Quick`] by default.
    pub preset: Preset,
    /// The seed of the runs that have to be sampled, 2003 by default.
    pub seed: u64,
    /// Whether only to say, in a note, what would be sampled and for how long.
    pub dry_run: bool,
    /// The part of the chains to sample; by default all.
    pub shard: Option<Shard>,
    /// The threads and memory.
    pub resources: Resources,
    /// The report's own options.
    pub report: ReportOptions,
}

impl Default for ReproduceOptions {
    fn default() -> Self {
        Self {
            preset: Preset::Quick,
            seed: 2003,
            dry_run: false,
            shard: None,
            resources: Resources::default(),
            report: ReportOptions::default(),
        }
    }
}

impl Database {
    /// Samples the runs of a preset that the database lacks, and writes the report into `folder`. Returns the
    /// report's page, which a shard and a dry run do not have.
    pub fn reproduce(
        &self,
        folder: impl AsRef<Path>,
        options: &ReproduceOptions,
        monitor: &mut dyn Monitor,
    ) -> Result<Option<PathBuf>> {
        let folder = options.report.folder(folder.as_ref())?;
        let mut plans = options.preset.plans(options.seed)?;
        // What a shard does must not depend on what its own database holds.
        if options.shard.is_none() && self.path().metadata().is_ok_and(|found| found.len() > 0) {
            plans = lacking(&Store::read(&self.access, &Shared::new(monitor))?, plans)?;
        }
        let budget = options.resources.fitting(&plans)?;
        let shares = shard::share(options.shard, plans, &self.access, options.dry_run, monitor)?;
        if options.dry_run {
            monitor.note(&sampling::forecast_of_shares(&shares, budget.threads));
            return Ok(None);
        }
        monitor.heed()?;
        let shared = Shared::new(monitor);
        let monitor: &mut dyn Monitor = &mut &shared;
        let store = Store::create(&self.access, &shared)?;
        let runs: Vec<Run> = store.register(&shares)?.into_iter().map(|id| store.run(id)).collect::<Result<_>>()?;
        runs.iter().try_for_each(|run| store.verify_to_go_on(run))?;
        let jobs = ChainJob::all(&runs, store.path());
        let seconds_left: Vec<f64> = jobs.iter().map(|job| job.cost().seconds).collect();
        monitor.note(&sampling::forecast(&seconds_left, budget.threads));
        sampling::finish(&store, &jobs, budget, monitor)?;
        if options.shard.is_some() {
            monitor.note("this shard is done; `minifield merge` all the shards, then run `minifield report`");
            return Ok(None);
        }
        report::write(&store, &folder, &options.report, None, monitor).map(Some)
    }
}

/// The plans that no finished run stands in for: one of the same model and method, sound and precise enough.
fn lacking(store: &Store, plans: Vec<Plan>) -> Result<Vec<Plan>> {
    let runs = store.runs()?;
    let mut lacking = Vec::new();
    for plan in plans {
        let mut is_covered = runs.iter().any(|run| run.key == plan.key() && run.status == Status::Complete);
        for run in runs.iter().filter(|run| run.plan.method == plan.method && *run.model() == plan.model) {
            if !is_covered {
                let summary = Summary::of_run(store, run.id)?;
                let is_precise = plan
                    .length
                    .precision()
                    .is_none_or(|wanted| summary.precision().is_some_and(|reached| reached <= wanted));
                is_covered = is_precise && summary.is_sound(Scope::Sweeps);
            }
        }
        lacking.extend((!is_covered).then_some(plan));
    }
    Ok(lacking)
}
