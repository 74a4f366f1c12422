//! Flags that several commands share.

use super::{terminal, values};
use crate::failure::{Failure, Outcome, usage};
use crate::formats::{self, Export, Format, Layout, Network};
use crate::model::MAX_LINKS;
use crate::sample::{Length, Method, Plan};
use crate::table::{Style, Table};
use crate::{Ensemble, Graph, Model, Weights};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use rand::TryRng;
use std::path::{Path, PathBuf};

pub(super) const WEIGHTS_HELP: &str =
    "The degree weights: scale-free:2.1, uniform:1-10, poisson:4, power:2.5[,min=3][,max=100] or file:PATH";

pub(super) fn ensemble() -> impl TypedValueParser<Value = Ensemble> {
    PossibleValuesParser::new(["simple", "multi", "tree"]).try_map(|name| name.parse())
}

#[derive(clap::Args)]
pub(super) struct Output {
    /// How to print the table
    #[arg(long, default_value = "table", ignore_case = true)]
    pub format: Style,
}

impl Output {
    pub fn print(&self, table: &Table) -> Outcome {
        Ok(table.write(self.format, std::io::stdout().lock())?)
    }
}

#[derive(clap::Args)]
pub(super) struct Chosen {
    /// Only this run; repeat it, or separate ids with commas [default: all]
    #[arg(long = "run", value_name = "ID", value_delimiter = ',')]
    pub ids: Vec<i64>,
}

#[derive(clap::Args)]
pub(super) struct Seed {
    /// Any 64-bit number [default: drawn, and shown]
    #[arg(long, value_name = "X", allow_negative_numbers = true, value_parser = seed)]
    pub seed: Option<u64>,
}

pub(super) fn seed(text: &str) -> Result<u64, String> {
    text.parse().map_err(|_| format!("a seed is a whole number from 0 to {}", u64::MAX))
}

impl Seed {
    pub fn get(&self) -> Outcome<u64> {
        self.seed
            .map_or_else(|| rand::rngs::SysRng.try_next_u64(), Ok)
            .map_err(|error| Failure::Other(format!("cannot draw a seed ({error}); give --seed")))
    }

    /// Shows a seed that the user did not choose.
    pub fn show(&self, seed: u64) {
        terminal::note(self.seed.is_none().then(|| format!("the seed is {seed}; --seed {seed} repeats this")));
    }
}

/// The model flags that take one value in every command.
#[derive(clap::Args)]
pub(super) struct ModelFlags {
    /// The number of links [default: the possible one nearest to N⟨n⟩/2; N − 1 for trees]
    #[arg(long, value_name = "L", allow_negative_numbers = true, value_parser = values::between(0, MAX_LINKS.into()))]
    links: Option<usize>,
    /// auto is the fastest correct sampler; metropolis is the paper's move alone
    #[arg(long, default_value = "auto", value_parser = PossibleValuesParser::new(["auto", "metropolis"]).try_map(|name| name.parse::<Method>()))]
    method: Method,
}

impl ModelFlags {
    pub fn plan(&self, ensemble: Ensemble, weights: &Weights, nodes: usize, seed: u64) -> Outcome<Plan> {
        let model = match self.links {
            Some(links) => Model::with_links(ensemble, weights.clone(), nodes, links),
            None => Model::new(ensemble, weights.clone(), nodes),
        };
        Ok(Plan::new(model?, seed).using(self.method)?)
    }
}

#[derive(clap::Args)]
#[group(id = "length", multiple = false)]
pub(super) struct LengthFlags {
    /// Measured sweeps per chain, in all [default: chosen from the measured autocorrelation]
    #[arg(long, value_name = "S", allow_negative_numbers = true, value_parser = values::sweeps_from(1))]
    sweeps: Option<u64>,
    /// Instead of --sweeps: go on until the relative error of ⟨n_max⟩ is below this
    #[arg(long, value_name = "R", allow_negative_numbers = true, value_parser = values::precision)]
    precision: Option<f64>,
}

impl LengthFlags {
    pub fn get(&self) -> Length {
        self.sweeps.map(Length::Sweeps).or(self.precision.map(Length::Precision)).unwrap_or(Length::Enough)
    }
}

/// A network file to read.
#[derive(clap::Args)]
pub(super) struct Input {
    /// An edge list, CSV, GraphML, GML, Pajek or Matrix Market file, gzipped or not; - for standard input
    pub file: PathBuf,
    /// The file's format [default: told from the content]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    input_format: Option<Format>,
    #[command(flatten)]
    layout: Layout,
}

impl Input {
    /// Reads the file, and says what was done to it.
    pub fn read(&self) -> Outcome<Network> {
        let network = formats::read(&self.file, self.input_format, &self.layout)?;
        terminal::note(&network.notes);
        terminal::warn(&network.doubts);
        Ok(network)
    }
}

/// A network file to write.
#[derive(clap::Args)]
pub(super) struct Destination {
    /// The file; its extension picks the format (.txt, .csv, .graphml, .gml, .net, .mtx, each also with .gz); - for standard output
    #[arg(long, value_name = "FILE")]
    pub out: PathBuf,
    /// The format, whatever the extension
    #[arg(long, value_name = "FORMAT", ignore_case = true, alias = "format")]
    output_format: Option<Format>,
}

impl Destination {
    pub fn is_stdout(&self) -> bool {
        self.out == Path::new("-")
    }

    /// The format, once it is clear that the file can be made.
    pub fn check(&self) -> Outcome<Format> {
        let name = self.out.display();
        if self.out.is_dir() || !crate::files::folder_of(&self.out).is_dir() {
            return usage(format!("cannot write {name}: it must be a file in a folder that exists"));
        }
        match self.output_format.or(Format::of_name(&self.out)) {
            Some(format) => Ok(format),
            None if self.is_stdout() => Ok(Format::EdgeList),
            None => usage(format!(
                "the name {name} picks no format; end it in .txt, .csv, .graphml, .gml, .net or .mtx, or give --output-format"
            )),
        }
    }
}

/// Writes a graph of `plan`, and returns a note if the format loses some of it.
pub(super) fn write_graph(
    graph: &Graph,
    plan: &Plan,
    which: &str,
    path: &Path,
    format: Format,
) -> Outcome<Option<String>> {
    let model = &plan.model;
    let origin = format!(
        "minifield {}: ensemble {}, weights {}, nodes {}, links {}, method {}, seed {}, {which}",
        env!("CARGO_PKG_VERSION"),
        model.ensemble(),
        model.weights(),
        model.nodes(),
        model.links(),
        plan.method,
        plan.seed
    );
    Export { graph, origin, is_multi: model.ensemble() == Ensemble::Multi }.write(path, format)?;
    let loses_nodes = !format.keeps_isolated_nodes() && model.support().min == 0 && graph.degrees().contains(&0);
    Ok(loses_nodes.then(|| "an edge list cannot hold the isolated nodes; .graphml, .gml, .net and .mtx can".into()))
}
