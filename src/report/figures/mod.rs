//! One file per figure of the report on runs, and the labels that they share.

pub(super) mod collapse;
pub(super) mod condensation;
pub(super) mod correlations;
pub(super) mod cutoff;
pub(super) mod distribution;
pub(super) mod exponents;
pub(super) mod giant;
pub(super) mod picture;
pub(super) mod scan;
pub(super) mod slopes;
pub(super) mod suppression;
pub(super) mod tau;

use super::axis::raised;
use super::figure::{Ink, Series, Stroke};
use crate::analysis::{SizeSeries, Summary};
use crate::model::{Ensemble, Weights};
use crate::stats::Measured;

/// `N = 2¹⁴`, or `N = 1000`.
pub(super) fn size_label(nodes: usize) -> String {
    if nodes >= 256 && nodes.is_power_of_two() {
        format!("N = 2{}", raised(nodes.ilog2() as i32))
    } else {
        format!("N = {nodes}")
    }
}

/// `β = 3` for the paper's weights, and otherwise their specification.
pub(super) fn weights_label(weights: &Weights) -> String {
    let spec = weights.to_string();
    spec.strip_prefix("scale-free:").map_or(spec.clone(), |beta| format!("β = {beta}"))
}

pub(super) fn series_label(series: &SizeSeries) -> String {
    weights_label(series.model().weights()) + &series.density_suffix()
}

pub(super) fn graphs(ensemble: Ensemble) -> &'static str {
    match ensemble {
        Ensemble::Simple => "simple graphs",
        Ensemble::Multi => "multigraphs",
        Ensemble::Tree => "trees",
        Ensemble::Quenched => "quenched graphs",
    }
}

fn against_size(points: &[(usize, Measured)]) -> impl Iterator<Item = (f64, Measured)> {
    points.iter().map(|&(nodes, value)| (nodes as f64, value))
}

/// `most` of the items: the first, the last, and others spread evenly between.
fn spread<T: Clone>(items: &[T], most: usize) -> Vec<T> {
    if items.len() <= most {
        items.to_vec()
    } else {
        (0..most).map(|at| items[(at * (items.len() - 1)).div_ceil(most - 1)].clone()).collect()
    }
}

/// The series of an ensemble that have more than one size and a tail, in order of β, each with its colour.
fn over_sizes<'e, 'a>(all: &'e [SizeSeries<'a>], ensemble: Ensemble) -> Vec<(usize, &'e SizeSeries<'a>)> {
    let mut chosen: Vec<_> =
        all.iter().filter(|series| series.model().ensemble() == ensemble && series.by_size().count() > 1).collect();
    let has_tail = |series: &&SizeSeries| series.model().weights().beta().is_some();
    if chosen.iter().any(has_tail) {
        chosen.retain(has_tail);
    }
    coloured(chosen)
}

/// The presets' exponents keep their colours from figure to figure.
fn coloured<'e, 'a>(chosen: Vec<&'e SizeSeries<'a>>) -> Vec<(usize, &'e SizeSeries<'a>)> {
    const USUAL: [&str; 4] = ["β = 2.1", "β = 3", "β = 4", "β = 2.5"];
    let usual = |series: &SizeSeries| USUAL.iter().position(|label| *label == series_label(series));
    let mut free = (0..).filter(|&colour| chosen.iter().all(|series| usual(series) != Some(colour)));
    chosen.iter().map(|&series| (usual(series).or_else(|| free.next()).unwrap_or(0), series)).collect()
}

/// The theory of a series at each of its sizes that has one.
fn theory_over_sizes(series: &SizeSeries, value: impl Fn(&Summary) -> Option<f64>) -> Vec<(f64, f64)> {
    series.best_runs().filter_map(|summary| Some((summary.run.model().nodes() as f64, value(summary)?))).collect()
}

/// An entry of the legend that stands for lines of several colours.
fn key(label: &str, stroke: Stroke) -> Series {
    Series::line(label, Ink::Black, stroke, [])
}
