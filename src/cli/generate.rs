//! `minifield generate`.

use super::flags::{self, ModelFlags, Seed};
use super::network_file::{Destination, write_graph};
use super::terminal::{self, Progress};
use super::{example, resources::ResourceFlags, signals::Stop, values};
use crate::failure::{Outcome, usage};
use crate::sample::Method;
use crate::{Ensemble, Sampler};
use std::path::{Path, PathBuf};

/// Write independent, equilibrated graphs straight to files, with no database
#[derive(clap::Args)]
#[command(after_help = example("generate --weights scale-free:2.5 --nodes 1000 --seed 1 --out graph.gml"))]
#[command(mut_arg("threads", |arg| arg.hide(true)))]
pub(super) struct Args {
    #[arg(long, value_name = "SPEC", help = flags::WEIGHTS_HELP)]
    weights: String,
    /// The number of nodes: 8192, 2^13 or 1e4
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = values::nodes)]
    nodes: usize,
    /// The kind of graph
    #[arg(long, default_value = "simple", value_parser = flags::ensemble())]
    ensemble: Ensemble,
    #[command(flatten)]
    model: ModelFlags,
    #[command(flatten)]
    destination: Destination,
    /// The number of graphs; several are numbered, as in graph-01.gml
    #[arg(long, value_name = "K", default_value = "1", allow_negative_numbers = true, value_parser = values::between(1, 10_000_000))]
    count: usize,
    #[command(flatten)]
    seed: Seed,
    #[command(flatten)]
    resources: ResourceFlags,
}

impl Args {
    pub fn run(self) -> Outcome {
        let format = self.destination.check()?;
        if self.count > 1 && self.destination.is_stdout() {
            return usage("standard output holds one graph; for --count, name a file with --out");
        }
        let seed = self.seed.get()?;
        let plan = self.model.plan(self.ensemble, &self.weights.parse()?, self.nodes, seed)?;
        let support = plan.model.support();
        if plan.method == Method::Metropolis && support.min == support.max {
            return usage("the degrees are forced, so the paper's move cannot move; use --method auto");
        }
        self.resources.fitting([&plan])?;
        self.seed.show(seed);
        let (stop, progress) = (Stop::listen()?, Progress::new("sampling"));
        let mut sampler = Sampler::of_plan(&plan, 0);
        let mut note = None;
        for number in 1..=self.count {
            let state = sampler.step(&|| !stop.is_asked());
            stop.check(|| format!("interrupted after {} of {} graphs", number - 1, self.count))?;
            note = write_graph(
                &state.graph_with(true),
                &plan,
                &format!("graph {number}"),
                &numbered(&self.destination.out, number, self.count),
                format,
            )?
            .or(note);
            progress.set(number as f64, self.count as f64);
        }
        drop(progress);
        terminal::note(note);
        Ok(())
    }
}

/// `graph.gml.gz` becomes `graph-07.gml.gz`, unless it is the only one.
fn numbered(path: &Path, number: usize, count: usize) -> PathBuf {
    if count == 1 {
        return path.into();
    }
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let unpacked = if name.to_ascii_lowercase().ends_with(".gz") { &name[..name.len() - 3] } else { &name };
    let (stem, extensions) = name.split_at(unpacked.rfind('.').unwrap_or(unpacked.len()));
    path.with_file_name(format!("{stem}-{number:0width$}{extensions}", width = count.to_string().len()))
}
