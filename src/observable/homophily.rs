//! The links within groups.

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks};
use crate::graph::Survey;

pub(super) const DEFINITION: Definition = Definition {
    meaning: "The share of the links that lie within a group.",
    measure: Measure::Graph(measure),
    reads: Aspect::Groups,
    stored: false,
    compared: Compared::ByDefault(14),
    networks: Networks::WithGroups,
};

fn measure(graph: &Survey) -> Option<f64> {
    let groups = graph.groups?;
    let within = graph.links.iter().filter(|&&[a, b]| groups[a as usize] == groups[b as usize]).count();
    Some(within as f64 / graph.links.len() as f64)
}
