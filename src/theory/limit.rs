//! The theory at infinite N.

use crate::model::{Ensemble, Model};

/// The exponents with which ⟨n_max⟩ and ⟨n²⟩ grow, logarithms aside.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Limits {
    pub max_degree: f64,
    pub second_moment: f64,
}

impl Limits {
    /// At the model's mean degree. `None` where they are not known: for simple graphs with more links than a power
    /// law asks for.
    pub fn of(model: &Model) -> Option<Self> {
        let (weights, is_simple) = (model.weights(), model.ensemble() == Ensemble::Simple);
        let (max_degree, second_moment) = match weights.beta().filter(|_| weights.range().1.is_none()) {
            // ⟨n²⟩ grows as the cut-off to the power 3 − β, and sets it through c n² ≈ N.
            Some(beta) if model.is_balanced() => {
                let gamma = if is_simple && beta < 3.0 { 1.0 / (5.0 - beta) } else { 1.0 / (beta - 1.0) };
                (gamma, gamma * (3.0 - beta).max(0.0))
            }
            Some(_) if weights.mean().is_some_and(|mean| model.mean_degree() > mean) => {
                (!is_simple).then_some((1.0, 1.0))?
            }
            // The tail ends, or falls exponentially.
            _ => (0.0, 0.0),
        };
        Some(Self { max_degree, second_moment })
    }
}
