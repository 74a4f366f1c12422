//! The report on stored runs.

use super::preset::Preset;
use crate::analysis::Summary;
use crate::api::database::Database;
use crate::error::{Result, invalid};
use crate::monitor::Monitor;
use crate::platform::paths::shell_word;
use crate::report::{Folder, ReportContents, write_runs};
use crate::store::{Shared, Store};
use std::path::{Path, PathBuf};

/// The options of [`Database::report`].
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ReportOptions {
    /// The ids of the runs.
    pub runs: Vec<i64>,
    /// The least size to show.
    pub min_nodes: Option<usize>,
    /// The greatest size to show.
    pub max_nodes: Option<usize>,
    /// Whether to draw the figures without their titles, for a manuscript.
    pub no_titles: bool,
    /// Whether the report may replace files that no report of ours put in its folder.
    pub force: bool,
}

impl ReportOptions {
    pub(super) fn folder(&self, path: &Path) -> Result<Folder> {
        Folder::new(path, &["traces.html"], Vec::new(), self.force)
    }
}

impl Database {
    /// Draws the figures into `folder`, from stored data alone, and returns the page that shows them.
    pub fn report(
        &self,
        folder: impl AsRef<Path>,
        options: &ReportOptions,
        monitor: &mut dyn Monitor,
    ) -> Result<PathBuf> {
        let shared = Shared::new(monitor);
        let monitor: &mut dyn Monitor = &mut &shared;
        let store = Store::read(&self.access, &shared)?;
        write(&store, &options.folder(folder.as_ref())?, options, monitor)
    }
}

pub(super) fn write(
    store: &Store,
    folder: &Folder,
    options: &ReportOptions,
    monitor: &mut dyn Monitor,
) -> Result<PathBuf> {
    crate::analysis::start_polars()?;
    let runs = store.chosen_runs(&options.runs)?;
    let is_reproduction = Preset::Quick.plans(0)?.iter().all(|plan| runs.iter().any(|run| *run.model() == plan.model));
    let sizes = options.min_nodes.unwrap_or(0)..=options.max_nodes.unwrap_or(usize::MAX);
    let shown = runs.iter().filter(|run| sizes.contains(&run.model().nodes()));
    let summaries: Vec<Summary> = shown.map(|run| Summary::of_run(store, run.id)).collect::<Result<_>>()?;
    if summaries.is_empty() && !runs.is_empty() {
        return invalid("no run has a size in that range; `minifield runs` lists them");
    }
    let contents = ReportContents { summaries, is_reproduction, titles: !options.no_titles, comparisons: None };
    let lacking = write_runs(store, &contents, folder, monitor)?;
    monitor.notes(&lacking);
    if !lacking.is_empty() && store.path() != Path::new(Database::DEFAULT_PATH) {
        monitor.note(&format!("add --db {} to those commands", shell_word(store.path())));
    }
    Ok(folder.page())
}
