//! Finds damage. SQLite keeps no checksums, and passes over a zeroed row without a word.

use super::chains::OpenChain;
use super::damage::damaged;
use super::explain::Attempt;
use super::schema::our_tables;
use super::{Run, Store};
use crate::error::Result;

/// The tables that grow with the sampling. What is read from them is checked against the others, the register.
const BULK: [&str; 12] = [
    "sweeps",
    "measured_values",
    "degree_blocks",
    "correlation_blocks",
    "snapshots",
    "checkpoints",
    "network_nodes",
    "network_links",
    "null_values",
    "null_curves",
    "null_extras",
    "strength_errors",
];

impl Store<'_> {
    /// Fails with the fault, unless `is_sound`.
    pub(super) fn expect(&self, is_sound: bool, fault: impl FnOnce() -> String) -> Attempt {
        if is_sound { Ok(()) } else { Err(damaged(self.path(), &fault()).into()) }
    }

    /// Has SQLite go through every page of the file.
    pub fn verify_pages(&self) -> Result {
        self.consistently(|| {
            let tables = self.tables_present()?;
            if tables.iter().all(|table| table.starts_with("sqlite_") || our_tables().any(|ours| ours == table)) {
                return self.passes("PRAGMA quick_check(1)");
            }
            // A user's own table may break its own constraints, or need functions that only the user's program has.
            self.verify_ours(|_| true)
        })
    }

    pub(super) fn tables_present(&self) -> Result<Vec<String>> {
        self.all("SELECT name FROM sqlite_schema WHERE type = 'table'", [], |row| row.get(0))
    }

    fn verify_ours(&self, is_wanted: impl Fn(&str) -> bool) -> Attempt {
        self.verify_table("sqlite_schema")?;
        for table in self.tables_present()? {
            if (table == "sqlite_sequence" || our_tables().any(|ours| ours == table)) && is_wanted(&table) {
                self.verify_table(&table)?;
            }
        }
        Ok(())
    }

    /// The same for one table.
    pub(super) fn verify_table(&self, table: &str) -> Attempt {
        self.passes(&format!("PRAGMA main.quick_check('{}')", table.replace('\'', "''")))
    }

    fn passes(&self, check: &str) -> Attempt {
        let verdict: String = self.db.query_row(check, [], |row| row.get(0))?;
        self.expect(verdict == "ok", || {
            verdict.lines().find(|line| !line.starts_with("***")).unwrap_or_default().into()
        })
    }

    /// The same for the tables that say what the file holds. They are small.
    pub fn verify_register(&self) -> Result {
        self.consistently(|| self.verify_ours(|table| !BULK.contains(&table)))
    }

    /// Every blob of `snapshots` or `checkpoints` against its checksum.
    pub(super) fn verify_blobs(&self, table: &str, column: &str) -> Attempt {
        let sound = self.all(&format!("SELECT checksum, {column} FROM {table}"), [], |row| {
            Ok(row.get::<_, i64>(0)? == i64::from(crc32fast::hash(row.get_ref(1)?.as_bytes()?)))
        })?;
        self.expect(!sound.contains(&false), || format!("one of its {table} does not match its checksum"))
    }

    /// A run's sweeps, degrees and measurements, against its chains.
    pub fn verify_rows(&self, id: i64) -> Result {
        self.consistently(|| {
            let run = self.run(id)?;
            self.read_sweeps(&run, &[], true)?;
            self.degree_rows(&run)?;
            self.correlation_rows(&run)?;
            self.verify_measurements(&run)
        })
    }

    /// What the unfinished chains of a run build on.
    pub fn verify_to_go_on(&self, run: &Run) -> Result {
        let mut has_begun = false;
        for chain in run.chains.iter().filter(|chain| !chain.finished) {
            self.checkpoint(&OpenChain {
                run: run.id,
                chain: chain.index,
                plan: &run.plan,
                sweeps: chain.total_sweeps,
            })?;
            has_begun |= chain.total_sweeps > 0;
        }
        if has_begun { self.verify_rows(run.id) } else { Ok(()) }
    }

    /// All that a run has stored.
    pub fn verify_run(&self, id: i64) -> Result<Run> {
        self.consistently(|| {
            self.verify_rows(id)?;
            let run = self.run(id)?;
            for (chain, sweep) in self.snapshot_places(&run)? {
                self.snapshot_at(&run, chain, sweep)?;
            }
            for chain in &run.chains {
                self.checkpoint(&OpenChain {
                    run: id,
                    chain: chain.index,
                    plan: &run.plan,
                    sweeps: chain.total_sweeps,
                })?;
            }
            Ok(run)
        })
    }
}
