//! No order of commands, each stopped anywhere or not, harms a database.
//!
//! A seed decides a sequence's commands and stops. Where a timed signal lands also depends on the machine, so a failure prints
//! the steps with their outcomes. `SEQUENCES=0..2000` chooses the seeds of the slow test.

use crate::harness::*;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rusqlite::{Connection, types::Value};
use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::time::Duration;

const STEPS: usize = 12;
const DATABASES: [&str; 2] = ["a.db", "b.db"];
/// A run or a comparison with these goals would not end in a test's time, so it is always stopped, and lowered at the end.
const MISTYPED_SWEEPS: &str = "--sweeps 10000000";
const MISTYPED_SAMPLES: &str = "--samples 30000";
/// What a command may refuse in a sound file.
const REFUSALS: [&str; 7] = [
    "does not exist",
    "is empty",
    "has no run",
    "has no comparison",
    "already has",
    "only one of the two",
    "nothing to",
];

#[derive(Debug, Clone, Copy)]
enum Stop {
    Never,
    Signal {
        name: &'static str,
        milliseconds: u64,
    },
    /// A kill within a commit.
    AtWrite(u32),
}

/// The hash of each stored row, by its table and its owner's id, and then by its key.
type Rows = BTreeMap<(&'static str, i64), BTreeMap<[i64; 2], u64>>;

struct Sequence {
    lab: Lab,
    rng: rand_xoshiro::Xoshiro256PlusPlus,
    log: String,
    rows: BTreeMap<&'static str, Rows>,
}

impl Sequence {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        *choices.choose(&mut self.rng).unwrap()
    }

    fn integers(&self, db: &str, sql: &str) -> Vec<i64> {
        if !self.is_filled(db) {
            return Vec::new();
        }
        let db = Connection::open(self.lab.path(db)).unwrap();
        db.prepare(sql).unwrap().query_map([], |row| row.get(0)).unwrap().map(Result::unwrap).collect()
    }

    fn is_filled(&self, db: &str) -> bool {
        self.lab.path(db).metadata().is_ok_and(|found| found.len() > 0)
    }

    fn some_id(&mut self, db: &str, thing: &str) -> i64 {
        let ids = self.integers(db, &format!("SELECT {thing}_id FROM {thing}s"));
        ids.choose(&mut self.rng).copied().unwrap_or(1)
    }

    fn draw_command(&mut self, db: &str, other: &str) -> String {
        let shard = self.pick(&["", "", "", "--shard 0/2", "--shard 1/2"]);
        let length = self.pick(&["--sweeps 5", "--sweeps 300", "--sweeps 1500", MISTYPED_SWEEPS, "--precision 0.1"]);
        let samples = self.pick(&["--samples 3", "--samples 20", "--samples 61", "--samples 400", MISTYPED_SAMPLES]);
        match self.rng.random_range(0..16) {
            0..3 => {
                let model = self.pick(&[
                    "--snapshots 3 --statistics max_core,component_sizes",
                    "--ensemble multi --snapshot-every 250",
                ]);
                format!("run --weights scale-free:2.5 --nodes 600 --chains 2 --seed 1 {model} {length} {shard}")
            }
            3..5 => {
                let nulls = self.pick(&["--null degrees", "--null degrees,joint"]);
                format!("compare $INPUTS/house.txt --statistics triangles,max_core --seed 1 {nulls} {samples} {shard}")
            }
            5..7 => format!("extend --run {} {length}", self.some_id(db, "run")),
            7 => format!("extend --run {} --precision 0.2", self.some_id(db, "run")),
            8 | 9 => format!("extend --comparison {} {samples}", self.some_id(db, "comparison")),
            10 => format!("resume {}", self.pick(&["", "--missing"])),
            11 | 12 => format!("merge {other}"),
            13 | 14 => {
                let what = self.pick(&["--statistics max_core,rich_club", "--derived 'chi=variance(max_degree)'"]);
                format!("measure --run {} {what}", self.some_id(db, "run"))
            }
            _ => {
                let thing = self.pick(&["run", "comparison"]);
                format!("delete --{thing} {}", self.some_id(db, thing))
            }
        }
    }

    fn draw_stop(&mut self, may_be_endless: bool) -> Stop {
        match self.rng.random_range(0..if may_be_endless { 2 } else { 5 }) {
            0 => Stop::Signal {
                name: self.pick(&["INT", "TERM", "KILL"]),
                milliseconds: self.rng.random_range(0..=12u64).pow(2),
            },
            1 => Stop::AtWrite(self.rng.random_range(1..120)),
            _ => Stop::Never,
        }
    }

    fn step(&mut self) {
        let [db, other] = self.pick(&[DATABASES, DATABASES, [DATABASES[1], DATABASES[0]]]);
        let command = self.draw_command(db, other);
        let has_mistyped_goal = !self.mistyped_runs(db).is_empty() || !self.mistyped_comparisons(db).is_empty();
        let goes_on_with_others =
            command.starts_with("resume") || command.starts_with("run") || command.starts_with("compare");
        let may_be_endless = [MISTYPED_SWEEPS, MISTYPED_SAMPLES].iter().any(|goal| command.contains(goal))
            || (has_mistyped_goal && goes_on_with_others);
        let stop = self.draw_stop(may_be_endless);
        self.run(&command, db, stop);
    }

    fn run(&mut self, command: &str, db: &'static str, stop: Stop) {
        let fault = if let Stop::AtWrite(write) = stop { format!("KILL_AT_WRITE={write}") } else { String::new() };
        let mut child =
            self.lab.spawn(&format!("exec env LD_PRELOAD=./strain.so {fault} minifield {command} --db {db}"));
        let signal_at = match stop {
            Stop::Never => None,
            Stop::Signal { name, milliseconds } => Some((name, milliseconds)),
            // The write may be far off. This signal leads to a last commit.
            Stop::AtWrite(_) => Some(("INT", 100)),
        };
        if let Some((name, milliseconds)) = signal_at {
            let deadline = std::time::Instant::now() + Duration::from_millis(milliseconds);
            wait_until("the stop", || child.has_ended() || std::time::Instant::now() >= deadline);
            if !child.has_ended() {
                signal(&child, name);
            }
        }
        let ran = ended(child);
        self.log += &format!(
            "minifield {command} --db {db}  # {stop:?}: {:?} {}\n",
            ran.status,
            ran.err.lines().last().unwrap_or("")
        );
        let is_fine = match ran.status {
            Some(0) => true,
            Some(2) => REFUSALS.iter().any(|refusal| ran.err.contains(refusal)),
            None | Some(130 | 143) => signal_at.is_some(),
            _ => false,
        };
        assert!(is_fine, "{}{}", self.log, ran.err);
        self.assert_unharmed(db, command);
    }

    /// The file is sound, and has every row that it had, unless the command deleted its run or comparison.
    fn assert_unharmed(&mut self, db: &'static str, command: &str) {
        let checked = self.lab.shell(&format!("minifield check --db {db}"));
        let before = self.rows.remove(db).unwrap_or_default();
        if !self.is_filled(db) {
            assert!(before.is_empty(), "{}{db} is gone", self.log);
            return;
        }
        assert_eq!(checked.status, Some(0), "{}{}{}", self.log, checked.out, checked.err);
        let after = self.stored_rows(db);
        for (&(thing, id), rows) in &before {
            let is_kept = after.get(&(thing, id)).map_or(command == format!("delete --{thing} {id}"), |now| {
                rows.iter().all(|(key, row)| now.get(key) == Some(row))
            });
            assert!(is_kept, "{}the rows of {thing} {id} have changed", self.log);
        }
        self.rows.insert(db, after);
        let stale = "SELECT run_id FROM summaries s WHERE observable = 'chi'
                     AND samples != (SELECT count(*) FROM measured_sweeps m WHERE m.run_id = s.run_id)";
        assert_eq!(self.integers(db, stale), [0; 0], "{}", self.log);
    }

    fn stored_rows(&self, db: &str) -> Rows {
        let db = Connection::open(self.lab.path(db)).unwrap();
        let mut stored = Rows::new();
        for (thing, table) in [("run", "sweeps"), ("comparison", "null_values")] {
            let mut select = db.prepare(&format!("SELECT * FROM {table}")).unwrap();
            let columns = select.column_count();
            let mut rows = select.query([]).unwrap();
            while let Some(row) = rows.next().unwrap() {
                let mut hasher = DefaultHasher::new();
                for column in 3..columns {
                    match row.get_unwrap(column) {
                        Value::Integer(value) => value.hash(&mut hasher),
                        Value::Real(value) => value.to_bits().hash(&mut hasher),
                        _ => column.hash(&mut hasher),
                    }
                }
                let key = [row.get_unwrap(1), row.get_unwrap(2)];
                stored.entry((thing, row.get_unwrap(0))).or_default().insert(key, hasher.finish());
            }
        }
        stored
    }

    fn mistyped_runs(&self, db: &str) -> Vec<i64> {
        self.integers(db, "SELECT run_id FROM runs WHERE fixed_sweeps > 1e6 AND status != 'complete'")
    }

    fn mistyped_comparisons(&self, db: &str) -> Vec<i64> {
        self.integers(db, "SELECT comparison_id FROM comparisons WHERE samples > 1e4 AND status != 'complete'")
    }

    /// `resume` finishes all, and the results can be used.
    fn finish(&mut self) {
        let db = DATABASES[0];
        if !self.is_filled(db) {
            return;
        }
        for run in self.mistyped_runs(db) {
            self.run(&format!("extend --run {run} --sweeps 10"), db, Stop::Never);
        }
        for comparison in self.mistyped_comparisons(db) {
            self.run(&format!("extend --comparison {comparison} --samples 10"), db, Stop::Never);
        }
        self.run("resume --missing", db, Stop::Never);
        let all = self.lab.json(&format!("check --db {db}"));
        assert!(all.iter().all(|row| row["status"] == "complete"), "{}{all:?}", self.log);
        let without_value =
            "SELECT run_id FROM derived_quantities EXCEPT SELECT run_id FROM results WHERE observable = 'chi'";
        assert_eq!(self.integers(db, without_value), [0; 0], "{}", self.log);
        let runs = self.integers(db, "SELECT run_id FROM runs");
        let exports = runs.iter().map(|run| format!("export --run {run} --out graph.txt"));
        for command in exports.chain((!all.is_empty()).then(|| "report".into())) {
            let ran = self.lab.shell(&format!("minifield {command} --db {db}"));
            assert_eq!(ran.status, Some(0), "{}{command}: {}", self.log, ran.err);
        }
    }
}

fn try_sequences(seeds: Range<u64>) {
    let strain = crate::strained::strained_lab().read("strain.so");
    for seed in seeds {
        let lab = Lab::new();
        lab.write("strain.so", &strain);
        let rng = SeedableRng::seed_from_u64(seed);
        let mut sequence = Sequence { lab, rng, log: format!("the sequence of seed {seed}:\n"), rows: BTreeMap::new() };
        (0..STEPS).for_each(|_| sequence.step());
        sequence.finish();
    }
}

#[test]
fn a_few_sequences_of_commands_harm_nothing() {
    try_sequences(0..8);
}

#[test]
#[ignore = "slow"]
fn nor_do_many() {
    let seeds = std::env::var("SEQUENCES").unwrap_or("8..60".into());
    let (first, end) = seeds.split_once("..").unwrap();
    try_sequences(first.parse().unwrap()..end.parse().unwrap());
}
