//! Which kernel samples a model.

use super::erdos_renyi::ErdosRenyi;
use crate::model::{Ensemble, Model};
use crate::sample::landscape::has_narrow_degrees;
use crate::sample::method::Method;

/// The kinds of kernel.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::sample) enum KernelKind {
    PaperAlone,
    AllMoves,
    ErdosRenyi,
    BallsInBoxes,
    /// Takes the place of the last where offers would often fail and the exact tables can be had.
    ExactBoxes,
}

impl KernelKind {
    pub fn of(model: &Model, method: Method) -> Self {
        match (method, model.ensemble()) {
            (Method::Metropolis, _) => Self::PaperAlone,
            (_, Ensemble::Multi | Ensemble::Tree | Ensemble::Quenched) => Self::BallsInBoxes,
            _ if ErdosRenyi::suits(model) => Self::ErdosRenyi,
            _ if has_narrow_degrees(model) => Self::PaperAlone,
            _ => Self::AllMoves,
        }
    }
}
