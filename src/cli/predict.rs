//! `minifield predict`.

use super::flags::{self, Output, ScanFlags};
use super::{help::example, terminal::Terminal, values};
use crate::api::PredictOptions;
use crate::error::Result;
use crate::model::Ensemble;

/// The theory's mean degrees at any size, with no sampling and no database
#[derive(clap::Args)]
#[command(after_help = example("predict --weights scale-free:2.1 --nodes 2^14,2^40"))]
pub(super) struct Args {
    #[arg(long, value_name = "SPEC", required = true, help = format!("{}; repeatable", flags::WEIGHTS_HELP))]
    weights: Vec<String>,
    /// The numbers of nodes, up to 2^50: 8192, 2^13 or 1e4; 2^10,2^12; or 2^10..2^14 for each doubling
    #[arg(long, value_name = "LIST", required = true, allow_negative_numbers = true, value_parser = values::theory_sizes)]
    nodes: Vec<values::Sizes>,
    /// The kind of graph; repeatable
    #[arg(long, default_value = "simple", value_delimiter = ',', value_parser = flags::bare_choice::<Ensemble>())]
    ensemble: Vec<Ensemble>,
    #[command(flatten)]
    scan: ScanFlags,
    /// Print the degree distribution Pₙ instead
    #[arg(long)]
    distribution: bool,
    #[command(flatten)]
    output: Output,
}

impl Args {
    pub fn run(self) -> Result {
        let options = PredictOptions {
            weights: self.weights.iter().map(|spec| spec.parse()).collect::<Result<_>>()?,
            nodes: self.nodes.into_iter().flat_map(|sizes| sizes.0).map(|nodes| nodes as u64).collect(),
            ensembles: self.ensemble,
            links: None,
            mean_degree: None,
            link_counts: self.scan.links.unwrap_or_default(),
            mean_degrees: self.scan.mean_degree.unwrap_or_default(),
            distribution: self.distribution,
        };
        let table = crate::api::predict(&options, &mut Terminal::default())?;
        self.output.print(&table)
    }
}
