//! From stored rows to means, errors, warnings and fits.

mod claims;
mod correlations;
mod cutoff;
mod degrees;
mod derived;
mod diagnostics;
mod estimators;
mod evidence;
mod finding;
mod frames;
mod measurement;
mod power_law;
mod series;
mod summary;
mod suppression;
mod verdict;

pub(crate) use claims::{Quantity, Rank};
pub(crate) use correlations::{CorrelationBin, DegreeCorrelations};
pub use cutoff::Growing;
pub(crate) use cutoff::{Cutoff, cutoff_table, slope_table};
pub(crate) use degrees::DegreeBlocks;
pub(crate) use derived::derived_reading;
pub(crate) use diagnostics::Scope;
pub(crate) use evidence::Evidence;
pub(crate) use frames::start_polars;
pub(crate) use measurement::measurement_table;
pub(crate) use power_law::PowerLaw;
pub(crate) use series::{SizeSeries, predicted, series_of};
pub(crate) use summary::{Summary, runs_table, summary_table};
pub(crate) use suppression::Estimator;
pub(crate) use suppression::{Suppression, are_twins, fit_suppression, suppression_table};
pub(crate) use verdict::{Outcome, VERDICT_RULE, Verdict, follows_theory, verdict_table, verdicts};

/// A fit's results, and in words what it had to leave out.
pub(crate) struct Fits<T> {
    pub fits: Vec<T>,
    pub skipped: Vec<String>,
}
