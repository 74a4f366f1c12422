//! Why a command failed, which decides its exit status.

use std::{io, path::Path};

#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    /// A wrong call or unusable input: status 2.
    #[error("{0}")]
    Usage(String),
    /// Anything else: status 1.
    #[error("{0}")]
    Other(String),
    /// A signal asked for a stop: status 128 plus its number.
    #[error("{message}")]
    Interrupted { signal: u8, message: String },
    /// The reader of the output has gone, and needs no message.
    #[error("the output was closed")]
    ClosedPipe,
    /// The store turns this into one of the others, with the file's name.
    #[error(transparent)]
    Database(#[from] rusqlite::Error),
}

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

/// Fails with status 2.
pub(crate) fn usage<T>(message: impl Into<String>) -> Outcome<T> {
    Err(Failure::Usage(message.into()))
}

impl Failure {
    /// A failure to write `path`. A path that cannot be a file's is the caller's mistake; a full disk is not.
    pub fn writing(path: &Path, error: &io::Error) -> Self {
        use io::ErrorKind::*;
        let message = format!("cannot write {}: {error}", path.display());
        match error.kind() {
            BrokenPipe => Self::ClosedPipe,
            NotFound | NotADirectory | IsADirectory | AlreadyExists | InvalidFilename => Self::Usage(message),
            _ => Self::Other(message),
        }
    }
}

impl From<crate::Error> for Failure {
    fn from(error: crate::Error) -> Self {
        Self::Usage(error.to_string())
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::writing(Path::new("the output"), &error)
    }
}

impl From<polars::error::PolarsError> for Failure {
    fn from(error: polars::error::PolarsError) -> Self {
        Self::Other(format!("the analysis failed: {error}"))
    }
}
