//! Scouts from every phase go on until they agree: a test of convergence from overdispersed starts, like Gelman and
//! Rubin's.

use super::scout::{Scout, Sighting};
use crate::model::Model;

/// The scouts are first compared after this many sweeps, and then at each doubling.
const FIRST_SWEEPS: u64 = 192;
/// They have met when their [`disagreement`] is no more than this.
const NEAR: f64 = 0.5;
/// Beyond this disagreement they are not closing in.
const FAR_APART: f64 = 6.0;
/// The sweeps times links after which each gives up: soon if they stay far apart, and later if they are closing in.
pub(super) const SHORT_WORK: u64 = 1 << 22;
pub(super) const LONG_WORK: u64 = 1 << 25;

/// The sweeps that `work` pays for. A large graph always gets some, and a small one not too many.
pub(super) fn affordable_sweeps(model: &Model, work: u64) -> u64 {
    const LEAST: u64 = 1536;
    const MOST: u64 = 100_000;
    (work / (model.links() as u64 + 1)).clamp(LEAST, MOST)
}

pub(super) struct Meeting {
    /// By scout.
    pub sightings: Vec<Sighting>,
    /// If they did not meet: where they stayed, as a clause.
    pub doubt: Option<String>,
}

impl Meeting {
    /// Where the `exact` ⟨n²⟩ is known, the scouts must meet there. `None` if it was told to stop.
    pub fn of(scouts: &mut [Scout], model: &Model, exact: Option<f64>, keep_going: &dyn Fn() -> bool) -> Option<Self> {
        let mut sweeps = FIRST_SWEEPS;
        loop {
            let sightings: Vec<Sighting> =
                scouts.iter_mut().map(|scout| scout.go_to(sweeps, keep_going)).collect::<Option<_>>()?;
            let apart = disagreement(&sightings);
            let doubt = match exact {
                _ if apart > NEAR => Some(apart_in_words(&sightings, model, sweeps)),
                Some(exact) if miss(&sightings, exact) => Some(format!(
                    "its chains miss the exact ⟨n²⟩ = {exact:.2}, staying at {}",
                    sightings[0].describe(model.ensemble())
                )),
                _ => None,
            };
            let work = if apart > FAR_APART { SHORT_WORK } else { LONG_WORK };
            if doubt.is_none() || 2 * sweeps > affordable_sweeps(model, work) {
                return Some(Self { sightings, doubt });
            }
            sweeps *= 2;
        }
    }
}

/// The widest gap between the scouts' means of any quantity, in units of its spread within one scout.
fn disagreement<'a>(sightings: impl IntoIterator<Item = &'a Sighting>) -> f64 {
    /// A smaller relative gap is rounding, which matters where nothing varies.
    const ROUNDING: f64 = 1e-9;
    let scouts: Vec<_> = sightings.into_iter().map(Sighting::estimates).collect();
    let mut widest = 0f64;
    for quantity in 0..scouts[0].len() {
        let means = || scouts.iter().map(|scout| scout[quantity].mean);
        let gap = means().fold(f64::MIN, f64::max) - means().fold(f64::MAX, f64::min);
        let variance = scouts.iter().map(|scout| scout[quantity].variance).sum::<f64>() / scouts.len() as f64;
        if gap > ROUNDING * scouts[0][quantity].mean {
            widest = widest.max(gap / variance.sqrt());
        }
    }
    widest
}

/// Whether the scouts' ⟨n²⟩ is further from the exact one than chance and the theory's rounding allow.
fn miss(sightings: &[Sighting], exact: f64) -> bool {
    const MOST_ERRORS: f64 = 4.0;
    const THEORY_ROUNDING: f64 = 1e-5;
    let sum: f64 = sightings.iter().map(|sighting| sighting.second_moment.mean).sum();
    let variance: f64 = sightings.iter().map(|sighting| sighting.second_moment.error().unwrap_or(0.0).powi(2)).sum();
    (sum - exact * sightings.len() as f64).abs() > MOST_ERRORS * variance.sqrt() + THEORY_ROUNDING * sum
}

fn apart_in_words(sightings: &[Sighting], model: &Model, sweeps: u64) -> String {
    let mut distinct: Vec<&Sighting> = Vec::new();
    for sighting in sightings {
        if distinct.iter().all(|&known| disagreement([known, sighting]) > NEAR) {
            distinct.push(sighting);
        }
    }
    let mut phases: Vec<String> = distinct.iter().map(|sighting| sighting.describe(model.ensemble())).collect();
    phases.dedup();
    format!("chains from different starts were still in different phases after {sweeps} sweeps: {}", phases.join("; "))
}
