//! `minifield run`.

use super::flags::{self, LengthFlags, MethodFlag, Output, ResourceFlags, ScanFlags, SeedFlag, ShardFlag};
use super::{help::example, terminal::Terminal, values};
use crate::api::{Database, RunOptions, limits};
use crate::error::Result;
use crate::model::Ensemble;

/// Sample, and store one run for each combination of weights, size, ensemble and links
#[derive(clap::Args)]
#[command(after_help = example("run --weights scale-free:2.5 --nodes 2^8..2^10 --ensemble simple --ensemble multi --seed 1"))]
pub(super) struct Args {
    #[arg(long, value_name = "SPEC", required = true, help = format!("{}; repeatable", flags::WEIGHTS_HELP))]
    weights: Vec<String>,
    /// The numbers of nodes: 8192, 2^13 or 1e4; 2^10,2^12; or 2^10..2^14 for each doubling
    #[arg(long, value_name = "LIST", required = true, allow_negative_numbers = true, value_parser = values::sizes)]
    nodes: Vec<values::Sizes>,
    /// The kind of graph; repeatable
    #[arg(long, default_value = "simple", value_delimiter = ',', value_parser = flags::bare_choice::<Ensemble>())]
    ensemble: Vec<Ensemble>,
    #[command(flatten)]
    scan: ScanFlags,
    #[command(flatten)]
    method: MethodFlag,
    /// Further statistics, by the names that `compare` knows, as in max_core,adjacency_eigenvalue,distances
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    statistics: Vec<String>,
    #[command(flatten)]
    length: LengthFlags,
    /// Discarded sweeps per chain [default: chosen from the measured autocorrelation]
    #[arg(long, value_name = "B", allow_negative_numbers = true, value_parser = values::sweeps_from(0))]
    burn_in: Option<u64>,
    /// Independent chains per run
    #[arg(long, value_name = "C", default_value = "4", allow_negative_numbers = true, value_parser = values::within(limits::CHAINS))]
    chains: usize,
    #[command(flatten)]
    seed: SeedFlag,
    /// Keep K graphs of each run, evenly spaced, beside each chain's last
    #[arg(long, value_name = "K", allow_negative_numbers = true, conflicts_with = "snapshot_every", value_parser = values::within(limits::SNAPSHOTS))]
    snapshots: Option<usize>,
    /// Instead of --snapshots: the measured sweeps between stored graphs
    #[arg(long, value_name = "S", allow_negative_numbers = true, value_parser = values::sweeps_from(1))]
    snapshot_every: Option<u64>,
    /// Sweeps between measurements of the whole graph [default: 8 to 50, and up to 8 times that for a costly statistic]
    #[arg(long, value_name = "S", allow_negative_numbers = true, value_parser = values::sweeps_from(1))]
    measure_every: Option<u64>,
    /// List the runs with their links, memory, rough time and size on disk, and stop
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    shard: ShardFlag,
    #[command(flatten)]
    resources: ResourceFlags,
    #[command(flatten)]
    output: Output,
}

impl Args {
    pub fn run(self, db: &Database) -> Result {
        let options = RunOptions {
            weights: self.weights.iter().map(|spec| spec.parse()).collect::<Result<_>>()?,
            nodes: self.nodes.into_iter().flat_map(|sizes| sizes.0).collect(),
            ensembles: self.ensemble,
            links: None,
            mean_degree: None,
            link_counts: self.scan.links.into_iter().flatten().map(|links| links as usize).collect(),
            mean_degrees: self.scan.mean_degree.unwrap_or_default(),
            statistics: self.statistics,
            snapshots: self.snapshots,
            dry_run: self.dry_run,
            method: self.method.method,
            length: self.length.get(),
            burn_in: self.burn_in,
            chains: self.chains,
            seed: self.seed.seed,
            snapshot_every: self.snapshot_every,
            measure_every: self.measure_every,
            shard: self.shard.shard,
            resources: self.resources.get(),
        };
        let summary = db.run(&options, &mut Terminal::heeding_signals())?;
        self.output.print(&summary)
    }
}
