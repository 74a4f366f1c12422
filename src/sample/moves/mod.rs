//! The moves: what one step does to a graph or to its degrees. They know nothing of chains.

pub(super) mod histogram_offer;
mod interface;

pub(super) use interface::Move;

use crate::Model;
use crate::graph::Wiring;

macro_rules! register {
    ($($name:ident,)*) => {
        $(pub(super) mod $name;)*

        /// The moves of `auto` on a simple graph, each from the `new` of its module.
        pub(super) fn all(model: &Model, graph: &Wiring) -> Vec<Box<dyn Move>> {
            vec![$(Box::new($name::new(model, graph))),*]
        }
    };
}

// In the order of a sweep.
register! {
    paper,
    trade,
    regroup,
    lift,
}
