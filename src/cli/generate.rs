//! `minifield generate`.

use super::flags::{self, LinksFlags, MethodFlag, ResourceFlags, SeedFlag};
use super::network_file::DestinationFlags;
use super::{help::example, terminal::Terminal, values};
use crate::api::{GenerateOptions, Network, Pairing, RandomiseOptions, limits};
use crate::error::{Result, invalid};
use crate::model::{Ensemble, Links, Model};

/// Write independent, equilibrated graphs straight to files, with no database
#[derive(clap::Args)]
#[command(after_help = example("generate --weights scale-free:2.5 --nodes 1000 --seed 1 --out graph.gml"))]
pub(super) struct Args {
    #[arg(long, value_name = "SPEC", help = flags::WEIGHTS_HELP, required_unless_present = "degrees")]
    weights: Option<String>,
    /// The number of nodes: 8192, 2^13 or 1e4
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = values::nodes, required_unless_present = "degrees")]
    nodes: Option<usize>,
    /// Instead of --weights and --nodes: uniform simple graphs with exactly the degrees in this file, or random pairings with --ensemble multi
    #[arg(long, value_name = "FILE", conflicts_with_all = ["weights", "nodes", "links", "mean_degree", "method"])]
    degrees: Option<std::path::PathBuf>,
    /// With --degrees: only connected graphs
    #[arg(long, conflicts_with_all = ["weights", "nodes"])]
    connected: bool,
    /// With --degrees: the most random graphs whose mean assortativity is R
    #[arg(long, value_name = "R", allow_negative_numbers = true, conflicts_with_all = ["weights", "nodes"])]
    assortativity: Option<f64>,
    /// The kind of graph
    #[arg(long, default_value = "simple", value_parser = flags::bare_choice::<Ensemble>())]
    ensemble: Ensemble,
    #[command(flatten)]
    size: LinksFlags,
    #[command(flatten)]
    method: MethodFlag,
    #[command(flatten)]
    destination: DestinationFlags,
    /// The number of graphs; several are numbered, as in graph-01.gml
    #[arg(long, value_name = "K", default_value = "1", allow_negative_numbers = true, value_parser = values::within(limits::GRAPHS))]
    count: usize,
    #[command(flatten)]
    seed: SeedFlag,
    #[command(flatten)]
    resources: ResourceFlags,
}

impl Args {
    pub fn run(self) -> Result {
        let out = self.destination.get()?;
        if let Some(file) = &self.degrees {
            let options = RandomiseOptions {
                count: self.count,
                connected: self.connected,
                assortativity: self.assortativity,
                seed: self.seed.seed,
                resources: self.resources.get(),
                ..RandomiseOptions::default()
            };
            return match self.ensemble {
                Ensemble::Simple | Ensemble::Quenched => Network::read_degrees(
                    file,
                    self.connected,
                    &mut Terminal::default(),
                )?
                .write_randomised(&out, &options, &mut Terminal::heeding_signals()),
                Ensemble::Multi => Pairing::read(file, &mut Terminal::default())?.write(
                    &out,
                    &options,
                    &mut Terminal::heeding_signals(),
                ),
                Ensemble::Tree => invalid("for trees with given degrees, give --connected in place of --ensemble tree"),
            };
        }
        let links = Links::given(self.size.links.map(|links| links as u64), self.size.mean_degree)?;
        let model = Model::sized(
            self.ensemble,
            self.weights.unwrap_or_default().parse()?,
            self.nodes.unwrap_or_default(),
            links,
        )?;
        let options = GenerateOptions {
            count: self.count,
            method: self.method.method,
            seed: self.seed.seed,
            resources: self.resources.get(),
        };
        crate::api::generate(&model, &out, &options, &mut Terminal::heeding_signals())
    }
}
