//! Which kernel samples a model.

use super::erdos_renyi::ErdosRenyi;
use crate::model::Tilted;
use crate::sample::method::Method;
use crate::{Ensemble, Model};

/// The kinds of kernel.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::sample) enum Kind {
    PaperAlone,
    AllMoves,
    ErdosRenyi,
    BallsInBoxes,
}

impl Kind {
    pub fn of(model: &Model, method: Method) -> Self {
        match (method, model.ensemble()) {
            (Method::Metropolis, _) => Self::PaperAlone,
            (_, Ensemble::Multi | Ensemble::Tree) => Self::BallsInBoxes,
            _ if ErdosRenyi::suits(model) => Self::ErdosRenyi,
            _ if has_narrow_degrees(model) => Self::PaperAlone,
            _ => Self::AllMoves,
        }
    }
}

/// Whether the degrees spread about as little as Poisson's, yet are free to change. The paper's move then
/// mostly succeeds and crosses their range in a sweep or two, and trades would only cost more.
pub(in crate::sample) fn has_narrow_degrees(model: &Model) -> bool {
    /// Smaller or denser graphs refuse many of the paper's moves as repeats.
    const LEAST_NODES: u32 = 64;
    const MOST_DENSITY: f64 = 0.25;
    /// A largest degree beyond this many spreads from the mean is a tail, which single steps cross slowly.
    const MOST_SPREADS: f64 = 12.0;
    /// With less variance the degrees are nearly forced, and the move seldom succeeds.
    const LEAST_VARIANCE: f64 = 0.2;
    let (mean, nodes) = (model.mean_degree(), model.node_count());
    if model.support().without_valleys(model.weights()).gapped.is_some()
        || nodes < LEAST_NODES
        || mean > MOST_DENSITY * f64::from(nodes)
    {
        return false;
    }
    let tilted = Tilted::new(model, model.support().max, 0.0);
    let is_light = f64::from(tilted.natural_cutoff(nodes)) <= mean + MOST_SPREADS * tilted.variance.sqrt();
    is_light && (LEAST_VARIANCE..=2.0 * mean).contains(&tilted.variance) && tilted.has_one_peak()
}
