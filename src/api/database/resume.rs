//! Runs that go on from their checkpoints.

use super::{Database, run::check_length, sampling};
use crate::analysis::summary_table;
use crate::api::Resources;
use crate::error::{Result, invalid};
use crate::monitor::Monitor;
use crate::sample::Length;
use crate::store::{Run, Shared, Status, Store};
use crate::table::Table;

/// The options of [`Database::resume`].
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ResumeOptions {
    /// The ids of the runs.
    pub runs: Vec<i64>,
    /// Whether to sample the chains that were left to other shards too.
    pub missing: bool,
    /// The threads and memory.
    pub resources: Resources,
}

impl Database {
    /// Finishes interrupted runs, with the same rows as if they had never stopped, and returns their summary.
    pub fn resume(&self, options: &ResumeOptions, monitor: &mut dyn Monitor) -> Result<Table> {
        monitor.heed()?;
        let shared = Shared::new(monitor);
        let monitor: &mut dyn Monitor = &mut &shared;
        let store = Store::change(&self.access, &shared)?;
        let mut runs = store.chosen_runs(&options.runs)?;
        let partial = runs.iter().filter(|run| run.status == Status::Partial).count();
        runs.retain(|run| run.status == Status::Unfinished || (options.missing && run.status == Status::Partial));
        if runs.is_empty() {
            let elsewhere = format!(
                "; {partial} runs lack chains of other shards, which `merge` adds or `resume --missing` samples"
            );
            monitor.note(&format!("nothing to resume{}", if partial > 0 { &elsewhere } else { "" }));
            return Ok(summary_table(&[]));
        }
        let budget = options.resources.fitting(runs.iter().map(|run| &run.plan))?;
        if options.missing {
            store.adopt_missing(&runs)?;
        }
        let ids: Vec<i64> = runs.iter().map(|run| run.id).collect();
        sampling::finish_and_summarise(&store, &ids, budget, monitor)
    }

    /// Lengthens runs, whose chains go on from where they ended, and returns their summary. [`Length::Sweeps`] is
    /// the new total.
    pub fn extend(
        &self,
        runs: &[i64],
        length: Length,
        resources: Resources,
        monitor: &mut dyn Monitor,
    ) -> Result<Table> {
        check_length(length)?;
        if length == Length::Enough {
            return invalid("give the new number of sweeps, or the new precision");
        }
        monitor.heed()?;
        let shared = Shared::new(monitor);
        let monitor: &mut dyn Monitor = &mut &shared;
        let store = Store::change(&self.access, &shared)?;
        let chosen = store.chosen_runs(runs)?;
        chosen.iter().try_for_each(|run| check(run, length))?;
        let budget = resources.fitting(chosen.iter().map(|run| &run.plan))?;
        chosen.iter().try_for_each(|run| store.verify_run(run.id).map(drop))?;
        store.lengthen(&chosen, length)?;
        sampling::finish_and_summarise(&store, runs, budget, monitor)
    }
}

/// Refuses a length that the run is already past.
fn check(run: &Run, length: Length) -> Result {
    let longest = run.chains.iter().map(|chain| chain.measured()).chain(run.plan.length.sweeps()).max().unwrap_or(0);
    match (length, run.plan.length) {
        (Length::Sweeps(sweeps), _) if sweeps < longest => invalid(format!(
            "{run} already has {longest} sweeps a chain; --sweeps is the new total, so give more than that"
        )),
        (Length::Precision(new), Length::Precision(old)) if new > old => {
            invalid(format!("{run} already has --precision {old}; give a smaller one"))
        }
        _ => Ok(()),
    }
}
