//! The register of studies and their comparisons.

use super::networks::NetworkRecord;
use super::record::{StoredComparison, StoredStudy, StudyRecord, checksum_of_setup};
use crate::error::Result;
use crate::model::Weights;
use crate::null::{Column, Null, Origin, Setup};
use crate::observable::Observable;
use crate::store::damage::damaged;
use crate::store::explain::{Attempt, refuse};
use crate::store::runs::parsed;
use crate::store::{Status, Store};
use crate::table::Table;
use rusqlite::{OptionalExtension, Row, params, types::Type};
use serde::{Serialize, de::DeserializeOwned};
use std::collections::BTreeSet;

const FIRST_FORMAT: usize = 3;

fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("lists of text and of finite numbers are JSON")
}

fn from_json<T: DeserializeOwned>(row: &Row, column: &str) -> rusqlite::Result<T> {
    serde_json::from_str(row.get::<_, Option<String>>(column)?.as_deref().unwrap_or("null"))
        .map_err(|error| rusqlite::Error::FromSqlConversionFailure(0, Type::Text, Box::new(error)))
}

impl Store<'_> {
    /// Whether the file's format has the tables.
    fn may_hold_comparisons(&self) -> Result<bool> {
        self.consistently(|| Ok(self.format()? >= FIRST_FORMAT))
    }

    /// The studies that hold these comparisons, or all if none is given; by id.
    pub fn study_ids(&self, comparisons: &[i64]) -> Result<Vec<i64>> {
        self.consistently(|| {
            let may_hold = self.may_hold_comparisons()?;
            if comparisons.is_empty() && may_hold {
                return Ok(
                    self.all("SELECT DISTINCT study_id FROM comparisons ORDER BY study_id", [], |row| row.get(0))?
                );
            }
            let mut studies = BTreeSet::new();
            for id in comparisons {
                let sql = "SELECT study_id FROM comparisons WHERE comparison_id = ?";
                let Some(study) =
                    may_hold.then(|| self.db.query_row(sql, [id], |row| row.get(0)).optional()).transpose()?.flatten()
                else {
                    let name = self.path().display();
                    return refuse(format!(
                        "{name} has no comparison {id}; `minifield comparisons` lists those it has"
                    ));
                };
                studies.insert(study);
            }
            Ok(studies.into_iter().collect())
        })
    }

    pub fn studies(&self, comparisons: &[i64]) -> Result<Vec<StoredStudy>> {
        self.consistently(|| {
            Ok(self.study_ids(comparisons)?.into_iter().map(|id| self.study(id)).collect::<Result<_>>()?)
        })
    }

    pub fn study(&self, id: i64) -> Result<StoredStudy> {
        self.consistently(|| {
            let fault = || damaged(self.path(), &format!("study {id} does not match its checksum"));
            let sql = "SELECT observable, built_in, observed FROM study_observables WHERE study_id = ? ORDER BY place";
            let columns = self.all(sql, [id], |row| {
                Ok(Column {
                    name: row.get(0)?,
                    built_in: row.get::<_, Option<String>>(1)?.as_deref().and_then(Observable::named),
                    observed: row.get::<_, Option<f64>>(2)?.unwrap_or(f64::NAN),
                })
            })?;
            let mut statement = self.db.prepare_cached("SELECT * FROM studies WHERE study_id = ?")?;
            let mut rows = statement.query([id])?;
            let row = rows.next()?.ok_or_else(fault)?;
            let weights = match (row.get::<_, Option<String>>("weights")?, from_json(row, "weight_table")?) {
                (Some(label), Some(table)) => Some(Weights::labelled(&label, table)),
                (formula, _) => formula.as_deref().map(Weights::of_formula),
            };
            let record = StudyRecord {
                origin: Origin {
                    name: row.get("network")?,
                    format: row.get("format")?,
                    notes: from_json(row, "reader_notes")?,
                    doubts: from_json(row, "reader_doubts")?,
                    version: row.get("version")?,
                },
                nulls: from_json::<Vec<String>>(row, "null_models")?
                    .iter()
                    .filter_map(|name| name.parse().ok())
                    .collect(),
                ours: from_json::<Vec<String>>(row, "statistics")?
                    .iter()
                    .filter_map(|name| Observable::named(name))
                    .collect(),
                own: from_json(row, "own_statistics")?,
                is_connected: row.get("connected")?,
                weights: weights.transpose().map_err(|_| fault())?,
                seed: parsed(row, "seed")?,
                columns,
            };
            if row.get::<_, i64>("checksum")? != record.checksum() {
                return Err(fault().into());
            }
            Ok(StoredStudy { id, network: row.get("network_id")?, record, comparisons: self.comparisons_of(id)? })
        })
    }

    fn comparisons_of(&self, study: i64) -> Attempt<Vec<StoredComparison>> {
        let mut statement = self.db.prepare_cached("SELECT * FROM comparisons WHERE study_id = ?")?;
        let mut rows = statement.query([study])?;
        let mut comparisons = Vec::new();
        while let Some(row) = rows.next()? {
            let id = row.get("comparison_id")?;
            let mut setup = None;
            if let Some(checksum) = row.get::<_, Option<i64>>("checksum")? {
                let sql = "SELECT degree, weight FROM fitted_weights WHERE comparison_id = ? ORDER BY degree";
                let found = setup.insert(Setup {
                    room: parsed(row, "room")?,
                    notes: from_json(row, "notes")?,
                    warnings: from_json(row, "warnings")?,
                    fitted: self.all(sql, [id], |row| row.try_into())?,
                });
                self.expect(checksum_of_setup(found) == checksum, || {
                    format!("comparison {id} does not match its checksum")
                })?;
            }
            comparisons.push(StoredComparison {
                id,
                null: parsed(row, "null_model")?,
                samples: row.get::<_, u32>("samples")? as usize,
                status: Status::named(&row.get::<_, String>("status")?),
                setup,
            });
        }
        comparisons.sort_by_key(|comparison| comparison.null);
        Ok(comparisons)
    }

    pub fn find_study(&self, key: &str) -> Result<Option<i64>> {
        if !self.may_hold_comparisons()? {
            return Ok(None);
        }
        Ok(self.all("SELECT study_id FROM studies WHERE study_key = ?", [key], |row| row.get(0))?.pop())
    }

    /// Does all of `register`, or none of it.
    pub fn registering<T>(&self, register: impl FnOnce() -> Result<T>) -> Result<T> {
        self.atomically(|| Ok(register()?))
    }

    /// Adds a study, with `samples` for each null or the more that it has already, and takes on the `blocks` of each.
    /// It belongs within [`registering`](Self::registering).
    pub fn register_study(
        &self,
        network: &NetworkRecord,
        record: &StudyRecord,
        samples: usize,
        blocks: impl Fn(Null) -> Vec<usize>,
    ) -> Result<i64> {
        self.consistently(|| {
            let id = self.add_study(network, record)?;
            if let Some(disagreement) = self.study(id)?.record.disagreement(&record.columns) {
                return refuse(format!(
                    "{} has this comparison already, but {disagreement}; give a statistic that has changed another name, and a random one a seed",
                    self.path().display()
                ));
            }
            for &null in &record.nulls {
                let comparison = self.add_comparison(id, null, samples)?;
                self.take_on_blocks(comparison, blocks(null))?;
            }
            self.update_statuses(id)?;
            Ok(id)
        })
    }

    /// The id of the study, which is added if it is new.
    pub(super) fn add_study(&self, network: &NetworkRecord, record: &StudyRecord) -> Attempt<i64> {
        let network_key = network.key();
        let network = self.add_network(network, &network_key)?;
        let key = record.key(&network_key);
        if let Some(id) = self.find_study(&key)? {
            return Ok(id);
        }
        let StudyRecord { origin, weights, .. } = record;
        self.db.execute(
            "INSERT INTO studies (network_id, network, format, reader_notes, reader_doubts, null_models, statistics, own_statistics,
                 connected, weights, weight_table, seed, version, checksum, study_key)
             VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            params![
                network,
                origin.name,
                origin.format,
                json(&origin.notes),
                json(&origin.doubts),
                json(&record.null_names()),
                json(&record.our_names()),
                json(&record.own),
                record.is_connected,
                weights.as_ref().map(Weights::to_string),
                weights.as_ref().and_then(Weights::table).map(|table| json(&table)),
                record.seed.to_string(),
                origin.version,
                record.checksum(),
                key
            ],
        )?;
        let id = self.db.last_insert_rowid();
        let mut add = self.db.prepare_cached("INSERT INTO study_observables VALUES (?, ?, ?, ?, ?)")?;
        for (place, column) in (0u32..).zip(&record.columns) {
            add.execute(params![id, place, column.name, column.built_in.map(Observable::name), column.observed])?;
        }
        Ok(id)
    }

    /// The id of the comparison, which is added if it is new, and gets at least this many samples.
    pub(super) fn add_comparison(&self, study: i64, null: Null, samples: usize) -> Attempt<i64> {
        let values = params![study, null.name(), samples as i64];
        let lengthen = "UPDATE comparisons SET samples = max(samples, ?3) WHERE study_id = ?1 AND null_model = ?2 RETURNING comparison_id";
        if let Some(id) = self.db.query_row(lengthen, values, |row| row.get(0)).optional()? {
            return Ok(id);
        }
        self.db.execute(
            "INSERT INTO comparisons (study_id, network, null_model, samples, seed, status)
             SELECT study_id, network, ?2, ?3, seed, 'unfinished' FROM studies WHERE study_id = ?1",
            values,
        )?;
        Ok(self.db.last_insert_rowid())
    }

    /// Gives a comparison at least this many samples, and takes on these blocks. It belongs within
    /// [`registering`](Self::registering).
    pub fn enlarge(&self, study: i64, null: Null, samples: usize, blocks: impl IntoIterator<Item = usize>) -> Result {
        self.consistently(|| {
            self.take_on_blocks(self.add_comparison(study, null, samples)?, blocks)?;
            self.update_statuses(study)
        })
    }

    /// Makes `samples` the goal of a comparison, or the number of its last stored sample if that is higher. Returns the goal.
    pub fn lower_goal(&self, study: i64, comparison: &StoredComparison, samples: usize) -> Result<usize> {
        self.consistently(|| {
            let size = comparison.null.block();
            let drawn = self.held_blocks(comparison)?.into_iter().rfind(|block| block.samples > 0);
            let goal = samples.max(drawn.map_or(0, |last| last.number * size + last.samples));
            self.db
                .execute("UPDATE comparisons SET samples = ? WHERE comparison_id = ?", [goal as i64, comparison.id])?;
            let beyond = "DELETE FROM null_blocks WHERE comparison_id = ? AND block >= ?";
            self.db.execute(beyond, [comparison.id, goal.div_ceil(size) as i64])?;
            self.update_statuses(study)?;
            Ok(goal)
        })
    }

    pub(super) fn take_on_blocks(&self, comparison: i64, blocks: impl IntoIterator<Item = usize>) -> Attempt {
        let mut add =
            self.db.prepare_cached("INSERT OR IGNORE INTO null_blocks (comparison_id, block) VALUES (?, ?)")?;
        for block in blocks {
            add.execute([comparison, block as i64])?;
        }
        Ok(())
    }

    /// Keeps what a pilot has found.
    pub fn keep_setup(&self, comparison: i64, setup: &Setup) -> Result {
        self.atomically(|| self.add_setup(comparison, setup))
    }

    pub(super) fn add_setup(&self, comparison: i64, setup: &Setup) -> Attempt {
        self.db.execute(
            "UPDATE comparisons SET room = ?, notes = ?, warnings = ?, checksum = ? WHERE comparison_id = ?",
            params![setup.room.name(), json(&setup.notes), json(&setup.warnings), checksum_of_setup(setup), comparison],
        )?;
        let mut add = self.db.prepare_cached("INSERT INTO fitted_weights VALUES (?, ?, ?)")?;
        for (degree, weight) in &setup.fitted {
            add.execute(params![comparison, degree, weight])?;
        }
        Ok(())
    }

    /// One row for each comparison.
    pub fn comparisons_table(&self) -> Result<Table> {
        struct Listed {
            id: i64,
            network: String,
            null: String,
            samples: i64,
            drawn: i64,
            seed: String,
            status: String,
            nodes: i64,
            links: i64,
            statistics: Vec<String>,
            standing_out: Option<i64>,
            study: i64,
        }
        let sql = "SELECT c.*, nodes, links, statistics, own_statistics,
                       (SELECT coalesce(sum(samples), 0) FROM null_blocks WHERE comparison_id = c.comparison_id) AS drawn,
                       (SELECT sum(stands_out) FROM findings WHERE comparison_id = c.comparison_id) AS standing_out
                   FROM comparisons c JOIN studies USING (study_id) JOIN networks USING (network_id) ORDER BY comparison_id";
        let read = |row: &Row| {
            Ok(Listed {
                id: row.get("comparison_id")?,
                network: row.get("network")?,
                null: row.get("null_model")?,
                samples: row.get("samples")?,
                drawn: row.get("drawn")?,
                seed: row.get("seed")?,
                status: row.get("status")?,
                nodes: row.get("nodes")?,
                links: row.get("links")?,
                statistics: [from_json::<Vec<String>>(row, "statistics")?, from_json(row, "own_statistics")?].concat(),
                standing_out: row.get("standing_out")?,
                study: row.get("study_id")?,
            })
        };
        let rows = if self.may_hold_comparisons()? { self.all(sql, [], read)? } else { Vec::new() };
        Ok(Table::over(rows)
            .column("comparison_id", |row| row.id)
            .column("network", |row| row.network.clone())
            .column("null_model", |row| row.null.clone())
            .column("samples", |row| row.samples)
            .column("drawn", |row| row.drawn)
            .column("seed", |row| row.seed.clone())
            .column("status", |row| row.status.clone())
            .column("standing_out", |row| row.standing_out)
            .column("nodes", |row| row.nodes)
            .column("links", |row| row.links)
            .column("study_id", |row| row.study)
            .column("statistics", |row| row.statistics.join(","))
            .finish())
    }
}
