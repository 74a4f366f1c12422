//! A given degree for each node.

use crate::error::{Error, Result, invalid};
use crate::formats::degree_file::{self, Listed, Purpose};
use crate::model::{MAX_LINKS, MAX_NODES, within_limit};
use crate::monitor::Monitor;
use std::path::Path;

/// The degrees in a file, and the nodes' names if it has any.
pub(super) fn read_sequence(path: &Path, monitor: &mut dyn Monitor) -> Result<(Vec<u32>, Option<Vec<String>>)> {
    let (listed, note) = degree_file::read(path, Purpose::Degrees)?;
    monitor.notes(note);
    match listed {
        Listed::Nodes(degrees, names) => Ok((degrees, names)),
        Listed::Weights(rows) if rows.iter().all(|row| row.1.fract() == 0.0) => {
            within_limit(rows.iter().map(|row| row.1).sum::<f64>() as usize, MAX_NODES, "nodes")?;
            Ok((
                rows.into_iter().flat_map(|(degree, count)| std::iter::repeat_n(degree, count as usize)).collect(),
                None,
            ))
        }
        Listed::Weights(_) => {
            invalid("these are weights and not whole numbers of nodes; for those, use --weights file: with --nodes")
        }
    }
}

/// N and L, if some multigraph has these degrees.
pub(super) fn size_of_sequence(degrees: &[u32]) -> Result<(u32, u32)> {
    let ends: u64 = degrees.iter().map(|&n| u64::from(n)).sum();
    let size =
        (within_limit(degrees.len(), MAX_NODES, "nodes")?, within_limit((ends / 2) as usize, MAX_LINKS, "links")?);
    if ends % 2 == 1 {
        return Err(Error::Impossible(format!("the degrees sum to {ends}, which is odd, but each link has two ends")));
    }
    Ok(size)
}
