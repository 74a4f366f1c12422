//! Processes and their signals.
#![allow(unsafe_code)]

/// False only if this machine surely has no such process.
#[cfg(unix)]
pub(crate) fn may_be_running(process: i32) -> bool {
    // SAFETY: signal 0 is never sent.
    let has_failed = process > 0 && unsafe { libc::kill(process, 0) } == -1;
    !has_failed || std::io::Error::last_os_error().raw_os_error() != Some(libc::ESRCH)
}

#[cfg(not(unix))]
pub(crate) fn may_be_running(process: i32) -> bool {
    is_listed(process)
}

/// By the system's list of processes. A list that lacks even this one proves nothing.
#[cfg(any(test, not(unix)))]
fn is_listed(process: i32) -> bool {
    use sysinfo::{Pid, ProcessRefreshKind, ProcessesToUpdate, System};
    let [other, this] = [process as u32, std::process::id()].map(Pid::from_u32);
    let mut system = System::new();
    system.refresh_processes_specifics(ProcessesToUpdate::All, true, ProcessRefreshKind::nothing());
    system.process(other).is_some() || system.process(this).is_none()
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

#[cfg(test)]
mod tests {
    use std::process::{Command, Stdio};

    #[test]
    fn both_ways_tell_a_process_that_has_ended() {
        let mut child =
            Command::new(std::env::current_exe().unwrap()).arg("--list").stdout(Stdio::null()).spawn().unwrap();
        let ended = child.id() as i32;
        child.wait().unwrap();
        drop(child);
        for is_running in [super::may_be_running, super::is_listed] {
            assert!(is_running(std::process::id() as i32) && !is_running(ended));
        }
    }
}
