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
    pub fn of(trace: &Trace, stride: f64) -> Option<Self> {
        let estimate = trace.estimate()?;
        Some(Self {
            samples: estimate.samples as u64,
            mean: estimate.mean,
            error: estimate.error(),
            tau: estimate.tau.map(|tau| tau * stride),
            ess: estimate.ess(),
            r_hat: r_hat(&trace.thinned),
        })
    }

    /// The same for graphs, of which a chain may have too few to show a τ. The chains are independent, so then the scatter of
    /// their means gives the error.
    pub fn of_graphs(trace: &Trace, stride: f64) -> Option<Self> {
        let reading = Self::of(trace, stride)?;
        let chains = trace.thinned.len() as f64;
        if reading.error.is_some() || chains < 2.0 {
            return Some(reading);
        }
        let samples = reading.samples as f64;
        let deviation = |chain: &Vec<f64>| chain.iter().map(|value| value - reading.mean).sum::<f64>() / samples;
        let squares: f64 = trace.thinned.iter().map(|chain| deviation(chain).powi(2)).sum();
        // Only the chains are known to be independent.
        Some(Self { error: Some((squares * chains / (chains - 1.0)).sqrt()), ess: Some(chains), ..reading })
    }
}
