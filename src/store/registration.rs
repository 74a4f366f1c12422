//! Enters runs in the register, each only once.

use super::explain::Attempt;
use super::runs::signed;
use super::{Run, Store};
use crate::error::Result;
use crate::model::Weights;
use crate::sample::{Length, Plan};
use rusqlite::{OptionalExtension, params};

/// Every release that did not store the mean degree that was asked for.
const BEFORE_MEAN_DEGREES: &str = "0.1.0";

/// A run, and those of its chains that one database is to sample.
pub(crate) struct Share {
    pub plan: Plan,
    pub chains: Vec<u32>,
}

impl Share {
    pub fn guessed_mib_on_disk(&self) -> f64 {
        self.chains.iter().map(|&chain| self.plan.guessed_bytes_on_disk(chain)).sum::<f64>() / f64::from(1 << 20)
    }
}

impl Run {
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
}

impl Store<'_> {
    /// The id of the run of this key, which is entered if it is not there.
    ///
    /// An older release's key lacks the mean degree. Such a run and a later one that asks for its 2L/N are the same.
    pub(super) fn find_or_add(&self, plan: &Plan, key: &str, version: &str) -> Attempt<i64> {
        let find = |condition: &str, key: &str| {
            let sql = format!("SELECT run_id FROM runs WHERE {condition} ORDER BY run_id");
            self.db.prepare_cached(&sql)?.query_row([key], |row| row.get(0)).optional()
        };
        let mut found = find("run_key = ?", key)?;
        let is_of_the_weights = plan.model.weights().mean().is_some_and(|mean| plan.model.has_mean_degree(mean));
        if found.is_none() && !is_of_the_weights {
            found = match key.split_once('@') {
                Some((of_rows, _)) => find(&format!("run_key = ? AND version = '{BEFORE_MEAN_DEGREES}'"), of_rows)?,
                None if version == BEFORE_MEAN_DEGREES => find("run_key GLOB ? || '@*'", key)?,
                None => None,
            };
        }
        let Some(id) = found else { return self.add_run(plan, key, version) };
        if let Some(mean) = plan.model.asked_mean_degree() {
            self.db.execute(
                "UPDATE runs SET asked_mean_degree = ?, run_key = ? WHERE run_id = ?",
                params![mean, key, id],
            )?;
        }
        Ok(id)
    }

    /// The weights' own name, unless other weights have that here. Those of a file that was edited get a number after it.
    fn label_for(&self, weights: &Weights) -> Attempt<String> {
        let own = weights.to_string();
        let Some(table) = weights.table() else { return Ok(own) };
        let name = Weights::without_number(&own);
        for number in 1.. {
            let label = if number == 1 { name.to_owned() } else { format!("{name} #{number}") };
            let sql = "SELECT degree, weight FROM run_weights WHERE run_id = (SELECT min(run_id) FROM runs WHERE weights = ?)";
            let theirs: Vec<(u32, f64)> = self.all(sql, [&label], |row| Ok((row.get(0)?, row.get(1)?)))?;
            if theirs.is_empty() || theirs == table {
                return Ok(label);
            }
        }
        Ok(own)
    }

    /// Registers plans, each with the chains that this database is to sample, and returns their ids. A plan or
    /// a chain that is already there stays as it is, but a goal that has since been lowered is raised again.
    pub fn register(&self, plans: &[Share]) -> Result<Vec<i64>> {
        let register = |Share { plan, chains }: &Share| {
            let id = self.find_or_add(plan, &plan.key(), env!("CARGO_PKG_VERSION"))?;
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

    fn add_run(&self, plan: &Plan, key: &str, version: &str) -> Attempt<i64> {
        let (model, weights) = (&plan.model, plan.model.weights());
        self.db.execute(
            "INSERT INTO runs (ensemble, weights, beta, nodes, links, method, seed, status, chains, fixed_burn_in, fixed_sweeps,
                 precision, measure_every, snapshot_every, version, run_key, asked_mean_degree, asked_snapshots)
             VALUES (?, ?, ?, ?, ?, ?, ?, 'unfinished', ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            params![
                model.ensemble().to_string(), self.label_for(weights)?, weights.beta(), model.node_count(), model.links() as i64,
                plan.method.to_string(), plan.seed.to_string(), plan.chains, signed(plan.burn_in), signed(plan.length.sweeps()),
                plan.length.precision(), plan.measure_every as i64, signed(plan.snapshot_every), version, key,
                model.asked_mean_degree(), signed(plan.snapshots)
            ],
        )?;
        let id = self.db.last_insert_rowid();
        for &(statistic, stride) in &plan.statistics {
            self.db
                .execute("INSERT INTO run_statistics VALUES (?, ?, ?)", params![id, statistic.name(), stride as i64])?;
        }
        for (degree, weight) in weights.table().unwrap_or_default() {
            self.db.prepare_cached("INSERT INTO run_weights VALUES (?, ?, ?)")?.execute(params![id, degree, weight])?;
        }
        Ok(id)
    }
}
