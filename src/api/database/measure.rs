//! Further statistics of stored runs.

use super::measure_job::{MeasureJob, Recorder};
use super::{Database, QueryOptions, derive};
use crate::analysis::{Scope, Summary, summary_table};
use crate::api::Resources;
use crate::error::{Error, Result, invalid};
use crate::jobs;
use crate::monitor::Monitor;
use crate::null::Statistic;
use crate::observable::{Observable, statistic_of};
use crate::store::{Definition, Run, Shared, Store};
use crate::table::{Cell, Table};
use crate::text::excerpt;
use std::time::Duration;

const LONGEST_NAME: usize = 100;
/// An aggregate knows these beside the statistics.
const RESERVED_NAMES: [&str; 8] = ["nodes", "links", "mean_degree", "beta", "run_id", "chain", "sweep", "burn_in"];

/// The options of [`Database::measure_and_store`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct MeasureOptions {
    /// The ids of the runs.
    pub runs: Vec<i64>,
    /// Built-in statistics, by the names that [`compare`](crate::compare) knows.
    pub statistics: Vec<String>,
    /// The caller's own. Their values replace any earlier ones of their name.
    pub own_statistics: Vec<Statistic>,
    /// Names, each with an SQL aggregate over a run's measured sweeps, such as `variance(max_degree)/nodes`.
    pub derived: Vec<(String, String)>,
    /// When to give up one aggregate of one run; as for a query by default.
    pub timeout: Duration,
    /// The threads and memory.
    pub resources: Resources,
}

impl Default for MeasureOptions {
    fn default() -> Self {
        Self {
            runs: Vec::new(),
            statistics: Vec::new(),
            own_statistics: Vec::new(),
            derived: Vec::new(),
            timeout: QueryOptions::default().timeout,
            resources: Resources::default(),
        }
    }
}

impl MeasureOptions {
    fn new_names(&self) -> impl Iterator<Item = &String> {
        self.own_statistics.iter().map(|own| &own.name).chain(self.derived.iter().map(|(name, _)| name))
    }

    fn check_names(&self) -> Result {
        if self.statistics.is_empty() && self.new_names().next().is_none() {
            return invalid("name a statistic to measure, or a quantity to derive");
        }
        for (place, name) in self.new_names().enumerate() {
            let is_plain =
                name.starts_with(char::is_alphabetic) && !name.contains(|c: char| c.is_control() || "[]".contains(c));
            let cause = if !is_plain || name.chars().count() > LONGEST_NAME {
                format!("must start with a letter, and have no brackets and at most {LONGEST_NAME} characters")
            } else if Observable::named(name).is_some()
                || RESERVED_NAMES.iter().any(|known| known.eq_ignore_ascii_case(name))
            {
                "is that of a built-in statistic or column; give yours another".into()
            } else if self.new_names().take(place).any(|earlier| earlier.eq_ignore_ascii_case(name)) {
                "is given twice".into()
            } else {
                continue;
            };
            return invalid(format!("the name {} {cause}", excerpt(name)));
        }
        Ok(())
    }

    /// A name may replace only the very same name of the same kind, since SQL ignores the case.
    fn check_names_in(&self, store: &Store, run: &Run) -> Result {
        let measured = store.measured_later(run)?.into_iter().map(|name| (name, false));
        let derived = store.definitions(run.id)?.into_iter().map(|definition| (definition.name, true));
        for (taken, is_derived) in measured.chain(derived) {
            let is_replaced = match is_derived {
                true => self.derived.iter().any(|(name, _)| *name == taken),
                false => self.own_statistics.iter().any(|own| own.name == taken),
            };
            if !is_replaced && self.new_names().any(|name| name.eq_ignore_ascii_case(&taken)) {
                let kind = if is_derived { "derived quantity" } else { "statistic" };
                return invalid(format!("{run} already has a {kind} {}; give this one another name", excerpt(&taken)));
            }
        }
        Ok(())
    }
}

impl Database {
    /// Measures statistics of the stored graphs, derives quantities from the measured sweeps, and stores both. Returns their
    /// rows of the [`summary`](Self::summary).
    ///
    /// # Errors
    /// Any error of the caller's statistics, and [`Error::Interrupted`] once the built-in values found so far are saved.
    pub fn measure_and_store(&self, options: &MeasureOptions, monitor: &mut dyn Monitor) -> Result<Table> {
        options.check_names()?;
        let built_in = Observable::for_runs(&options.statistics)?;
        monitor.heed()?;
        let shared = Shared::new(monitor);
        let monitor: &mut dyn Monitor = &mut &shared;
        let store = Store::change(&self.access, &shared)?;
        let runs = store.chosen_runs(&options.runs)?;
        if runs.is_empty() {
            return invalid(format!("{} has no run to measure; `minifield run` makes one", self.path().display()));
        }
        for run in &runs {
            options.check_names_in(&store, run)?;
            store.verify_rows(run.id)?;
        }
        if !built_in.is_empty() || !options.own_statistics.is_empty() {
            measure_graphs(&store, &runs, &built_in, options, monitor)?;
        }
        let bounds = QueryOptions { timeout: options.timeout, memory: options.resources.memory }.bounds();
        for (name, aggregate) in options.derived.iter().cloned() {
            derive::define(&store, &runs, &Definition { name, aggregate }, bounds, monitor)?;
        }
        derive::renew_within(&store, bounds, monitor)?;

        let mut names: Vec<&str> = built_in.iter().map(|statistic| statistic.name()).collect();
        names.extend(options.new_names().map(String::as_str));
        let summaries = Summary::load(&store, &options.runs)?;
        monitor.warnings(summaries.iter().flat_map(|summary| summary.warnings(Scope::Of(&names))));
        let mut table = summary_table(&summaries);
        table.rows.retain(|row| matches!(&row[1], Cell::Text(name) if names.contains(&statistic_of(name))));
        Ok(table)
    }
}

fn measure_graphs(
    store: &Store,
    runs: &[Run],
    built_in: &[Observable],
    options: &MeasureOptions,
    monitor: &mut dyn Monitor,
) -> Result {
    let mut jobs = Vec::new();
    let mut measured_anyway = Vec::new();
    for run in runs {
        let is_in_plan = |statistic: &Observable| run.plan.statistics.iter().any(|(planned, _)| planned == statistic);
        let (in_plan, later): (Vec<Observable>, Vec<Observable>) = built_in.iter().copied().partition(is_in_plan);
        measured_anyway.extend(in_plan);
        jobs.extend(MeasureJob::all(store, run, &later, &options.own_statistics)?);
    }
    for statistic in built_in.iter().filter(|statistic| statistic.is_stored() || measured_anyway.contains(statistic)) {
        monitor
            .note(&format!("where a run's chains measured {} as they went, its mean stays theirs", statistic.name()));
    }
    let budget = options.resources.fitting(jobs.iter().map(|job| &job.run.plan))?;
    let mut recorder = Recorder::new(store, &jobs, monitor);
    let outcome = jobs::run(&jobs, budget, &mut recorder);
    let is_stopped = recorder.is_stopped;
    let summarised = store.in_one_commit(|| runs.iter().try_for_each(|run| store.summarise_further(run.id)));
    outcome.and(summarised)?;
    if is_stopped {
        return Err(Error::Interrupted("interrupted; what was measured is saved. To go on, repeat the command".into()));
    }
    Ok(())
}
