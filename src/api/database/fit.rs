//! Fits to stored runs.

use super::{Database, QueryOptions};
use crate::analysis::{self, Curve, Fits, Form, Growing, Scaling, Scope, Summary, Suppression, Wanted, are_twins};
use crate::error::{Result, invalid};
use crate::model::{Ensemble, Weights};
use crate::monitor::Monitor;
use crate::observable::{Observable, statistic_of};
use crate::store::{Run, Shared, Store};
use crate::table::Table;
use crate::text::{excerpt, printable};
use std::collections::BTreeMap;

/// The runs that a fit may use; by default all.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Selection {
    /// Only the runs with these ids.
    pub runs: Vec<i64>,
    /// Only those with these weights, written as for [`Weights`]. A file is matched by its name, as it may be gone.
    pub weights: Option<String>,
    /// The least size.
    pub min_nodes: Option<usize>,
    /// The greatest size.
    pub max_nodes: Option<usize>,
}

/// The options of [`Database::fit_cutoff`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct CutoffOptions {
    /// The runs.
    pub selection: Selection,
    /// Only this kind of graph.
    pub ensemble: Option<Ensemble>,
    /// Whether to give the slopes between neighbouring sizes instead.
    pub slopes: bool,
    /// What to fit; the largest degree by default.
    pub observable: Growing,
}

impl Default for CutoffOptions {
    fn default() -> Self {
        Self { selection: Selection::default(), ensemble: None, slopes: false, observable: Growing::MaxDegree }
    }
}

/// The options of [`Database::fit_scaling`].
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ScalingOptions {
    /// The runs.
    pub selection: Selection,
    /// Only this kind of graph.
    pub ensemble: Option<Ensemble>,
    /// The law to fit.
    pub form: Form,
    /// Whether to give the slopes between neighbouring sizes instead.
    pub slopes: bool,
}

/// The options of [`Database::fit_curve`]: which of a query's columns make the curves, and their law.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct CurveOptions {
    /// The column that the law is a function of.
    pub x: String,
    /// The column of the values.
    pub y: String,
    /// The column of their errors. Without one, their scatter gives the errors of the fit.
    pub error: Option<String>,
    /// A column with one value for each curve.
    pub by: Option<String>,
    /// The law to fit.
    pub form: Form,
    /// Whether to give the slopes between neighbouring points instead.
    pub slopes: bool,
    /// The limits of the query.
    pub query: QueryOptions,
}

impl CurveOptions {
    /// These columns, and all else by default.
    pub fn new(x: impl Into<String>, y: impl Into<String>) -> Self {
        Self {
            x: x.into(),
            y: y.into(),
            error: None,
            by: None,
            form: Form::Power,
            slopes: false,
            query: QueryOptions::default(),
        }
    }
}

/// The options of [`Database::fit_suppression`].
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct SuppressionOptions {
    /// The runs.
    pub selection: Selection,
    /// The least degree to fit.
    pub min_degree: Option<u32>,
    /// The greatest degree to fit.
    pub max_degree: Option<u32>,
}

impl Database {
    /// γ of ⟨n_max⟩ ∝ N^γ for each series of three or more sizes, with the columns of `minifield fit cutoff`.
    pub fn fit_cutoff(&self, options: &CutoffOptions, monitor: &mut dyn Monitor) -> Result<Table> {
        let CutoffOptions { selection, ensemble, slopes, observable } = options.clone();
        self.scaling(
            observable.name(),
            &ScalingOptions { selection, ensemble, form: Form::Power, slopes },
            "gamma",
            monitor,
        )
    }

    /// The growth with N of any measured or derived observable, such as `triangles` or `distances[3]`, with the columns of
    /// `minifield fit scaling`.
    pub fn fit_scaling(&self, observable: &str, options: &ScalingOptions, monitor: &mut dyn Monitor) -> Result<Table> {
        self.scaling(observable, options, options.form.column(), monitor)
    }

    fn scaling(
        &self,
        observable: &str,
        options: &ScalingOptions,
        column: &str,
        monitor: &mut dyn Monitor,
    ) -> Result<Table> {
        analysis::start_polars()?;
        let shared = Shared::new(monitor);
        let monitor: &mut dyn Monitor = &mut &shared;
        let store = Store::read(&self.access, &shared)?;
        let is_wanted = |found| options.ensemble.is_none_or(|wanted| wanted == found);
        let summaries = options.selection.load(&store, is_wanted, monitor)?;
        let name = &stored_name(observable, &summaries)?;
        let (with, without): (Vec<&Summary>, Vec<&Summary>) =
            summaries.iter().partition(|summary| summary.named(name).is_some());
        if !without.is_empty() {
            let ids: Vec<String> = without.iter().map(|summary| summary.run.id.to_string()).collect();
            monitor.note(&format!(
                "these runs have no value of {}, and are left out: {}",
                printable(name),
                ids.join(", ")
            ));
        }
        if Observable::named(name).is_some_and(|known| !known.is_strided()) {
            solve_theories(&summaries, monitor)?;
        }
        let need =
            "a series needs finished runs at three or more sizes, with the same ensemble, weights and mean degree 2L/N";
        let fits = some(Scaling::fit_all(analysis::series_of(with)?, name, options.form)?, need, monitor)?;
        warn_of(fits.iter().flat_map(|fit| fit.series.by_size().flatten().copied()), Scope::Of(&[name]), monitor);
        if options.slopes {
            return Ok(analysis::slope_table(&fits));
        }
        monitor.warnings(fits.iter().filter_map(Scaling::warning));
        Ok(analysis::scaling_table(&fits, column))
    }

    /// The same fit on the rows of any query, which it takes as independent, with the columns of `minifield fit curve`.
    pub fn fit_curve(&self, sql: &str, options: &CurveOptions, monitor: &mut dyn Monitor) -> Result<Table> {
        analysis::start_polars()?;
        let wanted =
            Wanted { x: &options.x, y: &options.y, error: options.error.as_deref(), by: options.by.as_deref() };
        let curves = Curve::all(&self.query(sql, &options.query, monitor)?, &wanted, monitor)?;
        let mut fits = Vec::new();
        for (done, curve) in curves.iter().enumerate() {
            monitor.step("fitting", done as f64 / curves.len() as f64)?;
            fits.extend(curve.fit(options.form, &wanted, monitor)?.map(|trend| (curve, trend)));
        }
        match options.slopes {
            _ if fits.is_empty() => invalid("nothing to fit: no curve has enough points"),
            true => Ok(analysis::curve_slope_table(&fits, wanted.by)),
            false => Ok(analysis::curve_table(fits, options.form, wanted.by)),
        }
    }

    /// c of exp(−c n²/2N), with the columns of `minifield fit suppression`.
    pub fn fit_suppression(&self, options: &SuppressionOptions, monitor: &mut dyn Monitor) -> Result<Table> {
        analysis::start_polars()?;
        let shared = Shared::new(monitor);
        let monitor: &mut dyn Monitor = &mut &shared;
        let store = Store::read(&self.access, &shared)?;
        let mut summaries = options.selection.load(
            &store,
            |ensemble| matches!(ensemble, Ensemble::Simple | Ensemble::Multi),
            monitor,
        )?;
        solve_theories(&summaries, monitor)?;
        let chosen: Vec<i64> = summaries.iter().map(|summary| summary.run.id).collect();
        for other in store.runs()? {
            // A chosen run that has no twin among the chosen ones finds its own.
            let has_twin =
                |run: &Run| summaries[..chosen.len()].iter().any(|twin| are_twins(twin.run.model(), run.model()));
            if summaries[..chosen.len()]
                .iter()
                .any(|own| are_twins(own.run.model(), other.model()) && !has_twin(&own.run))
            {
                summaries.push(Summary::of_run(&store, other.id)?);
            }
        }
        summaries.sort_by_key(|summary| summary.run.id);
        let degrees = options.min_degree.unwrap_or(0)..=options.max_degree.unwrap_or(u32::MAX);
        let mut found = analysis::fit_suppression(&store, &summaries, &degrees)?;
        found.fits.retain(|fit| fit.multi.into_iter().chain([fit.run]).any(|used| chosen.contains(&used.run.id)));
        let fits = some(found, "c needs a finished run of --ensemble simple or --ensemble multi", monitor)?;
        warn_of(fits.iter().flat_map(|fit| fit.multi.into_iter().chain([fit.run])), Scope::Degrees, monitor);
        monitor.warnings(fits.iter().filter_map(Suppression::warning));
        Ok(analysis::suppression_table(&fits))
    }
}

impl Selection {
    /// The finished runs that it chooses. It says which it leaves out as unfinished.
    fn load(
        &self,
        store: &Store,
        wanted: impl Fn(Ensemble) -> bool,
        monitor: &mut dyn Monitor,
    ) -> Result<Vec<Summary>> {
        let label = match &self.weights {
            Some(spec) if !spec.starts_with("file:") && Weights::without_number(spec) != "table" => {
                Some(spec.parse::<Weights>()?.to_string())
            }
            other => other.clone(),
        };
        let sizes = self.min_nodes.unwrap_or(0)..=self.max_nodes.unwrap_or(usize::MAX);
        let is_chosen = |run: &Run| {
            let model = run.model();
            wanted(model.ensemble())
                && sizes.contains(&model.nodes())
                && label.as_ref().is_none_or(|label| {
                    let own = model.weights().to_string();
                    *label == own || label == Weights::without_number(&own)
                })
        };
        let ids: Vec<i64> = store.chosen_runs(&self.runs)?.into_iter().filter(is_chosen).map(|run| run.id).collect();
        if ids.is_empty() {
            return invalid("no run matches, so there is nothing to fit; `minifield runs` lists them");
        }
        let (complete, unfinished): (Vec<_>, Vec<_>) =
            Summary::load(store, &ids)?.into_iter().partition(Summary::is_complete);
        for warning in unfinished.iter().flat_map(|summary| summary.warnings(Scope::Degrees)) {
            monitor.warning(&format!("{warning}; the fit leaves it out"));
        }
        Ok(complete)
    }
}

fn solve_theories(summaries: &[Summary], monitor: &mut dyn Monitor) -> Result {
    for (done, summary) in summaries.iter().enumerate() {
        summary.solve_theory("fitting", done as f64 / summaries.len() as f64, monitor)?;
    }
    Ok(())
}

/// The name as the runs have it, which may be in another case.
fn stored_name(asked: &str, summaries: &[Summary]) -> Result<String> {
    let names = || summaries.iter().flat_map(Summary::readings).map(|(name, _)| name);
    if let Some(name) =
        names().find(|name| *name == asked).or_else(|| names().find(|name| name.eq_ignore_ascii_case(asked)))
    {
        return Ok(name.into());
    } else if summaries.is_empty() {
        return Ok(asked.into());
    } else if let Some(part) = names().find(|name| statistic_of(name).eq_ignore_ascii_case(asked)) {
        return invalid(format!("{} has parts; name one, as in {}", excerpt(asked), printable(part)));
    }
    let known: std::collections::BTreeSet<&str> = names().map(statistic_of).collect();
    invalid(format!(
        "no chosen run has a value of {}; they have {}. `minifield measure` and `run --statistics` add others",
        excerpt(asked),
        printable(&Vec::from_iter(known).join(", "))
    ))
}

/// The fits, if there are any, with what was left out as notes.
fn some<T>(found: Fits<T>, otherwise: &str, monitor: &mut dyn Monitor) -> Result<Vec<T>> {
    if found.fits.is_empty() {
        let causes: String = found.skipped.iter().map(|cause| format!("\n  {cause}")).collect();
        return invalid(format!("nothing to fit: {otherwise}{causes}"));
    }
    monitor.notes(found.skipped);
    Ok(found.fits)
}

fn warn_of<'a>(used: impl Iterator<Item = &'a Summary>, scope: Scope, monitor: &mut dyn Monitor) {
    let used: BTreeMap<i64, &Summary> = used.map(|summary| (summary.run.id, summary)).collect();
    monitor.warnings(used.values().flat_map(|summary| summary.warnings(scope)));
}
