//! The ways to say how many links a graph has.

use super::{Ensemble, Weights};
use crate::error::{Result, invalid};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Links {
    /// As near as possible to the weights' own mean degree, or N − 1 for trees.
    Natural,
    Count(u64),
    /// As near as possible to this 2L/N.
    MeanDegree(f64),
}

impl Links {
    /// From the two options, of which at most one may be given.
    pub fn given(count: Option<u64>, mean_degree: Option<f64>) -> Result<Self> {
        match (count, mean_degree) {
            (Some(_), Some(_)) => invalid("give the number of links or the mean degree, not both"),
            _ => Ok(count.map(Self::Count).or(mean_degree.map(Self::MeanDegree)).unwrap_or(Self::Natural)),
        }
    }

    /// The same for a scan, where each option may hold several values.
    pub fn each_given(
        counts: impl IntoIterator<Item = u64>,
        mean_degrees: impl IntoIterator<Item = f64>,
    ) -> Result<Vec<Self>> {
        let (counts, mean_degrees) = (Vec::from_iter(counts), Vec::from_iter(mean_degrees));
        Ok(match Self::given(counts.first().copied(), mean_degrees.first().copied())? {
            Self::Natural => vec![Self::Natural],
            Self::Count(_) => counts.into_iter().map(Self::Count).collect(),
            Self::MeanDegree(_) => mean_degrees.into_iter().map(Self::MeanDegree).collect(),
        })
    }

    /// Refuses a mean degree that trees do not have.
    pub fn suits(self, ensemble: Ensemble) -> Result {
        match self {
            Self::MeanDegree(mean) if ensemble == Ensemble::Tree && mean != 2.0 => {
                invalid(format!("a tree has N − 1 links, so its mean degree cannot be set to {mean}"))
            }
            _ => Ok(()),
        }
    }

    /// The 2L/N to aim at, unless L itself is given.
    pub fn mean_degree(self, weights: &Weights) -> Result<f64> {
        let (min, max) = weights.range();
        match (self, weights.mean()) {
            (Self::MeanDegree(mean), _) if (min.into()..=max.map_or(f64::MAX, f64::from)).contains(&mean) => Ok(mean),
            (Self::MeanDegree(mean), _) => invalid(format!(
                "the degrees of {weights} go from {min} {}, so their mean cannot be {mean}",
                max.map_or("up".into(), |max| format!("to {max}"))
            )),
            (_, Some(mean)) => Ok(mean),
            (_, None) => invalid(format!(
                "{weights} has no mean degree; add max=M to it, or give the number of links (--links or --mean-degree)"
            )),
        }
    }
}

/// How a model's links were asked for. That is no part of its ensemble, so all requests are equal.
#[derive(Debug, Clone, Copy)]
pub(super) struct Request(pub Links);

impl PartialEq for Request {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}
