//! Locks, owners and the identity of a file that is open.
#![allow(unsafe_code)]

use std::fs::{self, File};
use std::{io, path::Path};

/// Tries the kind of lock that SQLite takes, on a byte that SQLite does not use. Closing the file frees it.
pub(crate) fn try_record_lock(file: &File) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::fd::AsRawFd;
        // SAFETY: `flock` holds only integers, and the descriptor stays open during the call.
        let outcome = unsafe {
            let mut range: libc::flock = std::mem::zeroed();
            (range.l_type, range.l_whence, range.l_len) = (libc::F_RDLCK as _, libc::SEEK_SET as _, 1);
            libc::fcntl(file.as_raw_fd(), libc::F_SETLK, &raw const range)
        };
        let error = io::Error::last_os_error();
        // Someone else's lock shows that locks work.
        if outcome == -1 && !matches!(error.raw_os_error(), Some(libc::EAGAIN | libc::EACCES | libc::EINTR)) {
            return Err(error);
        }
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
