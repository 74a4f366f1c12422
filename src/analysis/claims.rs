//! The paper's claims, from `data/paper.csv`.

use super::SizeSeries;
use crate::error::{Error, Result};
use crate::stats::Measured;
use crate::table::short;
use serde::Deserialize;

/// What a claim is about. `analysis::verdict` measures each.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Quantity {
    Deviation,
    SecondMoment,
    LeafShare,
    GiantNodes,
    GiantLinks,
    Gamma,
    GammaRatio,
    C,
    Damping,
    Condensate,
    Tau,
    TauSlope,
    /// k_nn over ⟨n²⟩/⟨n⟩, of the nodes beyond the structural cut-off √(2L).
    HubsNeighbours,
    /// ⟨n_max⟩ over that of the multigraphs of the same model.
    HubsOverMultigraphs,
}

/// How much hangs on a claim.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Rank {
    /// The paper sets out to show it.
    Main,
    Side,
    /// A number that the paper prints to two digits, in passing.
    Rounded,
}

/// How to read an allowance.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum ClaimScale {
    Absolute,
    Relative,
    Factor,
    /// The claim is that the measurement lies below the value, by more than this share of it.
    Below,
}

#[derive(Debug, Clone, Deserialize)]
pub(crate) struct Claim {
    pub text: String,
    pub quantity: Quantity,
    pub ensemble: String,
    pub weights: String,
    /// `None` for a claim about large N.
    pub nodes: Option<usize>,
    pub published: Option<f64>,
    pub allowance: Option<f64>,
    pub(super) scale: ClaimScale,
    pub rank: Rank,
}

pub(super) fn of_the_paper() -> Result<Vec<Claim>> {
    let claims: Result<_, _> =
        csv::Reader::from_reader(&include_bytes!("../../data/paper.csv")[..]).deserialize().collect();
    claims.map_err(|error| Error::Failed(format!("the built-in data/paper.csv is malformed: {error}")))
}

impl Claim {
    pub fn is_about(&self, series: &SizeSeries) -> bool {
        let model = series.model();
        let excess = model.weights().mean().map_or(0.0, |mean| model.mean_degree() - mean);
        let has_the_links = match self.quantity {
            Quantity::Damping => !series.is_balanced() && excess < 0.0,
            Quantity::Condensate => !series.is_balanced() && excess > 0.0,
            _ => series.is_balanced(),
        };
        has_the_links && self.ensemble == model.ensemble().to_string() && self.weights == model.weights().to_string()
    }

    pub fn agrees_with(&self, measured: Measured) -> Option<bool> {
        let (published, allowance) = (self.published?, self.allowance?);
        let (low, high) = match self.scale {
            ClaimScale::Absolute => (published - allowance, published + allowance),
            ClaimScale::Relative => (published * (1.0 - allowance), published * (1.0 + allowance)),
            ClaimScale::Factor => (published / allowance, published * allowance),
            ClaimScale::Below => return Some(measured.value + 3.0 * measured.error < published * (1.0 - allowance)),
        };
        Some((low - 3.0 * measured.error..=high + 3.0 * measured.error).contains(&measured.value))
    }

    pub fn allowance_text(&self) -> Option<String> {
        self.allowance.map(|allowance| match self.scale {
            ClaimScale::Absolute => format!("± {allowance}"),
            ClaimScale::Relative => format!("± {} %", short(100.0 * allowance)),
            ClaimScale::Factor => format!("× or ÷ {allowance}"),
            ClaimScale::Below => format!("below {}", short(self.published.unwrap_or(1.0) * (1.0 - allowance))),
        })
    }

    /// What the paper says of the number.
    pub fn published_text(&self) -> Option<String> {
        let value = short(self.published?);
        Some(if self.scale == ClaimScale::Below { format!("less than {value}") } else { value })
    }

    /// Whether a τ is so noisy that it would agree even from twice as far as is allowed.
    pub fn is_blurred_by(&self, error: f64) -> bool {
        let (Some(published), Some(allowance)) = (self.published, self.allowance) else { return false };
        let allowed = published * if self.scale == ClaimScale::Factor { 1.0 - allowance.recip() } else { allowance };
        matches!(self.quantity, Quantity::Tau | Quantity::TauSlope) && 3.0 * error > allowed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rule_allows_the_allowance_and_three_errors() {
        let claims = of_the_paper().unwrap();
        let agrees = |quantity, value, error| {
            claims.iter().find(|claim| claim.quantity == quantity).unwrap().agrees_with(Measured { value, error })
        };
        assert_eq!([0.473, 0.471].map(|gamma| agrees(Quantity::Gamma, gamma, 0.001)), [Some(true), Some(false)]);
        assert_eq!([1700.0, 420.0].map(|tau| agrees(Quantity::Tau, tau, 1.0)), [Some(true), Some(false)]);
        assert_eq!([0.46, 0.48].map(|ratio| agrees(Quantity::HubsNeighbours, ratio, 0.01)), [Some(true), Some(false)]);
    }
}
