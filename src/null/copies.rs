//! The copies of a network under a null, and what is to be said of them.

use crate::error::{Result, invalid};
use crate::graph::{Components, Graph, Kind};
use crate::jobs::threads;
use crate::monitor::Gauge;
use crate::random::stream;
use crate::rewire::{BLOCK, Copies, Rule};

/// Refuses to keep a network connected where that is impossible, or not known to reach every such graph.
pub(crate) fn check_connected(graph: &Graph, kind: Kind) -> Result {
    if kind != Kind::Undirected {
        return invalid(
            "--connected is for undirected networks of one mode: for others, the moves are not known to reach every connected graph",
        );
    }
    match Components::of(graph.nodes() as u32, graph.links()).count {
        1 => Ok(()),
        pieces => invalid(format!(
            "--connected needs a connected network, but this one is in {pieces} pieces; keep its largest component, or leave the flag out"
        )),
    }
}

pub(crate) struct NetworkCopies<'a> {
    network: &'a Graph,
    kind: Kind,
    pub copies: Copies,
    seed: u64,
}

impl<'a> NetworkCopies<'a> {
    pub fn new(network: &'a Graph, kind: Kind, is_connected: bool, seed: u64, gauge: &Gauge) -> Result<Self> {
        let rule = Rule::degrees(network, kind).connected(is_connected);
        Ok(Self {
            network,
            kind,
            copies: Copies::new(network.nodes(), vec![rule], seed, &|| gauge.keep_going())?,
            seed,
        })
    }

    /// The most random copies whose mean assortativity is `aim`, and a note on them.
    pub fn with_assortativity(
        network: &'a Graph,
        kind: Kind,
        aim: f64,
        seed: u64,
        gauge: &Gauge,
    ) -> Result<(Self, String)> {
        let rule = Rule::degrees(network, kind);
        let (copies, found) = Copies::with_assortativity(network.nodes(), rule, aim, seed, &|| gauge.keep_going())?;
        let note = format!(
            "a graph weighs exp(J Σ n_i n_j) over its links, with the coupling J = {:e}; the mean assortativity is then {}",
            found.coupling, found.assortativity
        );
        Ok((Self { network, kind, copies, seed }, note))
    }

    /// What `take` makes of each of the first `count` copies, given its number from 0; block by block.
    pub fn map<T: Send>(
        &self,
        count: usize,
        threads: usize,
        gauge: &Gauge,
        take: impl Fn(usize, Graph) -> Result<T> + Sync,
    ) -> Result<Vec<Vec<T>>> {
        threads::try_map(count.div_ceil(BLOCK), threads, gauge, |block| {
            let first = block * BLOCK;
            let mut taken = Vec::new();
            self.copies.each_of_block(block, BLOCK.min(count - first), &|| gauge.keep_going(), |mut copy| {
                let number = first + taken.len();
                deal_link_weights(self.network, &mut copy, self.seed, number);
                taken.push(take(number, copy)?);
                gauge.tick();
                Ok(())
            })?;
            Ok(taken)
        })
    }

    /// The warning for a network without odd cycles whose copies have them.
    pub fn two_mode_warning(&self, gauge: &Gauge) -> Result<Option<String>> {
        let is_odd = |graph: &Graph| Components::of(graph.nodes() as u32, graph.links()).has_odd_cycle;
        if self.kind != Kind::Undirected || is_odd(self.network) {
            return Ok(None);
        }
        let mut are_all_odd = true;
        self.copies.each_of_block(0, BLOCK, &|| gauge.keep_going(), |copy| {
            are_all_odd &= is_odd(&copy);
            Ok(())
        })?;
        Ok(are_all_odd.then(|| "the network has no cycle of odd length, while its copies nearly always do. If it links two kinds of node, add --bipartite, or the null will differ from it for that reason alone".into()))
    }
}

/// Gives the copy with this number the network's link weights, if it has any, in a random order.
pub(super) fn deal_link_weights(network: &Graph, copy: &mut Graph, seed: u64, number: usize) {
    if network.link_weights().is_some() {
        copy.deal_link_weights_of(network, &mut stream(seed, &format!("link weights {number}")));
    }
}
