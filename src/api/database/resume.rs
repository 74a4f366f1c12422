//! Runs and comparisons that go on from where they stopped.

use super::{Database, drawing, run::check_length, sampling};
use crate::analysis::summary_table;
use crate::api::{Findings, Resources};
use crate::error::{Error, Result, invalid};
use crate::monitor::Monitor;
use crate::sample::Length;
use crate::store::{Damage, Run, Shared, Status, Store, StoredComparison};
use crate::table::Table;

/// The options of [`Database::resume`].
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ResumeOptions {
    /// The ids of the runs.
    pub runs: Vec<i64>,
    /// The ids of the comparisons. If there are neither runs nor comparisons, it takes all of both.
    pub comparisons: Vec<i64>,
    /// Whether to sample the chains and blocks that were left to other shards too.
    pub missing: bool,
    /// The threads and memory.
    pub resources: Resources,
}

impl Database {
    /// Finishes interrupted runs and comparisons, with the same rows as if they had never stopped. Returns the summary of the
    /// runs or, if only comparisons were finished, their findings.
    pub fn resume(&self, options: &ResumeOptions, monitor: &mut dyn Monitor) -> Result<Table> {
        monitor.heed()?;
        let shared = Shared::new(monitor);
        let monitor: &mut dyn Monitor = &mut &shared;
        let store = Store::change(&self.access, &shared)?;
        let takes_all = options.runs.is_empty() && options.comparisons.is_empty();
        let is_due = |status: Status| status == Status::Unfinished || (options.missing && status == Status::Partial);
        let mut runs = Vec::new();
        if takes_all || !options.runs.is_empty() {
            mend(&store, &options.runs, monitor)?;
            runs = store.chosen_runs(&options.runs)?;
        }
        let mut partial = runs.iter().filter(|run| run.status == Status::Partial).count();
        runs.retain(|run| is_due(run.status));
        let mut damaged = Vec::new();
        let mut is_sound = |verification: Result, what: String| {
            let damage = Damage::found_by(verification)?.err();
            damaged.extend(damage.iter().map(|Damage(fault)| format!("{what} ({fault})")));
            Ok::<_, Error>(damage.is_none())
        };
        for run in std::mem::take(&mut runs) {
            if is_sound(store.verify_to_go_on(&run), format!("run {}", run.id))? {
                runs.push(run);
            }
        }
        let budget = options.resources.fitting(runs.iter().map(|run| &run.plan))?;

        let is_chosen = |comparison: &StoredComparison| takes_all || options.comparisons.contains(&comparison.id);
        let mut due = Vec::new();
        let mut studies = if takes_all || !options.comparisons.is_empty() {
            store.studies(&options.comparisons)?
        } else {
            Vec::new()
        };
        studies.retain(|study| !study.is_complete());
        for study in &studies {
            for comparison in study.comparisons.iter().filter(|comparison| is_chosen(comparison)) {
                partial += usize::from(comparison.status == Status::Partial);
                match drawing::lacks_functions(study, comparison) {
                    _ if !is_due(comparison.status) => {}
                    Some(cause) if takes_all => monitor.warning(&cause),
                    Some(cause) => return invalid(cause),
                    None => {
                        let verified =
                            store.network(study.network).and_then(|_| store.verify_comparison(study, comparison));
                        if is_sound(verified, format!("comparison {}", comparison.id))? {
                            due.push((study.id, comparison));
                        }
                    }
                }
            }
        }
        if runs.is_empty() && due.is_empty() && damaged.is_empty() {
            let elsewhere = format!(
                "; {partial} runs or comparisons lack the work of other shards, which `merge` adds or `resume --missing` samples"
            );
            monitor.note(&format!("nothing to resume{}", if partial > 0 { &elsewhere } else { "" }));
            return Ok(summary_table(&[]));
        }
        if options.missing {
            store.adopt_missing(&runs)?;
            let adopt = |&(study, each): &(i64, &StoredComparison)| {
                store.enlarge(study, each.null, each.samples, 0..each.blocks())
            };
            store.registering(|| due.iter().try_for_each(adopt))?;
        }
        let ids: Vec<i64> = runs.iter().map(|run| run.id).collect();
        let summary =
            (!ids.is_empty()).then(|| sampling::finish_verified(&store, &ids, budget, monitor)).transpose()?;
        let mut studies: Vec<i64> = due.iter().map(|&(study, _)| study).collect();
        studies.dedup();
        let is_wanted = |comparison: &StoredComparison| due.iter().any(|(_, each)| each.id == comparison.id);
        let findings = Findings::of(&drawing::finish_stored(&store, &studies, is_wanted, options.resources, monitor)?);
        monitor.notes(findings.sentences.iter().chain([&findings.rule]).filter(|text| !text.is_empty()));
        if !damaged.is_empty() {
            return invalid(format!(
                "finished what is sound, but these are damaged and cannot go on: {}; restore the file from a copy, or \
                 remove them with `minifield delete`",
                damaged.join(", ")
            ));
        }
        Ok(summary.unwrap_or(findings.table))
    }

    /// Gives runs a new goal, and returns their summary. Their chains go on from where they ended, and [`Length::Sweeps`] is
    /// the new total. The goal of a run that is not complete may also be lowered, though not below what is stored.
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
        let mut goals = Vec::new();
        for run in &chosen {
            goals.push((run.id, new_goal(run, length, monitor)?));
        }
        let budget = resources.fitting(chosen.iter().map(|run| &run.plan))?;
        mend(&store, runs, monitor)?;
        chosen.iter().try_for_each(|run| store.verify_run(run.id).map(drop))?;
        store.set_goals(&goals)?;
        sampling::finish_verified(&store, runs, budget, monitor)
    }
}

fn mend(store: &Store, runs: &[i64], monitor: &mut dyn Monitor) -> Result {
    let reopened = store.reopen_chains_without_last_graph(runs)?;
    monitor
        .notes(reopened.iter().map(|run| format!("run {run} lacks a last graph, which is drawn from its checkpoint")));
    Ok(())
}

/// The goal that is nearest to the `wanted` one and keeps every stored sweep. A complete run's is never lowered.
fn new_goal(run: &Run, wanted: Length, monitor: &mut dyn Monitor) -> Result<Length> {
    let stored = run.longest_chain();
    let is_complete = run.status == Status::Complete;
    match (wanted, run.plan.length) {
        (Length::Sweeps(sweeps), _) if sweeps < stored && is_complete => invalid(format!(
            "{run} already has {stored} sweeps a chain; --sweeps is the new total, so give more than that"
        )),
        (Length::Sweeps(sweeps), _) if sweeps < stored => {
            monitor.note(&format!("{run} has a chain of {stored} sweeps already, so that is its new goal"));
            Ok(Length::Sweeps(stored))
        }
        (Length::Precision(new), Length::Precision(old)) if new > old && is_complete => {
            invalid(format!("{run} already has --precision {old}; give a smaller one"))
        }
        _ => Ok(wanted),
    }
}
