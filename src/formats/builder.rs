//! Collects a file's nodes and links into a simple undirected graph, and keeps count of what that drops.

use super::{format::Format, names::Names};
use crate::Graph;
use crate::model::{MAX_LINKS, MAX_NODES};
use crate::text::{Malformed, excerpt, malformed};

/// A file as a simple undirected graph.
#[derive(Debug, Clone)]
pub(crate) struct Contents {
    pub graph: Graph,
    /// `None` for a graph that came from no file.
    pub format: Option<Format>,
    pub dropped_loops: usize,
    pub dropped_repeats: usize,
    /// What was done to the file, in words.
    pub notes: Vec<String>,
    /// Readings that may be wrong, each with the flag that settles it.
    pub doubts: Vec<String>,
}

#[derive(Default)]
pub(super) struct Builder {
    pub names: Names,
    pub links: Vec<[u32; 2]>,
    pub directed: bool,
    pub weighted: bool,
    pub notes: Vec<String>,
    pub doubts: Vec<String>,
    /// For formats that declare their nodes: the place of the first link to each that is not yet declared.
    undeclared: hashbrown::HashMap<u32, (usize, String)>,
}

/// A fault that the caller places on a line.
pub(super) type Refusal = Result<(), String>;

impl Builder {
    /// For formats that give the number of nodes first, and then count them from 1.
    pub fn set_nodes(&mut self, count: &str) -> Refusal {
        if !count.bytes().all(|digit| digit.is_ascii_digit()) {
            return Err(format!("expected the number of nodes, not {}", excerpt(count)));
        }
        let count = count
            .parse()
            .ok()
            .filter(|&count| count <= MAX_NODES)
            .ok_or_else(|| format!("{} nodes are past the limit of {MAX_NODES}", excerpt(count)))?;
        self.names.count = count;
        Ok(())
    }

    /// The node with this number, counted from 1.
    pub fn numbered(&self, number: &str) -> Result<u32, String> {
        let node = number.parse::<u32>().ok().filter(|number| (1..=self.names.count).contains(number));
        node.map(|number| number - 1)
            .ok_or_else(|| format!("expected a node from 1 to {}, not {}", self.names.count, excerpt(number)))
    }

    #[inline]
    pub fn link(&mut self, ends: [u32; 2]) -> Refusal {
        // Many files list each link in both directions.
        if self.links.len() >= 2 * MAX_LINKS as usize || self.names.count > MAX_NODES {
            return Err(format!("the network is past the limit of {MAX_NODES} nodes or {MAX_LINKS} links"));
        }
        self.links.push(ends);
        Ok(())
    }

    /// Declares a node by name.
    pub fn declare(&mut self, name: &str) -> Refusal {
        let known = self.names.count;
        let node = self.names.number(name);
        if node < known && self.undeclared.remove(&node).is_none() {
            return Err(format!("the node {} is declared twice", excerpt(name)));
        }
        if node >= MAX_NODES { Err(format!("the network is past the limit of {MAX_NODES} nodes")) } else { Ok(()) }
    }

    /// Links two nodes that are declared before or after `place`.
    pub fn link_declared(&mut self, names: [&str; 2], place: usize) -> Refusal {
        let ends = names.map(|name| {
            let known = self.names.count;
            let node = self.names.number(name);
            if node >= known {
                self.undeclared.insert(node, (place, excerpt(name)));
            }
            node
        });
        self.link(ends)
    }

    /// The place and the fault of the first link to a node that was never declared.
    pub fn first_undeclared(&self) -> Option<(usize, String)> {
        self.undeclared
            .values()
            .min()
            .map(|(place, name)| (*place, format!("a link ends at {name}, which is not declared as a node")))
    }

    pub fn finish(mut self, format: Format) -> Result<Contents, Malformed> {
        if self.names.count == 0 {
            return malformed(1, "found no nodes and no links");
        }
        let graph = Graph::new(self.names.count, self.links);
        drop(self.names);
        let contents = Contents::of(graph);
        if contents.graph.links().len() > MAX_LINKS as usize {
            return malformed(1, format!("the network is past the limit of {MAX_LINKS} links"));
        }
        self.notes.extend(self.directed.then(|| "dropped the links' directions".into()));
        self.notes.extend(self.weighted.then(|| "dropped the links' weights and other attributes".into()));
        self.notes.extend(contents.notes);
        Ok(Contents { format: Some(format), notes: self.notes, doubts: self.doubts, ..contents })
    }
}

impl Contents {
    /// Drops the graph's loops and repeats.
    pub fn of(mut graph: Graph) -> Self {
        let (dropped_loops, dropped_repeats) = graph.simplify();
        let mut notes = Vec::new();
        if dropped_loops > 0 {
            notes.push(format!("dropped {}", counted(dropped_loops, "loop")));
        }
        if dropped_repeats > 0 {
            let links = counted(dropped_repeats, "repeated link");
            notes.push(format!("dropped {links}, in the same direction or the opposite one"));
        }
        Self { graph, format: None, dropped_loops, dropped_repeats, notes, doubts: Vec::new() }
    }
}

/// "1 loop", "2 loops".
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
