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
        let (support, flat) = existence::decide(ensemble, &weights, nodes, links, &mut SEARCH_BUDGET.clone())?;
        Ok(Self { ensemble, weights, nodes, links, support, flat })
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
        let links = match links {
            Links::Count(count) => count as usize,
            _ => {
                existence::nearest_links(ensemble, &weights, within_limit(nodes, MAX_NODES, "nodes")?, links)? as usize
            }
        };
        Self::with_links(ensemble, weights, nodes, links)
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

    /// Whether 2L/N is the weights' own mean, as nearly as whole numbers allow.
    pub(crate) fn is_balanced(&self) -> bool {
        let slack = f64::from(self.support.period().max(2)) / f64::from(self.nodes);
        self.weights.mean().is_some_and(|mean| (mean - self.mean_degree()).abs() <= slack + 1e-9)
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
