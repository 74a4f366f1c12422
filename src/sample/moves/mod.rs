//! The moves: what one step does to a graph or to its degrees. They know nothing of chains.

pub(super) mod histogram_offer;
mod interface;
pub(super) mod lift;
pub(super) mod paper;
pub(super) mod regroup;
pub(super) mod trade;

pub(super) use interface::Move;

use crate::graph::Wiring;
use crate::model::Model;

/// The moves of `auto` on a simple graph, in the order of a sweep.
pub(super) fn all(model: &Model, graph: &Wiring) -> Vec<Box<dyn Move>> {
    vec![
        Box::new(paper::new(model, graph)),
        Box::new(trade::new(model, graph)),
        Box::new(regroup::new(model, graph)),
        Box::new(lift::new(model, graph)),
    ]
}
