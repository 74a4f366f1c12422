//! Collects a file's nodes and links, with what it says of their directions and modes.

use super::contents::{Contents, Guess, guess_modes, modes_by_ends};
use super::names::{Names, NodeNames};
use super::{Format, ReadOptions};
use crate::graph::{Graph, Kind};
use crate::model::{MAX_LINKS, MAX_NODES};
use crate::text::{Malformed, excerpt, malformed};

/// What a file says of the links that come next.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(super) enum Direction {
    #[default]
    Unsaid,
    Directed,
    Undirected,
}

impl Direction {
    pub fn said(is_directed: bool) -> Self {
        if is_directed { Self::Directed } else { Self::Undirected }
    }
}

/// How a file declares two modes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum ModeRule {
    /// A link's two ends are different nodes, even under one name.
    Ends,
    /// This many nodes, the first ones, are the first mode.
    First(u32),
}

#[derive(Default)]
pub(super) struct Builder {
    pub options: ReadOptions,
    pub names: Names,
    pub labels: Vec<(u32, String)>,
    pub links: Vec<[u32; 2]>,
    pub modes: Option<ModeRule>,
    pub weighted: bool,
    pub notes: Vec<String>,
    pub doubts: Vec<String>,
    /// Each change of direction, with the number of links before it.
    directions: Vec<(usize, Direction)>,
    /// For formats that declare their nodes: the place of the first link to each that is not yet declared.
    undeclared: hashbrown::HashMap<u32, (usize, String)>,
}

/// A fault that the caller places on a line.
pub(super) type Refusal = Result<(), String>;

impl Builder {
    pub fn new(options: &ReadOptions) -> Self {
        Self { options: options.clone(), ..Self::default() }
    }

    /// Holds for the links from here on.
    pub fn set_direction(&mut self, direction: Direction) {
        self.directions.pop_if(|(from, _)| *from == self.links.len());
        if self.directions.last().is_none_or(|last| last.1 != direction) {
            self.directions.push((self.links.len(), direction));
        }
    }

    /// Holds for all the links, those before too.
    pub fn set_direction_of_all(&mut self, direction: Direction) {
        self.directions = vec![(0, direction)];
    }

    /// For a matrix or lists of neighbours: if every link comes both ways, keeps it once and returns true.
    pub fn fold_mirror_images(&mut self) -> bool {
        let sorted = |turn: fn([u32; 2]) -> [u32; 2]| {
            let mut links: Vec<_> = self.links.iter().copied().map(turn).collect();
            links.sort_unstable();
            links
        };
        let is_symmetric = sorted(|link| link) == sorted(|[a, b]| [b, a]);
        if is_symmetric && !self.options.directed {
            self.links.retain(|[a, b]| a <= b);
        }
        is_symmetric
    }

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

    /// For a message: it takes time in proportion to the nodes.
    pub fn name_of(&self, node: u32) -> String {
        let label = self.labels.iter().find(|label| label.0 == node).map(|label| label.1.clone());
        label.unwrap_or_else(|| self.names.name_of(node))
    }

    /// Declares a node by name.
    pub fn declare(&mut self, name: &str) -> Result<u32, String> {
        let known = self.names.count;
        let node = self.names.number(name);
        if node < known && self.undeclared.remove(&node).is_none() {
            return Err(format!("the node {} is declared twice", excerpt(name)));
        }
        if node >= MAX_NODES { Err(format!("the network is past the limit of {MAX_NODES} nodes")) } else { Ok(node) }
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
        // An empty last section says nothing.
        self.directions.pop_if(|(from, _)| *from == self.links.len() && *from > 0);
        let says = |direction| self.directions.iter().any(|said| said.1 == direction);
        let (has_directions, has_none) =
            (says(Direction::Directed), says(Direction::Undirected) && !says(Direction::Directed));
        let (nodes, modes) = (self.names.count, self.two_modes(format).or_else(|cause| malformed(1, cause))?);
        let kind = match (self.options.directed, &modes) {
            (true, Some(_)) => {
                return malformed(1, "a two-mode network is taken without directions; leave out --directed");
            }
            (true, None) if has_none => {
                return malformed(1, "the file says that its links have no directions; leave out --directed");
            }
            (true, None) => Kind::Directed,
            (false, _) => Kind::Undirected,
        };
        if kind == Kind::Directed {
            self.add_ways_back();
        } else if has_directions && modes.is_none() {
            self.notes.push("dropped the links' directions (--directed keeps them)".into());
        }
        self.notes.extend(self.weighted.then(|| "dropped the links' weights and other attributes".into()));
        let names = NodeNames { ids: self.names, labels: self.labels, sorted: None };
        let mut contents = match modes {
            Some(modes) => Contents::of_two_modes(self.links, &modes, names),
            None => Contents::of(Graph::new(nodes, self.links), kind, names),
        };
        if contents.graph.links().len() > MAX_LINKS as usize || contents.graph.nodes() > MAX_NODES as usize {
            return malformed(1, format!("the network is past the limit of {MAX_NODES} nodes or {MAX_LINKS} links"));
        }
        if let Kind::TwoMode(first) = contents.kind {
            self.notes
                .push(format!("took two modes, of {first} and {} nodes", contents.graph.nodes() - first as usize));
        }
        if contents.kind == Kind::Undirected
            && contents.dropped_repeats > 0
            && self.directions.iter().all(|said| said.1 == Direction::Unsaid)
        {
            contents.notes.last_mut().into_iter().for_each(|note| *note += " (--directed keeps directions)");
        }
        self.notes.append(&mut contents.notes);
        contents.has_directions |= has_directions && contents.kind == Kind::Undirected;
        Ok(Contents { format: Some(format), notes: self.notes, doubts: self.doubts, ..contents })
    }

    /// Among directed links, one without a direction goes both ways.
    fn add_ways_back(&mut self) {
        let all = self.links.len();
        for (at, &(from, _)) in self.directions.iter().enumerate().filter(|(_, said)| said.1 == Direction::Undirected) {
            for link in from..self.directions.get(at + 1).map_or(all, |next| next.0) {
                let [a, b] = self.links[link];
                self.links.extend((a != b).then_some([b, a]));
            }
        }
    }

    /// Each node's modes, if the file or the options ask for two.
    fn two_modes(&mut self, format: Format) -> Result<Option<Vec<[bool; 2]>>, String> {
        let (nodes, links) = (self.names.count, &self.links);
        match self.modes {
            Some(ModeRule::Ends) => return Ok(Some(modes_by_ends(nodes, links))),
            Some(ModeRule::First(first)) if links.iter().all(|&[a, b]| (a < first) != (b < first)) => {
                return Ok(Some((0..nodes).map(|node| [node < first, node >= first]).collect()));
            }
            Some(ModeRule::First(_)) => self
                .doubts
                .push("the file declares two modes, but has links inside one, so it was read as one mode".into()),
            None => {}
        }
        if !self.options.bipartite {
            return Ok(None);
        }
        let (modes, guess) = guess_modes(nodes, links);
        match guess {
            Guess::Ends => {}
            Guess::Sides(on_both) => self.doubts.push(format!(
                "{on_both} names come at both ends of links, but the network has no odd cycle, so its two sides were taken as the modes. If the two columns \
                 are numbered apart instead, put the line `% bip` at the top of the edge list"
            )),
            Guess::Split(_) if format.keeps_isolated_nodes() => {
                return Err("the network has a cycle of odd length, so it has no two modes; leave out --bipartite".into());
            }
            Guess::Split(on_both) => self.notes.push(format!("{on_both} names come in both columns, and each stands for two nodes")),
        }
        Ok(Some(modes))
    }
}
