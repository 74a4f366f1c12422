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

/// The allowed degrees up to `top`, rising.
pub(super) fn bins(setting: &Setting, top: f64) -> Vec<Bin> {
    let (weights, mean) = (&setting.weights, setting.mean_degree());
    let (min, max) = weights.range();
    let last_from = |first: f64| {
        let feature = ((first - mean).abs() + mean.sqrt()).min(max.map_or(f64::INFINITY, |max| f64::from(max) - first));
        (first + (WIDTH * first).min(WIDTH_NEAR_FEATURES * feature).floor()).min(top)
    };
    let mut bins = Vec::new();
    if let Some(rows) = weights.table() {
        let mut rest = &rows[..rows.partition_point(|row| f64::from(row.0) <= top)];
        while let Some(&(first, _)) = rest.first() {
            let last = if rows.len() <= FEW_ROWS { first.into() } else { last_from(first.into()) };
            let inside;
            (inside, rest) = rest.split_at(rest.partition_point(|row| f64::from(row.0) <= last));
            let ln_weight = ln_sum(inside.iter().map(|row| row.1.ln()));
            let degree = inside.iter().map(|row| f64::from(row.0) * (row.1.ln() - ln_weight).exp()).sum();
            bins.push(Bin { first: first.into(), last: inside[inside.len() - 1].0.into(), degree, ln_weight });
        }
        return bins;
    }
    let mut first = f64::from(min);
    while first <= top {
        let last = last_from(first);
        let degree = first.midpoint(last);
        bins.push(Bin { first, last, degree, ln_weight: weights.ln_weight_at(degree) + (last - first + 1.0).ln() });
        first = last + 1.0;
    }
    bins
}

/// The mean degree for the bins to aim at. Near the weights' own mean, their error in that mean would act as a
/// surplus of links, and condense a large graph; so it is added to the aim.
pub(super) fn mean_to_aim_at(setting: &Setting, bins: &[Bin]) -> f64 {
    const NEAR: f64 = 0.01;
    let (weights, mean) = (&setting.weights, setting.mean_degree());
    let binning_error = || {
        let surplus = setting.surplus().filter(|surplus| surplus.abs() < NEAR * setting.ends)?;
        let ln_norm = weights.ln_norm()?;
        let (tail_share, tail_ends) = weights.tail_from(bins.last()?.last + 1.0)?;
        let binned: f64 = bins.iter().map(|bin| (bin.ln_weight - ln_norm).exp() * (bin.degree - mean)).sum();
        Some(binned + tail_ends - mean * tail_share + surplus / setting.nodes)
    };
    mean + binning_error().unwrap_or(0.0)
}
