//! Scouts: pilot chains that look for hidden phases before a model is sampled. See "Gaps and phases" in
//! `docs/ensembles.md`.
//!
//! Chains that all start in one phase agree with each other, and never show the phase that none of them visits. So unless
//! a model is known to have one phase:
//!
//! 1. Scouts start in every phase that its weights allow, and must meet (`meeting.rs`).
//! 2. The time that the number of hubs takes to change becomes the least τ of the run (`hubs.rs`).
//!
//! If either step fails, the run carries a doubt, which becomes a warning or a refusal.

mod hubs;
mod meeting;
mod scout;

use super::chain::Chain;
use super::landscape::{has_one_phase, peaks};
use super::plan::Plan;
use super::{kernels, start};
use crate::model::{Ensemble, Histogram, Model, is_graphical};
use crate::theory::{Prediction, Setting};
use hubs::HubDynamics;
use meeting::{Meeting, SHORT_WORK, affordable_sweeps};
use scout::Scout;

/// What is known of a model's phases before it is sampled.
#[derive(Debug, Clone, Default)]
pub(crate) struct Phases {
    /// Where the scouts ended; none if the model needed none.
    ends: Vec<Histogram>,
    /// The sweeps that it takes the slowest count of hubs to change.
    pub least_tau: f64,
    /// Why no chain can be trusted to show the whole ensemble, as a clause.
    pub doubt: Option<String>,
}

impl Phases {
    /// Whether the model has to be scouted.
    pub fn are_unknown(model: &Model) -> bool {
        !has_one_phase(model)
    }

    /// Whether its weights also have a valley, behind which a phase could hide.
    pub fn are_likely(model: &Model) -> bool {
        Self::are_unknown(model) && !peaks(model).is_empty()
    }

    /// `None` if it was told to stop.
    pub fn of(plan: &Plan, keep_going: &dyn Fn() -> bool) -> Option<Self> {
        let model = &plan.model;
        if !Self::are_unknown(model) {
            return Some(Self::default());
        }
        let theory = Prediction::of(&Setting::of(model)).ok();
        let mut scouts = Vec::new();
        for (index, degrees) in starts(plan, theory.is_some()).into_iter().enumerate() {
            scouts.push(Scout::new(plan, &format!("scout {index}"), degrees));
            if scouts[0].chain.is_direct() {
                return Some(Self::default());
            }
        }
        // The theory of multigraphs and trees is exact.
        let exact = theory.filter(|_| model.ensemble() != Ensemble::Simple).map(|theory| theory.second_moment);
        let Meeting { sightings, doubt } = Meeting::of(&mut scouts, model, exact, keep_going)?;
        let mut ends: Vec<Histogram> = sightings.iter().map(|sighting| sighting.end.clone()).collect();
        if doubt.is_some() {
            return Some(Self { ends, least_tau: 0.0, doubt });
        }
        let hubs = HubDynamics::of(plan, &sightings, affordable_sweeps(model, SHORT_WORK), keep_going)?;
        let mut doubt = None;
        if let Some(trap) = hubs.trap {
            // The second chain starts there, so that any run shows both phases.
            ends.insert(1, trap.degrees);
            doubt = Some(trap.in_words);
        }
        Some(Self { ends, least_tau: hubs.tau, doubt })
    }

    /// A chain of the plan. If the scouts did not meet, the chains start in their different phases.
    pub fn chain(&self, plan: &Plan, index: u32) -> Chain {
        let least_tau = if self.doubt.is_some() { f64::INFINITY } else { self.least_tau };
        match self.ends.get(index as usize % self.ends.len().max(1)) {
            Some(degrees) => Chain::start_from(plan, plan.stream(index, "moves"), degrees.clone(), least_tau),
            None => Chain::start(plan, index),
        }
    }
}

/// The degrees that the scouts start from; two at least.
fn starts(plan: &Plan, theory_holds: bool) -> Vec<Histogram> {
    let model = &plan.model;
    let is_simple = model.ensemble() == Ensemble::Simple;
    // Where the theory holds for a power law, it has so many hubs that no star can outweigh them.
    let mut starts = start::of_every_phase(model, is_simple && theory_holds && model.weights().beta().is_some());
    if is_simple && model.weights().table().is_some() {
        // A multigraph's degrees have every peak filled, and share no accident of arithmetic with the other starts.
        let drawn = kernels::drawn_degrees(model, &mut plan.stream(0, "scouted degrees"));
        starts.extend(Some(drawn).filter(|drawn| is_graphical(drawn)));
    }
    if let [only] = &starts[..] {
        starts.push(only.clone());
    }
    starts
}
