//! A two-mode network from a graph whose nodes come in any order.

use super::network::Network;
use crate::error::{Result, invalid};
use crate::formats::{Contents, Guess, NodeNames, ReadOptions, doubt_about_sides, guess_modes, modes_by_ends};
use crate::graph::Graph;
use crate::monitor::Monitor;

/// What is known of a graph's two modes.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Modes {
    /// For each node, whether it is of the second.
    Given(Vec<bool>),
    /// They are the first and the second ends of the links, which may be numbered apart, as the columns of a table.
    Columns,
    /// They are the two sides of a graph without odd cycles.
    Sides,
}

impl Network {
    /// The two-mode network of a graph, and for each of its nodes the graph's own number.
    ///
    /// # Errors
    /// [`Error::Invalid`](crate::Error::Invalid) if a link lies inside one mode.
    pub fn with_two_modes(graph: Graph, modes: &Modes, monitor: &mut dyn Monitor) -> Result<(Self, Vec<u32>)> {
        let by_ends = modes_by_ends(graph.nodes() as u32, graph.links());
        Self::sorted_into_modes(graph, modes, by_ends, &ReadOptions::default(), monitor)
    }

    /// `by_ends` says at which ends of the listed rows each node stands.
    pub(super) fn sorted_into_modes(
        graph: Graph,
        modes: &Modes,
        by_ends: Vec<[bool; 2]>,
        options: &ReadOptions,
        monitor: &mut dyn Monitor,
    ) -> Result<(Self, Vec<u32>)> {
        let nodes = graph.nodes() as u32;
        let modes = match modes {
            Modes::Given(is_second) => {
                let crosses = |&[a, b]: &[u32; 2]| is_second[a as usize] != is_second[b as usize];
                if is_second.len() != graph.nodes() || !graph.links().iter().all(crosses) {
                    return invalid("in a two-mode network each node has a mode, and each link joins the two modes");
                }
                is_second.iter().map(|&is_second| [!is_second, is_second]).collect()
            }
            unknown => guessed(&graph, by_ends, *unknown == Modes::Columns && !options.directed, monitor)?,
        };
        let contents = Contents::of_two_modes(graph, &modes, NodeNames::of(nodes, None), options);
        let origins = contents.names.origins();
        Ok((Self::unfiled(contents, monitor), origins))
    }
}

fn guessed(
    graph: &Graph,
    by_ends: Vec<[bool; 2]>,
    are_columns: bool,
    monitor: &mut dyn Monitor,
) -> Result<Vec<[bool; 2]>> {
    let (nodes, links) = (graph.nodes() as u32, graph.links());
    let (modes, guess) = guess_modes(links, by_ends);
    match guess {
        Guess::Ends => {}
        Guess::Sides(on_both) if are_columns => monitor.warning(&format!(
            "{on_both} nodes come in both columns, but the network has no odd cycle, so its two sides were taken as the modes. \
             If the columns are numbered apart instead, give the second other numbers"
        )),
        Guess::Sides(_) => monitor.warnings(doubt_about_sides(nodes, links)),
        Guess::Split(on_both) if are_columns => {
            monitor.warning(&format!("{on_both} nodes come in both columns, and each stands for two nodes"));
        }
        Guess::Split(_) => return invalid("the network has a cycle of odd length, so it has no two modes"),
    }
    Ok(modes)
}
