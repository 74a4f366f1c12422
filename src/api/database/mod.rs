//! The calls on a database of runs and comparisons.

mod chain_job;
mod check;
mod compare;
mod derive;
mod extend_comparisons;
mod fit;
mod manage;
mod measure;
mod measure_job;
mod query;
mod read;
#[cfg(feature = "report")]
mod reporting;
mod resume;
mod run;
mod sampling;
mod shard;
mod snapshots;
mod studies;

pub use check::Checked;
pub use fit::{CurveOptions, CutoffOptions, ScalingOptions, Selection, SuppressionOptions};
pub use measure::MeasureOptions;
pub use query::QueryOptions;
#[cfg(feature = "report")]
pub use reporting::{Plot, PlotOptions, Preset, ReportOptions, ReproduceOptions};
pub use resume::ResumeOptions;
pub use run::RunOptions;
pub use shard::Shard;
pub use snapshots::Snapshots;

use crate::store::Access;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// An SQLite file of runs and comparisons. It holds nothing open between calls.
///
/// A call that only reads never creates or changes the file. One that writes is the file's only writer meanwhile, and
/// first brings an older format up to date. Every call fails with [`Error::Invalid`](crate::Error::Invalid) on a file
/// that is missing, damaged or not ours, and with [`Error::Io`](crate::Error::Io) on one that it cannot write. Where a
/// call takes the ids of runs, none stands for all.
///
/// ```
/// use minifield::{CutoffOptions, Database, Messages, RunOptions};
///
/// # let folder = tempfile::tempdir()?;
/// # let folder = folder.path();
/// let (db, mut messages) = (Database::new(folder.join("runs.db")), Messages::default());
/// let mut options = RunOptions::new(["scale-free:3".parse()?], [256, 512, 1024]);
/// options.seed = Some(1);
/// db.run(&options, &mut messages)?;
///
/// let fits = db.fit_cutoff(&CutoffOptions::default(), &mut messages)?;
/// let gamma = fits.get(0, "gamma").and_then(|cell| cell.number());
/// assert!(gamma.is_some_and(|gamma| (0.3..0.5).contains(&gamma)));
///
/// # #[cfg(feature = "report")] {
/// let page = db.report(folder.join("report"), &Default::default(), &mut messages)?;
/// assert!(page.is_file());
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Database {
    access: Access,
}

impl Database {
    /// The file that the program uses when it is given none.
    pub(crate) const DEFAULT_PATH: &str = "minifield.db";

    pub(crate) const PATIENCE: Duration = Duration::from_secs(900);

    /// The database at `path`, which need not exist yet.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self { access: Access { path: path.into(), patience: Self::PATIENCE, without_locks: false } }
    }

    /// Sets how long a call waits for another program's read or commit; 15 minutes by default.
    #[must_use]
    pub fn waiting(mut self, patience: Duration) -> Self {
        self.access.patience = patience;
        self
    }

    /// For a file system that has no locks. One call at a time may then use the file, whether it reads or writes, and
    /// no other program may open it meanwhile.
    #[must_use]
    pub fn without_locks(mut self) -> Self {
        self.access.without_locks = true;
        self
    }

    /// Its file.
    #[must_use]
    pub fn path(&self) -> &Path {
        &self.access.path
    }
}
