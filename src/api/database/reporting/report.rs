//! The report on stored runs and comparisons.

use super::preset::Preset;
use crate::analysis::Summary;
use crate::api::database::{Database, studies};
use crate::error::{Result, invalid};
use crate::gathered::Gathering;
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
        let stored = if names_runs && !names_comparisons { Vec::new() } else { store.studies(&options.comparisons)? };
        let mut studies = Vec::new();
        for study in &stored {
            studies.extend(pages_of(study, &options.comparisons, monitor)?);
        }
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

/// What one page shows of a study.
struct StudyPage<'a> {
    study: &'a StoredStudy,
    name: String,
    comparisons: Vec<&'a StoredComparison>,
}

/// A page has each null once, so the comparisons of earlier samplers have their own. With `named` ones, only the pages that show
/// any of those are given.
fn pages_of<'a>(study: &'a StoredStudy, named: &[i64], monitor: &mut dyn Monitor) -> Result<Vec<StudyPage<'a>>> {
    let mut pages: Vec<StudyPage> = Vec::new();
    for comparison in study.comparisons.iter().rev() {
        if comparison.usable_samples().is_none() {
            if named.contains(&comparison.id) {
                let latest = study.latest_of(comparison);
                let cause = studies::lacking(study).filter(|_| latest.id == comparison.id);
                let cause = cause.unwrap_or_else(|| studies::left_as_it_is(study, comparison, latest));
                return invalid(format!("there is nothing to report yet: {cause}"));
            }
            continue;
        }
        let lacks_its_null = |page: &&mut StudyPage| page.comparisons.iter().all(|shown| shown.null != comparison.null);
        match pages.iter_mut().find(lacks_its_null) {
            Some(page) => page.comparisons.insert(0, comparison),
            None => {
                let earlier = if pages.is_empty() { "" } else { " (an earlier sampler)" };
                let name = format!("{}{earlier}", study.record.origin.name);
                pages.push(StudyPage { study, name, comparisons: vec![comparison] });
            }
        }
    }
    pages.retain(|page| named.is_empty() || page.comparisons.iter().any(|shown| named.contains(&shown.id)));
    monitor.warnings(
        studies::lacking(study).map(|lacking| format!("the report leaves out what is not yet drawn: {lacking}")),
    );
    Ok(pages)
}

fn write_studies(
    store: &Store,
    shown: &[StudyPage],
    folder: &Path,
    options: &ReportOptions,
    monitor: &mut dyn Monitor,
) -> Result<PathBuf> {
    let names: Vec<&str> = shown.iter().map(|page| page.name.as_str()).collect();
    let mut pages = StudyPages::new(folder, &names, Vec::new(), options.force)?;
    let monitor: &mut dyn Monitor = &mut Gathering::new(monitor, names);
    pages.titles = !options.no_titles;
    let mut studies = Vec::new();
    for StudyPage { study, name, comparisons } in shown {
        monitor.step("drawing", studies.len() as f64 / shown.len() as f64)?;
        comparisons.iter().try_for_each(|comparison| store.verify_comparison(study, comparison))?;
        let keepers = studies::keepers(store, study, comparisons.iter().copied());
        let network = store.network(study.network)?;
        let local = studies::local_rows(study, &network)?;
        let mut judged =
            studies::judged(study, network.original(), local.as_ref(), &keepers, studies::Concluded::new())?;
        judged.origin.name.clone_from(name);
        let samples: Vec<&dyn Keeper> = keepers.iter().map(|keeper| keeper as _).collect();
        pages.add(&judged, network.original(), &samples)?;
        About { monitor, name: (shown.len() > 1).then_some(name) }.during(|monitor| {
            let named = &options.comparisons;
            for unnamed in comparisons.iter().filter(|each| !named.is_empty() && !named.contains(&each.id)) {
                monitor.note(&format!("{} is on the page too, as one command asked for both", study.name_of(unnamed)));
            }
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
