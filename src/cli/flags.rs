//! Flags that several commands share.

use super::values;
use crate::api::{Findings, Resources, Shard, limits};
use crate::error::Result;
use crate::model::MAX_LINKS;
use crate::named::Named;
use crate::sample::{Length, Method};
use crate::table::{Style, Table};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

pub(super) const WEIGHTS_HELP: &str =
    "The degree weights: scale-free:2.1, uniform:1-10, poisson:4, power:2.5[,min=3][,max=100|sqrt|N^0.4] or file:PATH";

/// One of an enum's names, each with its line of help.
pub(super) fn choice<T: Named>() -> impl TypedValueParser<Value = T> {
    let choices = T::CHOICES.iter().map(|&(name, help)| PossibleValue::new(name).help(help.trim()));
    PossibleValuesParser::new(choices).try_map(|name| name.parse())
}

/// The same where the names say enough.
pub(super) fn bare_choice<T: Named>() -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(T::CHOICES.iter().map(|&(name, _)| name)).try_map(|name| name.parse())
}

#[derive(clap::Args)]
pub(super) struct Output {
    /// How to print the table
    #[arg(long, default_value = "table", value_parser = bare_choice::<Style>())]
    pub format: Style,
}

impl Output {
    /// The table, and after it the sentences, on standard error.
    pub fn print_findings(&self, findings: &Findings) -> Result {
        findings.write(self.format, std::io::stdout().lock())?;
        if self.format == Style::Table && findings.has_more_rows() {
            super::terminal::say("These are the strongest rows; --format csv or json gives all.");
        }
        findings
            .sentences
            .iter()
            .chain([&findings.rule])
            .filter(|text| !text.is_empty())
            .for_each(super::terminal::say);
        Ok(())
    }

    pub fn print(&self, table: &Table) -> Result {
        table.write(self.format, std::io::stdout().lock())
    }
}

#[derive(clap::Args)]
pub(super) struct Chosen {
    /// Only these runs, as in 3, 1,4 or 1..32 [default: all]
    #[arg(long = "run", value_name = "IDS", value_parser = values::ids)]
    runs: Vec<values::Ids>,
}

impl Chosen {
    pub fn get(&self) -> Vec<i64> {
        values::flattened(&self.runs)
    }
}

#[derive(clap::Args)]
pub(super) struct ChosenComparisons {
    /// Only these comparisons, as in 3, 1,4 or 1..32 [default: all, unless runs are named]
    #[arg(long = "comparison", value_name = "IDS", value_parser = values::ids)]
    comparisons: Vec<values::Ids>,
}

impl ChosenComparisons {
    pub fn get(&self) -> Vec<i64> {
        values::flattened(&self.comparisons)
    }
}

/// Runs or comparisons, of which one kind must be named.
#[derive(clap::Args)]
#[group(required = true, multiple = false)]
pub(super) struct RunsOrComparisons {
    /// The runs, as in 3, 1,4 or 1..32
    #[arg(long = "run", value_name = "IDS", value_parser = values::ids)]
    runs: Vec<values::Ids>,
    /// Instead of --run: the comparisons
    #[arg(long = "comparison", value_name = "IDS", value_parser = values::ids)]
    comparisons: Vec<values::Ids>,
}

impl RunsOrComparisons {
    pub fn runs(&self) -> Vec<i64> {
        values::flattened(&self.runs)
    }

    pub fn comparisons(&self) -> Vec<i64> {
        values::flattened(&self.comparisons)
    }
}

#[derive(clap::Args)]
pub(super) struct Force {
    /// Let the report replace files in its folder that no report put there; never an input or a database
    #[arg(long)]
    pub force: bool,
}

#[derive(clap::Args)]
pub(super) struct SeedFlag {
    /// Any 64-bit number [default: drawn, and shown]
    #[arg(long, value_name = "X", allow_negative_numbers = true, value_parser = seed)]
    pub seed: Option<u64>,
}

pub(super) fn seed(text: &str) -> Result<u64, String> {
    text.parse().map_err(|_| format!("a seed is a whole number from 0 to {}", u64::MAX))
}

/// The links of one model.
#[derive(clap::Args)]
pub(super) struct LinksFlags {
    /// The number of links [default: the possible one nearest to N⟨n⟩/2; N − 1 for trees]
    #[arg(long, value_name = "L", allow_negative_numbers = true, value_parser = values::between(0, MAX_LINKS.into()))]
    pub links: Option<usize>,
    /// Instead of --links: the possible L nearest to N X/2
    #[arg(long, value_name = "X", allow_negative_numbers = true, conflicts_with = "links")]
    pub mean_degree: Option<f64>,
}

/// The links of a scan. The types are spelled out so that clap takes each list for one value.
#[derive(clap::Args)]
pub(super) struct ScanFlags {
    /// The numbers of links: 500; 500,600; or 500..900:100 [default: the possible one nearest to N⟨n⟩/2; N − 1 for trees]
    #[arg(long, value_name = "LIST", allow_negative_numbers = true, value_parser = |text: &str| values::link_count_list(text, 1 << 62))]
    pub links: Option<std::vec::Vec<u64>>,
    /// Instead of --links: the mean degrees X, as in 2,3 or 0.5..3:0.25. Each takes the possible L nearest to N X/2
    #[arg(long, value_name = "LIST", allow_negative_numbers = true, conflicts_with = "links", value_parser = values::mean_degree_list)]
    pub mean_degree: Option<std::vec::Vec<f64>>,
}

#[derive(clap::Args)]
pub(super) struct MethodFlag {
    /// auto is the fastest correct sampler; metropolis is the paper's move alone
    #[arg(long, default_value = "auto", value_parser = bare_choice::<Method>())]
    pub method: Method,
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

#[derive(clap::Args)]
pub(super) struct ShardFlag {
    /// Do part I (from 0) of K of the work, or with `slurm` the part of this array task; give each part its own --db
    #[arg(long, value_name = "I/K|slurm")]
    pub shard: Option<Shard>,
}

#[derive(clap::Args)]
pub(super) struct ResourceFlags {
    /// Chains that run side by side; the results do not depend on it [default: all cores]
    #[arg(long, value_name = "T", allow_negative_numbers = true, value_parser = values::within(limits::THREADS))]
    threads: Option<usize>,
    /// The memory to stay within, as in 500M or 8G [default: what is free]
    #[arg(long, value_name = "SIZE", value_parser = values::bytes)]
    memory: Option<u64>,
}

impl ResourceFlags {
    pub fn get(&self) -> Resources {
        Resources { threads: self.threads, memory: self.memory }
    }
}
