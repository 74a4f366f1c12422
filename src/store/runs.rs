//! The register of runs and their chains.

use super::Store;
use super::damage::newer;
use super::explain::{Attempt, refuse};
use crate::error::Result;
use crate::model::{Ensemble, Links, Model, Weights};
use crate::observable::Observable;
use crate::sample::{Length, Method, Plan};
use rusqlite::{Row, params, types::Type};
use std::{collections::BTreeSet, fmt, str::FromStr};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Status {
    Complete,
    /// A chain or a block of this database has work to go.
    Unfinished,
    /// This database's own are finished, and other shards hold the rest.
    Partial,
}

impl Status {
    pub(super) fn named(name: &str) -> Self {
        [Self::Complete, Self::Partial]
            .into_iter()
            .find(|status| status.to_string() == name)
            .unwrap_or(Self::Unfinished)
    }
}

impl fmt::Display for Status {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Complete => "complete",
            Self::Unfinished => "unfinished",
            Self::Partial => "partial",
        })
    }
}

/// A row of `chains`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct ChainState {
    pub index: u32,
    pub total_sweeps: u64,
    pub burn_in: Option<u64>,
    pub moves: Option<u64>,
    pub finished: bool,
}

impl ChainState {
    pub fn measured(&self) -> u64 {
        self.burn_in.map_or(0, |burn_in| self.total_sweeps.saturating_sub(burn_in))
    }
}

/// A row of `phases`.
#[derive(Debug, Clone)]
pub(crate) struct Scouted {
    pub least_tau: f64,
    pub doubt: Option<String>,
}

/// A stored run.
#[derive(Debug, Clone)]
pub(crate) struct Run {
    pub id: i64,
    pub plan: Plan,
    /// The plan's key when it was registered. Lengthening a run keeps it.
    pub key: String,
    pub version: String,
    pub status: Status,
    pub chains: Vec<ChainState>,
    /// `None` if the model needed no scouts, or the run is older than they are.
    pub scouted: Option<Scouted>,
}

impl Run {
    pub fn model(&self) -> &Model {
        &self.plan.model
    }

    /// Over all chains.
    pub fn measured_sweeps(&self) -> u64 {
        self.chains.iter().map(ChainState::measured).sum()
    }

    /// Its measured sweeps.
    pub fn longest_chain(&self) -> u64 {
        self.chains.iter().map(ChainState::measured).max().unwrap_or(0)
    }

    /// The sweeps between two values of an observable.
    pub fn stride(&self, observable: Observable) -> u64 {
        if observable.is_strided() { self.plan.measure_every } else { 1 }
    }

    /// The chains that other shards hold.
    pub fn missing_chains(&self) -> Vec<u32> {
        (0..self.plan.chains).filter(|&index| self.chains.iter().all(|chain| chain.index != index)).collect()
    }
}

impl fmt::Display for Run {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "run {} ({}, {})", self.id, self.model(), self.plan.method)
    }
}

pub(super) fn parsed<T: FromStr<Err: std::error::Error + Send + Sync + 'static>>(
    row: &Row,
    column: &str,
) -> rusqlite::Result<T> {
    row.get::<_, String>(column)?
        .parse()
        .map_err(|error| rusqlite::Error::FromSqlConversionFailure(0, Type::Text, Box::new(error)))
}

/// A count, which SQLite holds signed.
pub(super) fn count(row: &Row, column: impl rusqlite::RowIndex) -> rusqlite::Result<Option<u64>> {
    let signed: Option<i64> = row.get(column)?;
    signed.map(|value| u64::try_from(value).map_err(|_| rusqlite::Error::IntegralValueOutOfRange(0, value))).transpose()
}

pub(super) fn signed(count: Option<u64>) -> Option<i64> {
    count.map(|count| count as i64)
}

impl Store<'_> {
    /// All runs, by id.
    pub fn runs(&self) -> Result<Vec<Run>> {
        self.chosen_runs(&[])
    }

    /// The runs with these ids, or all if none is given.
    pub fn chosen_runs(&self, ids: &[i64]) -> Result<Vec<Run>> {
        self.consistently(|| self.chosen_ids(ids)?.into_iter().map(|id| self.read_run(id)).collect())
    }

    /// These ids in order and once each, or all if none is given.
    pub fn chosen_ids(&self, ids: &[i64]) -> Result<Vec<i64>> {
        if ids.is_empty() {
            return self.all("SELECT run_id FROM runs ORDER BY run_id", [], |row| row.get(0));
        }
        Ok(BTreeSet::from_iter(ids).into_iter().copied().collect())
    }

    pub fn run(&self, id: i64) -> Result<Run> {
        self.consistently(|| self.read_run(id))
    }

    pub(super) fn read_run(&self, id: i64) -> Attempt<Run> {
        let table = self.all("SELECT degree, weight FROM run_weights WHERE run_id = ?", [id], |row| {
            Ok((row.get(0)?, row.get(1)?))
        })?;
        let chains = self.all(
            "SELECT chain, total_sweeps, burn_in_sweeps, moves, finished FROM chains WHERE run_id = ? ORDER BY chain",
            [id],
            |row| {
                Ok(ChainState {
                    index: row.get(0)?,
                    total_sweeps: count(row, 1)?.unwrap_or(0),
                    burn_in: count(row, 2)?,
                    moves: count(row, 3)?,
                    finished: row.get(4)?,
                })
            },
        )?;
        let mut statement = self.db.prepare_cached("SELECT * FROM runs WHERE run_id = ?")?;
        let mut rows = statement.query([id])?;
        let Some(row) = rows.next()? else {
            return refuse(format!("{} has no run {id}; `minifield runs` lists those it has", self.path().display()));
        };
        let label: String = row.get("weights")?;
        // A stored path is only a label: the weights are in the database.
        let from_file = !table.is_empty() || label.to_ascii_lowercase().contains("file");
        let weights = if from_file { Weights::labelled(&label, table)? } else { label.parse()? };
        let (nodes, links): (u32, u32) = (row.get("nodes")?, row.get("links")?);
        let mut model =
            Model::with_links(parsed::<Ensemble>(row, "ensemble")?, weights, nodes as usize, links as usize)?;
        let (mut snapshots, mut statistics) = (None, Vec::new());
        if self.has_measurements()? {
            if let Some(mean) = row.get("asked_mean_degree")? {
                model = model.asked_as(Links::MeanDegree(mean));
            }
            snapshots = count(row, "asked_snapshots")?;
            statistics = self.statistics_of(id)?;
        }
        let plan = Plan {
            model,
            snapshots,
            statistics,
            method: parsed::<Method>(row, "method")?,
            seed: parsed(row, "seed")?,
            chains: row.get::<_, u16>("chains")?.into(),
            burn_in: count(row, "fixed_burn_in")?,
            length: match (count(row, "fixed_sweeps")?, row.get("precision")?) {
                (Some(sweeps), _) => Length::Sweeps(sweeps),
                (None, Some(relative)) => Length::Precision(relative),
                (None, None) => Length::Enough,
            },
            measure_every: count(row, "measure_every")?.unwrap_or(1).max(1),
            snapshot_every: count(row, "snapshot_every")?,
        };
        let scouted = match self.format()? {
            1 => None,
            _ => self
                .all("SELECT least_tau, doubt FROM phases WHERE run_id = ? LIMIT 1", [id], |row| {
                    Ok(Scouted { least_tau: row.get(0)?, doubt: row.get(1)? })
                })?
                .pop(),
        };
        Ok(Run {
            id,
            scouted,
            plan,
            key: row.get("run_key")?,
            version: row.get("version")?,
            status: Status::named(&row.get::<_, String>("status")?),
            chains,
        })
    }

    fn statistics_of(&self, run: i64) -> Attempt<Vec<(Observable, u64)>> {
        let sql = "SELECT observable, stride FROM run_statistics WHERE run_id = ?";
        let mut statistics = Vec::new();
        for (name, stride) in self.all(sql, [run], |row| Ok((row.get::<_, String>(0)?, count(row, 1)?)))? {
            let known = Observable::named(&name).ok_or_else(|| newer(self.path(), &format!("the statistic {name}")))?;
            statistics.push((known, stride.unwrap_or(1).max(1)));
        }
        statistics.sort_by_key(|&(statistic, _)| statistic as usize);
        Ok(statistics)
    }

    /// Sets a run's status from its chains, and keeps its summary in step.
    pub(super) fn update_status(&self, run: i64) -> Attempt {
        let changed = self.db.execute(
            "WITH now AS (
                 SELECT CASE WHEN min(finished) = 0 THEN 'unfinished'
                             WHEN count(*) < (SELECT chains FROM runs WHERE run_id = ?1) THEN 'partial'
                             ELSE 'complete' END AS status
                 FROM chains WHERE run_id = ?1)
             UPDATE runs SET status = now.status FROM now WHERE run_id = ?1 AND runs.status != now.status",
            [run],
        )?;
        if changed > 0 { self.summarise(run) } else { Ok(()) }
    }

    /// Gives runs, by their ids, the new lengths that their chains then have to reach.
    pub fn set_goals(&self, goals: &[(i64, Length)]) -> Result {
        self.atomically(|| goals.iter().try_for_each(|&(run, length)| self.set_goal(run, length)))
    }

    pub(super) fn set_goal(&self, run: i64, length: Length) -> Attempt {
        self.db.execute(
            "UPDATE runs SET fixed_sweeps = ?, precision = ? WHERE run_id = ?",
            params![signed(length.sweeps()), length.precision(), run],
        )?;
        self.db.execute("UPDATE chains SET finished = 0 WHERE run_id = ?", [run])?;
        self.update_status(run)
    }
}
