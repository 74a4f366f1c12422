//! The constant c of the factor exp(−c n²/2N) by which simple graphs suppress a degree n: which runs each
//! estimator takes, and how far its fit can be trusted. See "`fit suppression`" in `docs/errors.md`.

use super::degrees::{Tally, TwinCounts, within};
use super::estimators::{FactorBin, Fitted, FittedC, clean_share, ratio, weights};
use super::{DegreeBlocks, Fits, SizeSeries, Summary, series_of};
use crate::error::Result;
use crate::model::{Ensemble, Model};
use crate::observable::Observable;
use crate::stats::{Measured, chi2_tail};
use crate::store::Store;
use crate::table::Table;
use std::ops::RangeInclusive;

/// A χ² less likely than this rejects the Gaussian. It is stricter than for γ, as neighbouring bins are correlated.
const REJECTING: f64 = 1e-4;
/// The form is plainly wrong where it misses the factor of some bin by this much, beyond three errors.
const PLAINLY_WRONG: f64 = 0.05;

type Degrees = RangeInclusive<u32>;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Estimator {
    CleanShare,
    Ratio,
    Weights,
}

impl Estimator {
    pub fn name(self) -> &'static str {
        match self {
            Self::CleanShare => "clean_share",
            Self::Ratio => "ratio",
            Self::Weights => "weights",
        }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Suppression<'a> {
    pub estimator: Estimator,
    /// The multi run for the clean share, and otherwise the simple run.
    pub run: &'a Summary,
    /// The multi run, if one is used.
    pub multi: Option<&'a Summary>,
    pub c: Measured,
    /// The same fit to the theory's P_n.
    pub theory: Option<f64>,
    pub bins: Vec<FactorBin>,
    /// Half the change of c from the lower degrees to the higher, less what chance alone would give.
    drift: f64,
}

impl<'a> Suppression<'a> {
    /// Fits all the degrees, and then the lower and the upper two thirds of the bins.
    fn new(
        estimator: Estimator,
        run: &'a Summary,
        degrees: &Degrees,
        fit: impl Fn(&Degrees) -> Fitted,
    ) -> Result<Self, String> {
        let FittedC { c, bins } =
            fit(degrees).map_err(|cause| format!("{}: no {}, since {cause}", run.run, estimator.name()))?;
        let drift = || {
            let first_of = |bin: usize| bins.get(bin).map(|bin| bin.first);
            let lower = fit(&(*degrees.start()..=first_of(2 * bins.len() / 3)?.checked_sub(1)?)).ok()?.c;
            let upper = fit(&(first_of(bins.len() / 3)?..=*degrees.end())).ok()?.c;
            let beyond_chance = (upper.value - lower.value).powi(2) - upper.error.powi(2) - lower.error.powi(2);
            Some(beyond_chance.max(0.0).sqrt() / 2.0)
        };
        Ok(Self { estimator, run, multi: None, c, theory: None, drift: drift().unwrap_or(0.0), bins })
    }

    /// ⟨n²⟩/⟨n⟩² of the run's own graphs.
    pub fn c_moments(&self) -> Option<f64> {
        Some(self.run.reading(Observable::SecondMoment)?.mean / self.run.run.model().mean_degree().powi(2))
    }

    fn freedom(&self) -> usize {
        let parameters = if self.estimator == Estimator::CleanShare { 1 } else { 3 };
        self.bins.len().saturating_sub(parameters)
    }

    /// The measured factor less the fitted one.
    fn residual(&self, bin: &FactorBin) -> f64 {
        bin.factor.value - (-self.c.value * bin.x).exp()
    }

    /// Over the bins, as if they were independent.
    pub fn chi2_dof(&self) -> Option<f64> {
        let pull = |bin: &FactorBin| self.residual(bin) / bin.factor.error;
        (self.freedom() > 0).then(|| self.bins.iter().map(|bin| pull(bin).powi(2)).sum::<f64>() / self.freedom() as f64)
    }

    /// c as it may be quoted: with an error that allows for the misfit, and for the drift over the degrees.
    pub fn quoted(&self) -> Measured {
        let misfit = self.chi2_dof().unwrap_or(1.0).max(1.0).sqrt();
        Measured { error: (self.c.error * misfit).hypot(self.drift), ..self.c }
    }

    fn is_rejected(&self) -> bool {
        self.chi2_dof().is_some_and(|chi2_dof| chi2_tail(chi2_dof * self.freedom() as f64, self.freedom()) < REJECTING)
    }

    /// Whether the factor is so far from a Gaussian that its c means nothing.
    pub fn is_plainly_wrong(&self) -> bool {
        let miss = |bin: &FactorBin| self.residual(bin).abs() - 3.0 * bin.factor.error;
        self.is_rejected() && self.bins.iter().any(|bin| miss(bin) > PLAINLY_WRONG)
    }

    pub fn warning(&self) -> Option<String> {
        let chi2_dof = self.chi2_dof().filter(|_| self.is_rejected())?;
        let run = &self.run.run;
        let name = self.estimator.name();
        Some(match self.is_plainly_wrong() {
            true => format!(
                "{run}: {name} is far from a Gaussian factor (χ²/dof = {chi2_dof:.0}), so its c means nothing; use the estimator weights, or narrow the range with --max-degree"
            ),
            false => format!(
                "{run}: {name} does not follow one Gaussian factor (χ²/dof = {chi2_dof:.1}), so quote c only with total_error, as {}; or narrow the range with --max-degree",
                self.quoted()
            ),
        })
    }
}

/// Whether two models differ in their ensembles alone, simple and multi.
pub(crate) fn are_twins(a: &Model, b: &Model) -> bool {
    a.ensemble() != b.ensemble()
        && [a, b].iter().all(|model| matches!(model.ensemble(), Ensemble::Simple | Ensemble::Multi))
        && (a.nodes(), a.links(), a.weights().identity()) == (b.nodes(), b.links(), b.weights().identity())
}

/// A run's histograms, ready to fit.
struct RunDegrees<'a> {
    summary: &'a Summary,
    blocks: DegreeBlocks,
    tallies: Vec<Tally>,
}

impl<'a> RunDegrees<'a> {
    fn load(store: &Store, summary: &'a Summary) -> Result<Self> {
        let blocks = DegreeBlocks::load(store, summary)?;
        Ok(Self { summary, tallies: blocks.tallies()?, blocks })
    }

    fn within(&self, degrees: &Degrees) -> &[Tally] {
        within(&self.tallies, *degrees.start(), *degrees.end())
    }

    fn nodes(&self) -> f64 {
        self.summary.run.model().nodes() as f64
    }

    fn by_clean_share(&self, degrees: &Degrees) -> Result<Suppression<'a>, String> {
        let fit = |degrees: &Degrees| clean_share::fit(&self.blocks, self.within(degrees), self.nodes());
        Ok(Suppression {
            multi: Some(self.summary),
            ..Suppression::new(Estimator::CleanShare, self.summary, degrees, fit)?
        })
    }

    fn by_weights(&self, degrees: &Degrees) -> Result<Suppression<'a>, String> {
        let largest = self.tallies.last().map_or(0, |tally| tally.degree);
        let domain = |degrees: &Degrees| weights::Domain::new(self.summary.run.model(), degrees, largest);
        let fit = |degrees: &Degrees| weights::fit(&self.blocks, self.within(degrees), &domain(degrees));
        let found = Suppression::new(Estimator::Weights, self.summary, degrees, fit)?;
        let theory = self.summary.theory().and_then(|theory| domain(degrees).c_of(|n| theory.probability(n.into())));
        Ok(Suppression { theory, ..found })
    }

    /// The theory's nodes of a degree, over all the run's sweeps.
    fn expected_nodes(&self, degree: u32) -> Option<f64> {
        Some(
            self.summary.theory()?.probability(degree.into())
                * self.nodes()
                * self.summary.run.measured_sweeps() as f64,
        )
    }

    fn as_twin(&self, degrees: &Degrees) -> ratio::Twin<'_> {
        ratio::Twin { blocks: &self.blocks, tallies: self.within(degrees) }
    }

    fn by_ratio(&self, multi: &Self, totals: &[TwinCounts], degrees: &Degrees) -> Result<Suppression<'a>, String> {
        let totals_in = |degrees: &Degrees| -> Vec<TwinCounts> {
            totals.iter().copied().filter(|row| degrees.contains(&row.degree)).collect()
        };
        let fit = |degrees: &Degrees| {
            ratio::fit(self.as_twin(degrees), multi.as_twin(degrees), &totals_in(degrees), self.nodes())
        };
        let found = Suppression::new(Estimator::Ratio, self.summary, degrees, fit)?;
        let theory = || {
            let top = totals_in(degrees).iter().rfind(|row| row.is_in_both())?.degree;
            let mut counts = Vec::new();
            for degree in *degrees.start()..=top {
                counts.push(TwinCounts {
                    degree,
                    simple: self.expected_nodes(degree)?,
                    multi: multi.expected_nodes(degree)?,
                });
            }
            ratio::of_counts(&counts, self.nodes())
        };
        Ok(Suppression { multi: Some(multi.summary), theory: theory(), ..found })
    }
}

/// Every estimator that the finished runs allow. The twin of a simple run is the most precise multi run of its model.
pub(crate) fn fit_suppression<'a>(
    store: &Store,
    summaries: &'a [Summary],
    degrees: &Degrees,
) -> Result<Fits<Suppression<'a>>> {
    let best: Vec<&Summary> = series_of(summaries)?.iter().flat_map(SizeSeries::best_runs).collect();
    let mut outcomes = Vec::new();
    for summary in summaries.iter().filter(|summary| summary.is_complete()) {
        match summary.run.model().ensemble() {
            Ensemble::Tree | Ensemble::Quenched => {}
            Ensemble::Multi => outcomes.push(RunDegrees::load(store, summary)?.by_clean_share(degrees)),
            Ensemble::Simple => {
                let simple = RunDegrees::load(store, summary)?;
                if let Some(twin) = best.iter().find(|other| are_twins(other.run.model(), summary.run.model())) {
                    let multi = RunDegrees::load(store, twin)?;
                    outcomes.push(simple.by_ratio(&multi, &simple.blocks.beside(&multi.blocks)?, degrees));
                }
                outcomes.push(simple.by_weights(degrees));
            }
        }
    }
    let skipped = outcomes.iter().filter_map(|outcome| outcome.as_ref().err().cloned()).collect();
    Ok(Fits { fits: outcomes.into_iter().flatten().collect(), skipped })
}

pub(crate) fn suppression_table<'a>(fits: impl IntoIterator<Item = &'a Suppression<'a>>) -> Table {
    Table::over(fits)
        .column("run_id", |fit| fit.run.run.id)
        .column("estimator", |fit| fit.estimator.name())
        .column("c", |fit| fit.c.value)
        .column("error", |fit| fit.c.error)
        .column("c_moments", |fit| fit.c_moments())
        .column("chi2_dof", |fit| fit.chi2_dof())
        .column("weights", |fit| fit.run.run.model().weights().to_string())
        .column("nodes", |fit| fit.run.run.model().nodes())
        .column("links", |fit| fit.run.run.model().links())
        .column("multi_run_id", |fit| fit.multi.map(|multi| multi.run.id))
        .column("c_theory", |fit| fit.theory)
        .column("total_error", |fit| fit.quoted().error)
        .finish()
}
