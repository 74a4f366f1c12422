//! The theory at infinite N: the table in "The limits" of `docs/theory.md`.

use crate::model::{Ensemble, Model};

/// The exponents with which ⟨n_max⟩ and ⟨n²⟩ grow, logarithms aside.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Limits {
    pub max_degree: f64,
    pub second_moment: f64,
}

impl Limits {
    /// At the model's mean degree. `None` where they are not known: for simple graphs with more links than a power
    /// law asks for, and under an upper limit that follows N with another mean degree or with β ≤ 2.
    pub fn of(model: &Model) -> Option<Self> {
        let weights = model.weights();
        let is_simple = model.ensemble() == Ensemble::Simple;
        const NO_GROWTH: Limits = Limits { max_degree: 0.0, second_moment: 0.0 };
        const CONDENSATE: Limits = Limits { max_degree: 1.0, second_moment: 1.0 };
        let has_fixed_end = weights.max_degree().is_some() && weights.max_exponent().is_none();
        let Some(beta) = weights.beta().filter(|_| !has_fixed_end) else { return Some(NO_GROWTH) };
        if model.is_balanced() {
            // ⟨n²⟩ grows as the cut-off to the power 3 − β, and sets it through c n² ≈ N.
            let natural = if is_simple && beta < 3.0 { 1.0 / (5.0 - beta) } else { 1.0 / (beta - 1.0) };
            let gamma = weights.max_exponent().map_or(natural, |exponent| exponent.min(natural));
            (beta > 2.0).then_some(Self { max_degree: gamma, second_moment: gamma * (3.0 - beta).max(0.0) })
        } else if weights.max_exponent().is_some() {
            None
        } else if weights.mean().is_some_and(|mean| model.mean_degree() > mean) {
            (!model.ensemble().needs_graphical_degrees()).then_some(CONDENSATE)
        } else {
            // With too few links, the tail falls exponentially.
            Some(NO_GROWTH)
        }
    }
}
