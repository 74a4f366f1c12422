//! The flags of the commands that run a user's SQL.

use super::values;
use crate::api::QueryOptions;
use crate::error::{Result, invalid};
use std::io::{self, Read};
use std::path::Path;
use std::time::Duration;

const MAX_SQL_BYTES: u64 = 1 << 20;

#[derive(clap::Args)]
pub(super) struct QueryLimits {
    /// Give up after this long
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = values::between(1, 1_000_000))]
    timeout: usize,
    /// The memory to stay within, as in 500M or 8G [default: what is free, up to 4G]
    #[arg(long, value_name = "SIZE", value_parser = values::bytes)]
    memory: Option<u64>,
}

impl QueryLimits {
    pub fn get(&self) -> QueryOptions {
        QueryOptions { timeout: Duration::from_secs(self.timeout as u64), memory: self.memory }
    }
}

/// A query, and which of its columns make the curves.
#[derive(clap::Args)]
pub(super) struct CurveFlags {
    /// One statement, the name of a .sql file, or - to read it from standard input
    #[arg(allow_hyphen_values = true)]
    pub sql: String,
    /// The column along the horizontal axis
    #[arg(long, value_name = "COLUMN")]
    pub x: String,
    /// The column of the values
    #[arg(long, value_name = "COLUMN")]
    pub y: String,
    /// The column of their errors
    #[arg(long, value_name = "COLUMN")]
    pub error: Option<String>,
    /// One curve for each value of this column
    #[arg(long, value_name = "COLUMN")]
    pub by: Option<String>,
    #[command(flatten)]
    pub limits: QueryLimits,
}

/// The statement in the `file`, or else that which `sql` holds or names.
pub(super) fn statement(sql: &str, file: Option<&Path>) -> Result<String> {
    let names_file = sql == "-"
        || (sql.to_ascii_lowercase().ends_with(".sql")
            && (!sql.contains(char::is_whitespace) || Path::new(sql).exists()));
    let Some(path) = file.or(names_file.then(|| Path::new(sql))) else { return Ok(sql.into()) };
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
