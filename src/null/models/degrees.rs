//! The null in which every node keeps its degrees.

use crate::error::Result;
use crate::graph::Kind;
use crate::null::definition::{Definition, Shade};
use crate::null::generator::{Piloted, Request};
use crate::null::original::Original;
use crate::null::rewired::{Rewired, deal_between_nodes, version_by_link_weights};
use crate::observable::Aspect;
use crate::rewire::{Copies, Rule, splits_any};

pub(super) const DEFINITION: Definition = Definition {
    keeps: &[Aspect::Degrees],
    classes: Some(classes),
    is_usual: |_| true,
    may_be_connected: true,
    version,
    graphs: "random graphs with the same degrees",
    kept: "these degrees",
    method: "keeps every node's degree, and is uniform over all such simple graphs (Maslov and Sneppen, 2002; Strona et al., 2014)",
    sources: &["S. Maslov and K. Sneppen, Science 296, 910 (2002)", "G. Strona et al., Nat. Commun. 5, 4114 (2014)"],
    shade: Shade::Colour(0),
    ..Definition::with_pilot(pilot)
};

fn pilot(request: &Request) -> Result<Piloted> {
    if let Some(aim) = request.assortativity {
        return with_assortativity(request, aim);
    }
    let network = request.network;
    let mut rewired = Rewired::new(request, rules(network, request.is_connected))?;
    rewired.rows_of_bits = network.kind.first_mode().filter(|_| request.takes_bits);
    if has_two_problems(network) {
        rewired.weigh = deal_between_nodes(request, vec![0; network.graph.nodes()]);
    }
    rewired.piloted(request)
}

/// A node's mode, and its degrees out and in, side by side in one number.
pub(super) fn classes(network: Original) -> Vec<u64> {
    const SECOND_MODE: u64 = 1 << 63;
    let as_a_second_end = if network.kind.is_directed() { 1 << 31 } else { 1 };
    let mut classes = vec![0; network.graph.nodes()];
    for &[a, b] in network.graph.links() {
        classes[a as usize] += 1;
        classes[b as usize] += as_a_second_end;
    }
    let second_mode = network.kind.first_mode().map_or(classes.len(), |first| first as usize);
    classes[second_mode..].iter_mut().for_each(|class| *class += SECOND_MODE);
    classes
}

fn version(network: Original) -> u32 {
    if splits_any(rules(network, false)) {
        2
    } else if has_two_problems(network) {
        version_by_link_weights(network)
    } else {
        1
    }
}

/// The links from each mode to the other are a problem of their own, with their own link weights.
fn has_two_problems(network: Original) -> bool {
    matches!(network.kind, Kind::DirectedTwoMode(_))
}

pub(super) fn rules(network: Original, is_connected: bool) -> Vec<Rule> {
    match has_two_problems(network) {
        true => Rule::between_groups(network.graph, network.kind, |_| 0),
        false => vec![Rule::degrees(network.graph, network.kind).connected(is_connected)],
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
