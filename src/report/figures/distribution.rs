//! Degree distributions as N grows: the paper's Figs. 1, 3 and 4, and the same for any other weights.

use super::{graphs, key, series_label, size_label, spread};
use crate::analysis::{DegreeBlocks, Evidence, SizeSeries, Summary};
use crate::error::Result;
use crate::model::{Ensemble, Model};
use crate::report::axis::{Axis, Scale};
use crate::report::figure::{Figure, Ink, Series, Stroke};
use crate::stats::Measured;

/// The paper's figure numbers, with their weights and sizes.
const PAPER: [(u8, &str, &[usize]); 3] = [
    (1, "uniform:1-10", &[100, 1000]),
    (3, "scale-free:2.1", &[1 << 14, 1 << 16, 1 << 18]),
    (4, "scale-free:3", &[1 << 14, 1 << 16, 1 << 18]),
];
const MOST_OTHERS: usize = 24;

fn in_paper(series: &SizeSeries) -> Option<(u8, &'static [usize])> {
    let model = series.model();
    let known = PAPER.iter().find(|figure| figure.1 == model.weights().to_string())?;
    (model.ensemble() == Ensemble::Simple && series.is_balanced()).then_some((known.0, known.2))
}

pub(in crate::report) fn of_the_paper(evidence: &Evidence, number: u8) -> Result<Option<Figure>> {
    let Some((series, sizes)) =
        evidence.series.iter().find_map(|series| Some((series, in_paper(series).filter(|found| found.0 == number)?.1)))
    else {
        return Ok(None);
    };
    let title = format!("Fig. {number}: the degree distribution, {}", series_label(series));
    let remark = if number == 1 {
        "The paper expects a finite support to reach its weights quickly."
    } else {
        "The paper expects a slow approach to the weights, with a cut-off that moves out as N grows."
    };
    figure(evidence, series, sizes, format!("fig{number}_degree_distribution"), title, remark)
}

pub(in crate::report) fn others(evidence: &Evidence) -> Result<Vec<Figure>> {
    let chosen = evidence
        .series
        .iter()
        .filter(|series| !evidence.is_reproduction || in_paper(series).is_none())
        .take(MOST_OTHERS);
    let drawn = (1..).zip(chosen).map(|(number, series)| {
        let title = format!("Degrees of {}, {}", graphs(series.model().ensemble()), series_label(series));
        figure(evidence, series, &[], format!("degree_distribution_{number}"), title, "")
    });
    drawn.filter_map(Result::transpose).collect()
}

/// The `preferred` sizes and the largest if the series has them all, or else a few spread over its range.
fn figure(
    evidence: &Evidence,
    series: &SizeSeries,
    preferred: &[usize],
    name: String,
    title: String,
    remark: &str,
) -> Result<Option<Figure>> {
    let runs: Vec<&Summary> = series.best_runs().collect();
    let nodes = |summary: &Summary| summary.run.model().nodes();
    let has_preferred =
        !preferred.is_empty() && preferred.iter().all(|&size| runs.iter().any(|summary| nodes(summary) == size));
    let is_preferred =
        |summary: &&Summary| preferred.contains(&nodes(summary)) || nodes(summary) == series.model().nodes();
    let runs = if has_preferred { runs.iter().copied().filter(is_preferred).collect() } else { spread(&runs, 3) };
    let mut drawn = Vec::new();
    for (index, summary) in runs.iter().enumerate() {
        let label = size_label(nodes(summary));
        drawn.push(Series::points(&label, index, measured(evidence, summary)?).nested(index, runs.len()));
        drawn.extend(theory_line(summary, &label, index));
    }
    let has_theory = drawn.len() > runs.len();
    let top = drawn
        .iter()
        .filter(|series| series.frames)
        .flat_map(|series| &series.points)
        .map(|point| point.0)
        .fold(0.0, f64::max);
    let is_wide = top > 40.0 || series.model().weights().beta().is_some();
    let weights = weights_line(series.model(), top, is_wide);
    let line = if series.model().weights().table().is_some() { "circles are" } else { "dotted line is" };
    drawn.extend(has_theory.then(|| key("theory", Stroke::Solid)));
    drawn.extend(weights);
    let theory = if has_theory { ", and solid lines are the theory" } else { "" };
    let binned = if top > 40.0 { ", averaged over bins that widen with n" } else { "" };
    let caption =
        format!("The share of the nodes that have degree n{binned}. The {line} the weights pₙ{theory}. {remark}");
    Ok(Figure::new(name, title, axes(is_wide), drawn, caption).if_any())
}

/// The theory's P_n for a run, where it has one and the weights have no gaps.
pub(super) fn theory_line(summary: &Summary, label: &str, colour: usize) -> Option<Series> {
    let (model, theory) =
        (summary.run.model(), summary.theory().filter(|_| summary.run.model().support().gapped.is_none())?);
    let last = theory.last_degree().min(model.support().max.into());
    let degrees = std::iter::successors(Some(model.support().min.into()), |&n: &u64| {
        (n < last).then(|| (n + 1 + n / 64).min(last))
    });
    let line = degrees.map(|n| (n as f64, theory.probability(n)));
    Some(Series::line(format!("{label}: theory"), Ink::Colour(colour), Stroke::Solid, line).unlisted())
}

pub(super) fn axes(logarithmic: bool) -> [Axis; 2] {
    let scale = if logarithmic { Scale::Log } else { Scale::Linear };
    [Axis::new(scale, "degree, n", "degree"), Axis::new(scale, "Pₙ", "probability")]
}

/// A run's P_n. A bin seen too seldom to be worth twice its error is left out.
pub(super) fn measured(evidence: &Evidence, summary: &Summary) -> Result<Vec<(f64, Measured)>> {
    let bins = DegreeBlocks::load(evidence.store, summary)?.distribution(summary.run.model().support().max)?;
    let known = bins
        .into_iter()
        .filter(|bin| bin.probability.error.is_nan() || bin.probability.value >= 2.0 * bin.probability.error);
    Ok(known.map(|bin| ((f64::from(bin.from) * f64::from(bin.to)).sqrt(), bin.probability)).collect())
}

/// Degrees up to a little past `top`, closely enough for a smooth line.
fn degrees_to(model: &Model, top: f64) -> impl Iterator<Item = u32> {
    let (min, max) = model.weights().range();
    let last = max.unwrap_or(u32::MAX).min((top * 1.5) as u32);
    std::iter::successors(Some(min), move |&n| (n < last).then(|| (n + 1 + n / 16).min(last)))
}

/// The normalised weights, if they can be normalised.
pub(super) fn weights_line(model: &Model, top: f64, clipped: bool) -> Option<Series> {
    let (weights, ln_norm) = (model.weights(), model.weights().ln_norm()?);
    let point = |n: u32| (f64::from(n), (weights.ln_weight(n) - ln_norm).exp());
    let line = |points: Vec<(f64, f64)>| Series::line("weights pₙ", Ink::Black, Stroke::Dotted, points);
    let series = match weights.table() {
        Some(rows) => Series {
            mark: crate::report::figure::Mark::Points { shape: 0, filled: false },
            ..line(spread(rows, 200).iter().map(|row| point(row.0)).collect())
        },
        None => line(degrees_to(model, if clipped { top } else { top / 1.5 + 0.5 }).map(point).collect()),
    };
    Some(if clipped { series } else { series.framed() })
}
