//! The maximum-likelihood estimators of the suppression constant c. See "`fit suppression`" in `docs/errors.md`.
//!
//! A likelihood gives each estimate, and nothing more: its nodes are not independent. The error is the sandwich estimate
//! over blocks of sweeps: the scatter of their scores, over the likelihood's curvature. That is the jackknife to first order.

pub(super) mod clean_share;
pub(super) mod ratio;
pub(super) mod weights;

use crate::stats::Measured;

const LEAST_BLOCKS: usize = 4;
/// A bin joins the χ² and the figure if the fit expects this many nodes of the rarer kind in it.
const LEAST_EXPECTED: f64 = 30.0;

/// The measured factor in a bin of degrees.
#[derive(Debug, Clone, Copy)]
pub(crate) struct FactorBin {
    /// n(n − 1)/2N or n²/2N: where the fitted curve has its mean over the bin.
    pub x: f64,
    /// Its least degree.
    pub first: u32,
    /// For the ratio and the weights, with A exp(b n) divided out.
    pub factor: Measured,
}

pub(super) struct FittedC {
    pub c: Measured,
    pub bins: Vec<FactorBin>,
}

/// The error says why there is no fit, as a clause.
pub(super) type Fitted = Result<FittedC, &'static str>;

/// The bin of a degree: about twelve of them span the fall of the factor to 1/e².
fn bin_of(degree: u32, c: f64, nodes: f64) -> u32 {
    const BINS: f64 = 12.0;
    /// A fit may give a c near 0 or below.
    const LEAST_C: f64 = 0.1;
    let span = (4.0 * nodes / c.abs().max(LEAST_C)).sqrt();
    degree / (span / BINS).ceil() as u32
}
