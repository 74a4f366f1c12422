//! A null of the caller's own.

mod folder;
mod matching;
mod nodes;
mod source;

pub(super) use matching::given_null;
pub use source::Copies;
