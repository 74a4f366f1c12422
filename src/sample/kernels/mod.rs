//! The kernels: each holds the state of a chain, and makes one sweep of moves on it.

mod all_moves;
mod balls_in_boxes;
mod choice;
mod erdos_renyi;
mod exact_boxes;
mod interface;
mod paper_alone;
mod quenched;

pub(super) use choice::KernelKind;
pub(super) use {balls_in_boxes::random_links, interface::Kernel};

use super::checkpoint::{Sections, Writer};
use super::landscape::has_one_phase;
use crate::graph::havel_hakimi;
use crate::model::{Ensemble, Histogram, Model};
use crate::random::Rng;
use crate::sample::Method;
use exact_boxes::ExactBoxes;
use quenched::Quenched;
use {all_moves::AllMoves, balls_in_boxes::BallsInBoxes, erdos_renyi::ErdosRenyi, paper_alone::PaperAlone};

/// The model's kernel, on a graph with these degrees.
pub(super) fn start(model: &Model, method: Method, degrees: Histogram, rng: &mut Rng) -> (KernelKind, Box<dyn Kernel>) {
    let (kind, kernel) = start_unquenched(model, method, degrees, rng);
    (kind, quenched_if_asked(model, kernel))
}

fn quenched_if_asked(model: &Model, kernel: Box<dyn Kernel>) -> Box<dyn Kernel> {
    if model.ensemble() == Ensemble::Quenched { Box::new(Quenched(kernel)) } else { kernel }
}

/// The same, but for a quenched model it also draws the degrees that have no simple graph.
pub(super) fn start_unquenched(
    model: &Model,
    method: Method,
    degrees: Histogram,
    rng: &mut Rng,
) -> (KernelKind, Box<dyn Kernel>) {
    let kind = KernelKind::of(model, method);
    let kernel: Box<dyn Kernel> = match kind {
        KernelKind::PaperAlone => Box::new(PaperAlone::start(model, &degrees, rng)),
        KernelKind::ErdosRenyi => Box::new(ErdosRenyi { nodes: model.node_count(), links: havel_hakimi(&degrees) }),
        KernelKind::AllMoves => Box::new(AllMoves::new(model, havel_hakimi(&degrees), has_one_phase(model))),
        KernelKind::BallsInBoxes | KernelKind::ExactBoxes => {
            if !has_one_phase(model)
                && let Some(exact) = ExactBoxes::new(model, degrees.clone())
            {
                return (KernelKind::ExactBoxes, Box::new(exact));
            }
            Box::new(BallsInBoxes::new(model, degrees))
        }
    };
    (kind, kernel)
}

/// The degrees of a multigraph of `model`, as far as a few sweeps of offers can draw them.
pub(super) fn drawn_degrees(model: &Model, rng: &mut Rng) -> Histogram {
    let mut boxes = BallsInBoxes::new(model, model.flat_degrees().clone());
    (0..4).for_each(|_| _ = boxes.sweep(rng));
    boxes.histogram()
}

/// The kernels' names in a checkpoint, which never change.
const NAMES: [(KernelKind, &str); 5] = [
    (KernelKind::PaperAlone, "paper alone"),
    (KernelKind::ErdosRenyi, "erdos renyi"),
    (KernelKind::AllMoves, "all moves"),
    (KernelKind::BallsInBoxes, "balls in boxes"),
    (KernelKind::ExactBoxes, "exact boxes"),
];

pub(super) fn save(kind: KernelKind, kernel: &dyn Kernel, out: &mut Writer) {
    let (_, name) = NAMES.iter().find(|(known, _)| *known == kind).expect("every kernel has a name");
    out.put("kernel", name);
    kernel.save(out);
}

/// The kernel that the checkpoint names, whichever [`KernelKind::of`] would choose now, if its state fits the model.
pub(super) fn restore(model: &Model, saved: &Sections) -> Option<(KernelKind, Box<dyn Kernel>)> {
    let name: String = saved.get("kernel")?;
    let (kind, _) = *NAMES.iter().find(|(_, known)| *known == name)?;
    let nodes = model.node_count();
    let fits =
        |links: &Vec<[u32; 2]>| links.len() == model.links() && links.as_flattened().iter().all(|&end| end < nodes);
    let kernel: Box<dyn Kernel> = match kind {
        KernelKind::PaperAlone => Box::new(PaperAlone::new(model, saved.get("links").filter(fits)?)),
        KernelKind::ErdosRenyi => Box::new(ErdosRenyi { nodes, links: saved.get("links").filter(fits)? }),
        KernelKind::AllMoves => Box::new(AllMoves::restore(model, saved)?),
        KernelKind::BallsInBoxes => Box::new(BallsInBoxes::restore(model, saved)?),
        KernelKind::ExactBoxes => Box::new(ExactBoxes::new(model, BallsInBoxes::saved_histogram(model, saved)?)?),
    };
    Some((kind, quenched_if_asked(model, kernel)))
}
