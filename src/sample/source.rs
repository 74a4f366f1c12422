//! Where independent graphs come from: direct draws, or chains. They are dealt to lanes in turn, so that threads can share the
//! work and change no graph.

use super::chain::Chain;
use super::direct::{Direct, Indirect};
use super::plan::Plan;
use super::scouting::{Goal, Phases};
use crate::error::{Error, Result};
use crate::graph::Graph;

/// The lanes where each is one chain. Each costs a burn-in, so they are few.
const CHAIN_LANES: usize = 4;

pub(crate) struct GraphSource {
    plan: Plan,
    way: Way,
}

enum Way {
    Direct(Box<Direct>),
    /// The phases are known once the scouts are back.
    Chains {
        why: Indirect,
        phases: Option<Phases>,
    },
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
    /// It is quick, and takes little memory. [`Self::scout`] must follow.
    pub fn new(plan: Plan) -> Self {
        let way = match Direct::of(&plan.model, plan.method) {
            Ok(direct) => Way::Direct(Box::new(direct)),
            Err(why) => Way::Chains { why, phases: None },
        };
        Self { plan, way }
    }

    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// An upper estimate of the bytes that one lane holds.
    pub fn memory(&self) -> u64 {
        if let Way::Direct(direct) = &self.way { direct.memory() } else { self.plan.memory() }
    }

    /// Why it will take far longer than most graphs of its size.
    pub fn note(&self) -> Option<String> {
        let Way::Chains { why: Indirect::Because(cause), .. } = &self.way else { return None };
        Some(format!("{} is sampled by chains, which take far longer than a direct draw: {cause}", self.plan.model))
    }

    /// Looks for hidden phases, if that is needed and not yet done. `None` if it was told to stop.
    pub fn scout(&mut self, keep_going: &dyn Fn() -> bool) -> Option<()> {
        if let Way::Chains { phases: phases @ None, .. } = &mut self.way {
            *phases = Some(Phases::of(&self.plan, Goal::Graphs, keep_going)?);
        }
        Some(())
    }

    /// Why its graphs may come from a part of the ensemble only, as a clause.
    pub fn doubt(&self) -> Option<&str> {
        if let Way::Chains { phases: Some(phases), .. } = &self.way { phases.doubt.as_deref() } else { None }
    }

    /// Fails if there is such a doubt.
    pub fn vouch(&self) -> Result {
        let Some(doubt) = self.doubt() else { return Ok(()) };
        Err(Error::Unreachable(format!(
            "cannot vouch for graphs of {}: {doubt}. Which phase wins is not known; try fewer nodes, other links, or weights without so deep a valley",
            self.plan.model
        )))
    }

    /// Graph `number`, from 0, belongs to the lane `number % lanes`. Each lane's graphs must be taken in order.
    pub fn lanes(&self, wanted: usize) -> usize {
        if let Way::Direct(_) = self.way { wanted } else { CHAIN_LANES }
    }

    /// Graph `number`, unless it was told to stop. Its labels are random if that is needed, and otherwise may be.
    pub fn graph(
        &self,
        number: usize,
        lane: &mut Lane,
        needs_random_labels: bool,
        keep_going: &dyn Fn() -> bool,
    ) -> Option<Graph> {
        let phases = match &self.way {
            Way::Direct(direct) => {
                return keep_going().then(|| direct.graph(&mut self.plan.stream(0, &format!("direct graph {number}"))));
            }
            Way::Chains { phases, .. } => phases.as_ref()?,
        };
        let index = lane.index.unwrap_or(number as u32);
        let chain = lane.chain.get_or_insert_with(|| phases.chain(&self.plan, index));
        if !chain.is_direct() {
            chain.equilibrate(keep_going);
            chain.rewire();
        }
        chain.skip(if chain.is_direct() { 1 } else { chain.gap() }, keep_going);
        keep_going().then(|| chain.graph_with(needs_random_labels))
    }
}
