//! Ctrl-C and SIGTERM as a request to stop.

use crate::failure::{Failure, Outcome};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};

/// While this lives, a signal only asks for a stop. A second Ctrl-C, or any signal afterwards, ends the program.
pub(super) struct Stop {
    signal: Arc<AtomicUsize>,
    released: Arc<AtomicBool>,
}

impl Stop {
    pub fn listen() -> Outcome<Self> {
        let stop = Self { signal: Arc::default(), released: Arc::default() };
        let asked = Arc::new(AtomicBool::new(false));
        flag::register_conditional_default(SIGINT, asked.clone())?;
        flag::register(SIGINT, asked)?;
        for signal in [SIGINT, SIGTERM] {
            flag::register_conditional_default(signal, stop.released.clone())?;
            flag::register_usize(signal, stop.signal.clone(), signal as usize)?;
        }
        Ok(stop)
    }

    pub fn is_asked(&self) -> bool {
        self.signal.load(SeqCst) != 0
    }

    /// Fails with `message` if a stop was asked for.
    pub fn check(&self, message: impl FnOnce() -> String) -> Outcome {
        if self.is_asked() {
            Err(Failure::Interrupted { signal: self.signal.load(SeqCst) as u8, message: message() })
        } else {
            Ok(())
        }
    }
}

impl Drop for Stop {
    fn drop(&mut self) {
        self.released.store(true, SeqCst);
    }
}

/// Makes a write past `ulimit -f` an error that can be explained, rather than the program's death.
pub(super) fn survive_file_size_limit() {
    #[cfg(unix)]
    drop(flag::register(signal_hook::consts::SIGXFSZ, Arc::default()));
}
