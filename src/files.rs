//! Files that are written whole or not at all.

use crate::error::{Error, Result, invalid};
use crate::platform::guarded_file::GuardedFile;
use crate::platform::open_files::inherit_permissions;
use crate::platform::paths::{are_same, descriptor, folder_of, followed};
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use tempfile::TempPath;

/// A file that is being written has this name, and six letters or digits more.
const UNFINISHED: &str = ".minifield-";
pub(crate) const SQLITE_MAGIC: &[u8] = b"SQLite format 3\0";

/// Makes a folder, with those above it.
pub(crate) fn make_folder(path: &Path) -> Result {
    fs::create_dir_all(path).map_err(|error| Error::writing(path, &error))
}

/// The same, and it fails unless a file can be made there.
pub(crate) fn make_writable_folder(path: &Path) -> Result {
    make_folder(path)?;
    tempfile::Builder::new()
        .prefix(UNFINISHED)
        .tempfile_in(path)
        .map(drop)
        .map_err(|error| Error::writing(path, &error.kind().into()))
}

/// A file that is written, and has not yet taken its name. If it is dropped, it goes.
pub(crate) struct Staged {
    path: PathBuf,
    /// `None` for a pipe, a device or an open stream, which is written directly.
    beside: Option<TempPath>,
    /// Its lock tells the file from one that a killed command has left.
    open: Option<File>,
}

impl Staged {
    /// Writes beside `path`, with the permissions of any file that is there.
    pub fn new(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Self> {
        let attempt = || {
            let through = |stream: &mut dyn Write| {
                let mut out = BufWriter::with_capacity(1 << 16, stream);
                write(&mut out)?;
                out.flush().map(|()| None)
            };
            let (stream, earlier) = (descriptor(path), fs::metadata(path).ok());
            if stream == Some(1) {
                return through(&mut io::stdout().lock());
            } else if stream.is_some() || earlier.as_ref().is_some_and(|found| !found.is_file()) {
                return through(&mut File::options().append(true).open(path)?);
            }
            // Created as any other file, so that a new one gets the usual permissions.
            let mut file = tempfile::Builder::new()
                .prefix(UNFINISHED)
                .make_in(folder_of(&followed(path)), |path| File::create_new(path))?;
            _ = file.as_file().try_lock();
            if let Some(earlier) = earlier {
                inherit_permissions(file.as_file(), &earlier);
            }
            through(file.as_file_mut())?;
            sync(file.as_file())?;
            Ok(Some(file.into_parts()))
        };
        let (open, beside) = attempt().map_err(|error| Error::writing(path, &error))?.unzip();
        Ok(Self { path: path.into(), beside, open })
    }

    /// For one of more files than may be open at once.
    pub fn closed(mut self) -> Self {
        drop(self.open.take());
        self
    }

    pub fn take_its_name(self) -> Result {
        let renamed = self.beside.map_or(Ok(()), |beside| beside.persist(followed(&self.path)));
        renamed.map_err(|failure| Error::writing(&self.path, &failure.error))
    }
}

/// A file takes its name only when all of it is written.
pub(crate) fn write_whole(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result {
    Staged::new(path, write)?.take_its_name()
}

/// Brings a file's contents to the disk, so that a power cut cannot leave it empty under its final name.
fn sync(file: &File) -> io::Result<()> {
    match file.sync_data() {
        // Some file systems have no such call.
        Err(error) if matches!(error.kind(), io::ErrorKind::InvalidInput | io::ErrorKind::Unsupported) => Ok(()),
        outcome => outcome,
    }
}

/// Removes the unfinished files that killed commands have left in a folder.
pub(crate) fn remove_abandoned(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name();
        let letters = name.to_str().and_then(|name| name.strip_prefix(UNFINISHED)).unwrap_or_default();
        let is_unfinished = letters.len() == 6
            && letters.bytes().all(|letter| letter.is_ascii_alphanumeric())
            && entry.file_type().is_ok_and(|kind| kind.is_file());
        if is_unfinished && File::open(entry.path()).is_ok_and(|file| file.try_lock().is_ok()) {
            _ = fs::remove_file(entry.path());
        }
    }
}

/// Refuses to write where that would destroy one of the `inputs`, or a database.
pub(crate) fn refuse_to_overwrite(path: &Path, inputs: &[PathBuf]) -> Result {
    let (name, target) = (path.display(), followed(path));
    let beside = target.to_str().and_then(|name| name.strip_suffix("-journal").or(name.strip_suffix("-lock")));
    if path.is_file() && inputs.iter().any(|input| are_same(path, input)) {
        invalid(format!("writing {name} would destroy an input of this command; give --out another name"))
    } else if is_database(path) || beside.is_some_and(|database| is_database(Path::new(database))) {
        invalid(format!("writing {name} would destroy a database; give --out another name"))
    } else {
        Ok(())
    }
}

fn is_database(path: &Path) -> bool {
    let start = || GuardedFile::open(path)?.start(SQLITE_MAGIC.len());
    path.is_file() && start().is_ok_and(|start| start == SQLITE_MAGIC)
}
