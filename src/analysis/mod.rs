//! From stored rows to means, errors, warnings and fits.

mod claims;
mod cutoff;
mod degrees;
mod diagnostics;
mod estimators;
mod evidence;
mod series;
mod summary;
mod suppression;
mod verdict;

pub(crate) use claims::{Quantity, VERDICT_RULE};
pub(crate) use cutoff::{Cutoff, cutoff_table, predicted, slope_table};
pub(crate) use degrees::DegreeBlocks;
pub(crate) use diagnostics::Scope;
pub(crate) use evidence::Evidence;
pub(crate) use series::{SizeSeries, is_balanced, series_of};
pub(crate) use summary::{Summary, runs_table, summary_table};
pub(crate) use suppression::{Estimator, Suppression, fit_suppression, suppression_table};
pub(crate) use verdict::{Verdict, verdict_table, verdicts};

/// A fit's results, and in words what it had to leave out.
pub(crate) struct Fits<T> {
    pub fits: Vec<T>,
    pub skipped: Vec<String>,
}
