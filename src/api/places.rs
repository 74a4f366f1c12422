//! Gives a network's nodes their places, for the null `lengths` and the statistic `link_length`.

use super::Network;
use crate::error::{Error, Result, invalid};
use crate::formats::{self, DistanceTable};
use crate::graph::Places;
use crate::text::excerpt;
use std::path::Path;
use std::sync::Arc;

impl Network {
    /// The same network with two or three coordinates for each node.
    ///
    /// # Errors
    /// [`Error::Invalid`] if they are too few or too many, or one is not finite.
    pub fn with_positions(self, positions: &[impl AsRef<[f64]>]) -> Result<Self> {
        if positions.len() != self.graph().nodes() {
            return invalid(format!("{} nodes need as many positions, not {}", self.graph().nodes(), positions.len()));
        }
        let places = Places::of_positions(positions, |node| excerpt(&self.names()[node]));
        self.with_places(places)
    }

    /// The same with the coordinates that these two or three node attributes hold.
    pub fn with_positions_in(mut self, attributes: &[impl AsRef<str>]) -> Result<Self> {
        let positions = formats::positions_in(&self.contents, attributes).map_err(Error::Invalid)?;
        let names: Vec<&str> = attributes.iter().map(AsRef::as_ref).collect();
        self.flags.extend(["--positions".into(), names.join(",")]);
        self.with_positions(&positions)
    }

    /// The same with the `positions` that are in a file, in the nodes' order.
    pub(crate) fn with_positions_of_file(mut self, positions: &[Vec<f64>], path: &Path) -> Result<Self> {
        let nodes = self.graph().nodes();
        if positions.len() != nodes {
            return invalid(format!(
                "{} has {} rows, but the network has {nodes} nodes",
                path.display(),
                positions.len()
            ));
        }
        let rows = formats::rows_in_order(&self.contents).or_else(invalid)?;
        self.flags.extend(["--positions".into(), path.display().to_string()]);
        self.files.push(crate::platform::paths::input_file(&formats::file_and_part(path).0));
        self.with_positions(&rows.into_iter().map(|row| &positions[row]).collect::<Vec<_>>())
    }

    /// The same network with the distance between each two nodes: a square matrix, row after row.
    ///
    /// # Errors
    /// [`Error::Invalid`] if it has another size or over 10,000 rows, is not symmetric, or has a distance that is negative or NaN.
    pub fn with_distances(self, matrix: &[f64]) -> Result<Self> {
        let nodes = self.graph().nodes();
        if matrix.len() != nodes * nodes {
            return invalid(format!("{nodes} nodes need {nodes} × {nodes} distances, not {}", matrix.len()));
        }
        let places = Places::of_distances(nodes, |a, b| matrix[a * nodes + b], |node| excerpt(&self.names()[node]));
        self.with_places(places)
    }

    /// The same with the matrix in a file. It is matched by name where it has names, and otherwise by order.
    pub fn with_distances_in(self, path: impl AsRef<Path>) -> Result<Self> {
        self.with_distance_table(&DistanceTable::read(path.as_ref())?, &mut None)
    }

    /// A network takes the places of the `last` one that had the same rows of the table, so a cohort holds them once.
    pub(crate) fn with_distance_table(
        mut self,
        table: &DistanceTable,
        last: &mut Option<(Vec<usize>, Arc<Places>)>,
    ) -> Result<Self> {
        let in_the_file = |cause: String| Error::Invalid(format!("{}: {cause}", table.path.display()));
        let rows = table.rows_of(&self.contents).map_err(in_the_file)?;
        let places = match last.take().filter(|(last_rows, _)| *last_rows == rows) {
            Some((_, places)) => places,
            None => {
                let places = Places::of_distances(
                    rows.len(),
                    |a, b| table.entry(rows[a], rows[b]),
                    |node| excerpt(&self.names()[node]),
                );
                Arc::new(places.map_err(in_the_file)?)
            }
        };
        self.places = Some(places.clone());
        self.flags.extend(["--distances".into(), table.path.display().to_string()]);
        self.files.push(crate::platform::paths::input_file(&formats::file_and_part(&table.path).0));
        *last = Some((rows, places));
        Ok(self)
    }

    fn with_places(mut self, places: Result<Places, String>) -> Result<Self> {
        self.places = Some(Arc::new(places.map_err(Error::Invalid)?));
        Ok(self)
    }
}
