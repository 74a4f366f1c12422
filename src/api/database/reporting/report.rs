//! The report on stored runs and comparisons.

use super::preset::Preset;
use crate::analysis::Summary;
use crate::api::database::{Database, studies};
use crate::error::{Result, invalid};
use crate::monitor::{About, Monitor};
use crate::null::Keeper;
use crate::platform::paths::shell_word;
use crate::report::{Folder, ReportContents, StudyPages, write_runs};
use crate::store::{Shared, Store, StoredComparison, StoredStudy};
use std::path::{Path, PathBuf};

/// The folder of the comparisons, within a report that also has runs.
const COMPARISONS: &str = "comparisons";

/// The options of [`Database::report`].
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ReportOptions {
    /// The ids of the runs.
    pub runs: Vec<i64>,
    /// The ids of the comparisons. Each comes with the others of its network and command. If there are neither runs nor
    /// comparisons, and no sizes, the report covers all of both.
    pub comparisons: Vec<i64>,
    /// The least size of the runs to show.
    pub min_nodes: Option<usize>,
    /// The greatest size of the runs to show.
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
        let folder = folder.as_ref();
        let names_runs = !options.runs.is_empty() || options.min_nodes.is_some() || options.max_nodes.is_some();
        let names_comparisons = !options.comparisons.is_empty();
        let mut studies =
            if names_runs && !names_comparisons { Vec::new() } else { store.studies(&options.comparisons)? };
        for study in &studies {
            let Some(lacking) = studies::lacking(study) else { continue };
            let has_results = |comparison: &StoredComparison| comparison.usable_samples().is_some();
            if study.comparisons.iter().any(|each| options.comparisons.contains(&each.id) && !has_results(each)) {
                return invalid(format!("there is nothing to report yet: {lacking}"));
            }
            monitor.warning(&format!("the report leaves out a part of {}: {lacking}", study.record.origin.name));
        }
        studies.retain(|study| study.comparisons.iter().any(|comparison| comparison.usable_samples().is_some()));
        if studies.is_empty() {
            return write(&store, &options.folder(folder)?, options, None, monitor);
        } else if !names_runs && (names_comparisons || store.chosen_ids(&[])?.is_empty()) {
            return write_studies(&store, &studies, folder, options, monitor);
        }
        let runs_folder = options.folder(folder)?;
        store.chosen_runs(&options.runs)?;
        write_studies(&store, &studies, &folder.join(COMPARISONS), options, monitor)?;
        write(&store, &runs_folder, options, Some(format!("{COMPARISONS}/index.html")), monitor)
    }
}

fn write_studies(
    store: &Store,
    stored: &[StoredStudy],
    folder: &Path,
    options: &ReportOptions,
    monitor: &mut dyn Monitor,
) -> Result<PathBuf> {
    let names: Vec<&str> = stored.iter().map(|study| study.record.origin.name.as_str()).collect();
    let mut pages = StudyPages::new(folder, &names, Vec::new(), options.force)?;
    pages.titles = !options.no_titles;
    let mut studies = Vec::new();
    for study in stored {
        monitor.step("drawing", studies.len() as f64 / stored.len() as f64)?;
        studies::verify(store, study, monitor)?;
        let keepers = studies::keepers(store, study, &study.comparisons, usize::MAX);
        let judged = studies::judged(study, &keepers)?;
        let samples: Vec<&dyn Keeper> = keepers.iter().map(|keeper| keeper as _).collect();
        pages.add(&judged, store.network(study.network)?.original(), &samples)?;
        About { monitor, name: (stored.len() > 1).then_some(&judged.origin.name) }.during(|monitor| {
            let unnamed = study
                .comparisons
                .iter()
                .filter(|each| !options.comparisons.is_empty() && !options.comparisons.contains(&each.id));
            monitor.notes(unnamed.map(|each| {
                format!("{} is on the page too, as one rule judges the nulls of one command", study.name_of(each))
            }));
            monitor.warnings(judged.warnings());
            Ok(())
        })?;
        studies.push(judged);
    }
    pages.finish(&studies)
}

/// The report on runs, with a link to any page on `comparisons`.
pub(super) fn write(
    store: &Store,
    folder: &Folder,
    options: &ReportOptions,
    comparisons: Option<String>,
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
    let contents = ReportContents { summaries, is_reproduction, titles: !options.no_titles, comparisons };
    let lacking = write_runs(store, &contents, folder, monitor)?;
    monitor.notes(&lacking);
    if !lacking.is_empty() && store.path() != Path::new(Database::DEFAULT_PATH) {
        monitor.note(&format!("add --db {} to those commands", shell_word(store.path())));
    }
    Ok(folder.page())
}
