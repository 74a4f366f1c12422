//! From stored rows to means, errors, warnings and fits.

#[cfg(feature = "report")]
mod claims;
mod cutoff;
mod degrees;
mod diagnostics;
mod estimators;
#[cfg(feature = "report")]
mod evidence;
#[cfg(feature = "report")]
mod finding;
mod frames;
mod measurement;
mod power_law;
mod series;
mod summary;
mod suppression;
#[cfg(feature = "report")]
mod verdict;

pub use cutoff::Growing;
pub(crate) use cutoff::{Cutoff, cutoff_table, predicted, slope_table};
pub(crate) use degrees::DegreeBlocks;
pub(crate) use diagnostics::Scope;
pub(crate) use frames::start_polars;
pub(crate) use measurement::measurement_table;
pub(crate) use power_law::PowerLaw;
pub(crate) use series::{SizeSeries, series_of};
pub(crate) use summary::{Summary, runs_table, summary_table};
pub(crate) use suppression::{Suppression, are_twins, fit_suppression, suppression_table};
#[cfg(feature = "report")]
pub(crate) use {
    claims::{Quantity, Rank},
    evidence::Evidence,
    suppression::Estimator,
    verdict::{Outcome, VERDICT_RULE, Verdict, follows_theory, verdict_table, verdicts},
};

/// A fit's results, and in words what it had to leave out.
pub(crate) struct Fits<T> {
    pub fits: Vec<T>,
    pub skipped: Vec<String>,
}
