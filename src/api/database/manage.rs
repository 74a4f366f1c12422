//! Runs that come from other databases, and runs that go.

use super::Database;
use crate::error::{Result, invalid};
use crate::monitor::Monitor;
use crate::store::{Access, Shared, Status, Store};
use std::path::Path;

impl Database {
    /// Adds other databases' runs, in any order and nothing twice. On a conflict it adds none.
    pub fn merge(&self, files: &[impl AsRef<Path>], monitor: &mut dyn Monitor) -> Result {
        let db = self.path();
        // `merge *.db` may name the target too, which has nothing to add.
        let files: Vec<&Path> =
            files.iter().map(AsRef::as_ref).filter(|file| !crate::platform::paths::are_same(file, db)).collect();
        for file in &files {
            Store::read(&Access { path: file.into(), ..self.access.clone() }, &Shared::new(monitor))?;
        }
        let is_new = !db.exists();
        let shared = Shared::new(monitor);
        let monitor: &mut dyn Monitor = &mut &shared;
        let store = Store::create(&self.access, &shared)?;
        let merged = store.merge(&files).inspect_err(|_| {
            if is_new && store.runs().is_ok_and(|runs| runs.is_empty()) {
                _ = std::fs::remove_file(crate::platform::paths::followed(db));
            }
        })?;
        monitor.note(&format!(
            "added {} chains to {}; {} were there already",
            merged.added,
            db.display(),
            merged.already_there
        ));
        for run in store.runs()?.iter().filter(|run| run.status != Status::Complete) {
            let missing = run.missing_chains();
            if !missing.is_empty() {
                monitor.warning(&format!("{run}: the chains {missing:?} are still missing; merge their shards, or run `minifield resume --missing`"));
            }
            let unfinished: Vec<u32> =
                run.chains.iter().filter(|chain| !chain.finished).map(|chain| chain.index).collect();
            if !unfinished.is_empty() {
                monitor.warning(&format!(
                    "{run}: the chains {unfinished:?} are unfinished; `minifield resume` finishes them"
                ));
            }
        }
        Ok(())
    }

    /// Deletes runs for good, and gives their space back. Here the ids must be given.
    pub fn delete(&self, runs: &[i64], monitor: &mut dyn Monitor) -> Result {
        if runs.is_empty() {
            return invalid("name the runs to delete");
        }
        let shared = Shared::new(monitor);
        let monitor: &mut dyn Monitor = &mut &shared;
        let store = Store::change(&self.access, &shared)?;
        let runs = store.chosen_runs(runs)?;
        store.delete(&runs)?;
        monitor.notes(runs.iter().map(|run| format!("deleted {run}")));
        Ok(())
    }
}
