//! The memory that reading may take.

use super::options::ReadOptions;
use crate::advice::Advice;

/// Refuses to hold this many `bytes` of `what`, if the options allow fewer.
pub(crate) fn must_fit(what: &str, bytes: u64, options: &ReadOptions) -> Result<(), String> {
    match options.memory.filter(|&free| bytes > free) {
        Some(free) => Err(format!(
            "{what} needs about {} MiB of memory, but {} MiB are available; use a smaller size, or say what there is with {}",
            bytes.div_ceil(1 << 20),
            free >> 20,
            Advice::option("memory")
        )),
        None => Ok(()),
    }
}
