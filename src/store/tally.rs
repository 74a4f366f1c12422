//! What a merge counts.

/// Of chains, or of blocks.
#[derive(Debug, Default)]
pub(crate) struct Tally {
    pub added: usize,
    pub already_there: usize,
}
