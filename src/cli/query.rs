//! `minifield query`.

use super::{example, flags::Output, terminal, values};
use crate::failure::{Outcome, usage};
use crate::store::{EXAMPLES, Status, Store};
use crate::table::{Style, write_rows};
use clap::builder::PossibleValuesParser;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::time::Duration;

const MAX_SQL_BYTES: u64 = 1 << 20;
/// An aligned table is held in memory; the other styles are not.
const MAX_TABLE_ROWS: usize = 1_000_000;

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
    #[command(flatten)]
    output: Output,
}

impl Args {
    pub fn run(self, db: &Path) -> Outcome {
        let store = Store::read(db)?;
        if self.tables {
            return self.output.print(&store.tables()?);
        }
        let (sql, style) = (self.statement()?, self.output.format);
        let unfinished: Vec<String> = store
            .runs()
            .unwrap_or_default()
            .iter()
            .filter(|run| run.status != Status::Complete)
            .map(|run| run.id.to_string())
            .collect();
        // The result waits here, so that a slow reader of the output never holds up a run that is writing.
        let mut spool = tempfile::spooled_tempfile(16 << 20);
        store.query(&sql, Duration::from_secs(self.timeout as u64), |columns, rows| {
            write_rows(
                columns,
                (&mut *rows).take(if style == Style::Table { MAX_TABLE_ROWS } else { usize::MAX }),
                style,
                &mut spool,
            )?;
            if style == Style::Table && rows.next().is_some() {
                return usage(format!(
                    "the result has more than {MAX_TABLE_ROWS} rows; add LIMIT, or use --format csv"
                ));
            }
            Ok(())
        })?;
        terminal::note(
            (!unfinished.is_empty()).then(|| {
                format!("these runs are unfinished, so their rows are not all there: {}", unfinished.join(", "))
            }),
        );
        spool.rewind()?;
        Ok(io::copy(&mut spool, &mut io::stdout().lock()).map(drop)?)
    }

    fn statement(&self) -> Outcome<String> {
        if let Some((_, sql)) = EXAMPLES.iter().find(|example| Some(example.0) == self.example.as_deref()) {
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
        read().or_else(|error| usage(format!("cannot read the SQL from {}: {error}", path.display())))
    }
}
