//! The degrees in bins, so that sums over 10⁹ of them take a thousand terms.

use super::Setting;
use crate::model::ln_sum;

/// A bin's width over its distance from 0, and near the mean degree or the weights' end over its distance from those.
const WIDTH: f64 = 0.01;
const WIDTH_NEAR_FEATURES: f64 = 0.03;
/// A table with no more rows than this is not binned.
const FEW_ROWS: usize = 1000;

/// The degrees `first..=last`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Bin {
    pub first: f64,
    pub last: f64,
    /// Their mean.
    pub degree: f64,
    /// ln of the sum of their weights.
    pub ln_weight: f64,
}

impl Bin {
    /// The number of degrees that it spans.
    pub fn width(&self) -> f64 {
        self.last - self.first + 1.0
    }
}

/// The allowed degrees up to `top`, rising.
pub(super) fn bins(setting: &Setting, top: f64) -> Vec<Bin> {
    match setting.weights.table() {
        Some(rows) => bins_of_table(setting, rows, top),
        None => bins_of_formula(setting, top),
    }
}

/// The last degree of a bin that begins at `first`. P_n changes fastest near the mean and near the weights' end, so
/// the bins are narrow there.
fn last_of_bin(setting: &Setting, first: f64, top: f64) -> f64 {
    let mean = setting.mean_degree();
    let from_the_mean = (first - mean).abs() + mean.sqrt();
    let from_the_end = setting.weights.max_degree().map_or(f64::INFINITY, |max| f64::from(max) - first);
    let more_degrees = (WIDTH * first).min(WIDTH_NEAR_FEATURES * from_the_mean.min(from_the_end));
    (first + more_degrees.floor()).min(top)
}

/// A formula is smooth, so its value at a bin's middle stands for the bin.
fn bins_of_formula(setting: &Setting, top: f64) -> Vec<Bin> {
    let (least, _) = setting.weights.range();
    let mut bins = Vec::new();
    let mut first = f64::from(least);
    while first <= top {
        let last = last_of_bin(setting, first, top);
        let degree = first.midpoint(last);
        let ln_weight = setting.weights.ln_weight_at(degree) + (last - first + 1.0).ln();
        bins.push(Bin { first, last, degree, ln_weight });
        first = last + 1.0;
    }
    bins
}

/// A table may be rough, so its weights are summed.
fn bins_of_table(setting: &Setting, rows: &[(u32, f64)], top: f64) -> Vec<Bin> {
    let up_to = |rows: &[(u32, f64)], last: f64| rows.partition_point(|&(n, _)| f64::from(n) <= last);
    let mut bins = Vec::new();
    let mut rest = &rows[..up_to(rows, top)];
    while let Some(&(first, _)) = rest.first() {
        let first = f64::from(first);
        let end = if rows.len() <= FEW_ROWS { first } else { last_of_bin(setting, first, top) };
        let (inside, beyond) = rest.split_at(up_to(rest, end));
        let ln_weight = ln_sum(inside.iter().map(|(_, p)| p.ln()));
        let degree = inside.iter().map(|&(n, p)| f64::from(n) * (p.ln() - ln_weight).exp()).sum();
        let (last, _) = inside[inside.len() - 1];
        bins.push(Bin { first, last: last.into(), degree, ln_weight });
        rest = beyond;
    }
    bins
}

/// The mean degree for the bins to aim at. Near the weights' own mean, their error in that mean would act as a
/// surplus of links, and condense a large graph; so it is added to the aim.
pub(super) fn mean_to_aim_at(setting: &Setting, bins: &[Bin]) -> f64 {
    /// The relative surplus of links up to which the mean counts as the weights' own.
    const NEAR: f64 = 0.01;
    let weights = &setting.weights;
    let mean = setting.mean_degree();
    let binning_error = || {
        let surplus = setting.surplus().filter(|surplus| surplus.abs() < NEAR * setting.ends)?;
        let ln_norm = weights.ln_norm()?;
        let (tail_share, tail_ends) = weights.tail_from(bins.last()?.last + 1.0)?;
        // Σ p_n (n − 2L/N) is −surplus/N exactly. The bins and the tail beyond them miss that by the error.
        let binned: f64 = bins.iter().map(|bin| (bin.ln_weight - ln_norm).exp() * (bin.degree - mean)).sum();
        Some(binned + tail_ends - mean * tail_share + surplus / setting.nodes)
    };
    mean + binning_error().unwrap_or(0.0)
}
