//! Chains that all start in one phase agree with each other, and never show the phase that none of them visits. So
//! unless a model is known to have one phase, scouts start in every phase that its weights allow, and must meet.

mod scout;

use super::chain::Chain;
use super::landscape::has_one_phase;
use super::plan::Plan;
use super::{kernels, start};
use crate::model::{DegreeCount, Ensemble, Histogram, Model, SEARCH_BUDGET, is_graphical};
use crate::theory::{Prediction, Setting};
use scout::{COUNTS, NEAR, SECOND_MOMENT, Scout, count_from, disagreement};

/// The scouts are first compared after this many sweeps, and then at each doubling.
const FIRST_LEG: u64 = 192;
/// They give up after this many link-sweeps each: soon if they stay far apart, and later if they are closing in. A
/// large graph always gets [`LEAST_SWEEPS`], and a small one no more than [`MOST_SWEEPS`].
const WORK_FAR_APART: u64 = 1 << 22;
const WORK: u64 = 1 << 25;
const LEAST_SWEEPS: u64 = 1536;
const MOST_SWEEPS: u64 = 100_000;
/// In spreads.
const FAR_APART: f64 = 6.0;
/// A count that varies less than this says too little about its τ.
const LEAST_VARIANCE: f64 = 0.02;
/// At most this many kinds of hub whose number never changed are tried with one more and one fewer.
const MOST_FROZEN: usize = 3;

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
        Self::are_unknown(model) && !super::landscape::peaks(model).is_empty()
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
        let exact = theory.filter(|_| model.ensemble() != Ensemble::Simple).map(|theory| theory.second_moment);
        let affordable = |work: u64| (work / (model.links() as u64 + 1)).clamp(LEAST_SWEEPS, MOST_SWEEPS);
        let mut length = FIRST_LEG;
        let doubt = loop {
            scouts.iter_mut().try_for_each(|scout| scout.go_to(length, keep_going))?;
            let apart = disagreement(&scouts.iter().collect::<Vec<_>>());
            let missed = exact.filter(|&exact| misses(&scouts, exact));
            if apart <= NEAR && missed.is_none() {
                break None;
            }
            if 2 * length > affordable(if apart > FAR_APART { WORK_FAR_APART } else { WORK }) {
                break Some(match missed.filter(|_| apart <= NEAR) {
                    Some(exact) => format!(
                        "its chains miss the exact ⟨n²⟩ = {exact:.2}, staying at {}",
                        scouts[0].describe(model.ensemble())
                    ),
                    None => apart_in_words(&scouts, model, length),
                });
            }
            length *= 2;
        };
        let mut phases =
            Self { ends: scouts.iter().map(|scout| scout.chain.histogram()).collect(), least_tau: 0.0, doubt };
        if phases.doubt.is_none() {
            phases.least_tau = slowest_count(&scouts);
            phases.try_neighbours(plan, &scouts, affordable(WORK_FAR_APART), keep_going)?;
        }
        Some(phases)
    }

    /// Where the number of hubs never changed, one more or one fewer may be a phase of its own, or a rare one. The time
    /// that a scout takes to come back from there says how long a chain must go to see it.
    fn try_neighbours(
        &mut self,
        plan: &Plan,
        scouts: &[Scout],
        most_sweeps: u64,
        keep_going: &dyn Fn() -> bool,
    ) -> Option<()> {
        let (model, found) = (&plan.model, scouts[0].chain.histogram());
        let is_frozen = |at: &usize| scouts.iter().all(|scout| scout.seen[COUNTS + at].variance < LEAST_VARIANCE);
        let frozen = (0..scouts[0].edges.len()).filter(is_frozen).map(|at| scouts[0].edges[at]);
        let mut frozen: Vec<(u32, u32)> = frozen.map(|edge| (edge, count_from(&found, edge))).collect();
        frozen.retain(|&(_, hubs)| hubs > 0 && 2 * hubs < model.node_count());
        frozen.dedup_by_key(|(_, hubs)| *hubs);
        for &(edge, hubs) in frozen.iter().rev().take(MOST_FROZEN) {
            for other in [hubs - 1, hubs + 1] {
                let Some(degrees) = with_hubs(model, &found, edge, other) else { continue };
                let mut scout = Scout::new(plan, &format!("{other} hubs from {edge}"), degrees);
                while count_from(&scout.chain.histogram(), edge) != hubs {
                    keep_going().then(|| scout.chain.advance())?;
                    if scout.chain.sweeps() >= most_sweeps {
                        let stuck = count_from(&scout.chain.histogram(), edge);
                        self.doubt = Some(format!(
                            "it has phases with {hubs} and with {stuck} nodes of degree {edge} or more, and {most_sweeps} sweeps did not lead from one to the other"
                        ));
                        self.ends.insert(1, scout.chain.histogram());
                        return Some(());
                    }
                }
                self.least_tau = self.least_tau.max(scout.chain.sweeps() as f64 / 2.0);
            }
        }
        Some(())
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

/// `count` nodes like those of `found` from `edge` on, and the others as equal as can be.
fn with_hubs(model: &Model, found: &[DegreeCount], edge: u32, count: u32) -> Option<Histogram> {
    let mut hubs: Histogram = found.iter().copied().filter(|row| row.degree >= edge).collect();
    let present = count_from(found, edge);
    hubs[0].nodes = hubs[0].nodes + count - present;
    // One more hub may need them all a little smaller.
    let shrunk = |share: f64| {
        hubs.iter()
            .map(|row| DegreeCount::new(model.support().at_most((f64::from(row.degree) * share) as u32), row.nodes))
            .collect()
    };
    let mut tried = [1.0, f64::from(present) / f64::from(count.max(present))].into_iter();
    tried.find_map(|share| {
        start::completed(model, shrunk(share), &mut (SEARCH_BUDGET / 10))
            .filter(|degrees| count_from(degrees, edge) == count)
    })
}

/// Whether the scouts' ⟨n²⟩ is further from the exact one than chance and the theory's rounding allow.
fn misses(scouts: &[Scout], exact: f64) -> bool {
    let seen = || scouts.iter().map(|scout| scout.seen[SECOND_MOMENT]);
    let (sum, variance): (f64, f64) =
        (seen().map(|seen| seen.mean).sum(), seen().map(|seen| seen.error().unwrap_or(0.0).powi(2)).sum());
    (sum - exact * scouts.len() as f64).abs() > 4.0 * variance.sqrt() + 1e-5 * sum
}

/// The longest τ of a count of nodes, as the median scout sees it.
fn slowest_count(scouts: &[Scout]) -> f64 {
    let typical = |at: usize| {
        let mut taus: Vec<f64> = scouts
            .iter()
            .map(|scout| scout.seen[at])
            .map(|seen| seen.tau.filter(|_| seen.variance >= LEAST_VARIANCE).unwrap_or(0.0))
            .collect();
        taus.sort_by(f64::total_cmp);
        taus[taus.len() / 2]
    };
    (COUNTS..scouts[0].seen.len()).map(typical).fold(0.0, f64::max)
}

fn apart_in_words(scouts: &[Scout], model: &Model, sweeps: u64) -> String {
    let mut distinct: Vec<&Scout> = Vec::new();
    for scout in scouts {
        if distinct.iter().all(|known| disagreement(&[known, scout]) > NEAR) {
            distinct.push(scout);
        }
    }
    let mut phases: Vec<String> = distinct.iter().map(|scout| scout.describe(model.ensemble())).collect();
    phases.dedup();
    format!("chains from different starts were still in different phases after {sweeps} sweeps: {}", phases.join("; "))
}
