//! All that is reported of one observable of a run.

use super::{Trace, r_hat};

/// A row of the `summaries` table.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Reading {
    pub samples: u64,
    pub mean: f64,
    /// 0 for a constant, and `None` for too few samples.
    pub error: Option<f64>,
    /// In sweeps. For an observable measured at a stride it is never below half the stride.
    pub tau: Option<f64>,
    pub ess: Option<f64>,
    pub r_hat: Option<f64>,
}

impl Reading {
    /// Of chains whose values are `stride` sweeps apart. `None` without values.
    pub fn of(trace: &Trace, stride: u64) -> Option<Self> {
        let estimate = trace.estimate()?;
        Some(Self {
            samples: estimate.samples as u64,
            mean: estimate.mean,
            error: estimate.error(),
            tau: estimate.tau.map(|tau| tau * stride as f64),
            ess: estimate.ess(),
            r_hat: r_hat(&trace.thinned),
        })
    }
}
