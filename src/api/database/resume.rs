//! Runs and comparisons that go on from where they stopped.

use super::{Database, derive, run::check_length, sampling, studies};
use crate::analysis::summary_table;
use crate::api::{Findings, Resources};
use crate::error::{Result, invalid};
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

impl ResumeOptions {
    fn takes_all(&self) -> bool {
        self.runs.is_empty() && self.comparisons.is_empty()
    }
}

/// What a resumption does not finish.
#[derive(Default)]
struct Left {
    /// Runs and comparisons.
    to_other_shards: usize,
    /// Each with its fault.
    damaged: Vec<String>,
}

impl Left {
    fn is_due(&mut self, status: Status, options: &ResumeOptions) -> bool {
        self.to_other_shards += usize::from(status == Status::Partial);
        status == Status::Unfinished || (options.missing && status == Status::Partial)
    }

    fn is_sound(&mut self, verification: Result, what: &str) -> Result<bool> {
        let damage = Damage::found_by(verification)?.err();
        self.damaged.extend(damage.iter().map(|Damage(fault)| format!("{what} ({fault})")));
        Ok(damage.is_none())
    }
}

impl Database {
    /// Finishes interrupted runs and comparisons, with the same rows as if they had never stopped. Returns the summary of the
    /// runs or, if only comparisons were finished, their findings.
    pub fn resume(&self, options: &ResumeOptions, monitor: &mut dyn Monitor) -> Result<Table> {
        monitor.heed()?;
        let shared = Shared::new(monitor);
        let monitor: &mut dyn Monitor = &mut &shared;
        let store = Store::change(&self.access, &shared)?;
        let mut left = Left::default();
        let runs = due_runs(&store, options, &mut left, monitor)?;
        let budget = options.resources.fitting(runs.iter().map(|run| &run.plan))?;
        let comparisons = due_comparisons(&store, options, &mut left, monitor)?;
        if runs.is_empty() && comparisons.is_empty() && left.damaged.is_empty() {
            derive::renew(&store, monitor)?;
            let elsewhere = format!(
                "; {} runs or comparisons lack the work of other shards, which `merge` adds or `resume --missing` samples",
                left.to_other_shards
            );
            monitor.note(&format!("nothing to resume{}", if left.to_other_shards > 0 { &elsewhere } else { "" }));
            return Ok(summary_table(&[]));
        }
        if options.missing {
            store.adopt_missing(&runs)?;
        }
        let ids: Vec<i64> = runs.iter().map(|run| run.id).collect();
        let summary =
            (!ids.is_empty()).then(|| sampling::finish_verified(&store, &ids, budget, monitor)).transpose()?;
        let findings = Findings::of(studies::finish_stored(&store, &comparisons, options.resources, monitor)?);
        monitor.notes(findings.sentences.iter().chain([&findings.rule]).filter(|text| !text.is_empty()));
        if !left.damaged.is_empty() {
            return invalid(format!(
                "finished what is sound, but these are damaged and cannot go on: {}; restore the file from a copy, or \
                 remove them with `minifield delete`",
                left.damaged.join(", ")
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
        for run in &chosen {
            let later = store.measured_later(run)?;
            monitor.notes((!later.is_empty()).then(|| {
                format!(
                    "{run}: the means of {} stay those of the graphs measured so far, until `measure` is repeated",
                    later.join(", ")
                )
            }));
        }
        store.set_goals(&goals)?;
        sampling::finish_verified(&store, runs, budget, monitor)
    }
}

fn due_runs(store: &Store, options: &ResumeOptions, left: &mut Left, monitor: &mut dyn Monitor) -> Result<Vec<Run>> {
    let mut due = Vec::new();
    if options.takes_all() || !options.runs.is_empty() {
        mend(store, &options.runs, monitor)?;
        for run in store.chosen_runs(&options.runs)? {
            if left.is_due(run.status, options)
                && left.is_sound(store.verify_to_go_on(&run), &format!("run {}", run.id))?
            {
                due.push(run);
            }
        }
    }
    Ok(due)
}

/// Their ids. With `missing` they take on all their blocks.
fn due_comparisons(
    store: &Store,
    options: &ResumeOptions,
    left: &mut Left,
    monitor: &mut dyn Monitor,
) -> Result<Vec<i64>> {
    let mut due = Vec::new();
    if !options.takes_all() && options.comparisons.is_empty() {
        return Ok(due);
    }
    for id in store.study_ids(&options.comparisons)? {
        let study = store.study(id);
        if !left.is_sound(study.as_ref().map(drop).map_err(Clone::clone), &format!("the comparisons of study {id}"))? {
            continue;
        }
        let study = study?;
        let mut of_study = Vec::new();
        for comparison in study.latest() {
            let is_named =
                |other: &StoredComparison| other.null == comparison.null && options.comparisons.contains(&other.id);
            let is_chosen = options.takes_all() || study.comparisons.iter().any(is_named);
            if !is_chosen || !left.is_due(comparison.status, options) {
                continue;
            }
            match studies::needs_the_caller(&study, comparison) {
                Some(cause) if options.takes_all() => monitor.warning(&cause),
                Some(cause) => return invalid(cause),
                None => of_study.push(comparison),
            }
        }
        let Some(first) = of_study.first() else { continue };
        let verified = store.network(study.network).and_then(|_| studies::verify(store, &study, monitor));
        if !left.is_sound(verified, &study.name_of(first))? {
            continue;
        }
        let network = store.network(study.network)?;
        options.resources.threads_for(&network.graph)?;
        for comparison in of_study {
            let comparison = studies::with_the_present_sampler(store, &study, comparison, network.original(), monitor)?;
            if options.missing {
                store.enlarge(study.id, &[comparison.goal(0..comparison.blocks())])?;
            }
            due.push(comparison.id);
        }
    }
    Ok(due)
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
