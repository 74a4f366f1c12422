//! `minifield report`.

use super::terminal::{self, Progress};
use super::{example, flags::Chosen};
use crate::failure::Outcome;
use crate::files::shell_word;
use crate::store::Store;
use std::io::Write;
use std::path::{Path, PathBuf};

/// Draw the figures and write index.html, from stored data alone
#[derive(clap::Args)]
#[command(after_help = example("report --out my-report"))]
pub(super) struct Args {
    /// The report's folder
    #[arg(long, value_name = "DIR", default_value = "minifield-report")]
    out: PathBuf,
    #[command(flatten)]
    chosen: Chosen,
}

impl Args {
    pub fn run(self, db: &Path) -> Outcome {
        write(&Store::read(db)?, &self.chosen.ids, &self.out)
    }
}

/// Writes the report, and prints the path of its page.
pub(super) fn write(store: &Store, ids: &[i64], folder: &Path) -> Outcome {
    let progress = Progress::new("drawing");
    let written = crate::report::write_runs(store, ids, folder, &|share| progress.set(share, 1.0))?;
    drop(progress);
    terminal::warn(written.warnings);
    let needs_db = !written.notes.is_empty() && store.path() != Path::new(super::DEFAULT_DB);
    terminal::note(written.notes);
    terminal::note(needs_db.then(|| format!("add --db {} to those commands", shell_word(store.path()))));
    Ok(writeln!(std::io::stdout(), "{}", folder.join("index.html").display())?)
}
