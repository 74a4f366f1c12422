//! The kernels: each holds the state of a chain, and makes one sweep of moves on it.

mod all_moves;
mod balls_in_boxes;
mod choice;
mod erdos_renyi;
mod fixed_degrees;
mod interface;
mod paper_alone;

pub(super) use choice::{Kind, has_narrow_degrees};
pub(crate) use fixed_degrees::FixedDegrees;
pub(super) use interface::Kernel;

#[cfg(feature = "database")]
use super::checkpoint::{Sections, Writer};
use crate::Model;
use crate::graph::havel_hakimi;
use crate::model::Histogram;
use crate::sample::random::Rng;
use {all_moves::AllMoves, balls_in_boxes::BallsInBoxes, erdos_renyi::ErdosRenyi, paper_alone::PaperAlone};

/// A kernel on a graph with these degrees.
pub(super) fn start(kind: Kind, model: &Model, degrees: Histogram, rng: &mut Rng) -> Box<dyn Kernel> {
    match kind {
        Kind::PaperAlone => Box::new(PaperAlone::start(model, &degrees, rng)),
        Kind::ErdosRenyi => Box::new(ErdosRenyi { nodes: model.node_count(), links: havel_hakimi(&degrees) }),
        Kind::AllMoves => Box::new(AllMoves::start(model, &degrees)),
        Kind::BallsInBoxes => Box::new(BallsInBoxes::new(model, degrees)),
    }
}

/// The kernels' names in a checkpoint, which never change.
#[cfg(feature = "database")]
const NAMES: [(Kind, &str); 4] = [
    (Kind::PaperAlone, "paper alone"),
    (Kind::ErdosRenyi, "erdos renyi"),
    (Kind::AllMoves, "all moves"),
    (Kind::BallsInBoxes, "balls in boxes"),
];

#[cfg(feature = "database")]
pub(super) fn save(kind: Kind, kernel: &dyn Kernel, out: &mut Writer) {
    let (_, name) = NAMES.iter().find(|(known, _)| *known == kind).expect("every kernel has a name");
    out.put("kernel", name);
    kernel.save(out);
}

/// The kernel that the checkpoint names, whichever [`Kind::of`] would choose now, if its state fits the model.
#[cfg(feature = "database")]
pub(super) fn restore(model: &Model, saved: &Sections) -> Option<(Kind, Box<dyn Kernel>)> {
    let name: String = saved.get("kernel")?;
    let (kind, _) = *NAMES.iter().find(|(_, known)| *known == name)?;
    let nodes = model.node_count();
    let fits =
        |links: &Vec<[u32; 2]>| links.len() == model.links() && links.as_flattened().iter().all(|&end| end < nodes);
    let kernel: Box<dyn Kernel> = match kind {
        Kind::PaperAlone => Box::new(PaperAlone::new(model, saved.get("links").filter(fits)?)),
        Kind::ErdosRenyi => Box::new(ErdosRenyi { nodes, links: saved.get("links").filter(fits)? }),
        Kind::AllMoves => Box::new(AllMoves::restore(model, saved)?),
        Kind::BallsInBoxes => Box::new(BallsInBoxes::restore(model, saved)?),
    };
    Some((kind, kernel))
}
