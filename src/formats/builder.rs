//! Collects a file's nodes and links, with what it says of their directions and modes.

use super::attributes::LinkAttributes;
use super::link_weights::{Listed, Numbers};
use super::mirror::fold_mirror_images;
use super::names::Names;
use super::node_attributes::NodeAttributes;
use super::options::ReadOptions;
use super::remarks::Remarks;
use crate::model::{MAX_LINKS, MAX_NODES};
use crate::text::excerpt;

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
    /// The numbers on the links, in a format that has one place for them.
    pub weights: Listed,
    pub link_attributes: LinkAttributes,
    pub node_attributes: NodeAttributes,
    /// The nodes whose id in JSON was no string.
    pub unquoted: Vec<u32>,
    pub remarks: Remarks,
    /// Each change of direction, with the number of links before it.
    pub directions: Vec<(usize, Direction)>,
    /// For formats that declare their nodes: the place of the first link to each that is not yet declared.
    undeclared: hashbrown::HashMap<u32, (usize, String)>,
}

/// A fault that the caller places on a line.
pub(super) type Refusal = Result<(), String>;

impl Builder {
    pub fn new(options: &ReadOptions) -> Self {
        Self { options: options.clone(), weights: Listed::new(options, Numbers::Absent), ..Self::default() }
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

    /// Among directed links, one without a direction goes both ways.
    pub fn add_ways_back(&mut self) {
        let all = self.links.len();
        let mut weights = self.weights.of_links(all);
        for (at, &(from, _)) in self.directions.iter().enumerate().filter(|(_, said)| said.1 == Direction::Undirected) {
            for link in from..self.directions.get(at + 1).map_or(all, |next| next.0) {
                let [a, b] = self.links[link];
                if a != b {
                    self.links.push([b, a]);
                    weights.iter_mut().for_each(|weights| weights.push(weights[link]));
                }
            }
        }
    }

    /// For lists of neighbours: if every link comes both ways, keeps it once and returns true.
    pub fn fold_mirror_images(&mut self) -> bool {
        let weights = self.weights.of_links(self.links.len());
        fold_mirror_images(&mut self.links, weights, &self.options)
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

    /// Gives the last link its weight.
    #[inline]
    pub fn weigh(&mut self, weight: f64, source: Numbers) {
        self.weights.source = source;
        self.weights.set(self.links.len() - 1, weight);
    }

    /// The same from a word that should be a number.
    pub fn weigh_by_word(&mut self, word: &str, source: Numbers) -> Refusal {
        match word.parse() {
            Ok(weight) => self.weigh(weight, source),
            Err(_) if self.options.needs_link_weights() => return Err(format!("{} is no link weight", excerpt(word))),
            Err(_) => {}
        }
        Ok(())
    }

    pub fn node_attribute(&mut self, node: u32, name: &str, value: &str) {
        self.node_attributes.add(node, name, value);
    }

    pub fn link_attribute(&mut self, link: usize, name: &str, value: &str) {
        self.link_attributes.add(link, name, value, &self.options);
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
}
