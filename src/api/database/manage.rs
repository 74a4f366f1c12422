//! Runs and comparisons that come from other databases, and those that go.

use super::{Database, derive, studies};
use crate::error::{Error, Result, invalid};
use crate::monitor::Monitor;
use crate::store::{Access, Damage, LeftBehind, Shared, Status, Store, StoredStudy};
use std::path::Path;

impl Database {
    /// Adds other databases' runs and comparisons, in any order and nothing twice. On a conflict it adds none.
    ///
    /// # Errors
    /// [`Error::Invalid`] if any are damaged. It names those, and has added the sound ones.
    pub fn merge(&self, files: &[impl AsRef<Path>], monitor: &mut dyn Monitor) -> Result {
        let db = self.path();
        // `merge *.db` may name the target too, which has nothing to add.
        let files: Vec<&Path> =
            files.iter().map(AsRef::as_ref).filter(|file| !crate::platform::paths::are_same(file, db)).collect();
        for file in &files {
            Store::look_at(&Access { path: file.into(), ..self.access.clone() })?;
        }
        let is_new = !db.exists();
        let shared = Shared::new(monitor);
        let monitor: &mut dyn Monitor = &mut &shared;
        let store = Store::create(&self.access, &shared)?;
        let outcome = store.in_one_commit(|| {
            let merged = store.merge(&files)?;
            for &id in &merged.studies {
                let study = store.study(id)?;
                studies::verify(&store, &study, monitor)?;
                let network = store.network(study.network)?;
                studies::conclude(&store, id, network.original(), studies::local_rows(&study, &network)?.as_ref())?;
            }
            Ok(merged)
        });
        let has_failed = outcome.as_ref().map_or(true, |merged| !merged.left_behind.is_empty());
        let is_empty = || Ok::<_, Error>(store.chosen_ids(&[])?.is_empty() && store.study_ids(&[])?.is_empty());
        if is_new && has_failed && is_empty() == Ok(true) {
            _ = std::fs::remove_file(crate::platform::paths::followed(db));
            return name_the_rest(&outcome?.left_behind);
        }
        let merged = outcome?;
        let studies: Vec<StoredStudy> =
            store.study_ids(&[])?.into_iter().filter_map(|id| store.study(id).ok()).collect();
        let runs = store.runs()?;
        for (tally, things, is_shown) in [
            (merged.chains, "chains", !runs.is_empty() || studies.is_empty()),
            (merged.blocks, "blocks of samples", !studies.is_empty()),
        ] {
            let note = format!(
                "added {} {things} to {}; {} were there already",
                tally.added,
                db.display(),
                tally.already_there
            );
            monitor.notes(is_shown.then_some(note));
        }
        for (file, tables) in &merged.users_tables {
            monitor.warning(&format!(
                "these tables of {} are not minifield's, and were left behind: {}. Keep that file; its run ids are not those of {}",
                file.display(),
                crate::text::printable(&tables.join(", ")),
                db.display()
            ));
        }
        derive::renew(&store, monitor)?;
        monitor.warnings(studies.iter().filter_map(studies::lacking));
        for run in runs.iter().filter(|run| run.status != Status::Complete) {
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
        name_the_rest(&merged.left_behind)
    }

    /// Deletes runs for good, and gives their space back. Here the ids must be given.
    pub fn delete(&self, runs: &[i64], monitor: &mut dyn Monitor) -> Result {
        if runs.is_empty() {
            return invalid("name the runs to delete");
        }
        self.delete_both(runs, &[], monitor)
    }

    /// The same for comparisons. A network goes with its last one.
    pub fn delete_comparisons(&self, comparisons: &[i64], monitor: &mut dyn Monitor) -> Result {
        if comparisons.is_empty() {
            return invalid("name the comparisons to delete");
        }
        self.delete_both(&[], comparisons, monitor)
    }

    fn delete_both(&self, runs: &[i64], comparisons: &[i64], monitor: &mut dyn Monitor) -> Result {
        let shared = Shared::new(monitor);
        let monitor: &mut dyn Monitor = &mut &shared;
        let store = Store::change(&self.access, &shared)?;
        let mut names = Vec::new();
        if !runs.is_empty() {
            names.extend(store.chosen_runs(runs)?.iter().map(ToString::to_string));
        }
        if !comparisons.is_empty() {
            for study in store.study_ids(comparisons)? {
                // One that is damaged can be deleted too, though it has no name.
                let stored = store.study(study).ok();
                for (id, _) in store.statuses_in(study)?.into_iter().filter(|(id, _)| comparisons.contains(id)) {
                    let name_in = |study: &StoredStudy| {
                        study.comparisons.iter().find(|each| each.id == id).map(|each| study.name_of(each))
                    };
                    names.push(stored.as_ref().and_then(name_in).unwrap_or(format!("comparison {id}")));
                }
            }
        }
        store.delete(runs, comparisons)?;
        monitor.notes(names.iter().map(|name| format!("deleted {name}")));
        Ok(())
    }
}

/// Fails if a merge has left anything behind, so that no script goes on to remove the sources.
fn name_the_rest(left_behind: &[LeftBehind]) -> Result {
    if left_behind.is_empty() {
        return Ok(());
    }
    let mut message = String::from("merged what is sound, and left out what is damaged:");
    for LeftBehind { file, what, damage } in left_behind {
        message += &format!("\n{what} of {} ({})", file.display(), damage.0);
        if damage.is_mended_by_resume() {
            message += &format!("; {}", Damage::advice_to_resume(file));
        }
    }
    invalid(message)
}
