//! The flags that give the nodes their places.

use crate::api::Network;
use crate::error::{Error, Result};
use crate::formats::{DistanceTable, file_and_part, positions_in_file};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(next_help_heading = "Places")]
pub(super) struct PlaceFlags {
    /// The node attributes that hold coordinates; or an array with a row for each node, as in study.mat:coordinates
    #[arg(long, value_name = "A,B[,C]", value_delimiter = ',', conflicts_with = "distances")]
    positions: Vec<String>,
    /// Or a square matrix of distances, matched by name if it has names, and otherwise by order
    #[arg(long, value_name = "FILE")]
    distances: Option<PathBuf>,
}

impl PlaceFlags {
    pub fn give(&self, networks: Vec<Network>) -> Result<Vec<Network>> {
        let table = self.distances.as_deref().map(DistanceTable::read).transpose()?;
        let array = match &self.positions[..] {
            [path] if file_and_part(Path::new(path)).0.is_file() => Some((positions_in_file(Path::new(path))?, path)),
            _ => None,
        };
        let mut last = None;
        let mut placed = Vec::new();
        for network in networks {
            let name = network.name().to_owned();
            let with_places = match (&table, &array) {
                (Some(table), _) => network.with_distance_table(table, &mut last),
                (_, Some((positions, path))) => network.with_positions_of_file(positions, Path::new(path)),
                _ if self.positions.is_empty() => Ok(network),
                _ => network.with_positions_in(&self.positions),
            };
            placed.push(with_places.map_err(|error| Error::Invalid(format!("the places of {name}: {error}")))?);
        }
        Ok(placed)
    }
}
