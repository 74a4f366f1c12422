//! A matrix as a network, be it from a text, a workbook, an array or a frame. Each entry other than 0 is a link.

use super::builder::{Builder, Direction, ModeRule};
use super::format::Format;
use super::link_weights::{Listed, Numbers, warn_of_missing};
use super::margins;
use super::mirror::{fold_mirror_images, is_symmetric};
use super::options::ReadOptions;
use super::remarks::Remarks;
use crate::advice::Advice;
use crate::graph::{Kind, retain_links};
use crate::model::MAX_NODES;
use hashbrown::HashMap;

/// The entries other than 0.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Matrix {
    /// The numbers of rows and of columns.
    pub size: [u32; 2],
    /// The names of the rows and of the columns. Each list is empty if they have none.
    pub names: [Vec<String>; 2],
    /// Each entry's row and column.
    pub places: Vec<[u32; 2]>,
    /// Each entry's value; NaN if it is missing.
    pub values: Vec<f64>,
}

/// The links of a matrix.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct MatrixLinks {
    /// Directed if the matrix is not symmetric, or directions were asked for. An incidence matrix has two modes.
    pub kind: Kind,
    /// For each node, the row that it stands for; or the column, counted on from the last row.
    pub origins: Vec<u32>,
    /// The ends of each link.
    pub links: Vec<[u32; 2]>,
    /// The entry of each link.
    pub weights: Vec<f64>,
}

impl Matrix {
    /// Whether the rows have names, and they or the columns' are not just their numbers.
    fn has_own_names(&self) -> bool {
        let counts_from =
            |first: usize, names: &[String]| (first..).zip(names).all(|(number, name)| *name == number.to_string());
        !self.names[0].is_empty() && !self.names.iter().all(|names| counts_from(0, names) || counts_from(1, names))
    }

    /// `format` is [`Format::Incidence`], or [`Format::Matrix`] for an adjacency matrix, as far as the layout shows it.
    pub(super) fn into_links(
        mut self,
        format: Format,
        options: &ReadOptions,
        remarks: &mut Remarks,
    ) -> Result<MatrixLinks, String> {
        if self.size[0].saturating_add(self.size[1]) > 2 * MAX_NODES {
            return Err(format!("the network is past the limit of {MAX_NODES} nodes"));
        }
        let all_rows = self.size[0];
        let [kept_rows, kept_columns] =
            margins::leave_out(&mut self.size, &mut self.names, &mut self.places, &mut self.values, remarks);
        let [rows, columns] = self.size;
        let is_incidence = format == Format::Incidence
            || (rows != columns && options.format.is_none() && self.names[1].is_empty())
            || (options.bipartite && !options.directed && !self.has_own_names() && !self.is_adjacency());
        if is_incidence {
            self.drop_missing(remarks);
            self.places.iter_mut().for_each(|place| place[1] += rows);
            let origins =
                kept_rows.into_iter().chain(kept_columns.into_iter().map(|column| all_rows + column)).collect();
            return Ok(MatrixLinks { kind: Kind::TwoMode(rows), origins, links: self.places, weights: self.values });
        }
        if rows != columns {
            return Err(format!(
                "an adjacency matrix is square, but this has {rows} rows and {columns} columns: it is truncated, or needs {incidence}",
                incidence = Advice::word("input-format", "incidence")
            ));
        }
        self.order_columns_as_rows();
        retain_links(&mut self.places, &mut self.values, |[row, column], value| row != column || !value.is_nan());
        self.drop_missing(remarks);
        let is_symmetric = fold_mirror_images(&mut self.places, Some(&mut self.values), options);
        let is_named_by_columns = self.names[0].is_empty() && !self.names[1].is_empty();
        Ok(MatrixLinks {
            kind: if is_symmetric && !options.directed { Kind::Undirected } else { Kind::Directed },
            origins: if is_named_by_columns {
                kept_columns.into_iter().map(|column| all_rows + column).collect()
            } else {
                kept_rows
            },
            links: self.places,
            weights: self.values,
        })
    }

    /// Whether it is symmetric and has no loops, which no table of two kinds of node is by chance.
    fn is_adjacency(&self) -> bool {
        self.size[0] == self.size[1]
            && self.places.iter().all(|[row, column]| row != column)
            && is_symmetric(&self.places, None)
    }

    fn drop_missing(&mut self, remarks: &mut Remarks) {
        warn_of_missing(retain_links(&mut self.places, &mut self.values, |_, value| !value.is_nan()), remarks);
    }

    fn order_columns_as_rows(&mut self) {
        let row_of: HashMap<&str, u32> = self.names[0].iter().map(String::as_str).zip(0..).collect();
        let nodes: Option<Vec<u32>> = self.names[1].iter().map(|name| row_of.get(name.as_str()).copied()).collect();
        // Equal names, such as those of a region in two hemispheres, say nothing of the order.
        if let Some(nodes) = nodes.filter(|nodes| !nodes.is_empty() && row_of.len() == self.names[0].len()) {
            self.places.iter_mut().for_each(|place| place[1] = nodes[place[1] as usize]);
        }
    }

    /// Hands the links to a reader's network, and returns the format as the whole matrix shows it.
    pub(super) fn add_to(self, format: Format, network: &mut Builder) -> Result<Format, String> {
        let is_bare = self.names.iter().all(Vec::is_empty);
        let format =
            if is_bare && network.options.bipartite && !network.options.directed { Format::Incidence } else { format };
        let all_rows = self.size[0] as usize;
        let [row_names, column_names] = self.names.clone();
        let MatrixLinks { kind, origins, links, weights } =
            self.into_links(format, &network.options, &mut network.remarks)?;
        network.set_nodes(&origins.len().to_string())?;
        for (node, origin) in (0..).zip(origins) {
            let origin = origin as usize;
            let name = if origin < all_rows { row_names.get(origin) } else { column_names.get(origin - all_rows) };
            network.labels.extend(name.map(|name| (node, name.clone())));
        }
        network.links = links;
        network.weights = Listed::of_all(weights, &network.options, Numbers::Entries);
        match kind {
            Kind::TwoMode(rows) => network.modes = Some(ModeRule::First(rows)),
            Kind::Directed | Kind::DirectedTwoMode(_) => network.set_direction_of_all(Direction::Directed),
            Kind::Undirected => {}
        }
        // A square table without names could as well be of two kinds of node.
        let has_loops = || network.links.iter().any(|[a, b]| a == b);
        let is_lopsided = || !is_symmetric(&network.links, None);
        if kind == Kind::Directed
            && row_names.is_empty()
            && network.options.format.is_none()
            && has_loops()
            && is_lopsided()
        {
            return Err(format!(
                "the matrix is square, but not symmetric, and has entries on its diagonal, so the file can be read in two ways:\n  \
                as directed links with loops: add {matrix}\n  \
                as one kind of node against another: add {incidence}",
                matrix = Advice::word("input-format", "matrix"),
                incidence = Advice::word("input-format", "incidence")
            ));
        }
        Ok(if network.modes.is_some() { Format::Incidence } else { Format::Matrix })
    }
}
