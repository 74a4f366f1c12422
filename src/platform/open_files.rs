//! Locks, owners and the identity of a file that is open.
#![allow(unsafe_code)]

use std::fs::{self, File};
use std::{io, path::Path};

/// Who has record locks on a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(unix), allow(dead_code))]
pub(crate) enum Locks {
    Absent,
    OfThisProcess,
    OfAnother,
    /// The system cannot say.
    Unknown,
}

/// One of `fcntl`'s commands on record locks, for some `bytes` from `first` on; 0 of them means all.
#[cfg(unix)]
pub(super) fn record_lock(
    file: &File,
    command: i32,
    kind: libc::c_short,
    first: i32,
    bytes: i32,
) -> io::Result<libc::flock> {
    use std::os::fd::AsRawFd;
    // SAFETY: `flock` holds only integers, and the descriptor stays open during the call.
    unsafe {
        let mut range: libc::flock = std::mem::zeroed();
        range.l_type = kind;
        range.l_whence = libc::SEEK_SET as _;
        range.l_start = first.into();
        range.l_len = bytes.into();
        match libc::fcntl(file.as_raw_fd(), command, &raw mut range) {
            -1 => Err(io::Error::last_os_error()),
            _ => Ok(range),
        }
    }
}

/// Tries the kind of lock that SQLite takes, on a byte that SQLite does not use.
pub(crate) fn try_record_lock(file: &File) -> io::Result<()> {
    #[cfg(unix)]
    match record_lock(file, libc::F_SETLK, libc::F_RDLCK as _, 0, 1) {
        Ok(_) => _ = record_lock(file, libc::F_SETLK, libc::F_UNLCK as _, 0, 1),
        // Someone else's lock shows that locks work.
        Err(error) if matches!(error.raw_os_error(), Some(libc::EAGAIN | libc::EACCES | libc::EINTR)) => {}
        Err(error) => return Err(error),
    }
    _ = file;
    Ok(())
}

/// Gives a file the owner and the permissions of an earlier one, as far as the user and the file system may.
pub(crate) fn inherit_permissions(file: &File, earlier: &fs::Metadata) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        _ = fchown(file, None, Some(earlier.gid()));
        _ = fchown(file, Some(earlier.uid()), None);
    }
    _ = file.set_permissions(earlier.permissions());
}

/// Whether `path` still names this file.
#[cfg(unix)]
pub(crate) fn is_at(file: &File, path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    matches!((file.metadata(), fs::metadata(path)), (Ok(held), Ok(named)) if held.ino() == named.ino())
}

#[cfg(not(unix))]
pub(crate) fn is_at(_: &File, path: &Path) -> bool {
    path.exists()
}
