//! All that differs between operating systems and processors. It knows nothing of the rest.

pub(crate) mod bits;
#[cfg_attr(not(unix), path = "plain_file.rs")]
pub(crate) mod guarded_file;
pub(crate) mod huge_pages;
pub(crate) mod memory;
pub(crate) mod open_files;
pub(crate) mod paths;
mod prefetch;
pub(crate) mod process;

pub(crate) use prefetch::prefetch;
