//! What the standard library does not ask the operating system.
#![allow(unsafe_code)]

use std::{fs::File, io};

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

/// False only if this machine surely has no such process.
pub(crate) fn may_be_running(process: i32) -> bool {
    #[cfg(unix)]
    // SAFETY: signal 0 is never sent.
    if process > 0 && unsafe { libc::kill(process, 0) } == -1 {
        return io::Error::last_os_error().raw_os_error() != Some(libc::ESRCH);
    }
    true
}

/// Whether the program was started with this signal ignored, as by `nohup`.
#[cfg(unix)]
pub(crate) fn is_ignored(signal: i32) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and without a new action the call only reads.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &raw mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}
