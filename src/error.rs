//! The library's error type.

/// Why a model cannot be built or sampled. Each variant holds a message that names the cause.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A weights specification, weights file or name is malformed.
    #[error("{0}")]
    Invalid(String),
    /// No graph has these weights, nodes and links.
    #[error("no such graph exists: {0}")]
    Impossible(String),
    /// Graphs may exist, but the method is not known to reach them all.
    #[error("{0}")]
    Unreachable(String),
    /// The model is past a size limit.
    #[error("{0}")]
    TooLarge(String),
}
