//! The nodes in space: the bin of length of any pair, and orders in which near nodes lie together.

use super::length_bins::LengthBins;
use crate::random::{Rng, stream};
use rand::RngExt;
use std::sync::Arc;

/// Two near nodes lie far apart in some orders, and close in others.
pub(super) const ORDERS: usize = 16;
/// Up to this many nodes, the bin of every pair is looked up.
const MOST_TABULATED_NODES: u32 = 1024;

/// What all the chains of a problem share.
pub(super) struct Space {
    pub bins: Arc<LengthBins>,
    /// By node, its number in the network.
    pub originals: Vec<u32>,
    /// The bins of all pairs, row after row; or none.
    pub table: Vec<u16>,
    /// In each, every half, quarter and so on is a region of space.
    pub orders: Vec<Vec<u32>>,
}

impl Space {
    pub fn new(bins: Arc<LengthBins>, originals: Vec<u32>) -> Self {
        let mut table = Vec::new();
        if originals.len() as u32 <= MOST_TABULATED_NODES {
            table.extend(
                originals.iter().flat_map(|&a| originals.iter().map(move |&b| [a, b])).map(|pair| bins.of(pair)),
            );
        }
        let mut space = Self { bins, originals, table, orders: Vec::new() };
        let mut rng = stream(0, "regions");
        for _ in 0..ORDERS {
            let mut order: Vec<(f64, u32)> = (0..space.originals.len() as u32).map(|node| (0.0, node)).collect();
            space.halve(&mut order, &mut rng);
            space.orders.push(order.into_iter().map(|(_, node)| node).collect());
        }
        space
    }

    pub fn in_the_network(&self, link: [u32; 2]) -> [u32; 2] {
        link.map(|end| self.originals[end as usize])
    }

    /// Sorts the nodes along the line through two random ones, and then each half in the same way. It needs only distances.
    fn halve(&self, nodes: &mut [(f64, u32)], rng: &mut Rng) {
        if nodes.len() <= 2 {
            return;
        }
        let first = rng.random_range(0..nodes.len());
        let poles = [first, (first + rng.random_range(1..nodes.len())) % nodes.len()].map(|at| nodes[at].1);
        for (along, node) in nodes.iter_mut() {
            let [to_first, to_second] = poles.map(|pole| self.bins.places.distance(self.in_the_network([*node, pole])));
            *along = to_first * to_first - to_second * to_second;
        }
        nodes.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (lower, upper) = nodes.split_at_mut(nodes.len().next_power_of_two() / 2);
        self.halve(lower, rng);
        self.halve(upper, rng);
    }
}
