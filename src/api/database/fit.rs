//! Fits to stored runs.

use super::Database;
use crate::analysis::{self, Cutoff, Fits, Growing, Scope, Summary, Suppression, are_twins};
use crate::error::{Result, invalid};
use crate::model::{Ensemble, Weights};
use crate::monitor::Monitor;
use crate::store::{Run, Shared, Store};
use crate::table::Table;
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
        analysis::start_polars()?;
        let shared = Shared::new(monitor);
        let monitor: &mut dyn Monitor = &mut &shared;
        let store = Store::read(&self.access, &shared)?;
        let is_wanted = |found| options.ensemble.is_none_or(|wanted| wanted == found);
        let summaries = options.selection.load(&store, is_wanted, monitor)?;
        let need =
            "a series needs finished runs at three or more sizes, with the same ensemble, weights and mean degree 2L/N";
        let fits = some(Cutoff::fit_all(analysis::series_of(&summaries)?, options.observable)?, need, monitor)?;
        warn_of(fits.iter().flat_map(|fit| fit.series.by_size().flatten().copied()), monitor);
        if options.slopes {
            return Ok(analysis::slope_table(&fits));
        }
        monitor.warnings(fits.iter().filter_map(Cutoff::warning));
        Ok(analysis::cutoff_table(&fits))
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
        warn_of(fits.iter().flat_map(|fit| fit.multi.into_iter().chain([fit.run])), monitor);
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
            Some(spec) if !spec.starts_with("file:") => Some(spec.parse::<Weights>()?.to_string()),
            other => other.clone(),
        };
        let sizes = self.min_nodes.unwrap_or(0)..=self.max_nodes.unwrap_or(usize::MAX);
        let is_chosen = |run: &Run| {
            let model = run.model();
            wanted(model.ensemble())
                && sizes.contains(&model.nodes())
                && label.as_ref().is_none_or(|label| *label == model.weights().to_string())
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
        for (done, summary) in complete.iter().enumerate() {
            summary.solve_theory("fitting", done as f64 / complete.len() as f64, monitor)?;
        }
        Ok(complete)
    }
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

fn warn_of<'a>(used: impl Iterator<Item = &'a Summary>, monitor: &mut dyn Monitor) {
    let used: BTreeMap<i64, &Summary> = used.map(|summary| (summary.run.id, summary)).collect();
    monitor.warnings(used.values().flat_map(|summary| summary.warnings(Scope::Degrees)));
}
