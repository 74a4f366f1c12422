//! Ctrl-C, SIGTERM and a closed terminal as a request to stop.
#![allow(unsafe_code)]

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::low_level;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU8, AtomicU64, Ordering::SeqCst};
use std::time::Instant;

/// A repeat this soon is the same request: `timeout` signals the process, and then its group.
const MOMENT_MILLISECONDS: u64 = 500;

/// The first signal, or 0.
static SIGNAL: AtomicU8 = AtomicU8::new(0);

/// While this lives, a signal only asks for a stop. A second Ctrl-C, or any signal afterwards, ends the program.
pub(super) struct SignalListener(Arc<Heard>);

/// What the handlers share. They may only use atomics and the clock.
struct Heard {
    started: Instant,
    /// The milliseconds from then to the first signal.
    first_signal: AtomicU64,
    has_heard_ctrl_c: AtomicBool,
    is_released: AtomicBool,
}

impl Heard {
    const NEVER: u64 = u64::MAX;

    fn handle(&self, signal: i32) {
        let now = self.started.elapsed().as_millis() as u64;
        let first = self.first_signal.fetch_min(now, SeqCst);
        let is_an_echo = first != Self::NEVER && now < first + MOMENT_MILLISECONDS;
        let is_second_ctrl_c = signal == SIGINT && self.has_heard_ctrl_c.swap(true, SeqCst);
        if !is_an_echo && (is_second_ctrl_c || self.is_released.load(SeqCst)) {
            _ = low_level::emulate_default_handler(signal);
        }
        _ = SIGNAL.compare_exchange(0, signal as u8, SeqCst, SeqCst);
    }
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
        let heard = Arc::new(Heard {
            started: Instant::now(),
            first_signal: Heard::NEVER.into(),
            has_heard_ctrl_c: false.into(),
            is_released: false.into(),
        });
        for signal in stopping_signals() {
            let heard = heard.clone();
            // SAFETY: the handler takes no lock and allocates nothing.
            _ = unsafe { low_level::register(signal, move || heard.handle(signal)) };
        }
        Self(heard)
    }
}

impl Drop for SignalListener {
    fn drop(&mut self) {
        self.0.is_released.store(true, SeqCst);
    }
}

/// The signal that has asked for a stop.
pub(super) fn received() -> Option<u8> {
    Some(SIGNAL.load(SeqCst)).filter(|&signal| signal != 0)
}

/// Makes a write past `ulimit -f` an error that can be explained, rather than the program's death.
pub(super) fn survive_file_size_limit() {
    #[cfg(unix)]
    drop(signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default()));
}
