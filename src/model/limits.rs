//! The limits of size.

use crate::error::Error;

/// The most nodes in a graph.
pub(crate) const MAX_NODES: u32 = 100_000_000;
/// The most links in a graph: a snapshot of them still fits in one SQLite blob.
pub(crate) const MAX_LINKS: u32 = 100_000_000;

pub(crate) fn within_limit(count: usize, limit: u32, what: &str) -> Result<u32, Error> {
    let small = u32::try_from(count).ok().filter(|&count| count <= limit);
    small.ok_or_else(|| Error::TooLarge(format!("{count} {what} are past the limit of {limit}")))
}
