//! A report's folder. The report replaces an earlier one of ours, and leaves every other file alone.

use crate::error::{Result, invalid};
use crate::files::{Staged, make_folder, make_writable_folder, refuse_to_overwrite, remove_abandoned};
use std::collections::BTreeSet;
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

/// Each page lists its files after this, which also marks the page as ours.
pub(super) const LIST: &str = "<meta name=\"minifield-files\" content=\"";
const PAGES: [&str; 2] = ["index.html", "traces.html"];
const FIGURE_KINDS: [&str; 3] = ["png", "svg", "csv"];
/// The list ends within this much of a page.
const HEAD_BYTES: u64 = 1 << 20;

/// One file of a report, not yet written.
pub(super) struct Draft {
    pub name: String,
    pub bytes: Vec<u8>,
}

pub(crate) struct Folder {
    path: PathBuf,
    inputs: Vec<PathBuf>,
    /// Whether other people's files may be replaced. Inputs and databases never are.
    force: bool,
}

impl Folder {
    /// Fails at once if a file that the report is sure to write, its page or one of `certain`, is not ours to replace.
    pub fn new(path: &Path, certain: &[&str], inputs: Vec<PathBuf>, force: bool) -> Result<Self> {
        if path.ancestors().any(Path::is_file) {
            return invalid(format!(
                "cannot write the report into {}: a file is in the way; name a folder with --out",
                path.display()
            ));
        }
        let folder = Self { path: path.into(), inputs, force };
        let ours = folder.earlier_files();
        PAGES[..1].iter().chain(certain).try_for_each(|name| folder.allow(name, &ours))?;
        Ok(folder)
    }

    /// Fails if the folder has a figure or a table of one of these names that is not ours to replace.
    pub fn make_way_for(&self, stems: &BTreeSet<String>) -> Result {
        let ours = self.earlier_files();
        for entry in fs::read_dir(&self.path).into_iter().flatten().flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            if name.rsplit_once('.').is_some_and(|(stem, kind)| stems.contains(stem) && FIGURE_KINDS.contains(&kind)) {
                self.allow(&name, &ours)?;
            }
        }
        Ok(())
    }

    pub fn page(&self) -> PathBuf {
        self.path.join(PAGES[0])
    }

    /// The pages of an earlier report, and the files that they list.
    fn earlier_files(&self) -> BTreeSet<String> {
        let is_figure = |name: &&str| {
            name.rsplit_once('.').is_some_and(|(stem, kind)| {
                FIGURE_KINDS.contains(&kind) && stem.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
            })
        };
        let mut names = BTreeSet::new();
        for page in PAGES.into_iter().filter(|page| self.path.join(page).is_file()) {
            let mut head = Vec::new();
            _ = fs::File::open(self.path.join(page)).and_then(|file| file.take(HEAD_BYTES).read_to_end(&mut head));
            let head = String::from_utf8_lossy(&head);
            if let Some((list, _)) = head.split_once(LIST).and_then(|(_, rest)| rest.split_once('"')) {
                names.extend(list.split(' ').filter(is_figure).chain([page]).map(String::from));
            }
        }
        names
    }

    fn allow(&self, name: &str, ours: &BTreeSet<String>) -> Result {
        let path = self.path.join(name);
        refuse_to_overwrite(&path, &self.inputs)?;
        if self.force || ours.contains(name) || path.symlink_metadata().is_err() {
            return Ok(());
        }
        invalid(format!(
            "{} is not from a minifield report, so it stays; name another folder with --out, or replace it with --force",
            path.display()
        ))
    }

    /// Writes all the files, or none.
    pub(super) fn publish(&self, drafts: Vec<Draft>) -> Result {
        self.stage(drafts)?.publish()
    }

    /// Writes them under other names, unless one of them may not be replaced.
    pub(super) fn stage(&self, mut drafts: Vec<Draft>) -> Result<StagedReport> {
        let mut earlier = self.earlier_files();
        for draft in &drafts {
            let path = self.path.join(&draft.name);
            let is_unchanged =
                path.metadata().is_ok_and(|found| found.is_file() && found.len() == draft.bytes.len() as u64)
                    && fs::read(&path).is_ok_and(|bytes| bytes == draft.bytes);
            if !is_unchanged {
                self.allow(&draft.name, &earlier)?;
            }
        }
        make_folder(&self.path)?;
        remove_abandoned(&self.path);
        earlier.retain(|name| drafts.iter().all(|draft| draft.name != *name));
        let stale = earlier
            .iter()
            .map(|name| self.path.join(name))
            .filter(|path| refuse_to_overwrite(path, &self.inputs).is_ok())
            .collect();
        drafts.sort_by_key(|draft| !PAGES.contains(&draft.name.as_str()));
        let stage =
            |draft: &Draft| Ok(Staged::new(&self.path.join(&draft.name), |out| out.write_all(&draft.bytes))?.closed());
        Ok(StagedReport { stale, files: drafts.iter().map(stage).collect::<Result<_>>()? })
    }

    /// Removes the folder, if it is empty.
    pub(super) fn remove_if_empty(&self) {
        _ = fs::remove_dir(&self.path);
    }

    /// Makes the folder now, so that long work does not end in a folder that cannot be made or written.
    pub fn make(&self) -> Result {
        make_writable_folder(&self.path)
    }
}

/// A report that is on the disk, beside any earlier one. If it is dropped, only that one stays.
pub(super) struct StagedReport {
    /// The files of the earlier one that it has no use for.
    stale: Vec<PathBuf>,
    /// Its pages come first.
    files: Vec<Staged>,
}

impl StagedReport {
    /// In this order a page lists every file of ours, wherever a kill falls.
    pub fn publish(self) -> Result {
        self.stale.iter().for_each(|path| _ = fs::remove_file(path));
        self.files.into_iter().try_for_each(Staged::take_its_name)
    }
}
