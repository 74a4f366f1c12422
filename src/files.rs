//! Paths, and files that are written whole or not at all.

use crate::error::{Error, Result};
use std::io::{self, BufWriter, Write};
use std::{fs, path::Path};

/// The folder that holds `path`.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Makes a folder, with those above it.
pub(crate) fn make_folder(path: &Path) -> Result {
    fs::create_dir_all(path).map_err(|error| Error::writing(path, &error))
}

/// Writes beside `path`, and takes its name only when all is written. A pipe or device is written directly.
pub(crate) fn write_whole(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result {
    let attempt = || {
        let through = |file: &fs::File| {
            let mut out = BufWriter::with_capacity(1 << 16, file);
            write(&mut out)?;
            out.flush()
        };
        if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
            return through(&fs::OpenOptions::new().write(true).open(path)?);
        }
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        // Created as any other file, so that it gets the usual permissions.
        let file = tempfile::Builder::new()
            .prefix(".minifield-")
            .make_in(folder_of(&target), |path| fs::File::create_new(path))?;
        through(file.as_file())?;
        file.persist(&target).map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(|error| Error::writing(path, &error))
}

/// Whether two paths lead to one existing file.
#[cfg(feature = "database")]
pub(crate) fn are_same(a: &Path, b: &Path) -> bool {
    matches!((fs::canonicalize(a), fs::canonicalize(b)), (Ok(a), Ok(b)) if a == b)
}

/// A path as one word of a shell command.
#[cfg(feature = "database")]
pub(crate) fn shell_word(path: &Path) -> String {
    shlex::try_quote(&path.to_string_lossy()).unwrap_or_default().into_owned()
}
