//! A network against null models.

use super::limits::{self, within};
use super::{Network, Resources, seed::Seed};
use crate::error::{Result, invalid};
use crate::graph::Kind;
use crate::model::Weights;
use crate::monitor::Monitor;
use crate::null::{self, Comparison, Null, Rule, Settings, Statistic, Statistics};
use crate::table::Table;

/// The options of [`Network::compare`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct CompareOptions {
    /// The null models; all of them if it is empty.
    pub nulls: Vec<Null>,
    /// Independent graphs from each null, 200 by default.
    pub samples: usize,
    /// Whether the null holds only connected graphs.
    pub connected: bool,
    /// The names of our statistics to measure; by default all that suit the network.
    pub statistics: Option<Vec<String>>,
    /// The caller's own statistics, which follow ours.
    pub own_statistics: Vec<Statistic>,
    /// The weights of [`Null::Ensemble`]; by default they are fitted to the network.
    pub weights: Option<Weights>,
    /// A folder to write a report into, which needs the feature `report`.
    pub report: Option<std::path::PathBuf>,
    /// Whether the report may replace files that no report of ours put in its folder.
    pub force: bool,
    /// By default one is drawn, and told in a note.
    pub seed: Option<u64>,
    /// The threads and memory.
    pub resources: Resources,
}

impl Default for CompareOptions {
    fn default() -> Self {
        Self {
            nulls: Vec::new(),
            samples: 200,
            connected: false,
            statistics: None,
            own_statistics: Vec::new(),
            weights: None,
            report: None,
            force: false,
            seed: None,
            resources: Resources::default(),
        }
    }
}

/// The result of [`Network::compare`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Findings {
    /// One row for each null and statistic, with the columns of `minifield compare`.
    pub table: Table,
    /// What stands out against each null, in words.
    pub sentences: Vec<String>,
    /// The rule by which it does.
    pub rule: String,
}

impl Network {
    /// Tests the network against null models.
    ///
    /// # Errors
    /// If it has no links, no graph of its size has the given weights, the memory is too small, or a stop is asked for.
    pub fn compare(&self, options: &CompareOptions, monitor: &mut dyn Monitor) -> Result<Findings> {
        within("samples", Some(options.samples), limits::SAMPLES)?;
        let statistics = Statistics::new(self.kind(), options.statistics.as_deref(), &options.own_statistics)?;
        let has_ensemble = self.kind() == Kind::Undirected && !options.connected;
        let is_asked = |null: &Null| options.nulls.is_empty() || options.nulls.contains(null);
        let is_wanted = |null: &Null| is_asked(null) && (has_ensemble || *null != Null::Ensemble);
        if !has_ensemble && is_asked(&Null::Ensemble) {
            let cause = "the ensemble null is for undirected networks of one mode, which need not be connected";
            if !is_wanted(&Null::Degrees) || options.weights.is_some() {
                return invalid(format!("{cause}; use --null degrees"));
            }
            monitor.note(&format!("{cause}, so it is skipped"));
        }
        if options.connected {
            null::copies::check_connected(self.graph(), self.kind())?;
        }
        if options.weights.is_some() && !is_wanted(&Null::Ensemble) {
            return invalid("--weights belongs to --null ensemble; the degrees null takes the network's own degrees");
        }
        monitor.notes(options.weights.iter().filter_map(Weights::note));
        let graph = self.graph();
        if graph.links().is_empty() {
            return invalid("the network has no links, so there is nothing to compare");
        }
        options.weights.clone().map(|weights| null::model_for(graph, weights)).transpose()?;
        let threads = options.resources.threads_for(graph)?;
        if options.report.is_some() && !cfg!(feature = "report") {
            return invalid("a report needs the crate's feature `report`");
        }
        #[cfg(feature = "report")]
        let folder = options.report.as_deref().map(|path| self.report_folder(path, options)).transpose()?;
        let seed = Seed::given_or_drawn(options.seed)?;
        seed.show(monitor);

        let mut comparisons = Vec::new();
        for null in Null::ALL.iter().copied().filter(is_wanted) {
            let comparison = monitor.watch(&format!("{null} null"), options.samples, |gauge| {
                let settings = Settings {
                    kind: self.kind(),
                    is_connected: options.connected,
                    statistics: &statistics,
                    samples: options.samples,
                    seed: seed.value,
                    threads,
                    weights: options.weights.clone(),
                    profiles: options.report.is_some(),
                    gauge,
                };
                Comparison::new(graph, null, &settings)
            })?;
            monitor.notes(&comparison.notes);
            monitor.warnings(&comparison.warnings);
            comparisons.push(comparison);
        }
        #[cfg(feature = "report")]
        if let Some(folder) = &folder {
            monitor.heed()?;
            crate::report::write_comparison(self.name(), &self.contents, &comparisons, seed.value, folder)?;
            monitor.note(&format!("the report is {}", folder.page().display()));
        }
        let rule = Rule::of(&comparisons);
        Ok(Findings {
            table: null::tests_table(&comparisons),
            sentences: comparisons.iter().map(|comparison| comparison.sentence(&rule)).collect(),
            rule: rule.in_words(),
        })
    }

    #[cfg(feature = "report")]
    fn report_folder(&self, path: &std::path::Path, options: &CompareOptions) -> Result<crate::report::Folder> {
        let inputs = self.files.iter().cloned().chain(options.weights.iter().filter_map(Weights::file)).collect();
        let folder = crate::report::Folder::new(path, &["comparison.csv"], inputs, options.force)?;
        folder.make()?;
        Ok(folder)
    }
}
