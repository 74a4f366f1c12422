//! A folder with one copy in each file.

use super::readings::readings;
use crate::api::network::Network;
use crate::error::{Result, invalid};
use crate::formats::ReadOptions;
use crate::monitor::Messages;
use std::path::{Path, PathBuf};

pub(super) struct Folder {
    path: PathBuf,
    /// In the order of their names, with numbers as numbers.
    pub files: Vec<PathBuf>,
    /// Those that read the network.
    options: ReadOptions,
}

impl Folder {
    /// It passes over hidden files, and folders within it.
    pub fn new(path: &Path, options: &ReadOptions) -> Result<Self> {
        let name = path.display();
        let listed = std::fs::read_dir(path).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut files: Vec<PathBuf> =
            listed.or_else(|error| invalid(format!("cannot list the copies in {name}: {error}")))?;
        files.retain(|file| !file.is_dir() && !name_of(file).starts_with('.'));
        files.sort_by_cached_key(|file| (in_natural_order(&name_of(file)), file.clone()));
        Ok(Self { path: path.into(), files, options: options.clone() })
    }

    pub fn name(&self) -> String {
        // A path such as `.` has no name of its own.
        let named = self.path.file_name().map_or_else(|| self.path.canonicalize().ok(), |_| Some(self.path.clone()));
        named.map(|path| name_of(&path)).filter(|name| !name.is_empty()).unwrap_or("copies".into())
    }

    pub fn readings(&self, file: &Path, network: &Network) -> Result<Vec<Network>> {
        readings(network, &self.options, |options| Network::read(file, options, &mut Messages::default()))
    }
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into()
}

/// A key by which `copy-2` comes before `copy-10`: each run of digits goes by its length first.
fn in_natural_order(name: &str) -> Vec<(usize, Vec<u8>)> {
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    runs.map(|run| (if run[0].is_ascii_digit() { run.len() } else { 0 }, run.to_vec())).collect()
}
