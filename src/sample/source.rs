//! Where independent graphs come from. They are dealt to a few lanes in turn, so that threads can share the work and
//! change no graph.

use super::chain::Chain;
use super::plan::Plan;
use super::scouting::{Goal, Phases};
use super::warm::WarmStarts;
use crate::error::{Error, Result};
use crate::model::{Links, Model};
use crate::sample::Method;

/// The lanes where each is one chain. Each costs a burn-in, so they are few.
const CHAIN_LANES: usize = 4;
/// From this size on, the theory is close enough for a warm start.
const LEAST_WARM_NODES: usize = 1 << 13;
/// The nodes of the pilot chain, and how many times larger a graph must be for a pilot to save time.
const PILOT_NODES: usize = 1 << 9;
const LEAST_SAVING: usize = 4;
/// The pilot has this many nodes for each unit of the mean degree, or more.
const PILOT_SPARSENESS: f64 = 16.0;
/// At 2¹³ to 2¹⁷ nodes, a warm start's means were within about 0.2 spreads and its spreads within 10 %. It gets the pilot's
/// τ, and at least the sweeps that mend the links between hubs.
const LEAST_WARM_SWEEPS: u64 = 4;

pub(crate) struct GraphSource {
    plan: Plan,
    pub phases: Phases,
    /// For large graphs: each has a warm start of its own, and this many sweeps.
    warm: Option<(WarmStarts, u64)>,
}

/// One lane's chain, once it has begun.
#[derive(Default)]
pub(crate) struct Lane {
    chain: Option<Chain>,
    /// Its place among the plan's chains; by default the number of its first graph.
    index: Option<u32>,
}

impl Lane {
    /// A lane that may take any graphs, as long as no other has this `index`.
    pub fn of_chain(index: u32) -> Self {
        Self { chain: None, index: Some(index) }
    }
}

impl GraphSource {
    /// `None` if it was told to stop.
    pub fn new(plan: &Plan, keep_going: &dyn Fn() -> bool) -> Option<Self> {
        let source = Self {
            plan: plan.clone(),
            phases: Phases::of(plan, Goal::Graphs, keep_going)?,
            warm: warm_starts(plan, keep_going),
        };
        keep_going().then_some(source)
    }

    /// Fails if its graphs may come from a part of the ensemble only.
    pub fn vouch(&self) -> Result {
        let Some(doubt) = &self.phases.doubt else { return Ok(()) };
        Err(Error::Unreachable(format!(
            "cannot vouch for graphs of {}: {doubt}. Which phase wins is not known; try fewer nodes, other links, or weights without so deep a valley",
            self.plan.model
        )))
    }

    /// Graph `number`, from 0, belongs to the lane `number % lanes`. Each lane's graphs must be taken in order.
    pub fn lanes(&self, wanted: usize) -> usize {
        if self.warm.is_some() { wanted } else { CHAIN_LANES }
    }

    /// The chain at graph `number`, unless it was told to stop.
    pub fn graph<'a>(&self, number: usize, lane: &'a mut Lane, keep_going: &dyn Fn() -> bool) -> Option<&'a Chain> {
        if let Some((starts, sweeps)) = &self.warm {
            lane.chain = None;
            let mut rng = self.plan.stream(0, &format!("warm graph {number}"));
            if let Some(links) = starts.draw(&mut rng) {
                let chain = lane.chain.insert(Chain::start_on(&self.plan, rng, links));
                chain.skip(*sweeps, keep_going);
                return keep_going().then_some(chain);
            }
        }
        let index = lane.index.unwrap_or(number as u32);
        let chain = lane.chain.get_or_insert_with(|| self.phases.chain(&self.plan, index));
        if !chain.is_direct() {
            chain.equilibrate(keep_going);
            chain.rewire();
        }
        chain.skip(if chain.is_direct() { 1 } else { chain.gap() }, keep_going);
        keep_going().then_some(chain)
    }
}

/// τ of these models hardly grows with N, so a small one measures it.
fn warm_starts(plan: &Plan, keep_going: &dyn Fn() -> bool) -> Option<(WarmStarts, u64)> {
    let model = &plan.model;
    let nodes = PILOT_NODES.max((PILOT_SPARSENESS * model.mean_degree()) as usize);
    if plan.method != Method::Auto || model.nodes() < LEAST_WARM_NODES.max(LEAST_SAVING * nodes) {
        return None;
    }
    let starts = WarmStarts::new(model)?;
    let small =
        Model::sized(model.ensemble(), model.weights().clone(), nodes, Links::MeanDegree(model.mean_degree())).ok()?;
    let mut pilot = Chain::start(&Plan::new(small, plan.seed), 0);
    pilot.equilibrate(keep_going);
    Some((starts, (pilot.tau().round() as u64).max(LEAST_WARM_SWEEPS)))
}
