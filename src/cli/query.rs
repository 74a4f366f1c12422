//! `minifield query`.

use super::{flags::Output, help::example, terminal::Terminal, values};
use crate::api::{Database, QueryOptions};
use crate::error::{Result, invalid};
use clap::builder::PossibleValuesParser;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::Duration;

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

const MAX_SQL_BYTES: u64 = 1 << 20;

/// Run read-only SQL, with sqrt, ln, log2, log10, exp, pow, floor, ceil, stddev and variance
#[derive(clap::Args)]
#[command(after_help = example("query \"SELECT nodes, max_degree FROM run_means\""))]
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
    /// Give up after this long
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = values::between(1, 1_000_000))]
    timeout: usize,
    /// The memory to stay within, as in 500M or 8G [default: what is free, up to 4G]
    #[arg(long, value_name = "SIZE", value_parser = values::bytes)]
    memory: Option<u64>,
    #[command(flatten)]
    output: Output,
}

impl Args {
    pub fn run(self, db: &Database) -> Result {
        if self.tables {
            return self.output.print(&db.tables(&mut Terminal::default())?);
        }
        let options = QueryOptions { timeout: Duration::from_secs(self.timeout as u64), memory: self.memory };
        db.write_query(&self.statement()?, &options, self.output.format, io::stdout().lock(), &mut Terminal::default())
    }

    fn statement(&self) -> Result<String> {
        let example = self.example.as_deref().unwrap_or_default();
        if let Some((_, sql)) = EXAMPLES.iter().find(|(name, _)| name.eq_ignore_ascii_case(example)) {
            return Ok((*sql).into());
        }
        let sql = self.sql.as_deref().unwrap_or_default();
        let names_file = sql == "-"
            || (sql.to_ascii_lowercase().ends_with(".sql")
                && (!sql.contains(char::is_whitespace) || Path::new(sql).exists()));
        let Some(path) = self.file.as_deref().or(names_file.then(|| Path::new(sql))) else { return Ok(sql.into()) };
        let read = || -> Result<String, Box<dyn std::error::Error>> {
            let source: Box<dyn Read> =
                if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(std::fs::File::open(path)?) };
            let mut bytes = Vec::new();
            if source.take(MAX_SQL_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_SQL_BYTES {
                return Err("it is longer than the limit of 1 MiB".into());
            }
            Ok(crate::text::decode(bytes)?)
        };
        read().or_else(|error| invalid(format!("cannot read the SQL from {}: {error}", path.display())))
    }
}
