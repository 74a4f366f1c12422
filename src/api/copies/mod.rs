//! A null of the caller's own.

mod folder;
mod layers;
mod matching;
mod nodes;
mod readings;
mod source;

pub(super) use matching::given_null;
pub use source::Copies;
