//! Which kernel samples a model.

use super::erdos_renyi::ErdosRenyi;
use super::plan::Method;
use crate::model::Tilted;
use crate::{Ensemble, Model};

/// The kinds of kernel.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Metropolis,
    Trading,
    ErdosRenyi,
    Boxes,
}

impl Kind {
    pub fn of(model: &Model, method: Method) -> Self {
        match (method, model.ensemble()) {
            (Method::Metropolis, _) => Self::Metropolis,
            (_, Ensemble::Multi | Ensemble::Tree) => Self::Boxes,
            _ if ErdosRenyi::suits(model) => Self::ErdosRenyi,
            _ if has_narrow_degrees(model) => Self::Metropolis,
            _ => Self::Trading,
        }
    }
}

/// Whether the degrees spread about as little as Poisson's, yet are free to change. The paper's move then
/// mostly succeeds and crosses their range in a sweep or two, and trades would only cost more.
pub(super) fn has_narrow_degrees(model: &Model) -> bool {
    let (mean, nodes) = (model.mean_degree(), model.node_count());
    if model.support().without_valleys(model.weights()).gapped.is_some() || nodes < 64 || 4.0 * mean > f64::from(nodes)
    {
        return false;
    }
    let tilted = Tilted::new(model, model.support().max, 0.0);
    let is_light = f64::from(tilted.natural_cutoff(nodes)) <= mean + 12.0 * tilted.variance.sqrt();
    is_light && (0.2..=2.0 * mean).contains(&tilted.variance) && tilted.has_one_peak()
}
