//! The exponent γ of ⟨n_max⟩ ∝ N^γ.

use super::{Fits, SizeSeries};
use crate::Ensemble;
use crate::error::Result;
use crate::observable::Observable;
use crate::stats::{Line, Measured, chi2_tail};
use crate::table::{Table, cells};

/// Two sizes always lie on a power law, so a fit needs three.
pub(super) const LEAST_SIZES: usize = 3;
/// A χ² less likely than this rejects the pure power law.
const REJECTING: f64 = 0.01;

/// The power law through one series.
#[derive(Debug, Clone)]
pub(crate) struct Cutoff<'a> {
    pub series: SizeSeries<'a>,
    pub points: Vec<(usize, Measured)>,
    pub line: Line,
}

/// The slope between two neighbouring sizes.
#[derive(Debug, Clone, Copy)]
pub(crate) struct LocalSlope {
    pub from: usize,
    pub to: usize,
    pub slope: Measured,
}

/// The paper's γ at large N.
pub(crate) fn predicted(ensemble: Ensemble, beta: f64) -> f64 {
    if ensemble == Ensemble::Simple { (beta - 1.0).recip().min(0.5) } else { (beta - 1.0).recip() }
}

/// The power law through positive values at two or more sizes.
pub(super) fn line_through(points: &[(usize, Measured)]) -> Line {
    Line::through(&points.iter().map(|(nodes, mean)| ((*nodes as f64).ln(), mean.ln())).collect::<Vec<_>>())
}

impl<'a> Cutoff<'a> {
    /// Fits every series that has enough sizes.
    pub fn fit_all(all: impl IntoIterator<Item = SizeSeries<'a>>) -> Result<Fits<Self>> {
        let mut found = Fits { fits: Vec::new(), skipped: Vec::new() };
        for series in all {
            let sizes = series.by_size().count();
            let points = if sizes < LEAST_SIZES { Vec::new() } else { series.means(Observable::MaxDegree)? };
            if sizes < LEAST_SIZES {
                found.skipped.push(format!(
                    "{}: too few sizes, {sizes} of the {LEAST_SIZES} that a fit needs; add more to --nodes",
                    series.name()
                ));
            } else if points.len() < LEAST_SIZES {
                found.skipped.push(format!(
                    "{}: the largest degree is constant or has no error at too many sizes to fit",
                    series.name()
                ));
            } else {
                found.fits.push(Self { line: line_through(&points), points, series });
            }
        }
        Ok(found)
    }

    pub fn slopes(&self) -> Vec<LocalSlope> {
        self.points
            .windows(2)
            .map(|pair| LocalSlope { from: pair[0].0, to: pair[1].0, slope: line_through(pair).slope })
            .collect()
    }

    pub fn chi2_dof(&self) -> f64 {
        self.line.chi2 / self.line.freedom as f64
    }

    pub fn warning(&self) -> Option<String> {
        (chi2_tail(self.line.chi2, self.line.freedom) < REJECTING).then(|| {
            format!(
                "{}: a pure power law does not fit (χ²/dof = {:.1}), so γ is only a mean slope; see `fit cutoff --slopes`, and narrow the range with --min-nodes",
                self.series.name(), self.chi2_dof()
            )
        })
    }
}

pub(crate) fn cutoff_table(fits: &[Cutoff]) -> Table {
    let rows = fits.iter().map(|fit| {
        let (model, gamma, slopes) = (fit.series.model(), fit.line.slope, fit.slopes());
        let last = slopes[slopes.len() - 1];
        cells![
            model.ensemble().to_string(),
            model.weights().to_string(),
            gamma.value,
            gamma.error,
            fit.series.predicted(),
            fit.chi2_dof(),
            fit.points.len(),
            fit.points[0].0,
            last.to,
            model.mean_degree(),
            slopes[0].slope.value,
            last.slope.value
        ]
    });
    Table::new(
        "ensemble weights gamma error predicted chi2_dof sizes min_nodes max_nodes mean_degree first_slope last_slope",
        rows,
    )
}

pub(crate) fn slope_table(fits: &[Cutoff]) -> Table {
    let rows = fits.iter().flat_map(|fit| {
        let model = fit.series.model();
        fit.slopes().into_iter().map(move |local| {
            cells![
                model.ensemble().to_string(),
                model.weights().to_string(),
                local.from,
                local.to,
                local.slope.value,
                local.slope.error,
                fit.series.predicted()
            ]
        })
    });
    Table::new("ensemble weights from_nodes to_nodes slope error predicted", rows)
}
