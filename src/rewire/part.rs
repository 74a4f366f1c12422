//! One problem after its pilot: a graph that has forgotten the network, and the way from it to independent copies.

use super::chain::Chain;
use super::connected::Connected;
use super::mixing::{Gap, Mixing, Pilot};
use super::problem::Problem;
use super::rigid::allows_no_swap;
use super::rule::{Keeps, Rule};
use super::structure::Structure;
use crate::graph::Components;
use crate::random::Rng;

/// The pilot's own trials have taken two gaps and more. With these, nothing is left even of a network that lies thousands
/// of spreads from its null.
const BURN_IN_GAPS: usize = 1;
/// Free graphs are drawn until one is connected, if at least this many of [`CONNECTED_TRIES`] are.
const LEAST_CONNECTED: usize = 4;
const CONNECTED_TRIES: usize = 16;

pub(super) struct Part {
    pub problem: Problem,
    pub structure: Structure,
    /// Where the pilot ended.
    pub start: Vec<[u32; 2]>,
    pub gap: Gap,
    pub mixing: Mixing,
    /// Whether the chain leaves the connected graphs, and only those among its graphs count.
    waits_for_connected: bool,
}

impl Part {
    /// With no gap yet, it stays the network itself.
    pub fn unpiloted(rule: Rule) -> Self {
        let (problem, start) = Problem::of(rule);
        let gap = Gap { rounds: 0, has_near_rounds: false };
        Self {
            structure: Structure::of(&problem),
            problem,
            start,
            gap,
            mixing: Mixing::Good,
            waits_for_connected: false,
        }
    }

    /// By default it takes the fastest `structure`. `None` if it was told to stop.
    pub fn piloted(
        self,
        structure: Option<Structure>,
        effort: f64,
        rng: &mut Rng,
        keep_going: &dyn Fn() -> bool,
    ) -> Option<Self> {
        let mut part = self;
        let is_connected = part.problem.keeps == Keeps::Connected;
        part.structure = structure.unwrap_or(part.structure);
        if allows_no_swap(&part.problem, &part.start) {
            return Some(part);
        }
        if is_connected && part.problem.link_count + 1 == part.problem.nodes as usize {
            return Some(Self { structure: Structure::Trees, gap: Gap { rounds: 1, ..part.gap }, ..part });
        }
        if is_connected && !matches!(part.structure, Structure::Connected { .. }) {
            let network = part.start.clone();
            if !part.is_seldom_connected() {
                part.run_pilot(effort, rng, keep_going)?;
                part.waits_for_connected = part.connected_among_free_copies(rng, keep_going)? >= LEAST_CONNECTED;
            }
            if part.waits_for_connected {
                return Some(part);
            }
            part.structure =
                Structure::Connected { window: Connected::tuned_window(&part.problem, &network, rng, keep_going) };
            part.start = network;
        }
        part.run_pilot(effort, rng, keep_going)?;
        Some(part)
    }

    /// Whether a random pairing has several pieces of two leaves, so that free copies need not be tried.
    fn is_seldom_connected(&self) -> bool {
        const MOST_PAIRS_OF_LEAVES: f64 = 5.0;
        let leaves = self.problem.degrees[0].iter().filter(|&&degree| degree == 1).count() as f64;
        leaves * leaves / (4 * self.problem.link_count) as f64 > MOST_PAIRS_OF_LEAVES
    }

    pub fn run_pilot(&mut self, effort: f64, rng: &mut Rng, keep_going: &dyn Fn() -> bool) -> Option<()> {
        let mut chain = self.chain();
        let has_near_rounds = self.problem.keeps != Keeps::JointDegrees
            && !matches!(self.structure, Structure::Connected { .. } | Structure::Spatial);
        (self.gap, self.mixing) =
            Pilot { problem: &self.problem, chain: &mut *chain, rng, keep_going, effort, has_near_rounds }.run()?;
        if self.mixing == Mixing::Stuck {
            self.gap.rounds = 0;
        }
        for _ in 0..BURN_IN_GAPS {
            self.gap.pass(&mut *chain, &self.problem, rng, keep_going)?;
        }
        chain.links().clone_into(&mut self.start);
        Some(())
    }

    fn connected_among_free_copies(&self, rng: &mut Rng, keep_going: &dyn Fn() -> bool) -> Option<usize> {
        let mut chain = self.chain();
        let mut connected = 0;
        for _ in 0..CONNECTED_TRIES {
            self.gap.pass(&mut *chain, &self.problem, rng, keep_going)?;
            connected += usize::from(self.is_connected(&mut *chain));
            if connected == LEAST_CONNECTED {
                break;
            }
        }
        Some(connected)
    }

    fn is_connected(&self, chain: &mut dyn Chain) -> bool {
        Components::of(self.problem.nodes, chain.links()).count == 1
    }

    pub fn chain(&self) -> Box<dyn Chain> {
        self.structure.chain(&self.problem, &self.start)
    }

    /// Goes on to the next copy. A chain that is watched only on some of its graphs is uniform on those.
    pub fn advance(&self, chain: &mut dyn Chain, rng: &mut Rng, keep_going: &dyn Fn() -> bool) -> Option<()> {
        loop {
            self.gap.pass(chain, &self.problem, rng, keep_going)?;
            if !self.waits_for_connected || self.is_connected(chain) {
                return Some(());
            }
        }
    }
}

/// The rule's links after this many rounds, with no pilot.
pub(crate) fn rewired(rule: Rule, rounds: usize, rng: &mut Rng) -> Vec<[u32; 2]> {
    let (problem, links) = Problem::of(rule);
    let mut rewired = Vec::with_capacity(links.len());
    if !links.is_empty() {
        let mut chain = Structure::of(&problem).chain(&problem, &links);
        Gap { rounds, has_near_rounds: false }.pass(&mut *chain, &problem, rng, &|| true);
        problem.append_relabelled(chain.links(), rng, &mut rewired);
    }
    rewired
}

/// One uniformly random graph of the rule, from a pilot of its own. That pilot is short, since it serves one copy, and so
/// the copy lies several gaps further on.
pub(super) fn one_copy(rule: Rule, rng: &mut Rng) -> Vec<[u32; 2]> {
    const EFFORT: f64 = 1.0 / 256.0;
    const GAPS: usize = 2;
    let mut links = Vec::with_capacity(rule.links.len());
    if !rule.links.is_empty()
        && let Some(part) = Part::unpiloted(rule).piloted(None, EFFORT, rng, &|| true)
    {
        let mut chain = part.chain();
        (0..GAPS).for_each(|_| _ = part.advance(&mut *chain, rng, &|| true));
        part.problem.append_relabelled(chain.links(), rng, &mut links);
    }
    links
}
