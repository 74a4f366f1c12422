//! What the rows of a comparison are about: the network, its nodes, or pairs of them.

use crate::advice::Advice;
use crate::error::{Error, Result, invalid};
use crate::graph::{Survey, degrees_of};
use crate::named::named_enum;
use serde::{Deserialize, Serialize};

named_enum! {
    /// What a row of a comparison is about.
    #[derive(Default, Serialize, Deserialize)]
    #[serde(rename_all = "lowercase")]
    Per, "kinds of row" {
        /// The whole network
        #[default]
        Network = "network",
        /// Each node
        Node = "node",
        /// Each pair of the first of two modes, or each linked pair of one mode
        Pair = "pair",
    }
}

/// Of one network.
const MOST_PAIRS: usize = 50_000_000;

/// The nodes or pairs that are tested, in the order of their rows.
pub(crate) enum Subjects {
    /// Rising.
    Nodes(Vec<u32>),
    /// All pairs of these nodes: the first with each later one, then the second, and so on.
    AllPairs(Vec<u32>),
    Pairs(Vec<[u32; 2]>),
}

impl Subjects {
    /// Among these `nodes`, which are rising. For pairs in two modes, they are of the first.
    pub fn of(network: &Survey, per: Per, nodes: Vec<u32>) -> Result<Self> {
        let subjects = match network.kind.first_mode() {
            _ if per == Per::Node => Self::Nodes(nodes),
            Some(_) => Self::AllPairs(nodes),
            None => {
                let mut pairs = network.links.to_vec();
                pairs.retain(|pair| pair.iter().all(|end| nodes.binary_search(end).is_ok()));
                // A hub's neighbours are then marked once, and not searched for each of its links.
                let degrees = degrees_of(network.nodes, &network.links);
                pairs.iter_mut().for_each(|pair| pair.sort_by_key(|&end| std::cmp::Reverse(degrees[end as usize])));
                pairs.sort_unstable();
                Self::Pairs(pairs)
            }
        };
        match subjects.count() {
            0 => invalid(
                "there is no pair to test: those are the pairs of the first of two modes, or the linked pairs of one mode",
            ),
            pairs if per == Per::Pair && pairs > MOST_PAIRS => Err(Error::TooLarge(format!(
                "these are {pairs} pairs, and at most {MOST_PAIRS} can be tested; name some nodes with {}",
                Advice::option("only")
            ))),
            _ => Ok(subjects),
        }
    }

    pub fn count(&self) -> usize {
        match self {
            Self::Nodes(nodes) => nodes.len(),
            Self::AllPairs(nodes) => nodes.len() * nodes.len().saturating_sub(1) / 2,
            Self::Pairs(pairs) => pairs.len(),
        }
    }

    /// A node stands for both ends.
    pub fn ends(&self) -> Box<dyn Iterator<Item = [u32; 2]> + Send + '_> {
        match self {
            Self::Nodes(nodes) => Box::new(nodes.iter().map(|&node| [node; 2])),
            Self::AllPairs(nodes) => {
                Box::new(nodes.iter().enumerate().flat_map(|(at, &a)| nodes[at + 1..].iter().map(move |&b| [a, b])))
            }
            Self::Pairs(pairs) => Box::new(pairs.iter().copied()),
        }
    }

    /// The values of its nodes, among those of all.
    pub fn among(&self, by_node: Vec<f64>) -> Vec<f64> {
        match self {
            Self::Nodes(nodes) if nodes.len() < by_node.len() => {
                nodes.iter().map(|&node| by_node[node as usize]).collect()
            }
            _ => by_node,
        }
    }
}
