//! Kernels: the state of a chain, with the moves that make one sweep of it.

use super::{boxes::Boxes, codec::take, erdos_renyi::ErdosRenyi, kind::Kind, metropolis::Metropolis};
use super::{random::Rng, trading::Trading};
use crate::Model;
use crate::graph::havel_hakimi;
use crate::model::Histogram;
use std::borrow::Cow;

/// What one sweep did.
pub(super) struct Moves {
    /// The share of the paper's moves that moved an end.
    pub acceptance: Option<f64>,
    /// Accepted steps; `None` where a sweep refuses nothing.
    pub accepted: Option<u64>,
}

pub(super) trait Kernel: Send + Sync {
    fn sweep(&mut self, rng: &mut Rng) -> Moves;
    /// Learns from a burn-in sweep, and with `retune` acts on what it has learnt.
    fn learn(&mut self, _retune: bool) {}
    fn histogram(&self) -> Histogram;
    /// The graph, up to its labels. `rng` serves a kernel that holds only degrees.
    fn links(&self, rng: &mut Rng) -> Cow<'_, [[u32; 2]]>;
    fn save(&self, out: &mut Vec<u8>);
}

/// A kernel on a graph with these degrees.
pub(super) fn start(kind: Kind, model: &Model, degrees: Histogram, rng: &mut Rng) -> Box<dyn Kernel> {
    match kind {
        Kind::Metropolis => Box::new(Metropolis::start(model, &degrees, rng)),
        Kind::ErdosRenyi => Box::new(ErdosRenyi { nodes: model.node_count(), links: havel_hakimi(&degrees) }),
        Kind::Trading => Box::new(Trading::start(model, &degrees)),
        Kind::Boxes => Box::new(Boxes::new(model, degrees)),
    }
}

/// The kernel that [`Kernel::save`] wrote, if the bytes fit the model.
pub(super) fn restore(kind: Kind, model: &Model, bytes: &mut &[u8]) -> Option<Box<dyn Kernel>> {
    let nodes = model.node_count();
    let fits =
        |links: &Vec<[u32; 2]>| links.len() == model.links() && links.as_flattened().iter().all(|&end| end < nodes);
    Some(match kind {
        Kind::Metropolis => Box::new(Metropolis::new(model, take(bytes).filter(fits)?)),
        Kind::ErdosRenyi => Box::new(ErdosRenyi { nodes, links: take(bytes).filter(fits)? }),
        Kind::Trading => Box::new(Trading::restore(model, bytes)?),
        Kind::Boxes => Box::new(Boxes::restore(model, bytes)?),
    })
}

/// The share of the attempts that were accepted, if there were any.
pub(super) fn share(accepted: u64, attempts: usize) -> Option<f64> {
    (attempts > 0).then(|| accepted as f64 / attempts as f64)
}
