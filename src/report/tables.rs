//! The page's tables, for reading: words for names, and values rounded to their errors. The CSV files keep every digit.

use super::figures::{graphs, series_label, weights_label};
use crate::analysis::{Cutoff, Summary, Suppression, Verdict};
use crate::null::{Comparison, tests_table};
use crate::observable::Observable;
use crate::stats::Measured;
use crate::table::{Cell, Table, cells, short};

fn table(columns: &[&str], rows: impl IntoIterator<Item = Vec<Cell>>) -> Table {
    Table { columns: columns.iter().map(|&name| name.into()).collect(), rows: rows.into_iter().collect() }
}

/// A value without an error, to the last digit of the measurement beside it.
fn beside(value: Option<f64>, measured: Option<Measured>) -> Option<String> {
    let decimals = measured.and_then(Measured::decimals).unwrap_or(3);
    value.map(|value| if value.is_infinite() { "∞".into() } else { format!("{value:.decimals$}") })
}

fn misfit(chi2_dof: Option<f64>) -> Option<String> {
    chi2_dof.map(|value| format!("{value:.*}", usize::from(value < 10.0)))
}

fn model_of(summary: &Summary) -> String {
    format!("{}, {}", graphs(summary.run.model().ensemble()), weights_label(summary.run.model().weights()))
}

pub(super) fn verdicts<'a>(verdicts: impl Iterator<Item = &'a Verdict<'a>>) -> Table {
    let row = |verdict: &Verdict| {
        let (claim, measured) = (verdict.claim, verdict.measured);
        cells![
            claim.text.as_str(),
            verdict.outcome.word(),
            measured.map(|measured| measured.to_string()),
            beside(verdict.theory, measured),
            beside(verdict.limit, measured),
            claim
                .published
                .zip(claim.allowance_text())
                .map(|(value, allowance)| format!("{} {allowance}", short(value))),
            verdict.basis.as_str()
        ]
    };
    table(&["claim", "verdict", "measured", "theory", "its limit", "paper", "from"], verdicts.map(row))
}

pub(super) fn exponents(fits: &[Cutoff]) -> Table {
    let row = |fit: &Cutoff| {
        let (law, limit) = (&fit.law, |value: Option<f64>| beside(value, None));
        cells![
            format!("{}, {}", graphs(fit.series.model().ensemble()), series_label(&fit.series)),
            law.quoted().to_string(),
            beside(law.theory, Some(law.quoted())),
            limit(fit.limit()),
            limit(fit.predicted()),
            misfit(Some(law.chi2_dof())),
            format!("{} to {}", fit.points[0].0, fit.points[fit.points.len() - 1].0)
        ]
    };
    table(&["graphs", "exponent", "theory", "its limit", "paper", "χ²/dof", "nodes"], fits.iter().map(row))
}

pub(super) fn constants(fits: &[Suppression]) -> Table {
    let row = |fit: &Suppression| {
        let c = Some(fit.quoted()).filter(|_| !fit.is_plainly_wrong());
        cells![
            model_of(fit.run),
            fit.run.run.model().nodes(),
            fit.estimator.name().replace('_', " "),
            c.map_or("not Gaussian".into(), |c| c.to_string()),
            beside(c.and(fit.theory), c),
            beside(c.and(fit.c_moments()), c),
            misfit(fit.chi2_dof()),
            fit.run.run.id
        ]
    };
    table(&["graphs", "nodes", "estimator", "c", "theory", "⟨n²⟩/⟨n⟩²", "χ²/dof", "run"], fits.iter().map(row))
}

pub(super) fn means(summaries: &[Summary]) -> Table {
    let row = |summary: &Summary| {
        let model = summary.run.model();
        let mut row = cells![model_of(summary), model.nodes(), model.links()];
        for observable in [Observable::MaxDegree, Observable::SecondMoment] {
            let mean = summary.mean(observable).filter(|_| summary.is_complete());
            row.extend(cells![mean.map(|mean| mean.to_string()), beside(summary.predicted(observable), mean)]);
        }
        row.extend(cells![summary.run.plan.method.to_string(), summary.run.id]);
        row
    };
    table(
        &["graphs", "nodes", "links", "largest degree", "theory", "⟨n²⟩", "theory", "method", "run"],
        summaries.iter().map(row),
    )
}

pub(super) fn tests(comparisons: &[Comparison]) -> Table {
    let full = tests_table(comparisons);
    let row = |at: usize| {
        let cell = |column| full.get(at, column).cloned().unwrap_or(Cell::Null);
        let rounded = |column, decimals: usize| cell(column).number().map(|value| format!("{value:.decimals$}"));
        let decimals = cell("sd").number().and_then(|error| Measured { value: 0.0, error }.decimals());
        let like_the_spread = |column| decimals.map_or(cell(column), |decimals| rounded(column, decimals).into());
        let stands_out = if cell("stands_out") == Cell::Integer(1) { "yes" } else { "no" };
        let p = rounded("p", 3).map(|p| if cell("note").shown().contains("floor") { format!("≤ {p}") } else { p });
        cells![
            cell("observable"),
            cell("null"),
            like_the_spread("observed"),
            like_the_spread("mean"),
            like_the_spread("sd"),
            rounded("z", 1),
            p,
            stands_out
        ]
    };
    table(
        &["statistic", "null", "network", "null's mean", "spread", "z", "p", "stands out"],
        (0..full.rows.len()).map(row),
    )
}
