//! The nodes' places in files: coordinates among their attributes, or a matrix of distances.

use super::contents::Contents;
use super::format::Format;
use super::options::ReadOptions;
use super::read::{dense_array, read};
use crate::advice::Advice;
use crate::error::{Result, invalid};
use crate::graph::MOST_NODES_WITH_DISTANCES;
use crate::text::excerpt;
use hashbrown::HashMap;
use std::path::{Path, PathBuf};

/// By node, its values of these attributes. A refusal is a clause.
pub(crate) fn positions_in(network: &Contents, attributes: &[impl AsRef<str>]) -> Result<Vec<Vec<f64>>, String> {
    if !(2..=3).contains(&attributes.len()) {
        return Err(format!(
            "{} takes two or three node attributes, as in x,y, or an array, as in study.mat:coordinates",
            Advice::option("positions")
        ));
    }
    let mut positions = vec![Vec::new(); network.graph.nodes()];
    for attribute in attributes.iter().map(AsRef::as_ref) {
        let Some(values) = network.names.attribute(attribute) else {
            return Err(format!(
                "the nodes have no attribute {}; those that they have are {}, and {} adds more",
                excerpt(attribute),
                network.names.attributes.in_words(),
                Advice::option("node-table")
            ));
        };
        for (node, value) in values.into_iter().enumerate() {
            let Ok(coordinate) = value.parse() else {
                let name = excerpt(&network.names.list()[node]);
                return Err(format!(
                    "every node needs a position, but the {attribute} of {name} is {}, which is no number",
                    excerpt(value)
                ));
            };
            positions[node].push(coordinate);
        }
    }
    Ok(positions)
}

/// Two or three coordinates for each row of an array, or else for each column.
pub fn positions_in_file(path: &Path) -> Result<Vec<Vec<f64>>> {
    let Some(array) = dense_array(path)? else {
        let option = Advice::option("node-table");
        return invalid(format!("{} holds no arrays; give it to {option}, and name its columns", path.display()));
    };
    match array.size {
        [nodes, axes @ 2..=3] => {
            Ok((0..nodes).map(|node| (0..axes).map(|axis| array.at(node, axis)).collect()).collect())
        }
        [axes @ 2..=3, nodes] => {
            Ok((0..nodes).map(|node| (0..axes).map(|axis| array.at(axis, node)).collect()).collect())
        }
        [rows, columns] => invalid(format!(
            "{0} has {rows} × {columns} numbers, and not two or three for each node; name the variable, as in {0}:coordinates",
            path.display()
        )),
    }
}

/// A square matrix. A cell that is empty holds 0.
pub(crate) struct DistanceTable {
    pub path: PathBuf,
    size: usize,
    entries: Vec<f64>,
    /// Each name with its row, if it has names.
    names: Option<HashMap<String, usize>>,
}

impl DistanceTable {
    pub fn read(path: &Path) -> Result<Self> {
        let within_the_limit = |size: usize| match size {
            0..=MOST_NODES_WITH_DISTANCES => Ok(size),
            _ => invalid(format!(
                "distances may be given for at most {MOST_NODES_WITH_DISTANCES} nodes; give positions instead"
            )),
        };
        if let Some(array) = dense_array(path)? {
            let [rows, columns] = array.size;
            if rows != columns {
                let (path, option) = (path.display(), Advice::option("positions"));
                return invalid(format!(
                    "{path}: distances are square, not {rows} × {columns}; coordinates go to {option}"
                ));
            }
            let size = within_the_limit(rows)?;
            let entries = (0..size * size).map(|at| array.at(at / size, at % size)).collect();
            return Ok(Self { path: path.into(), size, entries, names: None });
        }
        let options =
            ReadOptions { format: Some(Format::Matrix), directed: true, weighted: true, ..ReadOptions::default() };
        let Contents { graph, names, .. } = read(path, &options)?;
        let size = within_the_limit(graph.nodes())?;
        let mut entries = vec![0.0; size * size];
        for (&[a, b], &distance) in graph.links().iter().zip(graph.link_weights().unwrap_or_default()) {
            entries[a as usize * size + b as usize] = distance;
        }
        let names = (!names.are_places()).then(|| names.list().into_iter().zip(0..).collect());
        Ok(Self { path: path.into(), size, entries, names })
    }

    pub fn entry(&self, row: usize, column: usize) -> f64 {
        self.entries[row * self.size + column]
    }

    /// By node of the network, its row. A refusal is a clause.
    pub fn rows_of(&self, network: &Contents) -> Result<Vec<usize>, String> {
        let (names, nodes) = (network.names.list(), network.graph.nodes());
        if let Some(rows) = self.names.as_ref().filter(|_| !network.names.are_places()) {
            let by_spelling =
                |names: &Vec<String>| names.iter().map(|name| rows.get(name).copied()).collect::<Option<Vec<_>>>();
            let lacking = || excerpt(names.iter().find(|name| !rows.contains_key(*name)).unwrap_or(&names[0]));
            return network
                .names
                .spellings()
                .iter()
                .find_map(by_spelling)
                .ok_or_else(|| format!("it has no row for the node {}", lacking()));
        } else if self.size != nodes {
            return Err(format!("it has {} rows, but the network has {nodes} nodes", self.size));
        }
        rows_in_order(network)
            .map_err(|cause| format!("it has no names, and {cause}; put the nodes' names in its first row and column"))
    }

    /// The names of its rows, if it has any, its size, and its entries.
    pub fn into_parts(self) -> (Option<Vec<String>>, usize, Vec<f64>) {
        let names = self.names.map(|rows| {
            let mut names = vec![String::new(); self.size];
            rows.into_iter().for_each(|(name, row)| names[row] = name);
            names
        });
        (names, self.size, self.entries)
    }
}

/// By node, its row in a table that has one for each node, and no names. A refusal is a clause.
pub(crate) fn rows_in_order(network: &Contents) -> Result<Vec<usize>, &'static str> {
    let lists_only_links = network
        .format
        .is_some_and(|format| format.has_columns() || matches!(format, Format::AdjacencyList | Format::Sif));
    if !lists_only_links {
        return Ok(network.names.origins().into_iter().map(|origin| origin as usize).collect());
    }
    // The order in which such a file first names its nodes is an accident.
    let names = network.names.list();
    let first = usize::from(names.iter().all(|name| name != "0"));
    let row = |name: &String| name.parse::<usize>().ok()?.checked_sub(first).filter(|&row| row < names.len());
    let rows: Option<_> = names.iter().map(row).collect();
    rows.ok_or("a list of links gives its nodes no order unless they are numbered from 0 or 1")
}
