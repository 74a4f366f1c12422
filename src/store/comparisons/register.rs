//! The register of studies and their comparisons.

use super::findings::OLDER_RULE;
use super::networks::NetworkRecord;
use super::record::{FIRST_FORMAT, Goal, StoredComparison, StoredStudy, StudyRecord, checksum_of_setup, json};
use crate::error::{Error, Result};
use crate::model::Weights;
use crate::null::{Choices, Column, GivenNull, Null, NullModel, Origin, Setup};
use crate::observable::{Local, Observable};
use crate::store::damage::{damaged, newer};
use crate::store::explain::{Attempt, refuse};
use crate::store::runs::parsed;
use crate::store::{Status, Store};
use crate::text::excerpt;
use rusqlite::{OptionalExtension, Row, params, types::Type};
use serde::de::DeserializeOwned;
use std::collections::BTreeSet;

pub(super) fn from_json<T: DeserializeOwned>(row: &Row, column: &str) -> rusqlite::Result<T> {
    serde_json::from_str(row.get::<_, Option<String>>(column)?.as_deref().unwrap_or("null"))
        .map_err(|error| rusqlite::Error::FromSqlConversionFailure(0, Type::Text, Box::new(error)))
}

impl Store<'_> {
    /// Whether the file's format has the tables.
    pub(super) fn may_hold_comparisons(&self) -> Result<bool> {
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

    /// The id and the status of each of a study's comparisons, even if the study is damaged.
    pub fn statuses_in(&self, study: i64) -> Result<Vec<(i64, Status)>> {
        let sql = "SELECT comparison_id, status FROM comparisons WHERE study_id = ? ORDER BY comparison_id";
        self.all(sql, [study], |row| Ok((row.get(0)?, Status::named(&row.get::<_, String>(1)?))))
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
            let statistic = |name: &str| Observable::named(name).ok_or_else(|| self.unknown("statistic", name));
            let mut columns = Vec::new();
            for (name, built_in, observed) in
                self.all(sql, [id], |row| <(String, Option<String>, Option<f64>)>::try_from(row))?
            {
                let built_in = built_in.as_deref().map(statistic).transpose()?;
                columns.push(Column { name, built_in, observed: observed.unwrap_or(f64::NAN) });
            }
            let mut statement = self.db.prepare_cached("SELECT * FROM studies WHERE study_id = ?")?;
            let mut rows = statement.query([id])?;
            let row = rows.next()?.ok_or_else(fault)?;
            let weights = match (row.get::<_, Option<String>>("weights")?, from_json(row, "weight_table")?) {
                (Some(label), Some(table)) => Some(Weights::labelled(&label, table)),
                (formula, _) => formula.as_deref().map(Weights::of_formula),
            };
            let mut nulls = Vec::new();
            for name in from_json::<Vec<String>>(row, "null_models")? {
                nulls.push(name.parse::<Null>().map_err(|_| self.unknown("null", &name))?.into());
            }
            let mut choices = Choices::default();
            let mut own_bytes: Vec<u8> = Vec::new();
            let mut flags: Option<Vec<String>> = None;
            if self.format()? > FIRST_FORMAT {
                choices = from_json(row, "choices")?;
                flags = from_json(row, "reader_flags")?;
                own_bytes = row.get("own_values")?;
                nulls.extend(from_json::<Vec<GivenNull>>(row, "given_nulls")?.into_iter().map(NullModel::Given));
            }
            let (mut built_in, mut local) = (Vec::new(), Vec::new());
            for name in from_json::<Vec<String>>(row, "statistics")? {
                if choices.is_local() {
                    local.push(Local::named(&name).ok_or_else(|| self.unknown("statistic", &name))?);
                } else {
                    built_in.push(statistic(&name)?);
                }
            }
            let custom: Vec<String> = from_json(row, "own_statistics")?;
            let own_values: Vec<f64> = own_bytes.as_chunks().0.iter().copied().map(f64::from_le_bytes).collect();
            let own_values =
                own_values.chunks((own_values.len() / custom.len().max(1)).max(1)).map(<[f64]>::to_vec).collect();
            let record = StudyRecord {
                origin: Origin {
                    name: row.get("network")?,
                    format: row.get("format")?,
                    flags: flags.unwrap_or_default(),
                    notes: from_json(row, "reader_notes")?,
                    doubts: from_json(row, "reader_doubts")?,
                    version: row.get("version")?,
                },
                nulls,
                built_in,
                local,
                custom,
                own_values,
                is_connected: row.get("connected")?,
                weights: weights.transpose().map_err(|_| fault())?,
                seed: parsed(row, "seed")?,
                choices,
                columns,
            };
            if row.get::<_, i64>("checksum")? != record.checksum() {
                return Err(fault().into());
            }
            let comparisons = self.comparisons_of(id, &record)?;
            Ok(StoredStudy { id, network: row.get("network_id")?, record, comparisons })
        })
    }

    /// The error for a name that this version does not have. Damage would hardly leave one that looks like ours.
    fn unknown(&self, kind: &str, name: &str) -> Error {
        let looks_like_ours = !name.is_empty()
            && name.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit() || byte == b'_');
        let what = format!("the {kind} {}", excerpt(name));
        if looks_like_ours { newer(self.path(), &what) } else { damaged(self.path(), &format!("it names {what}")) }
    }

    fn comparisons_of(&self, study: i64, record: &StudyRecord) -> Attempt<Vec<StoredComparison>> {
        let mut statement = self.db.prepare_cached("SELECT * FROM comparisons WHERE study_id = ?")?;
        let mut rows = statement.query([study])?;
        let mut comparisons = Vec::new();
        while let Some(row) = rows.next()? {
            let id = row.get("comparison_id")?;
            let name: String = row.get("null_model")?;
            let null =
                record.nulls.iter().find(|null| null.name() == name).ok_or_else(|| self.unknown("null", &name))?;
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
            let samples = row.get::<_, u32>("samples")? as usize;
            let is_of_first_format = self.format()? == FIRST_FORMAT;
            let (sampler_version, judged, rule) = if is_of_first_format {
                let has_findings =
                    self.db.prepare_cached("SELECT 1 FROM findings WHERE comparison_id = ?")?.exists([id])?;
                (1, has_findings.then_some(samples), has_findings.then_some(OLDER_RULE))
            } else {
                let judged: Option<u32> = row.get("judged_samples")?;
                (row.get("sampler_version")?, judged.map(|judged| judged as usize), row.get("rule_version")?)
            };
            comparisons.push(StoredComparison {
                id,
                null: null.clone(),
                sampler_version,
                samples,
                judged,
                has_the_older_rule: rule == Some(OLDER_RULE),
                is_summed: record.choices.is_local(),
                may_have_extras: !is_of_first_format,
                status: Status::named(&row.get::<_, String>("status")?),
                setup,
            });
        }
        comparisons.sort_by_key(|comparison| (comparison.null.clone(), comparison.sampler_version));
        Ok(comparisons)
    }

    pub fn find_study(&self, key: &str) -> Result<Option<i64>> {
        if !self.may_hold_comparisons()? {
            return Ok(None);
        }
        Ok(self.all("SELECT study_id FROM studies WHERE study_key = ?", [key], |row| row.get(0))?.pop())
    }

    /// Adds a study, unless it is there, and enlarges its comparisons to these goals.
    pub fn register_study(&self, network: &NetworkRecord, record: &StudyRecord, goals: &[Goal]) -> Result<i64> {
        self.atomically(|| {
            let id = self.add_study(network, record)?;
            if let Some(disagreement) = self.study(id)?.record.disagreement_with(record) {
                return refuse(format!(
                    "{} has this comparison already, but {disagreement}; give a statistic that has changed another name, and a random one a seed",
                    self.path().display()
                ));
            }
            self.enlarge(id, goals)?;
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
                 connected, weights, weight_table, seed, version, checksum, study_key, given_nulls, choices, own_values, reader_flags)
             VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            params![
                network,
                origin.name,
                origin.format,
                json(&origin.notes),
                json(&origin.doubts),
                json(&record.null_names()),
                json(&record.built_in_names()),
                json(&record.custom),
                record.is_connected,
                weights.as_ref().map(Weights::to_string),
                weights.as_ref().and_then(Weights::table).map(|table| json(&table)),
                record.seed.to_string(),
                origin.version,
                record.checksum(),
                key,
                json(&record.given_nulls()),
json(&record.choices),
record.own_values.iter().flatten().flat_map(|value| value.to_le_bytes()).collect::<Vec<u8>>(),
(!origin.flags.is_empty()).then(|| json(&origin.flags))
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
    pub(super) fn add_comparison(&self, study: i64, null: &NullModel, version: u32, samples: usize) -> Attempt<i64> {
        let values = params![study, null.name(), samples as i64, version];
        let lengthen = "UPDATE comparisons SET samples = max(samples, ?3)
                        WHERE study_id = ?1 AND null_model = ?2 AND sampler_version = ?4 RETURNING comparison_id";
        if let Some(id) = self.db.query_row(lengthen, values, |row| row.get(0)).optional()? {
            return Ok(id);
        }
        self.db.execute(
            "INSERT INTO comparisons (study_id, network, null_model, samples, seed, status, sampler_version)
             SELECT study_id, network, ?2, ?3, seed, 'unfinished', ?4 FROM studies WHERE study_id = ?1",
            values,
        )?;
        Ok(self.db.last_insert_rowid())
    }

    /// Gives comparisons of a study their goals, or keeps the larger ones that they have. One that is new is added.
    pub fn enlarge(&self, study: i64, goals: &[Goal]) -> Result {
        self.atomically(|| {
            let stored = self.study(study)?;
            for Goal { null, sampler_version, samples, blocks } in goals {
                let is_later =
                    |other: &StoredComparison| other.null == *null && other.sampler_version > *sampler_version;
                if stored.comparisons.iter().any(is_later) {
                    return Err(newer(self.path(), &format!("a later sampler of the {null} null")).into());
                }
                self.take_on_blocks(
                    self.add_comparison(study, null, *sampler_version, *samples)?,
                    blocks.iter().copied(),
                )?;
            }
            Ok(self.update_statuses(study)?)
        })
    }

    /// Makes `samples` the goal of a comparison, or the number of its last stored sample if that is higher. Returns the goal.
    pub fn lower_goal(&self, study: i64, comparison: &StoredComparison, samples: usize) -> Result<usize> {
        self.atomically(|| {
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
}
