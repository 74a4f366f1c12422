//! The exponent γ of ⟨n_max⟩ ∝ N^γ, and that of ⟨n²⟩: a [`PowerLaw`] through each series of runs. See "`fit cutoff`"
//! in `docs/errors.md`.

use super::power_law::LEAST_SIZES;
use super::{Fits, PowerLaw, SizeSeries};
use crate::error::Result;
use crate::named::named_enum;
use crate::observable::Observable;
use crate::stats::{Measured, chi2_tail};
use crate::table::Table;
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
            let name = series.name();
            let sizes = series.by_size().count();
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
    Table::over(fits)
        .column("ensemble", |fit| fit.series.model().ensemble().name())
        .column("weights", |fit| fit.series.model().weights().to_string())
        .column("gamma", |fit| fit.law.exponent.value)
        .column("error", |fit| fit.law.exponent.error)
        .column("predicted", |fit| fit.predicted())
        .column("chi2_dof", |fit| fit.law.chi2_dof())
        .column("sizes", |fit| fit.points.len())
        .column("min_nodes", |fit| fit.law.slopes.first().map(|first| first.from))
        .column("max_nodes", |fit| fit.law.slopes.last().map(|last| last.to))
        .column("mean_degree", |fit| fit.series.model().mean_degree())
        .column("first_slope", |fit| fit.law.slopes.first().map(|first| first.slope.value))
        .column("last_slope", |fit| fit.law.slopes.last().map(|last| last.slope.value))
        .column("total_error", |fit| fit.law.total_error)
        .column("theory", |fit| fit.law.theory)
        .column("limit", |fit| fit.limit())
        .column("observable", |fit| fit.growing.name())
        .finish()
}

pub(crate) fn slope_table(fits: &[Cutoff]) -> Table {
    let slopes = fits.iter().flat_map(|fit| fit.law.slopes.iter().map(move |local| (fit, local)));
    Table::over(slopes)
        .column("ensemble", |(fit, _)| fit.series.model().ensemble().name())
        .column("weights", |(fit, _)| fit.series.model().weights().to_string())
        .column("from_nodes", |(_, local)| local.from)
        .column("to_nodes", |(_, local)| local.to)
        .column("slope", |(_, local)| local.slope.value)
        .column("error", |(_, local)| local.slope.error)
        .column("predicted", |(fit, _)| fit.predicted())
        .column("theory", |(_, local)| local.theory)
        .column("limit", |(fit, _)| fit.limit())
        .finish()
}
