//! Scouts: pilot chains that look for hidden phases before a model is sampled. See "Gaps and phases" in
//! `docs/samplers.md`.
//!
//! Chains that all start in one phase agree with each other, and never show the phase that none of them visits. So unless
//! a model is known to have one phase:
//!
//! 1. Scouts start in every phase that its weights allow, and must meet (`meeting.rs`).
//! 2. Where a number of hubs hardly varied, a scout starts with one more or one fewer, and must come back (`hubs.rs`).
//!    Its time, and the τ of the counts that did vary, are the least τ of the run.
//! 3. The odds of such a phase are measured (`umbrella.rs`). If it could move a mean, the run is made long enough to
//!    visit it often (`rare.rs`).
//!
//! If a step fails, the run carries a doubt, which becomes a warning or a refusal.

mod hubs;
mod meeting;
mod rare;
mod scout;
mod umbrella;

use super::chain::Chain;
use super::direct::Direct;
use super::landscape::{has_one_phase, peaks};
use super::method::Method;
use super::moves::HubRange;
use super::pace::EFFECTIVE_SAMPLES;
use super::plan::Plan;
use super::{kernels, start};
use crate::model::{Ensemble, Histogram, Model, is_graphical};
use crate::theory::{Prediction, Setting};
use hubs::{Neighbour, Return};
use meeting::{LONG_WORK, Meeting, SHORT_WORK, affordable_sweeps};
use scout::{Scout, Sighting, count_from};
use umbrella::Rarity;

/// What is known of a model's phases before it is sampled.
#[derive(Debug, Clone, Default)]
pub(crate) struct Phases {
    /// Where the scouts ended; none if the model needed none.
    ends: Vec<Histogram>,
    /// The sweeps that it takes the slowest count of hubs to change, or for means, to show its rare values.
    pub least_tau: f64,
    /// The part of that which a chain of automatic length heeds. A run that is too short for the rest gets a warning.
    heeded_tau: f64,
    /// The hubs that are too rare for a burn-in to show.
    rare_hubs: Vec<HubRange>,
    /// Why no chain can be trusted to show the whole ensemble, as a clause.
    pub doubt: Option<String>,
}

/// What a model is sampled for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Means with errors, which must have seen every phase that matters.
    Means,
    /// Independent graphs, each of which must only have the right chance of each phase.
    Graphs,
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
    pub fn of(plan: &Plan, goal: Goal, keep_going: &dyn Fn() -> bool) -> Option<Self> {
        let model = &plan.model;
        if !Self::are_unknown(model) {
            return Some(Self::default());
        }
        if let Some(drawn) = Self::drawn_directly(plan) {
            return Some(drawn);
        }
        let theory = Prediction::of(&Setting::of(model)).ok();
        let mut scouts = Vec::new();
        for (index, degrees) in starts(plan, theory.is_some()).into_iter().enumerate() {
            scouts.push(Scout::new(plan, &format!("scout {index}"), degrees));
            // Direct draws have no phase to be caught in. But a run of them can miss a rare one.
            if scouts[0].chain.is_direct() {
                if goal == Goal::Graphs {
                    return Some(Self::default());
                }
                break;
            }
        }
        // The theory of multigraphs and trees is exact.
        let is_checkable = matches!(model.ensemble(), Ensemble::Multi | Ensemble::Tree) && !scouts[0].chain.is_direct();
        let exact = theory.filter(|_| is_checkable).map(|theory| theory.second_moment);
        let Meeting { sightings, doubt } = Meeting::of(&mut scouts, model, exact, keep_going)?;
        drop(scouts);
        let ends = sightings.iter().map(|sighting| sighting.end.clone()).collect();
        let mut phases = Self { ends, doubt, ..Self::default() };
        if phases.doubt.is_some() {
            return Some(phases);
        }
        phases.heed(hubs::slowest_varying_count(&sightings));
        for neighbour in hubs::neighbours(model, &sightings) {
            if phases.doubt.is_none() {
                phases.examine(&neighbour, plan, goal, &sightings[0], keep_going)?;
            }
        }
        Some(phases)
    }

    /// Direct draws are in equilibrium already, and without parted hubs no phase is rare. Each chain starts from its own, so a
    /// mode that the chains cannot move shows as their disagreement.
    fn drawn_directly(plan: &Plan) -> Option<Self> {
        const MOST_STARTS: u32 = 64;
        let direct = Direct::of(&plan.model, plan.method).ok().filter(|direct| direct.has_no_parted_hubs)?;
        let starts =
            (0..plan.chains.min(MOST_STARTS)).map(|chain| direct.degrees(&mut plan.stream(chain, "direct start")));
        Some(Self { ends: starts.collect(), ..Self::default() })
    }

    /// The measured sweeps that they ask of a chain of automatic length.
    pub fn fewest_sweeps(&self) -> u64 {
        if self.doubt.is_some() { 0 } else { (2.0 * self.heeded_tau * EFFECTIVE_SAMPLES) as u64 }
    }

    fn heed(&mut self, tau: f64) {
        self.least_tau = self.least_tau.max(tau);
        self.heeded_tau = self.heeded_tau.max(tau);
    }

    /// Steps 2 and 3 for one phase. `None` if it was told to stop.
    fn examine(
        &mut self,
        neighbour: &Neighbour,
        plan: &Plan,
        goal: Goal,
        usual: &Sighting,
        keep_going: &dyn Fn() -> bool,
    ) -> Option<()> {
        let Neighbour { threshold, usual_hubs, hubs, .. } = *neighbour;
        let most_sweeps = affordable_sweeps(&plan.model, SHORT_WORK);
        let lifetime = match neighbour.time_return(plan, most_sweeps, keep_going)? {
            Return::After { sweeps } => sweeps,
            Return::Never(degrees) => {
                let stuck = count_from(&degrees, threshold);
                self.doubt = Some(format!(
                    "it has phases with {usual_hubs} and with {stuck} nodes of degree {threshold} or more, and {most_sweeps} sweeps did not lead from one to the other"
                ));
                // The second chain starts there, so that any run shows both phases.
                self.ends.insert(1, degrees);
                return Some(());
            }
        };
        let mut rarity = Rarity::of(neighbour, plan, lifetime, most_sweeps, keep_going)?;
        // A phase that lives long is entered seldom, whatever its odds. Before that becomes a doubt, it gets more time.
        if let Rarity::Unknown { most_odds } = rarity
            && goal == Goal::Means
            && plan.method == Method::Auto
            && rare::matters(neighbour, most_odds, plan, usual)
        {
            rarity = Rarity::of(neighbour, plan, lifetime, affordable_sweeps(&plan.model, LONG_WORK), keep_going)?;
        }
        let odds = match rarity {
            Rarity::Absent => return Some(()),
            Rarity::Measured { odds, .. } | Rarity::Unknown { most_odds: odds } => odds,
        };
        self.heed(lifetime as f64 / 2.0);
        let matters = rare::matters(neighbour, odds, plan, usual);
        if matters || goal == Goal::Graphs {
            self.rare_hubs.extend(neighbour.unseen_hubs());
        }
        let phase = format!("a rare phase with {hubs} and not {usual_hubs} nodes of degree {threshold} or more");
        match rarity {
            _ if !matters => {}
            _ if plan.method == Method::Metropolis => {
                self.doubt = Some(format!("it has {phase}, which only --method auto is known to reach"));
            }
            _ if goal == Goal::Graphs => {}
            Rarity::Measured { wait, .. } => self.wait_for(rare::equivalent_tau(wait, plan), plan),
            Rarity::Absent | Rarity::Unknown { .. } => {
                self.doubt = Some(format!("it may have {phase}, whose odds could not be measured"));
            }
        }
        Some(())
    }

    /// Lengthens the run to this τ as far as that is affordable, unless it would get a warning even so.
    fn wait_for(&mut self, tau: f64, plan: &Plan) {
        /// An automatic length is 300τ, and the warning comes below 50τ.
        const SLACK: f64 = 6.0;
        let affordable = rare::affordable_tau(plan);
        if tau < SLACK * affordable {
            self.heed(tau.min(affordable));
        }
        self.least_tau = self.least_tau.max(tau);
    }

    /// A chain of the plan. If the scouts did not meet, the chains start in their different phases.
    pub fn chain(&self, plan: &Plan, index: u32) -> Chain {
        let Some(degrees) = self.ends.get(index as usize % self.ends.len().max(1)) else {
            return Chain::start(plan, index);
        };
        let least_tau = if self.doubt.is_some() { f64::INFINITY } else { self.heeded_tau };
        let mut chain = Chain::start_from(plan, plan.stream(index, "moves"), degrees.clone(), least_tau);
        for &hubs in &self.rare_hubs {
            chain.expect_rare_hubs(hubs);
        }
        chain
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
