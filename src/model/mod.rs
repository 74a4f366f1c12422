//! What is sampled: the weights, the ensemble, N and L, and whether such a graph exists.

mod degrees;
mod ensemble;
mod existence;
mod histogram;
mod limits;
mod links;
mod support;
mod tilt;
mod weights;
mod weights_spec;

pub(crate) use degrees::{SEARCH_BUDGET, Search, flat_degrees, is_graphical};
pub use ensemble::Ensemble;
pub(crate) use histogram::{DegreeCount, Histogram, mean_over_nodes, sequence, tidy};
pub(crate) use limits::{MAX_LINKS, MAX_NODES, within_limit};
pub(crate) use links::Links;
pub(crate) use support::Support;
pub(crate) use tilt::{Term, Tilted, centring_slope, ln_tilted_sum};
pub use weights::Weights;
pub(crate) use weights::{FittedTail, MAX_DEGREE, ln_sum};

use crate::error::Error;
use crate::table::short;
use links::Request;
use std::fmt;

/// An ensemble with its weights and size, known to hold at least one graph.
///
/// ```
/// use minifield::{Ensemble, Error, Model};
///
/// let model = Model::new(Ensemble::Simple, "uniform:1-10".parse()?, 1000)?;
/// assert_eq!(model.links(), 2750);
///
/// let crowded = Model::with_links(Ensemble::Simple, "poisson:4".parse()?, 5, 11);
/// assert!(matches!(crowded, Err(Error::Impossible(_))));
/// # Ok::<(), Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Model {
    ensemble: Ensemble,
    weights: Weights,
    nodes: u32,
    links: u32,
    support: Support,
    flat: Histogram,
    request: Request,
}

impl Model {
    /// The model with the possible number of links nearest to N⟨n⟩/2, or N − 1 for trees.
    ///
    /// # Errors
    /// As [`Model::with_links`], and [`Error::Invalid`] if the weights have no mean.
    pub fn new(ensemble: Ensemble, weights: Weights, nodes: usize) -> Result<Self, Error> {
        Self::sized(ensemble, weights, nodes, Links::Natural)
    }

    /// The model with a given number of links.
    ///
    /// # Errors
    /// [`Error::Impossible`] if there is no such graph, [`Error::TooLarge`] past 10⁸ nodes or links, and
    /// [`Error::Unreachable`] if gaps in the weights make it too hard to tell.
    pub fn with_links(ensemble: Ensemble, weights: Weights, nodes: usize, links: usize) -> Result<Self, Error> {
        let nodes = within_limit(nodes, MAX_NODES, "nodes")?;
        let links = within_limit(links, MAX_LINKS, "links")?;
        let weights = weights.at(nodes.max(1).into())?;
        let (support, flat) = existence::decide(ensemble, &weights, nodes, links, &mut SEARCH_BUDGET.clone())?;
        Ok(Self { ensemble, weights, nodes, links, support, flat, request: Request(Links::Count(links.into())) })
    }

    /// The model with the possible number of links nearest to N · `mean_degree` / 2.
    ///
    /// # Errors
    /// As [`Model::with_links`], and [`Error::Invalid`] for trees and for a mean that the weights cannot have.
    pub fn with_mean_degree(
        ensemble: Ensemble,
        weights: Weights,
        nodes: usize,
        mean_degree: f64,
    ) -> Result<Self, Error> {
        Self::sized(ensemble, weights, nodes, Links::MeanDegree(mean_degree))
    }

    pub(crate) fn sized(ensemble: Ensemble, weights: Weights, nodes: usize, links: Links) -> Result<Self, Error> {
        links.suits(ensemble)?;
        let count = match links {
            Links::Count(count) => count as usize,
            _ => {
                let nodes = within_limit(nodes, MAX_NODES, "nodes")?;
                existence::nearest_links(ensemble, &weights.at(nodes.max(1).into())?, nodes, links)? as usize
            }
        };
        Ok(Self::with_links(ensemble, weights, nodes, count)?.asked_as(links))
    }

    pub(crate) fn asked_as(self, links: Links) -> Self {
        Self { request: Request(links), ..self }
    }

    /// The kind of graph.
    #[must_use]
    pub fn ensemble(&self) -> Ensemble {
        self.ensemble
    }

    /// The degree weights.
    #[must_use]
    pub fn weights(&self) -> &Weights {
        &self.weights
    }

    /// The number of nodes, N.
    #[must_use]
    pub fn nodes(&self) -> usize {
        self.nodes as usize
    }

    /// The number of links, L.
    #[must_use]
    pub fn links(&self) -> usize {
        self.links as usize
    }

    pub(crate) fn node_count(&self) -> u32 {
        self.nodes
    }

    /// 2L.
    pub(crate) fn ends(&self) -> u64 {
        2 * u64::from(self.links)
    }

    pub(crate) fn mean_degree(&self) -> f64 {
        self.ends() as f64 / f64::from(self.nodes)
    }

    /// The mean degree that was asked for, of which 2L/N is the rounding. A tree's cannot be chosen.
    pub(crate) fn asked_mean_degree(&self) -> Option<f64> {
        match self.request {
            Request(Links::MeanDegree(mean)) if self.ensemble != Ensemble::Tree => Some(mean),
            _ => None,
        }
    }

    /// The one that was asked for, or else 2L/N.
    pub(crate) fn nominal_mean_degree(&self) -> f64 {
        self.asked_mean_degree().unwrap_or(self.mean_degree())
    }

    /// The one that was asked for, unless it is the weights' own mean.
    pub(crate) fn asked_other_mean_degree(&self) -> Option<f64> {
        self.asked_mean_degree().filter(|&asked| self.weights.mean() != Some(asked))
    }

    /// Whether 2L/N is this, as nearly as whole numbers allow.
    pub(crate) fn has_mean_degree(&self, mean: f64) -> bool {
        let slack = f64::from(self.support.period().max(2)) / f64::from(self.nodes);
        (mean - self.mean_degree()).abs() <= slack + 1e-9
    }

    /// Whether it has, and was meant to have, the weights' own mean degree.
    pub(crate) fn is_balanced(&self) -> bool {
        self.asked_other_mean_degree().is_none() && self.weights.mean().is_some_and(|mean| self.has_mean_degree(mean))
    }

    /// A warning, if no graph of this size has the mean degree that was aimed at.
    pub(crate) fn missed_mean_degree(&self) -> Option<String> {
        let (aim, name) = match self.request {
            _ if self.ensemble == Ensemble::Tree => return None,
            Request(Links::Count(_)) => return None,
            Request(Links::Natural) => (self.weights.mean()?, "the weights' mean ⟨n⟩ ="),
            Request(Links::MeanDegree(mean)) => (mean, "the mean degree"),
        };
        (!self.has_mean_degree(aim)).then(|| {
            format!(
                "{self}: 2L/N is {}, and cannot reach {name} {} at this size; use more nodes, or give the number of links",
                short(self.mean_degree()),
                short(aim)
            )
        })
    }

    /// The degrees that the weights and the size leave to a node.
    pub(crate) fn support(&self) -> &Support {
        &self.support
    }

    /// The degrees of one of the model's graphs, as equal as can be.
    pub(crate) fn flat_degrees(&self) -> &Histogram {
        &self.flat
    }

    /// Whether all the graphs are one up to their labels, so that a chain need not move.
    pub(crate) fn has_one_shape(&self) -> bool {
        let Support { min, max, .. } = self.support;
        let nearly_complete = self.ensemble.needs_graphical_degrees() && min + 2 >= self.nodes;
        self.nodes == 1 || min == max && (max <= 1 || nearly_complete)
    }

    /// Text that is equal for equal models.
    pub(crate) fn identity(&self) -> String {
        format!("{} {} {} {}", self.ensemble, self.weights.identity(), self.nodes, self.links)
    }
}

impl fmt::Display for Model {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}, {}, N = {}, L = {}", self.ensemble, self.weights, self.nodes, self.links)
    }
}
