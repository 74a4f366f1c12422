//! The moves: what one step does to a graph or to its degrees. They know nothing of chains.
//!
//! A simple graph weighs ∏ w(n) over its nodes, with w(n) = p_n n!, and every move keeps that distribution. "What each
//! method does" in `docs/samplers.md` describes them.
//!
//! | Move | Method | Changes |
//! |---|---|---|
//! | `paper` | Metropolis | one link end |
//! | `trade` | heat bath | the ends of two nodes |
//! | `regroup` | Metropolis–Hastings | the degrees of three or more nodes |
//! | `lift` | heat bath along a random path | one node's degree, by any amount |
//! | `histogram_offer` | independence sampler | all the degrees of a multigraph or a tree |

mod group_sizes;
pub(super) mod histogram_offer;
mod interface;
mod lift;
pub(super) mod paper;
mod regroup;
mod trade;

pub(super) use interface::{HubRange, Move};

use crate::graph::Wiring;
use crate::model::Model;

/// The moves of `auto` on a simple graph, in the order of a sweep. A model that `has_one_phase` needs no lifts.
pub(super) fn all(model: &Model, graph: &Wiring, has_one_phase: bool) -> Vec<Box<dyn Move>> {
    vec![
        Box::new(paper::new(model, graph)),
        Box::new(trade::new(model, graph)),
        Box::new(regroup::new(model, graph)),
        Box::new(lift::new(model, has_one_phase)),
    ]
}
