//! The report on stored runs.

use super::Database;
use crate::Monitor;
use crate::error::Result;
use crate::files::shell_word;
use crate::store::Store;
use std::path::{Path, PathBuf};

/// The options of [`Database::report`].
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ReportOptions {
    /// The ids of the runs.
    pub runs: Vec<i64>,
}

impl Database {
    /// Draws the figures into `folder`, from stored data alone, and returns the page that shows them.
    pub fn report(
        &self,
        folder: impl AsRef<Path>,
        options: &ReportOptions,
        monitor: &mut dyn Monitor,
    ) -> Result<PathBuf> {
        write(&Store::read(&self.path)?, folder.as_ref(), options, monitor)
    }
}

pub(super) fn write(
    store: &Store,
    folder: &Path,
    options: &ReportOptions,
    monitor: &mut dyn Monitor,
) -> Result<PathBuf> {
    let lacking = crate::report::write_runs(store, &options.runs, folder, monitor)?;
    monitor.notes(&lacking);
    if !lacking.is_empty() && store.path() != Path::new(Database::DEFAULT_PATH) {
        monitor.note(&format!("add --db {} to those commands", shell_word(store.path())));
    }
    Ok(folder.join("index.html"))
}
