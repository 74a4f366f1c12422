//! Adds other databases' runs and comparisons to this one.

use super::explain::{Attempt, explained, refuse};
use super::runs::ChainState;
use super::schema::our_tables;
use super::tally::Tally;
use super::{Access, Damage, Run, Status, Store};
use crate::error::Result;
use rusqlite::types::{Value, ValueRef};
use rusqlite::{params, params_from_iter};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// The tables whose rows belong to one chain. Each starts with the columns `run_id` and `chain`.
pub(super) const CHAIN_TABLES: [&str; 8] =
    ["chains", "phases", "sweeps", "blocks", "degree_blocks", "correlation_blocks", "snapshots", "checkpoints"];

/// What a merge did.
#[derive(Debug, Default)]
pub(crate) struct Merged {
    pub chains: Tally,
    /// Of comparisons.
    pub blocks: Tally,
    /// The ids, here, of the studies that it has met.
    pub studies: BTreeSet<i64>,
    /// Each file that has tables of the user's own, with their names.
    pub users_tables: Vec<(PathBuf, Vec<String>)>,
    /// What it could not take.
    pub left_behind: Vec<LeftBehind>,
}

/// A damaged run, comparison or whole file.
#[derive(Debug)]
pub(crate) struct LeftBehind {
    pub file: PathBuf,
    pub what: String,
    pub damage: Damage,
}

impl Merged {
    /// What the verification gave, if it found no damage.
    fn if_sound<T>(&mut self, verification: Result<T>, file: &Path, what: String) -> Result<Option<T>> {
        let outcome = Damage::found_by(verification)?;
        Ok(outcome.map_err(|damage| self.left_behind.push(LeftBehind { file: file.into(), what, damage })).ok())
    }
}

impl Store<'_> {
    /// Merges all that is sound in the files, or on any conflict nothing. Of two copies of a chain, the further one is kept.
    pub fn merge(&self, files: &[impl AsRef<Path>]) -> Result<Merged> {
        let mut merged = Merged::default();
        self.verify_pages()?;
        self.atomically(|| {
            for file in files.iter().map(AsRef::as_ref) {
                let opened = Store::read(&Access { path: file.into(), ..self.access.clone() }, self.waiter);
                if let Some(source) = merged.if_sound(opened, file, "all".into())? {
                    source.consistently(|| self.merge_file(&source, &mut merged))?;
                }
            }
            Ok(merged)
        })
    }

    fn merge_file(&self, source: &Store, merged: &mut Merged) -> Attempt {
        let file = source.path();
        let mut tables = source.tables_present()?;
        tables.retain(|table| !table.starts_with("sqlite_") && our_tables().all(|ours| ours != table));
        merged.users_tables.extend((!tables.is_empty()).then(|| (file.into(), tables)));
        let left_before = merged.left_behind.len();
        for id in source.chosen_ids(&[])? {
            if let Some(run) = merged.if_sound(source.verify_run(id), file, format!("run {id}"))? {
                explained(self.path(), || self.merge_run(source, &run, &mut merged.chains))?;
            }
        }
        for id in source.study_ids(&[])? {
            let with_network = source.study(id).and_then(|study| source.network(study.network).map(|_| study));
            let Some(mut study) = merged.if_sound(with_network, file, format!("study {id}"))? else { continue };
            for comparison in std::mem::take(&mut study.comparisons) {
                let verified = source.verify_comparison(&study, &comparison);
                if merged.if_sound(verified, file, format!("comparison {}", comparison.id))?.is_some() {
                    study.comparisons.push(comparison);
                }
            }
            if !study.comparisons.is_empty() {
                let id = explained(self.path(), || self.merge_study(source, &study, &mut merged.blocks))?;
                merged.studies.insert(id);
            }
        }
        if merged.left_behind.len() == left_before {
            merged.if_sound(source.verify_pages(), file, "some pages".into())?;
        }
        Ok(())
    }

    fn merge_run(&self, source: &Store, theirs: &Run, merged: &mut Tally) -> Attempt {
        let id = self.find_or_add(&theirs.plan, &theirs.key, &theirs.version)?;
        let ours = self.run(id)?;
        let conflict = |cause: &str| {
            refuse(format!(
                "conflict: {theirs} of {} is also run {id} here, but {cause}; nothing was merged",
                source.path().display()
            ))
        };
        if ours.plan.length != theirs.plan.length {
            return conflict("only one of the two was lengthened or shortened; `minifield extend` both to one goal");
        }
        if ours.plan.key_of_rows() != theirs.plan.key_of_rows() {
            return conflict("their parameters differ");
        }
        for chain in &theirs.chains {
            let held = ours.chains.iter().find(|held| held.index == chain.index);
            if let Some(held) = held {
                if !self.agree(&ours, source, theirs.id, held, chain)? {
                    return conflict(&format!("the rows of chain {} differ", chain.index));
                }
                if (held.total_sweeps, held.finished) >= (chain.total_sweeps, chain.finished) {
                    merged.already_there += 1;
                    continue;
                }
            }
            for table in CHAIN_TABLES {
                self.copy_rows(table, "run_id = ? AND chain = ?", source, [id, theirs.id], &[chain.index.into()])?;
            }
            merged.added += 1;
        }
        if let Some(statistic) = self.merge_measurements(id, source, theirs)? {
            return conflict(&format!("their values of {statistic} differ; measure it again in one of them"));
        }
        let defined = self.definitions(id)?;
        for definition in source.definitions(theirs.id)?.iter().filter(|theirs| !defined.contains(theirs)) {
            if defined.iter().any(|ours| ours.name.eq_ignore_ascii_case(&definition.name)) {
                return conflict(&format!(
                    "they define {} in two ways; derive it again in one of them",
                    definition.name
                ));
            }
            self.define(id, definition, None)?;
        }
        let measured = self.measured_parts(id)?;
        let is_measured = |name: &str| measured.iter().any(|part| part.statistic.eq_ignore_ascii_case(name));
        if let Some(twin) = self.definitions(id)?.iter().find(|definition| is_measured(&definition.name)) {
            return conflict(&format!("{} is measured in one and derived in the other", twin.name));
        }
        if !source.measured_parts(theirs.id)?.is_empty() && ours.status == Status::Complete {
            self.summarise_further(id)?;
        }
        self.update_status(id)
    }

    /// Whether two copies of a chain have the same sweeps as far as both go, and the same state if they end together.
    fn agree(
        &self,
        run: &Run,
        source: &Store,
        source_id: i64,
        ours: &ChainState,
        theirs: &ChainState,
    ) -> Attempt<bool> {
        let shared = ours.total_sweeps.min(theirs.total_sweeps) as i64;
        let columns = self.shared_columns(source, "sweeps")?.join(", ");
        let sweeps =
            format!("SELECT {columns} FROM sweeps WHERE run_id = ? AND chain = ? AND sweep <= ? ORDER BY sweep");
        let mut queries = vec![sweeps.as_str()];
        if ours.total_sweeps == theirs.total_sweeps && ours.finished && theirs.finished {
            queries.push("SELECT * FROM degree_blocks WHERE run_id = ? AND chain = ? AND ? ORDER BY block, degree");
            // Which graphs `--snapshots` has kept depends on the goals that the run has had.
            queries.push(match run.plan.snapshots {
                Some(_) => "SELECT run_id, checksum FROM snapshots WHERE run_id = ? AND chain = ? AND sweep = ?",
                None => "SELECT run_id, sweep, checksum FROM snapshots WHERE run_id = ? AND chain = ? AND sweep <= ? ORDER BY sweep",
            });
        }
        for sql in queries {
            let (mut here, mut there) = (self.db.prepare(sql)?, source.db.prepare(sql)?);
            let columns = here.column_count();
            let values = |row: &rusqlite::Row| {
                (1..columns).map(|column| row.get::<_, Value>(column)).collect::<Result<Vec<_>, _>>()
            };
            let mut here = here.query_map(params![run.id, ours.index, shared], values)?;
            for row in there.query_map(params![source_id, ours.index, shared], values)? {
                if here.next().transpose()? != Some(row?) {
                    return Ok(false);
                }
            }
            if here.next().is_some() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The columns of a table that both files have, as the source may be of an older format.
    fn shared_columns(&self, source: &Store, table: &str) -> Result<Vec<String>> {
        let (ours, theirs) = (self.columns(table)?, source.columns(table)?);
        Ok(ours.into_iter().filter(|name| theirs.contains(name)).map(|name| format!("[{name}]")).collect())
    }

    /// Replaces the rows of a table that pass a `filter` by the source's. Their first column is their owner, which has one id
    /// here and another there. The filter's parameters are that id, and any `more`.
    pub(super) fn copy_rows(
        &self,
        table: &str,
        filter: &str,
        source: &Store,
        [id, source_id]: [i64; 2],
        more: &[i64],
    ) -> Attempt {
        self.db.execute(&format!("DELETE FROM {table} WHERE {filter}"), params_from_iter([&[id], more].concat()))?;
        let names = self.shared_columns(source, table)?.join(", ");
        if names.is_empty() {
            return Ok(());
        }
        let mut select = source.db.prepare(&format!("SELECT {names} FROM {table} WHERE {filter}"))?;
        let columns = select.column_count();
        let mut insert =
            self.db.prepare(&format!("INSERT INTO {table} ({names}) VALUES (?{})", ", ?".repeat(columns - 1)))?;
        let mut rows = select.query(params_from_iter([&[source_id], more].concat()))?;
        while let Some(row) = rows.next()? {
            let value = |column| if column == 0 { ValueRef::Integer(id) } else { row.get_ref_unwrap(column) };
            insert.execute(params_from_iter((0..columns).map(value)))?;
        }
        Ok(())
    }
}
