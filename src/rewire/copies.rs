//! Independent copies of a network, in numbered blocks.
//!
//! Every block starts where the pilot ended, with a random stream of its own. So it is a function of the network, the
//! seed and its number alone, and blocks can be drawn in any order, on any thread or machine.

use super::assortativity::{Coupled, coupled};
use super::chain::Chain;
use super::mixing::Mixing;
use super::part::Part;
use super::rule::{Ends, Rule};
use super::scraps::Scraps;
use super::split::split;
use super::structure::Structure;
use crate::error::{Error, Result};
use crate::graph::{BitRows, Graph};
use crate::random::{Rng, stream};
use std::sync::Mutex;

/// The copies of a block. Each block costs one gap more, before its first.
pub(crate) const BLOCK: usize = 8;

/// How many other graphs there are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Freedom {
    Moves,
    /// The network is the only one.
    Rigid,
    /// The pilot found none, which is no proof.
    NoneFound,
}

/// A chain for each part that can move.
type Chains = Vec<Option<Box<dyn Chain>>>;

pub(crate) struct Copies {
    nodes: u32,
    parts: Vec<Part>,
    scraps: Scraps,
    /// The links that every copy has, and that are in no part.
    forced: Vec<[u32; 2]>,
    seed: u64,
    pub freedom: Freedom,
    /// Chains that no block is using, whose memory the next one takes over.
    idle: Mutex<Vec<Chains>>,
}

impl Copies {
    /// The `rules` share out the links of a network of this many nodes. No two may be able to make the same link.
    pub fn new(nodes: usize, rules: Vec<Rule>, seed: u64, keep_going: &dyn Fn() -> bool) -> Result<Self> {
        Self::on(None, nodes, rules, seed, keep_going)
    }

    pub(super) fn on(
        structure: Option<Structure>,
        nodes: usize,
        mut rules: Vec<Rule>,
        seed: u64,
        keep_going: &dyn Fn() -> bool,
    ) -> Result<Self> {
        rules.retain(|rule| !rule.links.is_empty());
        let scraps = Scraps::take_from(&mut rules);
        let mut parts = Vec::new();
        let mut forced = Vec::new();
        for whole in rules.into_iter().map(Part::unpiloted) {
            match split(&whole.problem, &whole.start) {
                Some(split) => {
                    forced.extend(split.forced);
                    parts.extend(split.rules.into_iter().map(Part::unpiloted));
                }
                None => parts.push(whole),
            }
        }
        let effort = (parts.len() as f64).sqrt().recip();
        let mut rng = stream(seed, "pilot of copies");
        let parts = parts.into_iter().map(|part| part.piloted(structure, effort, &mut rng, keep_going));
        let parts = parts.collect::<Option<Vec<Part>>>().ok_or_else(Error::interrupted)?;
        let freedom = if parts.iter().any(|part| part.gap.rounds > 0 || changes_with_its_labels(part, &mut rng))
            || scraps.can_move(&mut rng)
        {
            Freedom::Moves
        } else if parts.iter().any(|part| part.mixing == Mixing::Stuck) {
            Freedom::NoneFound
        } else {
            Freedom::Rigid
        };
        Ok(Self { nodes: nodes as u32, parts, scraps, forced, seed, freedom, idle: Mutex::default() })
    }

    /// The most random graphs of one rule whose mean assortativity is `aim`.
    pub fn with_assortativity(
        nodes: usize,
        rule: Rule,
        aim: f64,
        seed: u64,
        keep_going: &dyn Fn() -> bool,
    ) -> Result<(Self, Coupled)> {
        let (part, found) = coupled(rule, aim, &mut stream(seed, "pilot of the coupling"), keep_going)?;
        Ok((
            Self {
                nodes: nodes as u32,
                parts: vec![part],
                scraps: Scraps::default(),
                forced: Vec::new(),
                seed,
                freedom: Freedom::Moves,
                idle: Mutex::default(),
            },
            found,
        ))
    }

    /// The rounds between two copies, in the slowest part.
    pub fn rounds(&self) -> usize {
        self.parts.iter().map(|part| part.gap.rounds * (1 + usize::from(part.gap.has_near_rounds))).max().unwrap_or(0)
    }

    /// Why the copies cannot be trusted, if the pilot gave up.
    pub fn warning(&self) -> Option<String> {
        let slow =
            self.parts.iter().filter_map(|part| if let Mixing::Slow(left) = part.mixing { Some(left) } else { None });
        let correlation = slow.reduce(f64::max)?;
        let state =
            if correlation < 1.0 { format!("keep a correlation of {correlation:.2}") } else { "barely move".into() };
        Some(format!(
            "even after {} rounds the links {state}, so the copies are not independent of each other or of the network",
            self.rounds()
        ))
    }

    /// The graph at which the pilot ended, which costs no rounds.
    pub fn start(&self) -> Graph {
        let mut rng = stream(self.seed, "start of copies");
        let mut links = self.forced.clone();
        self.scraps.append_drawn(&mut rng, &mut links);
        for part in &self.parts {
            part.problem.append_relabelled(&part.start, &mut rng, &mut links);
        }
        Graph::new(self.nodes, links)
    }

    /// Gives `take` the first `count` copies of a block, which are the copies from `BLOCK * block` on.
    pub fn each_of_block(
        &self,
        block: usize,
        count: usize,
        keep_going: &dyn Fn() -> bool,
        mut take: impl FnMut(Graph) -> Result,
    ) -> Result {
        self.walk(block, count, keep_going, |chains, rng| {
            let mut links = self.forced.clone();
            self.scraps.append_drawn(rng, &mut links);
            for (part, chain) in self.parts.iter().zip(chains) {
                part.problem.append_relabelled(
                    chain.as_mut().map_or(&part.start, |chain| chain.links()),
                    rng,
                    &mut links,
                );
            }
            take(Graph::new(self.nodes, links))
        })
    }

    /// The same as rows of bits, with no graph built, for a network whose first mode has this many nodes. `None` unless one chain
    /// holds all the links so.
    pub fn each_as_bits(
        &self,
        first_mode: u32,
        block: usize,
        count: usize,
        keep_going: &dyn Fn() -> bool,
        mut take: impl FnMut(BitRows) -> Result,
    ) -> Option<Result> {
        let [Part { problem, structure: Structure::Rows(_), gap, .. }] = &self.parts[..] else { return None };
        let is_whole = self.forced.is_empty() && self.scraps.is_empty() && gap.rounds > 0;
        (is_whole && problem.ends == Ends::TwoSided && problem.original(0) < first_mode).then(|| {
            self.walk(block, count, keep_going, |chains, _| {
                let words = chains.iter().flatten().find_map(|chain| chain.rows_of_bits()).unwrap_or_default();
                let mut bits = BitRows::new(first_mode as usize, problem.second_side().len());
                for (node, row) in (0..).zip(words.chunks(words.len() / problem.first_side as usize)) {
                    bits.row_mut(problem.original(node) as usize).copy_from_slice(row);
                }
                take(bits)
            })
        })
    }

    /// Lets `visit` see the chains at each copy of a block.
    fn walk(
        &self,
        block: usize,
        count: usize,
        keep_going: &dyn Fn() -> bool,
        mut visit: impl FnMut(&mut Chains, &mut Rng) -> Result,
    ) -> Result {
        let mut chains = self.chains_at_the_start();
        let mut rng = stream(self.seed, &format!("copies {block}"));
        // All blocks share their start, so what one gap leaves of it would add up over many of them.
        if block > 0 {
            self.advance(&mut chains, &mut rng, keep_going)?;
        }
        for _ in 0..count {
            self.advance(&mut chains, &mut rng, keep_going)?;
            visit(&mut chains, &mut rng)?;
        }
        self.idle.lock().expect("nothing panics under the lock").push(chains);
        Ok(())
    }

    fn chains_at_the_start(&self) -> Chains {
        let idle = self.idle.lock().expect("nothing panics under the lock").pop();
        let Some(mut chains) = idle else {
            return self.parts.iter().map(|part| (part.gap.rounds > 0).then(|| part.chain())).collect();
        };
        for (part, chain) in self.parts.iter().zip(&mut chains) {
            chain.iter_mut().for_each(|chain| chain.load(&part.problem, &part.start));
        }
        chains
    }

    fn advance(&self, chains: &mut Chains, rng: &mut Rng, keep_going: &dyn Fn() -> bool) -> Result {
        for (part, chain) in self.parts.iter().zip(chains) {
            if let Some(chain) = chain {
                part.advance(&mut **chain, rng, keep_going).ok_or_else(Error::interrupted)?;
            }
        }
        if keep_going() { Ok(()) } else { Err(Error::interrupted()) }
    }
}

/// Whether exchanging nodes of equal degrees gives another graph, as it does for a directed triangle. Each try would
/// show that with a chance of ½ or more.
fn changes_with_its_labels(part: &Part, rng: &mut Rng) -> bool {
    const TRIES: usize = 40;
    let mut relabelled = || {
        let mut links = Vec::new();
        part.problem.append_relabelled(&part.start, rng, &mut links);
        links.sort_unstable();
        links
    };
    // Two nodes of equal degree without the same neighbours allow a swap, unless the links have directions.
    let may_change = part.mixing == Mixing::Stuck || part.problem.ends == Ends::Directed;
    may_change && {
        let first = relabelled();
        (0..TRIES).any(|_| relabelled() != first)
    }
}
