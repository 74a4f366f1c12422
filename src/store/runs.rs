//! The register of runs and their chains.

use super::Store;
use super::explain::{Attempt, refuse};
use crate::error::Result;
use crate::model::{Ensemble, Model, Weights};
use crate::observable::Observable;
use crate::sample::{Length, Method, Plan};
use rusqlite::{OptionalExtension, Row, params, types::Type};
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

    /// The goal that gives it all that `asked` does, if `extend` has left it short of that.
    fn goal_to_reach(&self, asked: Length) -> Option<Length> {
        match (asked, self.plan.length) {
            (Length::Sweeps(asked), Length::Sweeps(goal)) if asked <= goal => None,
            (Length::Sweeps(asked), Length::Precision(_))
                if self.chains.iter().all(|chain| chain.measured() >= asked) =>
            {
                None
            }
            (Length::Sweeps(asked), _) => Some(Length::Sweeps(asked.max(self.longest_chain()))),
            (Length::Precision(relative), Length::Precision(goal)) if relative < goal => Some(asked),
            _ => None,
        }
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

/// A run, and those of its chains that one database is to sample.
pub(crate) struct Share {
    pub plan: Plan,
    pub chains: Vec<u32>,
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

    fn read_run(&self, id: i64) -> Attempt<Run> {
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
        let plan = Plan {
            model: Model::with_links(parsed::<Ensemble>(row, "ensemble")?, weights, nodes as usize, links as usize)?,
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

    pub(super) fn find(&self, key: &str) -> Attempt<Option<i64>> {
        Ok(self.db.query_row("SELECT run_id FROM runs WHERE run_key = ?", [key], |row| row.get(0)).optional()?)
    }

    /// Registers plans, each with the chains that this database is to sample, and returns their ids. A plan or
    /// a chain that is already there stays as it is, but a goal that has since been lowered is raised again.
    pub fn register(&self, plans: &[Share]) -> Result<Vec<i64>> {
        let register = |Share { plan, chains }: &Share| {
            let id = self
                .find(&plan.key())?
                .map_or_else(|| self.add_run(plan, &plan.key(), env!("CARGO_PKG_VERSION")), Ok)?;
            if let Some(goal) = self.read_run(id)?.goal_to_reach(plan.length) {
                self.set_goal(id, goal)?;
            }
            self.add_chains(id, chains)?;
            Ok(id)
        };
        self.atomically(|| plans.iter().map(register).collect())
    }

    /// Takes on the chains that were left to other shards.
    pub fn adopt_missing(&self, runs: &[Run]) -> Result {
        self.atomically(|| runs.iter().try_for_each(|run| self.add_chains(run.id, &run.missing_chains())))
    }

    fn add_chains(&self, run: i64, chains: &[u32]) -> Attempt {
        for chain in chains {
            self.db.execute("INSERT OR IGNORE INTO chains (run_id, chain) VALUES (?, ?)", params![run, chain])?;
        }
        self.update_status(run)
    }

    pub(super) fn add_run(&self, plan: &Plan, key: &str, version: &str) -> Attempt<i64> {
        let (model, weights) = (&plan.model, plan.model.weights());
        self.db.execute(
            "INSERT INTO runs (ensemble, weights, beta, nodes, links, method, seed, status, chains, fixed_burn_in, fixed_sweeps,
                 precision, measure_every, snapshot_every, version, run_key)
             VALUES (?, ?, ?, ?, ?, ?, ?, 'unfinished', ?, ?, ?, ?, ?, ?, ?, ?)",
            params![
                model.ensemble().to_string(), weights.to_string(), weights.beta(), model.node_count(), model.links() as i64,
                plan.method.to_string(), plan.seed.to_string(), plan.chains, signed(plan.burn_in), signed(plan.length.sweeps()),
                plan.length.precision(), plan.measure_every as i64, signed(plan.snapshot_every), version, key
            ],
        )?;
        let id = self.db.last_insert_rowid();
        for (degree, weight) in weights.table().unwrap_or_default() {
            self.db.prepare_cached("INSERT INTO run_weights VALUES (?, ?, ?)")?.execute(params![id, degree, weight])?;
        }
        Ok(id)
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

    fn set_goal(&self, run: i64, length: Length) -> Attempt {
        self.db.execute(
            "UPDATE runs SET fixed_sweeps = ?, precision = ? WHERE run_id = ?",
            params![signed(length.sweeps()), length.precision(), run],
        )?;
        self.db.execute("UPDATE chains SET finished = 0 WHERE run_id = ?", [run])?;
        self.update_status(run)
    }
}
