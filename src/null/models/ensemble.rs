//! The paper's ensemble as a null: simple graphs of the network's N and L, in which the degrees fluctuate.

use crate::error::{Error, Result};
use crate::graph::Kind;
use crate::model::Weights;
use crate::null::definition::{Definition, Shade};
use crate::null::fit::{fit, has_changed_for, model_for};
use crate::null::generator::{Drawn, Generator, Piloted, Request, Room, Setup};
use crate::null::rewired::{Weigher, deal_link_weights};
use crate::observable::Aspect;
use crate::sample::{GraphSource, LEAST_DIRECT_NODES, Lane, Plan};

pub(super) const DEFINITION: Definition = Definition {
    // Its nodes and links are not the network's.
    lacks: &[Aspect::LinkedNodes, Aspect::Groups, Aspect::Lengths, Aspect::LinkWeights],
    obstacle: |network| (network.kind != Kind::Undirected).then(|| "undirected networks of one mode".into()),
    is_usual: |_| true,
    takes_weights: true,
    stand_in: Some("degrees"),
    why_no_copies: Some("the ensemble's graphs are no copies of the network's nodes; `minifield generate` draws them"),
    version: |network| {
        if network.graph.nodes() >= LEAST_DIRECT_NODES || has_changed_for(network.graph) { 2 } else { 1 }
    },
    block: BLOCK,
    slowness: 20.0,
    graphs: "the uncorrelated ensemble",
    kept: "these weights",
    method: "is the ensemble of uncorrelated simple graphs with the network's numbers of nodes and links (Burda and Krzywicki, 2003)",
    sources: &["Z. Burda and A. Krzywicki, Phys. Rev. E 67, 046118 (2003)"],
    shade: Shade::Colour(2),
    shape: 2,
    ..Definition::with_pilot(pilot)
};

/// A block may be a chain with a burn-in of its own, so it is longer than a block of copies.
const BLOCK: usize = 25;

struct EnsembleGraphs {
    source: GraphSource,
    needs_random_labels: bool,
    /// The caller's own statistics may ask for link weights.
    weigh: Weigher,
}

/// Unless the weights are given, it fits them.
fn pilot(request: &Request) -> Result<Piloted> {
    let network = request.network.graph;
    let mut setup = Setup::of(Room::Wide);
    let model = match request.weights {
        Some(weights) => {
            setup.notes.push(format!("the ensemble's weights are {weights}, as given"));
            model_for(network, weights.clone())?
        }
        None => {
            let fitted = fit(network, request.seed, request.threads, request.gauge)?;
            setup.notes.push(fitted.description);
            setup.warnings = fitted.warnings;
            setup.fitted = scaled(fitted.model.weights());
            fitted.model
        }
    };
    let mut source = GraphSource::new(Plan::new(model, request.seed));
    source.scout(&request.keep_going()).ok_or_else(Error::interrupted)?;
    if let Some(doubt) = source.doubt() {
        setup.warnings.push(format!(
            "the ensemble null may show only a part of its ensemble, so its z and p are unreliable: {doubt}"
        ));
    }
    let graphs =
        EnsembleGraphs { source, needs_random_labels: request.needs_random_labels, weigh: deal_link_weights(request) };
    Ok(Piloted { generator: Box::new(graphs), setup })
}

impl Generator for EnsembleGraphs {
    fn each_of_block(
        &self,
        block: usize,
        count: usize,
        keep_going: &dyn Fn() -> bool,
        take: &mut dyn FnMut(Drawn) -> Result,
    ) -> Result {
        let mut lane = Lane::of_chain(block as u32);
        for number in (block * BLOCK..).take(count) {
            let graph = self
                .source
                .graph(number, &mut lane, self.needs_random_labels, keep_going)
                .ok_or_else(Error::interrupted)?;
            take((self.weigh)(number, graph, keep_going)?)?;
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
