//! One copy, put on the network's nodes by their names.

use crate::advice::Advice;
use crate::api::network::Network;
use crate::graph::{Graph, Kind};
use crate::text::excerpt;
use hashbrown::HashMap;

/// A copy, as it is measured.
#[derive(Clone, PartialEq)]
pub(super) struct Placed {
    pub graph: Graph,
    pub kind: Kind,
    /// One of its names that the network lacks. It then keeps its own nodes.
    pub other_name: Option<String>,
}

impl Placed {
    pub fn checksum(&self) -> u32 {
        let mut checksum = crc32fast::Hasher::new();
        checksum.update(&(self.graph.nodes() as u64).to_le_bytes());
        self.graph.links().as_flattened().iter().for_each(|end| checksum.update(&end.to_le_bytes()));
        self.graph.link_weights().into_iter().flatten().for_each(|weight| checksum.update(&weight.to_le_bytes()));
        checksum.finalize()
    }
}

/// The network's nodes by name.
pub(super) struct Nodes {
    pub network: Network,
    /// By name, and by whether it is of a second mode where that is needed to tell two nodes apart.
    numbers: HashMap<(String, bool), u32>,
    modes_share_names: bool,
}

fn is_of_second_mode(kind: Kind, node: u32) -> bool {
    kind.first_mode().is_some_and(|first| node >= first)
}

impl Nodes {
    pub fn of(network: &Network) -> Self {
        let names = network.names();
        let modes_share_names = names.iter().collect::<hashbrown::HashSet<_>>().len() < names.len();
        let key = |node, name| (name, modes_share_names && is_of_second_mode(network.kind(), node));
        let numbers = (0..).zip(names).map(|(node, name)| (key(node, name), node)).collect();
        Self { network: network.clone(), numbers, modes_share_names }
    }

    /// The error goes on from "the copy".
    pub fn place(&self, copy: &Network) -> Result<Placed, String> {
        self.refuse_another_kind(copy)?;
        let mut graph = copy.graph().clone();
        if self.network.graph().link_weights().is_none() {
            graph.drop_link_weights();
        }
        let mut numbers = Vec::new();
        for (node, name) in (0..).zip(copy.names()) {
            let key = (name, self.modes_share_names && is_of_second_mode(copy.kind(), node));
            match self.numbers.get(&key) {
                Some(&number) => numbers.push(number),
                None => return self.on_its_own_nodes(graph, copy.kind(), key.0),
            }
        }
        let kind = self.network.kind();
        let mut graph =
            graph.renumbered(self.network.graph().nodes() as u32, |link| link.map(|end| numbers[end as usize]));
        let lies_in_one_mode = |&&[a, b]: &&[u32; 2]| is_of_second_mode(kind, a) == is_of_second_mode(kind, b);
        if let Some(link) = graph.links().iter().find(lies_in_one_mode).filter(|_| kind.first_mode().is_some()) {
            let [a, b] = link.map(|end| excerpt(&self.network.names()[end as usize]));
            return Err(format!("links {a} and {b}, which are of one mode in the network"));
        }
        graph.make_simple(kind.is_directed());
        Ok(Placed { graph, kind, other_name: None })
    }

    fn refuse_another_kind(&self, copy: &Network) -> Result<(), String> {
        let network = &self.network;
        let is_weighted = |network: &Network| network.graph().link_weights().is_some();
        let has_two_modes = |network: &Network| network.kind().first_mode().is_some();
        // Directions that were dropped from the network may be dropped from its copies too.
        let has_new_directions = copy.contents.has_directions && !network.contents.has_directions;
        if has_new_directions || (copy.kind().is_directed() && !network.kind().is_directed()) {
            Err("is directed, and the network is not".into())
        } else if network.kind().is_directed() && !copy.kind().is_directed() {
            Err("has no directions, and the network has".into())
        } else if has_two_modes(copy) && !has_two_modes(network) {
            Err("has two modes, and the network has one".into())
        } else if is_weighted(network) && !is_weighted(copy) {
            Err(format!("has no link weights, and the network has; give it some, or leave out {}", Advice::WEIGHTED))
        } else {
            Ok(())
        }
    }

    /// A list of links has lost its isolated nodes, so each mode is filled up to the network's size.
    fn on_its_own_nodes(&self, graph: Graph, kind: Kind, other_name: String) -> Result<Placed, String> {
        let network = &self.network;
        if kind.first_mode().is_some() != network.kind().first_mode().is_some() {
            return Err(format!(
                "has one mode and other names, such as {}, and the network has two modes",
                excerpt(&other_name)
            ));
        }
        let sizes = |graph: &Graph, kind: Kind| {
            let first = kind.first_mode().unwrap_or(0);
            [first, graph.nodes() as u32 - first]
        };
        let [own_first, own_others] = sizes(&graph, kind);
        let [first, others] = sizes(network.graph(), network.kind());
        let first = first.max(own_first);
        let shifted = |node: u32| if node < own_first { node } else { node - own_first + first };
        Ok(Placed {
            graph: graph.renumbered(first + others.max(own_others), |link| link.map(shifted)),
            kind: Kind::of(kind.is_directed(), kind.first_mode().map(|_| first)),
            other_name: Some(other_name),
        })
    }
}
