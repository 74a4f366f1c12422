//! The null in which every node keeps its degrees.

use crate::error::Result;
use crate::graph::Kind;
use crate::null::definition::{Definition, Shade};
use crate::null::generator::{Piloted, Request};
use crate::null::rewired::Rewired;
use crate::observable::Aspect;
use crate::rewire::{Copies, Rule};

pub(super) const DEFINITION: Definition = Definition {
    keeps: &[Aspect::Degrees],
    is_usual: |_| true,
    may_be_connected: true,
    graphs: "random graphs with the same degrees",
    kept: "these degrees",
    shade: Shade::Colour(0),
    ..Definition::with_pilot(pilot)
};

fn pilot(request: &Request) -> Result<Piloted> {
    match request.assortativity {
        Some(aim) => with_assortativity(request, aim),
        None => Rewired::new(request, rules(request))?.piloted(request),
    }
}

pub(super) fn rules(request: &Request) -> Vec<Rule> {
    let network = request.network;
    match network.kind {
        // The links from each mode to the other are a problem of their own.
        Kind::DirectedTwoMode(_) => Rule::between_groups(network.graph, network.kind, |_| 0),
        kind => vec![Rule::degrees(network.graph, kind).connected(request.is_connected)],
    }
}

/// The most random copies whose mean assortativity is `aim`.
fn with_assortativity(request: &Request, aim: f64) -> Result<Piloted> {
    let network = request.network;
    let rule = Rule::degrees(network.graph, network.kind);
    let (copies, found) =
        Copies::with_assortativity(network.graph.nodes(), rule, aim, request.seed, &request.keep_going())?;
    let mut piloted = Rewired::of_copies(request, copies).piloted(request)?;
    piloted.setup.notes.push(format!(
        "a graph weighs exp(J Σ n_i n_j) over its links, with the coupling J = {:e}; the mean assortativity is then {}",
        found.coupling, found.assortativity
    ));
    Ok(piloted)
}
