//! The paper's ensemble as a null: simple graphs of the network's N and L, in which the degrees fluctuate.

use super::definition::Definition;
use super::fit::{fit, model_for};
use crate::error::{Error, Result};
use crate::graph::{Graph, Kind};
use crate::model::Weights;
use crate::monitor::Gauge;
use crate::sample::{GraphSource, Lane, Plan};

pub(super) const DEFINITION: Definition = Definition {
    graphs: "the uncorrelated ensemble",
    kept: "these weights",
    obstacle: |network| (network.kind != Kind::Undirected).then_some("undirected networks of one mode"),
    may_be_connected: false,
    fixes: |_| false,
    block: BLOCK,
};

/// Each block is a chain with a burn-in of its own, so it is longer than a block of copies.
const BLOCK: usize = 25;

pub(super) struct EnsembleGraphs {
    source: GraphSource,
    pub note: String,
    pub warnings: Vec<String>,
    /// Each degree with its weight, if they were fitted.
    pub fitted: Vec<(u32, f64)>,
}

impl EnsembleGraphs {
    /// Without `weights` it fits them.
    pub fn new(network: &Graph, weights: Option<&Weights>, seed: u64, threads: usize, gauge: &Gauge) -> Result<Self> {
        let (model, note, mut warnings) = match weights {
            Some(weights) => (
                model_for(network, weights.clone())?,
                format!("the ensemble's weights are {weights}, as given"),
                Vec::new(),
            ),
            None => {
                let fitted = fit(network, seed, threads, gauge)?;
                (fitted.model, fitted.description, fitted.warnings)
            }
        };
        let fitted = if weights.is_none() { scaled(model.weights()) } else { Vec::new() };
        let source =
            GraphSource::new(&Plan::new(model, seed), &|| gauge.keep_going()).ok_or_else(Error::interrupted)?;
        if let Some(doubt) = &source.phases.doubt {
            warnings.push(format!(
                "the ensemble null may show only a part of its ensemble, so its z and p are unreliable: {doubt}"
            ));
        }
        Ok(Self { source, note, warnings, fitted })
    }

    /// Gives `take` the first `count` graphs of a block, each with its number from 0.
    pub fn each_of_block(
        &self,
        block: usize,
        count: usize,
        needs_random_labels: bool,
        keep_going: &dyn Fn() -> bool,
        mut take: impl FnMut(usize, Graph) -> Result,
    ) -> Result {
        let mut lane = Lane::of_chain(block as u32);
        for number in (block * BLOCK..).take(count) {
            let chain = self.source.graph(number, &mut lane, keep_going).ok_or_else(Error::interrupted)?;
            take(number, chain.graph_with(needs_random_labels))?;
        }
        Ok(())
    }
}

/// The weights with the largest as 1, and without those that underflow.
fn scaled(weights: &Weights) -> Vec<(u32, f64)> {
    const LEAST: f64 = 1e-300;
    let ln_weights = weights.ln_weights(weights.max_degree().unwrap_or(0));
    // A factor xⁿ changes no ensemble, and this one keeps a rising tail from swamping the head.
    let least = weights.range().0 as usize;
    let slope = ((ln_weights[ln_weights.len() - 1] - ln_weights[least]) / (ln_weights.len() - least) as f64).max(0.0);
    let tilted: Vec<f64> = (0u32..).zip(ln_weights).map(|(n, ln_p)| ln_p - slope * f64::from(n)).collect();
    let top = tilted.iter().copied().fold(f64::MIN, f64::max);
    (0u32..).zip(tilted).map(|(n, ln_p)| (n, (ln_p - top).exp())).filter(|&(_, weight)| weight > LEAST).collect()
}
