//! The null that keeps the network's shape and link weights, and deals the nodes' names over it at random, within each mode.
//!
//! A node's group goes with its name. So only what reads the nodes can change.

use crate::error::Result;
use crate::graph::{Graph, Kind};
use crate::null::definition::{Definition, Shade};
use crate::null::generator::{Drawn, Generator, Piloted, Request, Room, Setup};
use crate::observable::Aspect;
use crate::random::stream;
use crate::rewire::BLOCK;
use rand::seq::SliceRandom;

pub(super) const DEFINITION: Definition = Definition {
    keeps: &[Aspect::LinkWeights],
    may_be_connected: true,
    is_a_chain: false,
    graphs: "the same network with its nodes' names dealt at random",
    kept: "this shape and these nodes",
    method: "keeps the network's shape, and permutes the nodes' names",
    shade: Shade::Colour(5),
    shape: 3,
    ..Definition::with_pilot(pilot)
};

struct Relabelled {
    network: Graph,
    kind: Kind,
    seed: u64,
}

fn pilot(request: &Request) -> Result<Piloted> {
    let network = request.network;
    let relabelled = Relabelled { network: network.graph.clone(), kind: network.kind, seed: request.seed };
    let room = if relabelled.changes_nothing() { Room::None } else { Room::Wide };
    Ok(Piloted { generator: Box::new(relabelled), setup: Setup::of(room) })
}

impl Relabelled {
    /// The network after `permute` has rearranged the nodes of each mode.
    fn permuted(&self, mut permute: impl FnMut(&mut [u32])) -> Graph {
        let mut labels: Vec<u32> = (0..self.network.nodes() as u32).collect();
        let (first_mode, others) = labels.split_at_mut(self.kind.first_mode().unwrap_or(0) as usize);
        permute(first_mode);
        permute(others);
        let mut copy = self.network.clone();
        copy.relabel(&labels);
        // This sorts the links, whose order would otherwise give the old names away.
        copy.make_simple(self.kind.is_directed());
        copy
    }

    /// As in a complete graph. One exchange and one rotation of a mode generate all its permutations.
    fn changes_nothing(&self) -> bool {
        let moves: [fn(&mut [u32]); 2] = [|nodes| nodes.swap(0, 1), |nodes| nodes.rotate_left(1)];
        let keeps_the_graph = |mode: usize, change: fn(&mut [u32])| {
            let mut modes = 0..;
            let copy = self.permuted(|nodes| {
                if modes.next() == Some(mode) && nodes.len() > 1 {
                    change(nodes);
                }
            });
            copy == self.network
        };
        (0..2).all(|mode| moves.into_iter().all(|change| keeps_the_graph(mode, change)))
    }
}

impl Generator for Relabelled {
    fn each_of_block(
        &self,
        block: usize,
        count: usize,
        _: &dyn Fn() -> bool,
        take: &mut dyn FnMut(Drawn) -> Result,
    ) -> Result {
        for number in (block * BLOCK..).take(count) {
            let mut rng = stream(self.seed, &format!("labels {number}"));
            take(Drawn::new(number, self.permuted(|nodes| nodes.shuffle(&mut rng))))?;
        }
        Ok(())
    }
}
