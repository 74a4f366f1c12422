//! What an observable's file says about it.

use crate::graph::Survey;
use crate::model::DegreeCount;

/// How a value comes about. `None` means that it is undefined for this graph.
#[derive(Clone, Copy)]
pub(super) enum Measure {
    /// From the degrees alone. A run measures it at every sweep.
    Degrees(fn(&[DegreeCount]) -> Option<f64>),
    /// From the whole graph. A run measures it at a stride.
    Graph(fn(&Survey) -> Option<f64>),
    /// The kernel reports it: it describes the sampler, and not the graph.
    Sampler,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Networks {
    Undirected,
    Directed,
    TwoMode,
    WithoutDirections,
    All,
}

pub(super) struct Definition {
    /// One line for the reader of a report.
    pub meaning: &'static str,
    pub measure: Measure,
    /// Whether runs store it. The `sweeps` table then needs a column of its name.
    pub stored: bool,
    /// Its place among the rows of `compare`, if that tests it.
    pub compared: Option<u8>,
    /// The networks that it says something about.
    pub networks: Networks,
}
