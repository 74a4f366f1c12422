//! A network from the arrays of another language. Only the Python package calls this.

use super::copier::Stream;
use super::network::Network;
use super::pairing::Pairing;
use super::randomise::RandomiseOptions;
use super::two_modes::Modes;
use crate::error::Result;
use crate::formats::in_memory::{Numbers, select_links, weighed};
use crate::formats::{self, Contents, NodeNames, ReadOptions, Remarks, modes_by_ends};
use crate::graph::{Graph, Kind};
use crate::monitor::Monitor;
use std::path::Path;

/// Rows of links as a caller lists them, with their loops, repeats, zeros and missing values.
#[derive(Debug)]
pub struct GivenLinks {
    /// A link for each row.
    pub rows: Graph,
    /// A number for each row, or none.
    pub numbers: Vec<f64>,
    /// What those are.
    pub source: Numbers,
    /// What is known of two modes, if they are wanted.
    pub modes: Option<Modes>,
    /// The names by which a table of nodes knows them, if there is one and they have names.
    pub names: Option<Vec<String>>,
}

impl GivenLinks {
    /// The network and, if it has two modes, the caller's number of each node. `name_of` names a node in a message.
    ///
    /// # Errors
    /// [`Error::Invalid`](crate::Error::Invalid) if link weights are needed and lacking, or there are no two modes.
    pub fn into_network(
        self,
        options: &ReadOptions,
        name_of: impl Fn(u32) -> String,
        monitor: &mut dyn Monitor,
    ) -> Result<(Network, Option<Vec<u32>>)> {
        let by_ends = self.modes.as_ref().map(|_| modes_by_ends(self.rows.nodes() as u32, self.rows.links()));
        let graph = weighed(self.rows, self.numbers, self.source, name_of, options, monitor)?;
        let mut network = match self.modes.zip(by_ends) {
            Some((modes, by_ends)) => Network::sorted_into_modes(graph, &modes, by_ends, options, monitor)?.0,
            None => {
                let (kind, names) = (Kind::of(options.directed, None), NodeNames::of(graph.nodes() as u32, None));
                Network::unfiled(Contents::of(graph, kind, names, options.combine), monitor)
            }
        };
        let contents = &mut network.contents;
        if let Some(table) = &options.node_table {
            contents.names.call(self.names.unwrap_or_default());
            let earlier = std::mem::take(&mut contents.remarks);
            formats::add_node_table(table, contents)?;
            std::mem::replace(&mut contents.remarks, earlier).tell(monitor);
        }
        select_links(contents, options, monitor);
        let origins = contents.kind.first_mode().map(|_| contents.names.origins());
        Ok((network, origins))
    }
}

/// The group of each of these nodes, from a file.
///
/// # Errors
/// [`Error::Invalid`](crate::Error::Invalid) if the file cannot be read, or lacks a node.
pub fn groups_in_file(path: &Path, names: Vec<String>, monitor: &mut dyn Monitor) -> Result<Vec<String>> {
    let nodes = names.len() as u32;
    let mut remarks = Remarks::default();
    let groups = formats::read_groups(path, vec![names], &mut remarks)?;
    remarks.tell(monitor);
    Ok((0..nodes).map(|node| groups.name_of(node).into()).collect())
}

/// What a drawing shows for each node, if its file gives that beside the names.
#[must_use]
pub fn captions_of(network: &Network) -> Option<Vec<String>> {
    network.contents.names.caption_list()
}

/// The nodes' attributes as text, each with its name.
#[must_use]
pub fn attributes_of(network: &Network) -> Vec<(&str, Vec<&str>)> {
    network.contents.names.all_attributes()
}

/// The names of the rows in a file of distances, if it has any, their number, and the entries.
pub fn distances_in_file(path: &Path) -> Result<(Option<Vec<String>>, usize, Vec<f64>)> {
    formats::DistanceTable::read(path).map(formats::DistanceTable::into_parts)
}

/// By node of a file's network, its row in a table without names. `None` if the file gives its nodes no order.
#[must_use]
pub fn rows_in_order(network: &Network) -> Option<Vec<usize>> {
    formats::rows_in_order(&network.contents).ok()
}

/// Whether its file gives the nodes no names.
#[must_use]
pub fn has_only_numbers(network: &Network) -> bool {
    network.contents.names.are_places()
}

/// Gives each node a name.
pub fn name_the_nodes(network: &mut Network, names: Vec<String>) {
    let contents = &mut network.contents;
    contents.names = NodeNames::of(contents.graph.nodes() as u32, Some(names)).in_two_modes(contents.kind.first_mode());
}

/// A network's copies, without end.
pub fn endless_copies(network: &Network, options: &RandomiseOptions, monitor: &mut dyn Monitor) -> Result<Stream> {
    network.copier(options, monitor).map(Stream::new)
}

/// Pairings, without end.
pub fn endless_pairings(pairing: &Pairing, options: &RandomiseOptions, monitor: &mut dyn Monitor) -> Result<Stream> {
    pairing.copier(options, monitor).map(Stream::new)
}
