//! The library's error type.

use std::{io, path::Path};

/// Why a call failed. Each variant holds a message that names the cause, and where it can, what to try.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument or an input file is malformed, damaged or unusable.
    #[error("{0}")]
    Invalid(String),
    /// No graph has these weights, nodes and links.
    #[error("no such graph exists: {0}")]
    Impossible(String),
    /// Graphs may exist, but the method is not known to reach them all.
    #[error("{0}")]
    Unreachable(String),
    /// The request is past a limit of size or memory.
    #[error("{0}")]
    TooLarge(String),
    /// A file or stream could not be written, or a database stayed locked.
    #[error("{1}")]
    Io(io::ErrorKind, String),
    /// The [`Monitor`](crate::Monitor) asked for a stop. The message says how to go on.
    #[error("{0}")]
    Interrupted(String),
    /// Anything else.
    #[error("{0}")]
    Failed(String),
}

pub(crate) type Result<T = (), E = Error> = std::result::Result<T, E>;

/// Fails with [`Error::Invalid`].
pub(crate) fn invalid<T>(message: impl Into<String>) -> Result<T> {
    Err(Error::Invalid(message.into()))
}

impl Error {
    pub(crate) fn interrupted() -> Self {
        Self::Interrupted("interrupted".into())
    }

    /// The system has refused a thread that the work cannot do without.
    pub(crate) fn no_thread(error: &io::Error) -> Self {
        Self::Failed(format!(
            "cannot start a thread ({error}); the limit on processes (`ulimit -u`) or on memory is reached, so end other programs or use a compute node"
        ))
    }

    /// A failure to write `path`.
    pub(crate) fn writing(path: &Path, error: &io::Error) -> Self {
        Self::Io(error.kind(), format!("cannot write {}: {error}", path.display()))
    }

    /// A failure to write a stream that has no name.
    pub(crate) fn in_output(error: io::Error) -> Self {
        Self::writing(Path::new("the output"), &error)
    }
}
