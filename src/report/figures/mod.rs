//! One file per figure of the report on runs, and the labels that they share.

pub(super) mod condensation;
pub(super) mod cutoff;
pub(super) mod distribution;
pub(super) mod exponents;
pub(super) mod giant;
pub(super) mod picture;
pub(super) mod suppression;
pub(super) mod tau;

use super::axis::raised;
use crate::analysis::SizeSeries;
use crate::stats::Measured;
use crate::{Ensemble, Weights};

/// `N = 2¹⁴`, or `N = 1000`.
fn size_label(nodes: usize) -> String {
    if nodes >= 256 && nodes.is_power_of_two() {
        format!("N = 2{}", raised(nodes.ilog2() as i32))
    } else {
        format!("N = {nodes}")
    }
}

/// `β = 3` for the paper's weights, and otherwise their specification.
fn weights_label(weights: &Weights) -> String {
    let spec = weights.to_string();
    spec.strip_prefix("scale-free:").map_or(spec.clone(), |beta| format!("β = {beta}"))
}

fn series_label(series: &SizeSeries) -> String {
    weights_label(series.model().weights()) + &series.density_suffix()
}

fn graphs(ensemble: Ensemble) -> &'static str {
    match ensemble {
        Ensemble::Simple => "simple graphs",
        Ensemble::Multi => "multigraphs",
        Ensemble::Tree => "trees",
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

/// The series of an ensemble that have more than one size and a tail, the paper's two exponents first so that
/// they keep their colours from figure to figure.
fn over_sizes<'e, 'a>(all: &'e [SizeSeries<'a>], ensemble: Ensemble) -> Vec<&'e SizeSeries<'a>> {
    let mut chosen: Vec<_> =
        all.iter().filter(|series| series.model().ensemble() == ensemble && series.by_size().count() > 1).collect();
    let has_tail = |series: &&SizeSeries| series.model().weights().range().1.is_none();
    if chosen.iter().any(has_tail) {
        chosen.retain(has_tail);
    }
    chosen.sort_by_key(|series| colour_rank(series));
    chosen
}

fn colour_rank(series: &SizeSeries) -> usize {
    [2.1, 3.0, 4.0].iter().position(|&beta| series.beta() == Some(beta)).unwrap_or(3)
}
