//! A network as a simple graph, with what it took to make one.

use super::format::Format;
use super::groups::Groups;
use super::link_weights::{make_simple, select};
use super::names::NodeNames;
use super::options::{Combine, ReadOptions};
use super::remarks::Remarks;
use super::syntax::counted;
use crate::graph::{Graph, Kind, Simplified};

#[derive(Debug, Clone)]
pub(crate) struct Contents {
    pub graph: Graph,
    pub kind: Kind,
    pub names: NodeNames,
    pub groups: Option<Groups>,
    /// `None` for a graph that came from no file.
    pub format: Option<Format>,
    /// Whether the links have directions, kept or not.
    pub has_directions: bool,
    pub simplified: Simplified,
    /// What the reader said of it.
    pub remarks: Remarks,
}

impl Contents {
    /// Drops the graph's loops and repeats.
    pub fn of(mut graph: Graph, kind: Kind, names: NodeNames, combine: Option<Combine>) -> Self {
        let has_directions = kind.is_directed();
        let simplified = make_simple(&mut graph, has_directions, combine);
        Self { graph, kind, names, groups: None, format: None, has_directions, simplified, remarks: Remarks::default() }
    }

    /// The same with two modes. Node `v` joins the first if `modes[v][0]`, and the second if `modes[v][1]`. One that
    /// joins both becomes two nodes, as a link's first end and as its second.
    pub fn of_two_modes(graph: Graph, modes: &[[bool; 2]], mut names: NodeNames, options: &ReadOptions) -> Self {
        let mut origins = Vec::new();
        let mut numbers = vec![[0; 2]; modes.len()];
        let mut first_mode = 0;
        for mode in 0..2 {
            first_mode = origins.len() as u32;
            for node in (0..modes.len()).filter(|&node| modes[node][mode]) {
                numbers[node][mode] = origins.len() as u32;
                origins.push(node as u32);
            }
        }
        let graph = graph.renumbered(origins.len() as u32, |link| {
            let [a, b] = link.map(|end| end as usize);
            if modes[a][0] && modes[b][1] { [numbers[a][0], numbers[b][1]] } else { [numbers[a][1], numbers[b][0]] }
        });
        names.sorted = Some((origins, first_mode));
        Self::of(graph, Kind::of(options.directed, Some(first_mode)), names, options.combine)
    }

    /// Keeps these nodes, by their numbers in the file, of which so many come first as the first mode. They must be in
    /// their present order, with every node that has a link among them. A new one is isolated.
    pub(super) fn keep_nodes(&mut self, origins: Vec<u32>, first_mode: u32) {
        let (former, former_first_mode) = (self.names.origins(), self.kind.first_mode().unwrap_or(0));
        // One node of the file may stand for a node in each mode.
        let mut places = vec![[0; 2]; self.names.ids.count as usize];
        for (node, &origin) in (0..).zip(&origins) {
            places[origin as usize][usize::from(node >= first_mode)] = node;
        }
        let place_of = |node: u32| places[former[node as usize] as usize][usize::from(node >= former_first_mode)];
        let graph = std::mem::replace(&mut self.graph, Graph::new(0, Vec::new()));
        self.graph = graph.renumbered(origins.len() as u32, |link| link.map(place_of));
        self.kind = Kind::of(self.kind.is_directed(), self.kind.first_mode().map(|_| first_mode));
        self.names.sorted = Some((origins, first_mode));
    }

    /// Takes out these nodes, by their numbers in the file. They must have no links.
    pub(super) fn drop_nodes(&mut self, dropped: &[u32]) {
        let dropped: hashbrown::HashSet<u32> = dropped.iter().copied().collect();
        let mut origins = self.names.origins();
        let first_mode = &origins[..self.kind.first_mode().unwrap_or(0) as usize];
        let first_mode = first_mode.iter().filter(|origin| !dropped.contains(*origin)).count();
        origins.retain(|origin| !dropped.contains(origin));
        self.keep_nodes(origins, first_mode as u32);
    }

    /// With only the links that the options select by their weights.
    pub(super) fn selected(mut self, options: &ReadOptions) -> Self {
        select(&mut self.graph, self.kind, self.simplified, options, &mut self.remarks);
        self.graph.shrink();
        self
    }

    /// The loops and the repeats that went, in words.
    pub fn dropped(&self) -> Vec<String> {
        let Simplified { loops, repeats, .. } = self.simplified;
        let mut notes = Vec::new();
        if loops > 0 {
            notes.push(format!("dropped {}", counted(loops, "loop")));
        }
        if repeats > 0 {
            let either = if self.kind == Kind::Undirected { ", in the same direction or the opposite one" } else { "" };
            notes.push(format!("dropped {}{either}", counted(repeats, "repeated link")));
        }
        notes
    }
}
