//! All that differs between operating systems and processors. It knows nothing of the rest.

pub(crate) mod bits;
pub(crate) mod huge_pages;
pub(crate) mod memory;
pub(crate) mod open_files;
pub(crate) mod paths;
mod prefetch;
pub(crate) mod process;

pub(crate) use prefetch::prefetch;
