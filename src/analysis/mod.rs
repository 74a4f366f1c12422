//! From stored rows to means, errors, warnings and fits.

mod claims;
mod correlations;
mod curves;
mod degrees;
mod derived;
mod diagnostics;
mod estimators;
mod evidence;
mod finding;
mod frames;
mod measurement;
mod scaling;
mod scan;
mod series;
mod summary;
mod suppression;
mod trend;
mod verdict;

pub(crate) use claims::{Quantity, Rank};
pub(crate) use correlations::{CorrelationBin, DegreeCorrelations};
pub(crate) use curves::{Curve, Wanted, curve_slope_table, curve_table};
pub(crate) use degrees::DegreeBlocks;
pub(crate) use derived::derived_reading;
pub(crate) use diagnostics::Scope;
pub(crate) use evidence::Evidence;
pub(crate) use frames::start_polars;
pub(crate) use measurement::measurement_table;
pub use scaling::Growing;
pub(crate) use scaling::{Scaling, scaling_table, slope_table};
pub(crate) use scan::{Place, Varied};
pub(crate) use series::{SizeSeries, predicted, series_of};
pub(crate) use summary::{Summary, runs_table, summary_table};
pub(crate) use suppression::Estimator;
pub(crate) use suppression::{Suppression, are_twins, fit_suppression, suppression_table};
pub use trend::Form;
pub(crate) use trend::Trend;
pub(crate) use verdict::{Outcome, VERDICT_RULE, Verdict, follows_theory, verdict_table, verdicts};

/// A fit's results, and in words what it had to leave out.
pub(crate) struct Fits<T> {
    pub fits: Vec<T>,
    pub skipped: Vec<String>,
}
