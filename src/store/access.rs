//! Which database a call uses, and how.

use std::{path::PathBuf, time::Duration};

/// A database, and how to share it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Access {
    pub path: PathBuf,
    /// How long a reader waits for a commit, and a commit for the readers.
    pub patience: Duration,
    /// For a file system that has no locks: one command at a time, whether it reads or writes.
    pub without_locks: bool,
}
