//! Runs the program in a scratch folder.

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub use crate::running::{Ran, Running, ended, signal, wait_until};

pub struct Lab(tempfile::TempDir);

#[derive(Clone, Copy, PartialEq)]
pub enum Tables {
    OfRuns,
    OfComparisons,
}

pub fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The program under test. `MINIFIELD_UNDER_TEST` may name another, such as that of a release.
fn program() -> PathBuf {
    std::env::var_os("MINIFIELD_UNDER_TEST").map_or(env!("CARGO_BIN_EXE_minifield").into(), PathBuf::from)
}

/// Waits until a query gives 1.
pub fn wait_for(lab: &Lab, sql: &str) {
    wait_until(sql, || lab.shell(&format!("minifield query --format csv \"{sql}\"")).out.ends_with("\n1\n"));
}

/// A number in a row of JSON.
pub fn number(row: &Value, column: &str) -> f64 {
    row[column].as_f64().unwrap_or_else(|| panic!("no {column} in {row}"))
}

/// The row in which each of these columns has this text.
pub fn find<'a>(rows: &'a [Value], wanted: &[(&str, &str)]) -> &'a Value {
    rows.iter()
        .find(|row| wanted.iter().all(|(column, text)| row[column] == *text))
        .unwrap_or_else(|| panic!("no {wanted:?} in {rows:?}"))
}

impl Lab {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    /// The names in a folder, sorted.
    pub fn files(&self, folder: &str) -> Vec<String> {
        let mut names: Vec<_> = std::fs::read_dir(self.path(folder))
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// A shell line, with the program on its PATH and the awkward inputs in `$INPUTS`.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new("sh");
        command
            .args(["-c", line])
            .current_dir(self.0.path())
            .env("PATH", format!("{}:{}", program().parent().unwrap().display(), std::env::var("PATH").unwrap()))
            .env("INPUTS", project().join("tests/data/inputs"))
            .stdin(Stdio::null());
        command
    }

    pub fn spawn(&self, line: &str) -> Running {
        Running::start(self.command(line))
    }

    pub fn shell(&self, line: &str) -> Ran {
        ended(self.spawn(line))
    }

    pub fn ok(&self, arguments: &str) -> Ran {
        let ran = self.shell(&format!("minifield {arguments}"));
        assert_eq!(ran.status, Some(0), "{arguments}: {}", ran.err);
        ran
    }

    /// Expects status 2, no output, and a message that holds `cause`.
    pub fn refused(&self, arguments: &str, cause: &str) {
        let ran = self.shell(&format!("minifield {arguments}"));
        assert!(ran.status == Some(2) && ran.out.is_empty() && ran.err.contains(cause), "{arguments}: {ran:?}");
    }

    pub fn json(&self, arguments: &str) -> Vec<Value> {
        serde_json::from_str(&self.ok(&format!("{arguments} --format json")).out).unwrap()
    }

    /// The one value that a query gives.
    pub fn value(&self, db: &str, sql: &str) -> Value {
        self.json(&format!("query --db {db} \"{sql}\""))[0].as_object().unwrap().values().next().unwrap().clone()
    }

    /// Changes a database behind the program's back.
    pub fn tamper(&self, db: &str, sql: &str) {
        rusqlite::Connection::open(self.path(db)).unwrap().execute_batch(sql).unwrap();
    }

    /// The tables in a database's schema, without SQLite's own.
    pub fn tables(&self, db: &str) -> Vec<String> {
        let sql = "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%' ORDER BY name";
        let rows = self.json(&format!("query --db {db} \"{sql}\""));
        rows.iter().map(|row| row["name"].as_str().unwrap().to_owned()).collect()
    }

    pub fn tables_of(&self, db: &str, which: Tables) -> Vec<String> {
        let has_runs = |table: &String| {
            self.value(db, &format!("SELECT count(*) FROM pragma_table_info('{table}') WHERE name = 'run_id'")) == 1
        };
        self.tables(db).into_iter().filter(|table| has_runs(table) == (which == Tables::OfRuns)).collect()
    }

    /// Asserts that two sound databases have the same rows in every table, graphs included. A table that only the newer
    /// format has must be empty, except `summaries`, which a reader works out for an older file.
    pub fn assert_same_databases(&self, older: &str, newer: &str) {
        let in_older = self.tables(older);
        let (shared, added): (Vec<_>, Vec<_>) =
            self.tables(newer).into_iter().partition(|table| in_older.contains(table) || table == "summaries");
        assert!(in_older.iter().all(|table| shared.contains(table)), "{newer} lacks a table of {older}");
        for table in added {
            assert_eq!(self.value(newer, &format!("SELECT count(*) FROM {table}")), 0, "{table} in {newer}");
        }
        self.assert_same_rows(older, newer, &shared);
    }

    /// The same for some tables.
    pub fn assert_same_rows(&self, a: &str, b: &str, tables: &[impl AsRef<str>]) {
        for db in [a, b] {
            assert_eq!(self.value(db, "PRAGMA integrity_check"), "ok");
        }
        for table in tables.iter().map(AsRef::as_ref) {
            // A newer format may have more columns.
            let names = format!("SELECT group_concat('[' || name || ']') FROM pragma_table_info('{table}')");
            let columns = self.value(a, &names).as_str().unwrap_or("*").to_owned();
            let sorted_rows = |db| {
                let rows = self.ok(&format!("query --db {db} --format csv 'SELECT {columns} FROM {table}'")).out;
                let mut rows: Vec<String> = rows.lines().map(Into::into).collect();
                rows.sort_unstable();
                rows
            };
            assert!(sorted_rows(a) == sorted_rows(b), "{table} differs between {a} and {b}");
        }
    }

    pub fn assert_every_table_is_empty(&self, db: &str) {
        for table in self.tables(db) {
            assert_eq!(self.value(db, &format!("SELECT count(*) FROM {table}")), 0, "{table} in {db}");
        }
    }

    /// Asserts that a comparison of this database's tables is not one of empty tables.
    pub fn assert_rows_in_every_table(&self, db: &str, which: Tables) {
        for table in self.tables_of(db, which) {
            assert_ne!(self.value(db, &format!("SELECT count(*) FROM {table}")), 0, "{table} in {db}");
        }
    }
}

pub const MEASUREMENTS: [&str; 5] = ["chains", "sweeps", "blocks", "degree_blocks", "snapshots"];
