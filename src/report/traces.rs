//! Each run's traces and autocorrelation, for the page of traces.

use super::axis::{Axis, Scale};
use super::figure::{Figure, Ink, Series, Stroke};
use super::page::Page;
use crate::analysis::{Scope, Summary};
use crate::error::Result;
use crate::observable::Observable::{self, LeafShare, MaxDegree, SecondMoment};
use crate::stats::autocorrelation;
use crate::store::Store;

const SHOWN: [Observable; 3] = [MaxDegree, SecondMoment, LeafShare];
const TRACE_POINTS: usize = 120;
const LAG_POINTS: usize = 40;
const CHAINS_SHOWN: usize = 4;

pub(super) const INTRODUCTION: &str = "For each run: a trace of up to four chains after their burn-in, thinned evenly, and the autocorrelation \
    of the observables that are measured at every sweep. Healthy chains overlap, show no drift, and lose their correlation within a small part of their length.";

pub(super) fn add(page: &mut Page, summary: &Summary, store: &Store) -> Result {
    page.heading(&summary.run.to_string());
    page.warnings(summary.warnings(Scope::Everything));
    let varies = |observable: &Observable| summary.reading(*observable).is_some_and(|reading| reading.tau.is_some());
    let Some(traced) = [MaxDegree, SecondMoment].into_iter().find(varies) else {
        page.paragraph("No degree observable has varied, so there is nothing to trace.");
        return Ok(());
    };
    let series = store.series(summary.run.id, &SHOWN)?;
    let width = series[traced as usize].width;
    let apart = |first: usize| (first..).step_by(width).map(|sweep| sweep as f64);
    let trace = |(index, values): (usize, &Vec<f64>)| {
        let thinned = apart(1).zip(values.iter().copied()).step_by(values.len().div_ceil(TRACE_POINTS));
        Series::line(format!("chain {index}"), Ink::Colour(index), Stroke::Thin, thinned).framed().unlisted()
    };
    let traces = series[traced as usize].thinned.iter().take(CHAINS_SHOWN).enumerate().map(trace).collect();
    let lags = (6.0 * summary.slowest_degree_tau()).max(8.0 * width as f64) as usize;
    let mut decays = vec![Series::line("zero", Ink::Grey, Stroke::Thin, [(0.0, 0.0), (lags as f64, 0.0)]).unlisted()];
    for (index, observable) in SHOWN.into_iter().enumerate().filter(|(_, observable)| varies(observable)) {
        let mean = summary.reading(observable).map_or(0.0, |reading| reading.mean);
        let rho = apart(0)
            .zip(autocorrelation(&series[observable as usize].thinned, mean, lags / width))
            .step_by((lags / width).div_ceil(LAG_POINTS));
        decays.push(Series::line(observable.name(), Ink::Colour(index), Stroke::Solid, rho).framed());
    }
    let axes = |x, y| [Axis::new(Scale::FromZero, x, ""), Axis::new(Scale::Linear, y, "")];
    page.side_by_side("pair", |page| {
        page.inline(&Figure::new("", "Trace, one colour a chain", axes("measured sweep", traced.name()), traces, ""))?;
        page.inline(&Figure::new("", "Autocorrelation", axes("lag in sweeps", "ρ"), decays, ""))
    })
}
