//! `minifield merge`.

use super::{example, terminal};
use crate::failure::Outcome;
use crate::store::{Status, Store, explain};
use std::path::{Path, PathBuf};

/// Add other databases' runs to --db, in any order and nothing twice
#[derive(clap::Args)]
#[command(after_help = example("merge minifield.db --db all.db"))]
pub(super) struct Args {
    /// The databases to add, which stay as they are
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

impl Args {
    pub fn run(mut self, db: &Path) -> Outcome {
        // `merge *.db` may name the target too, which has nothing to add.
        self.files.retain(|file| !crate::files::are_same(file, db));
        for file in &self.files {
            Store::read(file).map_err(|failure| explain(file, failure))?;
        }
        let is_new = !db.exists();
        let store = Store::create(db)?;
        let merged = store.merge(&self.files).inspect_err(|_| {
            if is_new && store.runs().is_ok_and(|runs| runs.is_empty()) {
                _ = std::fs::remove_file(db);
            }
        })?;
        terminal::note([format!(
            "added {} chains to {}; {} were there already",
            merged.added,
            db.display(),
            merged.already_there
        )]);
        for run in store.runs()?.iter().filter(|run| run.status != Status::Complete) {
            let unfinished: Vec<u32> =
                run.chains.iter().filter(|chain| !chain.finished).map(|chain| chain.index).collect();
            let missing = run.missing_chains();
            terminal::warn((!missing.is_empty()).then(|| format!("{run}: the chains {missing:?} are still missing; merge their shards, or run `minifield resume --missing`")));
            terminal::warn(
                (!unfinished.is_empty()).then(|| {
                    format!("{run}: the chains {unfinished:?} are unfinished; `minifield resume` finishes them")
                }),
            );
        }
        Ok(())
    }
}
