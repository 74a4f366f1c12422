//! Processes and their signals.
#![allow(unsafe_code)]

use std::io;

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

/// The name of this machine.
pub(crate) fn host_name() -> String {
    sysinfo::System::host_name().unwrap_or_default()
}
