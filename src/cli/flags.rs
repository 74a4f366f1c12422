//! Flags that several commands share.

use super::{terminal, values};
use crate::failure::{Failure, Outcome};
use crate::model::MAX_LINKS;
use crate::sample::{Length, Method, Plan};
use crate::table::{Style, Table};
use crate::{Ensemble, Model, Weights};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use rand::TryRng;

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
    /// Measured sweeps per chain [default: chosen from the measured autocorrelation]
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
