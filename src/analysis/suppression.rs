//! The constant c of the factor exp(−c n²/2N) by which simple graphs suppress a degree n.

use super::degrees::Tally;
use super::estimators::{FactorBin, clean_share, ratio};
use super::{DegreeBlocks, Fits, SizeSeries, Summary, series_of};
use crate::Ensemble;
use crate::error::Result;
use crate::observable::Observable;
use crate::stats::Measured;
use crate::store::Store;
use crate::table::{Table, cells};
use std::ops::RangeInclusive;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Estimator {
    /// The share of a multigraph's nodes without a loop or a repeated link: exp(−c n(n − 1)/2N).
    CleanShare,
    /// P_n of simple graphs over P_n of multigraphs: A exp(b n − c n²/2N).
    Ratio,
}

impl Estimator {
    pub fn name(self) -> &'static str {
        if self == Self::CleanShare { "clean_share" } else { "ratio" }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Suppression<'a> {
    pub estimator: Estimator,
    /// The multi run; for the ratio, the simple run.
    pub run: &'a Summary,
    pub multi: &'a Summary,
    pub c: Measured,
    pub bins: Vec<FactorBin>,
    parameters: usize,
}

impl Suppression<'_> {
    /// ⟨n²⟩/⟨n⟩² of the run's own graphs.
    pub fn c_moments(&self) -> Option<f64> {
        Some(self.run.reading(Observable::SecondMoment)?.mean / self.run.run.model().mean_degree().powi(2))
    }

    /// Over the bins, as if they were independent.
    pub fn chi2_dof(&self) -> Option<f64> {
        let chi2: f64 = self
            .bins
            .iter()
            .map(|bin| ((bin.factor.value - (-self.c.value * bin.x).exp()) / bin.factor.error).powi(2))
            .sum();
        (self.bins.len() > self.parameters).then(|| chi2 / (self.bins.len() - self.parameters) as f64)
    }

    /// Says so if the data are far from the model.
    pub fn misfit(&self) -> Option<String> {
        // Neighbouring bins are correlated, so only a gross misfit counts.
        self.chi2_dof().filter(|&chi2_dof| chi2_dof > 5.0).map(|chi2_dof| {
            format!("{}: {} does not follow one Gaussian factor (χ²/dof = {chi2_dof:.0}), so c depends on the range; narrow it with --max-degree", self.run.run, self.estimator.name())
        })
    }
}

/// Both estimators, on every finished multi run and on every simple run that has a multi twin.
pub(crate) fn fit_suppression<'a>(
    store: &Store,
    summaries: &'a [Summary],
    degrees: &RangeInclusive<u32>,
) -> Result<Fits<Suppression<'a>>> {
    let mut found = Fits { fits: Vec::new(), skipped: Vec::new() };
    let in_ensemble = |ensemble| {
        summaries.iter().filter(move |summary| summary.is_complete() && summary.run.model().ensemble() == ensemble)
    };
    let partners: Vec<i64> =
        series_of(summaries).iter().flat_map(SizeSeries::best_runs).map(|summary| summary.run.id).collect();
    for multi in in_ensemble(Ensemble::Multi) {
        let blocks = DegreeBlocks::load(store, multi)?;
        let tallies = within(blocks.tallies()?, degrees);
        let nodes = multi.run.model().nodes() as f64;
        let mut note = |estimator: Estimator,
                        run: &'a Summary,
                        parameters,
                        fit: Result<(Measured, Vec<FactorBin>), &str>| match fit {
            Ok((c, bins)) => found.fits.push(Suppression { estimator, run, multi, c, bins, parameters }),
            Err(cause) => found.skipped.push(format!("{}: no {}, since {cause}", run.run, estimator.name())),
        };
        note(Estimator::CleanShare, multi, 1, clean_share(&blocks, &tallies, nodes));
        let is_twin = |simple: &&Summary| {
            let (a, b) = (simple.run.model(), multi.run.model());
            partners.contains(&multi.run.id)
                && (a.nodes(), a.links(), a.weights().identity()) == (b.nodes(), b.links(), b.weights().identity())
        };
        for simple in in_ensemble(Ensemble::Simple).filter(is_twin) {
            let own = DegreeBlocks::load(store, simple)?;
            let mut totals = own.beside(&blocks)?;
            totals.retain(|row| degrees.contains(&row.0));
            note(
                Estimator::Ratio,
                simple,
                3,
                ratio([(&own, &within(own.tallies()?, degrees)), (&blocks, &tallies)], &totals, nodes),
            );
        }
    }
    found.fits.sort_by_key(|fit| fit.run.run.id);
    Ok(found)
}

fn within(mut tallies: Vec<Tally>, degrees: &RangeInclusive<u32>) -> Vec<Tally> {
    tallies.retain(|tally| degrees.contains(&tally.degree));
    tallies
}

pub(crate) fn suppression_table(fits: &[Suppression]) -> Table {
    let rows = fits.iter().map(|fit| {
        let model = fit.run.run.model();
        cells![
            fit.run.run.id,
            fit.estimator.name(),
            fit.c.value,
            fit.c.error,
            fit.c_moments(),
            fit.chi2_dof(),
            model.weights().to_string(),
            model.nodes(),
            model.links(),
            fit.multi.run.id
        ]
    });
    Table::new("run_id estimator c error c_moments chi2_dof weights nodes links multi_run_id", rows)
}
