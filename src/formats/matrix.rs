//! A matrix as a network, be it from a text, a workbook, an array or a frame. Each entry other than 0 is a link.

use super::axes::{are_made_up, rows_of_columns};
use super::builder::{Builder, Direction, ModeRule};
use super::format::Format;
use super::link_weights::{Listed, Numbers, warn_of_missing};
use super::margins;
use super::mirror::{fold_mirror_images, is_symmetric};
use super::options::ReadOptions;
use super::question::{Answer, Flag, Unread, ask};
use super::remarks::Remarks;
use super::syntax::counted;
use crate::advice::Advice;
use crate::graph::{Kind, retain_links};
use crate::model::MAX_NODES;
use crate::text::excerpt;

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
        let are_numbers = |names: &Vec<String>| counts_from(0, names) || counts_from(1, names) || are_made_up(names);
        !self.names[0].is_empty() && !self.names.iter().all(are_numbers)
    }

    /// Returns the former numbers of the rows and of the columns that stay.
    pub(super) fn leave_out_totals(&mut self, remarks: &mut Remarks) -> [Vec<u32>; 2] {
        margins::leave_out(&mut self.size, &mut self.names, &mut self.places, &mut self.values, remarks)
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
        let [kept_rows, kept_columns] = self.leave_out_totals(remarks);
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
        let is_named_by_columns = self.names[0].is_empty() && !self.names[1].is_empty();
        let of_column = |column: usize| all_rows + kept_columns[column];
        let mut origins =
            if is_named_by_columns { (0..kept_columns.len()).map(of_column).collect() } else { kept_rows };
        match rows_of_columns(&self.names) {
            // Where the names of a square matrix differ in spelling alone, the order tells which is which.
            Some(matches)
                if rows != columns || !(0..).zip(&matches).all(|(at, row)| row.is_none_or(|row| row == at)) =>
            {
                let without_row = self.match_columns(&matches, remarks);
                origins.extend(without_row.into_iter().map(of_column));
            }
            _ if rows == columns => {}
            _ => {
                return Err(format!(
                    "an adjacency matrix is square, but this has {rows} rows and {columns} columns: it is truncated, or needs {incidence}",
                    incidence = Advice::word("input-format", "incidence")
                ));
            }
        }
        retain_links(&mut self.places, &mut self.values, |[row, column], value| row != column || !value.is_nan());
        self.drop_missing(remarks);
        let is_symmetric = fold_mirror_images(&mut self.places, Some(&mut self.values), options);
        Ok(MatrixLinks {
            kind: if is_symmetric && !options.directed { Kind::Undirected } else { Kind::Directed },
            origins,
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

    /// Gives each column the number of its row. Those that have none become further nodes, and are returned.
    fn match_columns(&mut self, matches: &[Option<u32>], remarks: &mut Remarks) -> Vec<usize> {
        let mut without_row = Vec::new();
        let mut nodes = Vec::new();
        for (column, row) in matches.iter().enumerate() {
            nodes.push(row.unwrap_or(self.size[0] + without_row.len() as u32));
            without_row.extend(row.is_none().then_some(column));
        }
        self.places.iter_mut().for_each(|place| place[1] = nodes[place[1] as usize]);
        if let Some(&first) = without_row.first() {
            let (count, name) = (counted(without_row.len(), "column"), excerpt(&self.names[1][first]));
            remarks.note(format!("took {count} with no row, such as {name}, for nodes as well"));
        }
        without_row
    }

    /// Hands the links to a reader's network, and returns the format as the whole matrix shows it.
    pub(super) fn add_to(self, format: Format, network: &mut Builder) -> Result<Format, Unread> {
        let is_bare = self.names.iter().all(Vec::is_empty);
        let format =
            if is_bare && network.options.bipartite && !network.options.directed { Format::Incidence } else { format };
        let all_rows = self.size[0] as usize;
        let [row_names, column_names] = self.names.clone();
        let has_no_names = row_names.is_empty() || (!column_names.is_empty() && are_made_up(&column_names));
        let MatrixLinks { kind, origins, links, weights } =
            self.into_links(format, &network.options, &mut network.remarks)?;
        network.set_nodes(&origins.len().to_string())?;
        let mut nameless = None;
        for (node, origin) in (0..).zip(origins) {
            let origin = origin as usize;
            let name = if origin < all_rows { row_names.get(origin) } else { column_names.get(origin - all_rows) };
            if name.is_some_and(String::is_empty) && nameless.is_none() {
                nameless = Some(if origin < all_rows { "row" } else { "column" });
            }
            network.labels.extend(name.map(|name| (node, name.clone())));
        }
        if let Some(line) = nameless {
            network.remarks.doubt(format!("a {line} has no name, and was kept as a node that goes by its number"));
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
        if kind == Kind::Directed && has_no_names && network.options.format.is_none() && has_loops() && is_lopsided() {
            let answers = [
                Answer::new("as directed links with loops", Flag::Format(Format::Matrix)),
                Answer::new("as a table of one kind of node against another", Flag::Format(Format::Incidence)),
            ];
            return ask(1, "the matrix is square, but not symmetric, and has entries on its diagonal", answers);
        }
        Ok(if network.modes.is_some() { Format::Incidence } else { Format::Matrix })
    }
}
