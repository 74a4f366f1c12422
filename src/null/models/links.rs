//! The null that keeps the links themselves, and permutes their weights.

use crate::advice::Advice;
use crate::error::Result;
use crate::graph::Graph;
use crate::null::definition::Definition;
use crate::null::generator::{Drawn, Generator, Piloted, Request, Room, Setup};
use crate::null::original::Original;
use crate::null::rewired::{Weigher, deal_link_weights};
use crate::observable::Aspect;
use crate::rewire::BLOCK;

pub(super) const DEFINITION: Definition = Definition {
    keeps: &[Aspect::LinkedNodes],
    obstacle: lacks_link_weights,
    may_be_connected: true,
    is_a_chain: false,
    graphs: "the same links with their weights permuted",
    kept: "these links and link weights",
    method: "keeps the links, and permutes their weights",
    ..Definition::with_pilot(pilot)
};

pub(super) fn lacks_link_weights(network: Original) -> Option<String> {
    let is_bare = network.graph.link_weights().is_none();
    is_bare.then(|| format!("weighted networks; keep the link weights with {}", Advice::WEIGHTED))
}

struct Permuted {
    network: Graph,
    weigh: Weigher,
}

fn pilot(request: &Request) -> Result<Piloted> {
    let network = request.network.graph;
    let permuted = Permuted { network: network.clone(), weigh: deal_link_weights(request) };
    let mut most_changed = 0;
    permuted.each_of_block(0, BLOCK, &request.keep_going(), &mut |copy| {
        let pairs = copy.graph.link_weights().into_iter().flatten().zip(network.link_weights().into_iter().flatten());
        most_changed = most_changed.max(pairs.filter(|(new, old)| new != old).count());
        Ok(())
    })?;
    let room = match request.network.has_unequal_link_weights() {
        true => Room::by_changes(most_changed, network.links().len()),
        false => Room::None,
    };
    Ok(Piloted { generator: Box::new(permuted), setup: Setup::of(room) })
}

impl Generator for Permuted {
    fn each_of_block(
        &self,
        block: usize,
        count: usize,
        keep_going: &dyn Fn() -> bool,
        take: &mut dyn FnMut(Drawn) -> Result,
    ) -> Result {
        (block * BLOCK..)
            .take(count)
            .try_for_each(|number| take((self.weigh)(number, self.network.clone(), keep_going)?))
    }
}
