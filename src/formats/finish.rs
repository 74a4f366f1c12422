//! Makes a simple network of all that a reader has collected.

use super::builder::{Builder, Direction, ModeRule};
use super::contents::Contents;
use super::format::Format;
use super::link_weights::DROPPED_LINK_WEIGHTS;
use super::look::look_at;
use super::modes::{Guess, doubt_about_sides, guess_modes, modes_by_ends};
use super::names::NodeNames;
use super::syntax::counted;
use crate::graph::{Graph, Kind, retain_links};
use crate::model::{MAX_LINKS, MAX_NODES};
use crate::text::excerpt;
use std::mem::take;

impl Builder {
    pub fn finish(mut self, format: Format) -> Result<Contents, String> {
        if self.names.count == 0 {
            return Err("found no nodes and no links".into());
        }
        // An empty last section says nothing.
        self.directions.pop_if(|(from, _)| *from == self.links.len() && *from > 0);
        let has_directions = self.says(Direction::Directed);
        let says_nothing = !has_directions && !self.says(Direction::Undirected);
        if self.options.directed && self.says(Direction::Undirected) && !has_directions {
            return Err("the file says that its links have no directions; leave out --directed".into());
        }
        self.choose_link_weights(format)?;
        if self.options.directed {
            self.add_ways_back();
        }
        // A row of weight 0 is no link, but still shows its nodes' modes.
        let has_columns_of_modes = self.options.bipartite || self.modes == Some(ModeRule::Ends);
        let mut by_ends = if has_columns_of_modes { modes_by_ends(self.names.count, &self.links) } else { Vec::new() };
        let missing = self.drop_links_with_missing_ends();
        for &node in missing.iter().filter(|_| has_columns_of_modes) {
            by_ends[node as usize] = [true, false];
        }
        let graph = self.take_graph()?;
        let modes = self.two_modes(&graph, by_ends, format)?;
        if self.options.directed && modes.is_some() && !self.options.bipartite {
            return Err(
                "the file has two modes; add --bipartite to keep them and the directions, or leave out --directed"
                    .into(),
            );
        }
        if has_directions && !self.options.directed && modes.is_none() {
            self.remarks.note("dropped the links' directions (--directed keeps them)");
        }

        let names = NodeNames {
            ids: take(&mut self.names),
            labels: take(&mut self.labels),
            unquoted: take(&mut self.unquoted),
            attributes: take(&mut self.node_attributes),
            sorted: None,
        };
        let mut contents = match modes {
            Some(modes) => Contents::of_two_modes(graph, &modes, names, &self.options),
            None => Contents::of(graph, Kind::of(self.options.directed, None), names, self.options.combine),
        };
        if !missing.is_empty() {
            contents.drop_nodes(&missing);
        }
        if contents.graph.nodes() == 0 {
            return Err("every node is a missing value".into());
        }
        if contents.graph.links().len() > MAX_LINKS as usize || contents.graph.nodes() > MAX_NODES as usize {
            return Err(format!("the network is past the limit of {MAX_NODES} nodes or {MAX_LINKS} links"));
        }
        if let Some(first) = contents.kind.first_mode() {
            self.remarks
                .note(format!("took two modes, of {first} and {} nodes", contents.graph.nodes() - first as usize));
        }
        let mut dropped = contents.dropped();
        if contents.kind == Kind::Undirected && contents.simplified.repeats > 0 && says_nothing {
            dropped.last_mut().into_iter().for_each(|note| *note += " (--directed keeps directions)");
        }
        self.remarks.notes.extend(dropped);
        contents.has_directions |= has_directions && contents.kind == Kind::Undirected;
        contents.format = Some(format);
        contents.remarks = self.remarks;
        look_at(&mut contents, &self.options);
        Ok(contents)
    }

    fn says(&self, direction: Direction) -> bool {
        self.directions.iter().any(|said| said.1 == direction)
    }

    fn choose_link_weights(&mut self, format: Format) -> Result<(), String> {
        let has_attributes = !self.link_attributes.is_empty();
        if has_attributes || format.has_attributes() {
            if let Some((name, weights)) = take(&mut self.link_attributes).into_weights(&self.options)? {
                if self.options.needs_link_weights() {
                    self.remarks.note(format!("took the link weights from the attribute {}", excerpt(&name)));
                }
                self.weights = weights;
            }
        } else if let Some(name) = self.options.link_weights.as_deref().filter(|_| !format.has_columns())
            && !name.eq_ignore_ascii_case("weight")
        {
            return Err(format!(
                "{format} has no column or attribute {}; --weighted takes its link weights",
                excerpt(name)
            ));
        }
        if self.weights.vary && !self.options.needs_link_weights() {
            self.remarks.note(DROPPED_LINK_WEIGHTS);
        } else if has_attributes && !self.options.needs_link_weights() {
            self.remarks.note("dropped the links' attributes");
        }
        Ok(())
    }

    /// Returns the nodes whose names are the options' marks of a missing value.
    fn drop_links_with_missing_ends(&mut self) -> Vec<u32> {
        let Some(marks) = self.options.missing.as_ref().filter(|marks| !marks.is_empty()) else { return Vec::new() };
        let marks: Vec<&str> = marks.iter().map(String::as_str).chain([""]).collect();
        let missing = self.names.called(&marks, &self.labels);
        let mut is_missing = vec![false; self.names.count as usize];
        missing.iter().for_each(|&node| is_missing[node as usize] = true);
        let has_both_ends = |[a, b]: [u32; 2]| !is_missing[a as usize] && !is_missing[b as usize];
        let listed = self.links.len();
        match self.weights.of_links(listed) {
            Some(weights) => _ = retain_links(&mut self.links, weights, |link, _| has_both_ends(link)),
            None => self.links.retain(|&link| has_both_ends(link)),
        }
        self.remarks.note(format!("dropped {} with a missing end", counted(listed - self.links.len(), "link")));
        missing
    }

    fn take_graph(&mut self) -> Result<Graph, String> {
        let (weights, links, mut remarks) = (take(&mut self.weights), take(&mut self.links), take(&mut self.remarks));
        let in_words = |link: [u32; 2]| link.map(|end| excerpt(&self.name_of(end))).join(" – ");
        let has_mirror_images = !self.options.directed && self.modes != Some(ModeRule::Ends);
        let graph = weights.into_graph(self.names.count, links, has_mirror_images, in_words, &mut remarks);
        self.remarks = remarks;
        graph
    }

    /// Each node's modes, if the file or the options ask for two.
    fn two_modes(
        &mut self,
        graph: &Graph,
        by_ends: Vec<[bool; 2]>,
        format: Format,
    ) -> Result<Option<Vec<[bool; 2]>>, String> {
        let (nodes, links) = (self.names.count, graph.links());
        match self.modes {
            Some(ModeRule::Ends) => return Ok(Some(by_ends)),
            Some(ModeRule::First(first)) if links.iter().all(|&[a, b]| (a < first) != (b < first)) => {
                return Ok(Some((0..nodes).map(|node| [node < first, node >= first]).collect()));
            }
            Some(ModeRule::First(_)) => {
                self.remarks.doubt("the file declares two modes, but has links inside one, so it was read as one mode");
            }
            None => {}
        }
        let are_joined =
            |is_second: &Vec<bool>| links.iter().all(|&[a, b]| is_second[a as usize] != is_second[b as usize]);
        let declared =
            self.node_attributes.declared_modes(nodes).find(|modes| modes.contains(&true) && are_joined(modes));
        if let Some(is_second) = declared.filter(|_| self.options.bipartite || !self.options.directed) {
            return Ok(Some(is_second.into_iter().map(|is_second| [!is_second, is_second]).collect()));
        }
        if !self.options.bipartite {
            return Ok(None);
        }
        let (modes, guess) = guess_modes(links, by_ends);
        match guess {
            Guess::Ends => {}
            Guess::Sides(_) if self.options.directed => self.remarks.doubts.extend(doubt_about_sides(nodes, links)),
            Guess::Sides(on_both) => self.remarks.doubt(format!(
                "{on_both} names come at both ends of links, but the network has no odd cycle, so its two sides were taken as the modes. If the two columns \
                 are numbered apart instead, put the line `% bip` at the top of the edge list"
            )),
            Guess::Split(_) if format.keeps_isolated_nodes() || self.options.directed => {
                return Err("the network has a cycle of odd length, so it has no two modes; leave out --bipartite".into());
            }
            Guess::Split(on_both) => {
                self.remarks.note(format!("{on_both} names come in both columns, and each stands for two nodes"));
            }
        }
        Ok(Some(modes))
    }
}
