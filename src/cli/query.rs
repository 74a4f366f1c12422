//! `minifield query`.

use super::statement::{QueryLimits, statement};
use super::{flags::Output, help::example, terminal::Terminal};
use crate::api::Database;
use crate::error::Result;
use clap::builder::PossibleValuesParser;
use std::io;
use std::path::PathBuf;

macro_rules! examples {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../sql/examples/", $name, ".sql")))),*] };
}

/// The commented queries of `sql/examples`, by name.
const EXAMPLES: [(&str, &str); 14] = examples![
    "chain_means",
    "clean_share",
    "degree_distribution",
    "disk_use",
    "giant_component",
    "hub_histogram",
    "local_slopes",
    "max_degree",
    "one_sided_p",
    "over_networks",
    "progress",
    "simple_over_multi",
    "small_world",
    "what_stands_out"
];

/// Run read-only SQL, with sqrt, ln, log2, log10, exp, pow, floor, ceil, stddev and variance
#[derive(clap::Args)]
#[command(after_help = example("query \"SELECT nodes, mean, error FROM results WHERE observable = 'triangles'\""))]
#[command(group = clap::ArgGroup::new("source").required(true))]
pub(super) struct Args {
    /// One statement, the name of a .sql file, or - to read it from standard input
    #[arg(group = "source", allow_hyphen_values = true)]
    sql: Option<String>,
    /// Read the statement from a file
    #[arg(long, group = "source", value_name = "FILE")]
    file: Option<PathBuf>,
    /// Run one of the built-in queries
    #[arg(long, group = "source", value_name = "NAME", value_parser = PossibleValuesParser::new(EXAMPLES.map(|example| example.0)))]
    example: Option<String>,
    /// List the tables and views, with their columns
    #[arg(long, group = "source", alias = "schema")]
    tables: bool,
    #[command(flatten)]
    limits: QueryLimits,
    #[command(flatten)]
    output: Output,
}

impl Args {
    pub fn run(self, db: &Database) -> Result {
        if self.tables {
            return self.output.print(&db.tables(&mut Terminal::default())?);
        }
        let options = self.limits.get();
        db.write_query(&self.statement()?, &options, self.output.format, io::stdout().lock(), &mut Terminal::default())
    }

    fn statement(&self) -> Result<String> {
        let example = self.example.as_deref().unwrap_or_default();
        if let Some((_, sql)) = EXAMPLES.iter().find(|(name, _)| name.eq_ignore_ascii_case(example)) {
            return Ok((*sql).into());
        }
        statement(self.sql.as_deref().unwrap_or_default(), self.file.as_deref())
    }
}
