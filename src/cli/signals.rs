//! Ctrl-C, SIGTERM and a closed terminal as a request to stop.

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock};

static SIGNAL: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// While this lives, a signal only asks for a stop. A second Ctrl-C, or any signal afterwards, ends the program.
pub(super) struct SignalListener {
    released: Arc<AtomicBool>,
}

/// Without those that are ignored, as under `nohup` or in the background of a script.
#[cfg(unix)]
fn stopping_signals() -> Vec<i32> {
    let signals = [SIGINT, SIGTERM, signal_hook::consts::SIGHUP];
    signals.into_iter().filter(|&signal| !crate::platform::process::is_ignored(signal)).collect()
}

#[cfg(not(unix))]
fn stopping_signals() -> Vec<i32> {
    vec![SIGINT, SIGTERM]
}

impl SignalListener {
    /// A signal whose handler cannot be set ends the program as before, which loses nothing that is saved.
    pub fn new() -> Self {
        let released = Arc::new(AtomicBool::new(false));
        let signals = stopping_signals();
        if signals.contains(&SIGINT) {
            let asked_before = Arc::new(AtomicBool::new(false));
            _ = flag::register_conditional_default(SIGINT, asked_before.clone());
            _ = flag::register(SIGINT, asked_before);
        }
        for signal in signals {
            _ = flag::register_conditional_default(signal, released.clone());
            _ = flag::register_usize(signal, SIGNAL.clone(), signal as usize);
        }
        Self { released }
    }
}

impl Drop for SignalListener {
    fn drop(&mut self) {
        self.released.store(true, SeqCst);
    }
}

/// The signal that has asked for a stop.
pub(super) fn received() -> Option<u8> {
    Some(SIGNAL.load(SeqCst) as u8).filter(|&signal| signal != 0)
}

/// Makes a write past `ulimit -f` an error that can be explained, rather than the program's death.
pub(super) fn survive_file_size_limit() {
    #[cfg(unix)]
    drop(flag::register(signal_hook::consts::SIGXFSZ, Arc::default()));
}
