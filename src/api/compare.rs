//! A network against null models.

use super::limits::{self, within};
use super::resources::too_large;
use super::{Network, Resources, seed::Seed};
use crate::error::{Result, invalid};
use crate::null::{self, Comparison, Null, Settings};
use crate::sample::chain_memory;
use crate::{Monitor, Table, Weights};

/// The options of [`Network::compare`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct CompareOptions {
    /// The null models; all of them if it is empty.
    pub nulls: Vec<Null>,
    /// Independent graphs from each null, 200 by default.
    pub samples: usize,
    /// The weights of [`Null::Ensemble`]; by default they are fitted to the network.
    pub weights: Option<Weights>,
    /// A folder to write a report into, which needs the feature `report`.
    pub report: Option<std::path::PathBuf>,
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
            weights: None,
            report: None,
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
}

impl Network {
    /// Tests the network against null models.
    ///
    /// # Errors
    /// If it has no links, no graph of its size has the given weights, the memory is too small, or a stop is asked for.
    pub fn compare(&self, options: &CompareOptions, monitor: &mut dyn Monitor) -> Result<Findings> {
        within("samples", Some(options.samples), limits::SAMPLES)?;
        let is_wanted = |null: &Null| options.nulls.is_empty() || options.nulls.contains(null);
        if options.weights.is_some() && !is_wanted(&Null::Ensemble) {
            return invalid("--weights belongs to --null ensemble; the degrees null takes the network's own degrees");
        }
        monitor.notes(options.weights.iter().filter_map(Weights::note));
        let graph = self.graph();
        if graph.links().is_empty() {
            return invalid("the network has no links, so there is nothing to compare");
        }
        options.weights.clone().map(|weights| null::model_for(graph, weights)).transpose()?;
        let (budget, needed) = (options.resources.budget()?, chain_memory(graph.nodes(), graph.links().len()));
        // One more than the threads, for the network and its pilot chain.
        let threads = budget.threads.min((budget.memory / needed).saturating_sub(1) as usize);
        if threads == 0 {
            return Err(too_large("this comparison", 2 * needed, budget.memory));
        }
        if options.report.is_some() && !cfg!(feature = "report") {
            return invalid("a report needs the crate's feature `report`");
        }
        options.report.as_deref().map(crate::files::make_folder).transpose()?;
        let seed = Seed::given_or_drawn(options.seed)?;
        seed.show(monitor);

        let mut comparisons = Vec::new();
        for null in Null::ALL.iter().copied().filter(is_wanted) {
            let comparison = monitor.watch(&format!("{null} null"), options.samples, |gauge| {
                let settings = Settings {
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
        if let Some(folder) = &options.report {
            crate::report::write_comparison(self.name(), &self.contents, &comparisons, seed.value, folder)?;
            monitor.note(&format!("the report is {}", folder.join("index.html").display()));
        }
        Ok(Findings {
            table: null::tests_table(&comparisons),
            sentences: comparisons.iter().map(Comparison::sentence).collect(),
        })
    }
}
