//! What a verification has found, and what to do about it.

use crate::error::{Error, Result};
use crate::platform::paths::shell_word;
use std::path::Path;

const IS_NEWER: &str = "was written by a newer minifield";
const LACKS_LAST_GRAPH: &str = "lacks its last graph";

/// The error for a file in which `fault` was found.
pub(super) fn damaged(path: &Path, fault: &str) -> Error {
    Error::Invalid(format!(
        "{} is damaged ({fault}); restore it from a copy, or see which runs are sound with `minifield check --db {}`",
        path.display(),
        shell_word(path)
    ))
}

/// The one fault by which nothing is lost.
pub(super) fn lacks_last_graph(path: &Path, run: i64, chain: u32) -> Error {
    Error::Invalid(format!(
        "{} is damaged (chain {chain} of run {run} {LACKS_LAST_GRAPH}); {}",
        path.display(),
        Damage::advice_to_resume(path)
    ))
}

/// The error for a file that is sound, for all we know, but holds `what` this version does not know.
pub(super) fn newer(path: &Path, what: &str) -> Error {
    Error::Invalid(format!("{} {IS_NEWER}: it has {what}; upgrade minifield", path.display()))
}

/// A fault in words, without advice.
#[derive(Debug, Clone)]
pub(crate) struct Damage(pub String);

impl Damage {
    /// Sorts the outcome of a verification: damage is a result, and any other failure stays an error.
    pub fn found_by<T>(verification: Result<T>) -> Result<Result<T, Self>> {
        match verification {
            Ok(sound) => Ok(Ok(sound)),
            Err(Error::Invalid(message)) if !message.contains(IS_NEWER) => {
                let finding = message.rsplit_once("; ").map_or(message.as_str(), |(finding, _)| finding);
                let inner = finding.split_once(" is damaged (").and_then(|(_, fault)| fault.strip_suffix(')'));
                Ok(Err(Self(inner.unwrap_or(finding).into())))
            }
            Err(other) => Err(other),
        }
    }

    pub fn is_mended_by_resume(&self) -> bool {
        self.0.ends_with(LACKS_LAST_GRAPH)
    }

    pub fn advice_to_resume(path: &Path) -> String {
        format!("nothing is lost, and `minifield resume --db {}` mends it", shell_word(path))
    }
}
