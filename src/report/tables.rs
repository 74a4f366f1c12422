//! The page's tables, for reading: words for names, and values rounded to their errors. The CSV files keep every digit.

use super::figures::{graphs, series_label, weights_label};
use crate::analysis::{Scaling, Summary, Suppression, Verdict};
use crate::observable::Observable;
use crate::stats::{Measured, Reading};
use crate::table::{Table, fixed};

/// A value without an error, to the last digit of the measurement beside it.
fn beside(value: Option<f64>, measured: Option<Measured>) -> Option<String> {
    let decimals = measured.and_then(Measured::decimals).unwrap_or(3);
    value.map(|value| if value.is_infinite() { "∞".into() } else { fixed(value, decimals) })
}

fn misfit(chi2_dof: Option<f64>) -> Option<String> {
    chi2_dof.map(|value| format!("{value:.*}", usize::from(value < 10.0)))
}

fn model_of(summary: &Summary) -> String {
    format!("{}, {}", graphs(summary.run.model().ensemble()), weights_label(summary.run.model().weights()))
}

pub(super) fn verdicts<'a>(verdicts: impl Iterator<Item = &'a Verdict<'a>>) -> Table {
    let word = |verdict: &Verdict| {
        format!("{}{}", verdict.outcome.word(), if verdict.is_extrapolated() { ", by the theory's limit" } else { "" })
    };
    let measured = |verdict: &Verdict| {
        verdict.measured.map_or(verdict.basis.clone(), |measured| format!("{measured} at {}", verdict.basis))
    };
    Table::over(verdicts)
        .column("claim", |verdict| verdict.claim.text.clone())
        .column("verdict", |verdict| word(verdict))
        .column("measured", |verdict| measured(verdict))
        .column("theory", |verdict| beside(verdict.theory, verdict.measured))
        .column("its limit", |verdict| beside(verdict.limit, verdict.measured))
        .column("paper", |verdict| verdict.claim.published_text())
        .column("we allow", |verdict| verdict.claim.allowance_text())
        .finish()
}

pub(super) fn exponents(fits: &[Scaling]) -> Table {
    let mut table = Table::over(fits)
        .column("graphs", |fit| format!("{}, {}", graphs(fit.series.model().ensemble()), series_label(&fit.series)))
        .column("exponent", |fit| fit.law.quoted().to_string())
        .column("theory", |fit| beside(fit.law.theory, Some(fit.law.quoted())))
        .column("its limit", |fit| beside(fit.limit(), None));
    if fits.iter().any(|fit| fit.predicted().is_some()) {
        table = table.column("paper", |fit| beside(fit.predicted(), None));
    }
    table
        .column("χ²/dof", |fit| misfit(Some(fit.law.chi2_dof()).filter(|value| !value.is_nan())))
        .column("nodes", |fit| format!("{} to {}", fit.law.range()[0], fit.law.range()[1]))
        .finish()
}

pub(super) fn constants(fits: &[Suppression]) -> Table {
    let with_c = fits.iter().map(|fit| (fit, (!fit.is_plainly_wrong()).then(|| fit.quoted())));
    Table::over(with_c)
        .column("graphs", |(fit, _)| model_of(fit.run))
        .column("nodes", |(fit, _)| fit.run.run.model().nodes())
        .column("estimator", |(fit, _)| fit.estimator.name().replace('_', " "))
        .column("c", |(_, c)| c.map_or("not Gaussian".into(), |c| c.to_string()))
        .column("theory", |(fit, c)| beside(c.and(fit.theory), *c))
        .column("⟨n²⟩/⟨n⟩²", |(fit, c)| beside(c.and(fit.c_moments()), *c))
        .column("χ²/dof", |(fit, _)| misfit(fit.chi2_dof()))
        .column("run", |(fit, _)| fit.run.run.id)
        .finish()
}

pub(super) fn means(summaries: &[Summary]) -> Table {
    let mean = |summary: &Summary, observable| summary.mean(observable).filter(|_| summary.is_complete());
    let measured = |summary: &Summary, observable| mean(summary, observable).map(|mean| mean.to_string());
    let theory = |summary: &Summary, observable| beside(summary.predicted(observable), mean(summary, observable));
    Table::over(summaries)
        .column("graphs", |summary| model_of(summary))
        .column("nodes", |summary| summary.run.model().nodes())
        .column("links", |summary| summary.run.model().links())
        .column("largest degree", |summary| measured(summary, Observable::MaxDegree))
        .column("theory", |summary| theory(summary, Observable::MaxDegree))
        .column("⟨n²⟩", |summary| measured(summary, Observable::SecondMoment))
        .column("theory", |summary| theory(summary, Observable::SecondMoment))
        .column("method", |summary| summary.run.plan.method.name())
        .column("run", |summary| summary.run.id)
        .finish()
}

/// The mean of every statistic without parts, with a column for each of a few runs.
pub(super) fn every_mean(summaries: &[Summary], statistics: &[&str]) -> Table {
    let is_measured = |name: &&&str| summaries.iter().any(|summary| summary.named(name).is_some());
    let mut table = Table::over(statistics.iter().filter(is_measured)).column("observable", |name| **name);
    for summary in summaries.iter().filter(|summary| summary.is_complete()) {
        let shown =
            |reading: &Reading| Measured { value: reading.mean, error: reading.error.unwrap_or(f64::NAN) }.to_string();
        let heading = format!("run {}, {}", summary.run.id, summary.run.model().ensemble());
        table = table.column(&heading, |name| summary.named(name).map(shown));
    }
    table.finish()
}
