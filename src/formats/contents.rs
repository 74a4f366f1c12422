//! A network as a simple graph, with what it took to make one.

use super::{Format, NodeNames, syntax::counted};
use crate::graph::{Components, Graph, Kind};

#[derive(Debug, Clone)]
pub(crate) struct Contents {
    pub graph: Graph,
    pub kind: Kind,
    pub names: NodeNames,
    /// `None` for a graph that came from no file.
    pub format: Option<Format>,
    /// Whether the links have directions, kept or not.
    pub has_directions: bool,
    pub dropped_loops: usize,
    pub dropped_repeats: usize,
    /// What was done to the file, in words.
    pub notes: Vec<String>,
    /// Readings that may be wrong, each with the flag that settles it.
    pub doubts: Vec<String>,
}

impl Contents {
    /// Drops the graph's loops and repeats.
    pub fn of(mut graph: Graph, kind: Kind, names: NodeNames) -> Self {
        let has_directions = kind == Kind::Directed;
        let (dropped_loops, dropped_repeats) =
            if has_directions { graph.simplify_directed() } else { graph.simplify() };
        let mut notes = Vec::new();
        if dropped_loops > 0 {
            notes.push(format!("dropped {}", counted(dropped_loops, "loop")));
        }
        if dropped_repeats > 0 {
            let either = if kind == Kind::Undirected { ", in the same direction or the opposite one" } else { "" };
            notes.push(format!("dropped {}{either}", counted(dropped_repeats, "repeated link")));
        }
        Self {
            graph,
            kind,
            names,
            format: None,
            has_directions,
            dropped_loops,
            dropped_repeats,
            notes,
            doubts: Vec::new(),
        }
    }

    /// The same with two modes. Node `v` joins the first if `modes[v][0]`, and the second if `modes[v][1]`. One that
    /// joins both becomes two nodes, as a link's first end and as its second.
    pub fn of_two_modes(mut links: Vec<[u32; 2]>, modes: &[[bool; 2]], mut names: NodeNames) -> Self {
        let (mut origins, mut numbers, mut first_mode) = (Vec::new(), vec![[0; 2]; modes.len()], 0);
        for mode in 0..2 {
            first_mode = origins.len() as u32;
            for node in (0..modes.len()).filter(|&node| modes[node][mode]) {
                numbers[node][mode] = origins.len() as u32;
                origins.push(node as u32);
            }
        }
        for link in &mut links {
            let [a, b] = link.map(|end| end as usize);
            let [a, b] = if modes[a][0] && modes[b][1] { [a, b] } else { [b, a] };
            *link = [numbers[a][0], numbers[b][1]];
        }
        let graph = Graph::new(origins.len() as u32, links);
        names.sorted = Some((origins, first_mode));
        Self::of(graph, Kind::TwoMode(first_mode), names)
    }
}

/// How two modes were found in a network that does not declare them.
#[derive(Clone, Copy)]
pub(crate) enum Guess {
    /// No node is both a first and a second end.
    Ends,
    /// This many are, but the network has no odd cycle, and its two sides are the modes.
    Sides(usize),
    /// This many are, and each stands for two nodes.
    Split(usize),
}

pub(crate) fn guess_modes(nodes: u32, links: &[[u32; 2]]) -> (Vec<[bool; 2]>, Guess) {
    let by_ends = modes_by_ends(nodes, links);
    match by_ends.iter().filter(|modes| **modes == [true; 2]).count() {
        0 => (by_ends, Guess::Ends),
        on_both => match modes_by_sides(nodes, links) {
            Some(sides) => (sides, Guess::Sides(on_both)),
            None => (by_ends, Guess::Split(on_both)),
        },
    }
}

/// Each node in the modes of the ends that it holds; in the first if it holds none.
pub(crate) fn modes_by_ends(nodes: u32, links: &[[u32; 2]]) -> Vec<[bool; 2]> {
    let mut modes = vec![[false; 2]; nodes as usize];
    for &[a, b] in links {
        (modes[a as usize][0], modes[b as usize][1]) = (true, true);
    }
    modes.iter_mut().for_each(|modes| modes[0] |= !modes[1]);
    modes
}

/// The two sides of a graph without an odd cycle. Each component's first node is in the first.
fn modes_by_sides(nodes: u32, links: &[[u32; 2]]) -> Option<Vec<[bool; 2]>> {
    let mut components = Some(Components::of(nodes, links)).filter(|components| !components.has_odd_cycle)?;
    Some((0..nodes).map(|node| components.root_and_side(node).1).map(|side| [!side, side]).collect())
}
