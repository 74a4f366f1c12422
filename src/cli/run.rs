//! `minifield run`.

use super::flags::{self, LengthFlags, ModelFlags, Output, Seed};
use super::{example, resources::ResourceFlags, sampling, shard::ShardFlag, signals::Stop, terminal, values};
use crate::failure::{Outcome, usage};
use crate::sample::Plan;
use crate::store::Store;
use crate::{Ensemble, Weights};
use std::path::Path;

const MAX_RUNS: usize = 10_000;

/// Sample, and store one run for each combination of weights, size and ensemble
#[derive(clap::Args)]
#[command(after_help = example("run --weights scale-free:2.5 --nodes 2^8..2^10 --ensemble simple --ensemble multi --seed 1"))]
pub(super) struct Args {
    #[arg(long, value_name = "SPEC", required = true, help = format!("{}; repeatable", flags::WEIGHTS_HELP))]
    weights: Vec<String>,
    /// The numbers of nodes: 8192, 2^13 or 1e4; 2^10,2^12; or 2^10..2^14 for each doubling
    #[arg(long, value_name = "LIST", required = true, allow_negative_numbers = true, value_parser = values::sizes)]
    nodes: Vec<values::Sizes>,
    /// The kind of graph; repeatable
    #[arg(long, default_value = "simple", value_delimiter = ',', value_parser = flags::ensemble())]
    ensemble: Vec<Ensemble>,
    #[command(flatten)]
    model: ModelFlags,
    #[command(flatten)]
    length: LengthFlags,
    /// Discarded sweeps per chain [default: chosen from the measured autocorrelation]
    #[arg(long, value_name = "B", allow_negative_numbers = true, value_parser = values::sweeps_from(0))]
    burn_in: Option<u64>,
    /// Independent chains per run
    #[arg(long, value_name = "C", default_value = "4", allow_negative_numbers = true, value_parser = values::between(1, 4096))]
    chains: usize,
    #[command(flatten)]
    seed: Seed,
    /// Measured sweeps between stored graphs [default: only the last graph of each chain]
    #[arg(long, value_name = "S", allow_negative_numbers = true, value_parser = values::sweeps_from(1))]
    snapshot_every: Option<u64>,
    /// Sweeps between measurements of the giant component, triangles and assortativity [default: 8 to 50, by sampler]
    #[arg(long, value_name = "S", allow_negative_numbers = true, value_parser = values::sweeps_from(1))]
    measure_every: Option<u64>,
    #[command(flatten)]
    shard: ShardFlag,
    #[command(flatten)]
    resources: ResourceFlags,
    #[command(flatten)]
    output: Output,
}

impl Args {
    pub fn run(self, db: &Path) -> Outcome {
        if self.shard.is_given() && self.seed.seed.is_none() {
            return usage("a shard needs --seed, the same in every shard, so that the parts belong to the same runs");
        }
        let seed = self.seed.get()?;
        let plans = self.plans(seed)?;
        let resources = self.resources.fitting(&plans)?;
        let shares = self.shard.share(plans, db)?;
        let stop = Stop::listen()?;
        let store = Store::create(db)?;
        let ids = store.register(&shares)?;
        self.seed.show(seed);
        let runs = store.chosen_runs(&ids)?;
        terminal::note(runs.iter().map(|run| {
            format!("{run}{}", if run.status == crate::store::Status::Complete { " is already complete" } else { "" })
        }));
        sampling::finish_and_summarise(&store, &ids, resources, stop, &self.output)
    }

    fn plans(&self, seed: u64) -> Outcome<Vec<Plan>> {
        let sizes: Vec<usize> = self.nodes.iter().flat_map(|sizes| sizes.0.clone()).collect();
        if self.weights.len() * sizes.len() * self.ensemble.len() > MAX_RUNS {
            return usage(format!("one command may hold at most {MAX_RUNS} runs"));
        }
        let (mut plans, mut keys) = (Vec::new(), std::collections::HashSet::new());
        for spec in &self.weights {
            let weights: Weights = spec.parse()?;
            for (&nodes, &ensemble) in
                sizes.iter().flat_map(|nodes| self.ensemble.iter().map(move |ensemble| (nodes, ensemble)))
            {
                let plain = self.model.plan(ensemble, &weights, nodes, seed)?;
                let plan = Plan {
                    chains: self.chains as u32,
                    burn_in: self.burn_in,
                    length: self.length.get(),
                    measure_every: self.measure_every.unwrap_or(plain.measure_every),
                    snapshot_every: self.snapshot_every,
                    ..plain
                };
                plans.extend(keys.insert(plan.key()).then_some(plan));
            }
        }
        Ok(plans)
    }
}
