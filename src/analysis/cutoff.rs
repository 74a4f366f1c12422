//! The exponent γ of ⟨n_max⟩ ∝ N^γ, and that of ⟨n²⟩.

use super::power_law::LEAST_SIZES;
use super::{Fits, PowerLaw, SizeSeries};
use crate::error::Result;
use crate::named::named_enum;
use crate::observable::Observable;
use crate::stats::{Measured, chi2_tail};
use crate::table::{Table, cells};
use crate::theory::Limits;

/// A χ² less likely than this rejects the pure power law.
const REJECTING: f64 = 0.01;

named_enum! {
    /// A mean whose growth with N can be fitted.
    Growing, "observables to fit" {
        /// The largest degree
        MaxDegree = "max_degree",
        /// The mean of the squared degree, which has no logarithmic factor for β < 3
        SecondMoment = "second_moment",
    }
}

impl Growing {
    pub(crate) fn observable(self) -> Observable {
        if self == Self::MaxDegree { Observable::MaxDegree } else { Observable::SecondMoment }
    }
}

/// The power law through one series.
#[derive(Debug, Clone)]
pub(crate) struct Cutoff<'a> {
    pub series: SizeSeries<'a>,
    pub growing: Growing,
    pub points: Vec<(usize, Measured)>,
    pub law: PowerLaw,
}

impl<'a> Cutoff<'a> {
    /// Fits every series that has enough sizes.
    pub fn fit_all(all: impl IntoIterator<Item = SizeSeries<'a>>, growing: Growing) -> Result<Fits<Self>> {
        let mut found = Fits { fits: Vec::new(), skipped: Vec::new() };
        for series in all {
            let (name, sizes) = (series.name(), series.by_size().count());
            let points = if sizes < LEAST_SIZES { Vec::new() } else { series.means(growing.observable())? };
            if sizes < LEAST_SIZES {
                found.skipped.push(format!(
                    "{name}: too few sizes, {sizes} of the {LEAST_SIZES} that a fit needs; add more to --nodes"
                ));
            } else if points.len() < LEAST_SIZES {
                found.skipped.push(format!("{name}: {growing} is constant or has no error at too many sizes to fit"));
            } else {
                found.fits.push(Self { law: series.power_law(growing.observable())?, growing, points, series });
            }
        }
        Ok(found)
    }

    /// The paper's exponent. For ⟨n²⟩ it is the one that the paper's cut-off implies.
    pub fn predicted(&self) -> Option<f64> {
        let power = if self.growing == Growing::MaxDegree { 1.0 } else { (3.0 - self.series.beta()?).max(0.0) };
        Some(self.series.predicted()? * power)
    }

    /// The theory's exponent at infinite N.
    pub fn limit(&self) -> Option<f64> {
        let limits = Limits::of(self.series.model())?;
        Some(if self.growing == Growing::MaxDegree { limits.max_degree } else { limits.second_moment })
    }

    pub fn warning(&self) -> Option<String> {
        (chi2_tail(self.law.chi2, self.law.freedom) < REJECTING).then(|| {
            format!(
                "{}: a pure power law does not fit {} (χ²/dof = {:.1}), so its exponent is only a mean slope, to be quoted with total_error as {}; see `fit cutoff --slopes`, and narrow the range with --min-nodes",
                self.series.name(), self.growing, self.law.chi2_dof(), self.law.quoted()
            )
        })
    }
}

pub(crate) fn cutoff_table(fits: &[Cutoff]) -> Table {
    let rows = fits.iter().map(|fit| {
        let (model, law) = (fit.series.model(), &fit.law);
        let (first, last) = (law.slopes[0], law.slopes[law.slopes.len() - 1]);
        cells![
            model.ensemble().to_string(),
            model.weights().to_string(),
            law.exponent.value,
            law.exponent.error,
            fit.predicted(),
            law.chi2_dof(),
            fit.points.len(),
            first.from,
            last.to,
            model.mean_degree(),
            first.slope.value,
            last.slope.value,
            law.total_error,
            law.theory,
            fit.limit(),
            fit.growing.name()
        ]
    });
    Table::new(
        "ensemble weights gamma error predicted chi2_dof sizes min_nodes max_nodes mean_degree first_slope last_slope total_error theory limit observable",
        rows,
    )
}

pub(crate) fn slope_table(fits: &[Cutoff]) -> Table {
    let rows = fits.iter().flat_map(|fit| {
        let model = fit.series.model();
        fit.law.slopes.iter().map(move |local| {
            cells![
                model.ensemble().to_string(),
                model.weights().to_string(),
                local.from,
                local.to,
                local.slope.value,
                local.slope.error,
                fit.predicted(),
                local.theory,
                fit.limit()
            ]
        })
    });
    Table::new("ensemble weights from_nodes to_nodes slope error predicted theory limit", rows)
}
