//! `minifield compare`.

use super::flags::{Output, Seed};
use super::network_file::Input;
use super::resources::{ResourceFlags, too_large};
use super::terminal::{self, Progress};
use super::{example, values};
use crate::failure::{Outcome, usage};
use crate::null::{self, Comparison, Null, Settings};
use crate::sample::chain_memory;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Test a network against uncorrelated null models
#[derive(clap::Args)]
#[command(after_help = example("compare graph.gml --samples 100 --out graph-report"))]
pub(super) struct Args {
    /// The null model; repeatable [default: both]
    #[arg(long, value_delimiter = ',')]
    null: Vec<Null>,
    /// Independent graphs from each null; the least p is 2/(S + 1)
    #[arg(long, value_name = "S", default_value = "200", allow_negative_numbers = true, value_parser = values::between(2, 1_000_000))]
    samples: usize,
    /// The ensemble's weights, written as for `run` [default: fitted to the network]
    #[arg(long, value_name = "SPEC")]
    weights: Option<String>,
    /// Also write a report into this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    seed: Seed,
    #[command(flatten)]
    resources: ResourceFlags,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    input: Input,
}

impl Args {
    pub fn run(self) -> Outcome {
        let nulls: Vec<Null> = [Null::Degrees, Null::Ensemble]
            .into_iter()
            .filter(|null| self.null.is_empty() || self.null.contains(null))
            .collect();
        let weights: Option<crate::Weights> = self.weights.as_deref().map(str::parse).transpose()?;
        if weights.is_some() && !nulls.contains(&Null::Ensemble) {
            return usage("--weights belongs to --null ensemble; the degrees null takes the network's own degrees");
        }
        let network = self.input.read()?;
        let graph = &network.graph;
        if graph.links().is_empty() {
            return usage("the network has no links, so there is nothing to compare");
        }
        weights.clone().map(|weights| null::model_for(graph, weights)).transpose()?;
        let (resources, needed) = (self.resources.get(), chain_memory(graph.nodes(), graph.links().len()));
        // One more than the threads, for the network and its pilot chain.
        let threads = resources.threads.min((resources.memory / needed).saturating_sub(1) as usize);
        if threads == 0 {
            return usage(too_large("this comparison", 2 * needed, resources.memory));
        }
        self.out.as_deref().map(crate::files::make_folder).transpose()?;
        let seed = self.seed.get()?;
        self.seed.show(seed);

        let mut comparisons = Vec::new();
        for null in nulls {
            let (progress, done) = (Progress::new(&format!("{} null", null.name())), AtomicUsize::new(1));
            let sampled = || progress.set(done.fetch_add(1, Relaxed) as f64, self.samples as f64);
            let settings = Settings {
                samples: self.samples,
                seed,
                threads,
                weights: weights.clone(),
                profiles: self.out.is_some(),
                sampled: &sampled,
            };
            let comparison = Comparison::new(graph, null, &settings)?;
            drop(progress);
            terminal::note(&comparison.notes);
            terminal::warn(&comparison.warnings);
            comparisons.push(comparison);
        }
        if let Some(folder) = &self.out {
            let name = self.input.file.file_name().unwrap_or_default().to_string_lossy();
            crate::report::write_comparison(&name, &network, &comparisons, seed, folder)?;
            terminal::note([format!("the report is {}", folder.join("index.html").display())]);
        }
        self.output.print(&null::tests_table(&comparisons))?;
        comparisons.iter().for_each(|comparison| terminal::say(comparison.sentence()));
        Ok(())
    }
}
