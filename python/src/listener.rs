//! The library's messages, progress and errors, as Python knows them.

use minifield::__front::{Terminal, spell_advice};
use minifield::{Error, Monitor};
use pyo3::exceptions::{PyKeyboardInterrupt, PyOSError, PyValueError};
use pyo3::prelude::*;
use std::time::{Duration, Instant};

/// How often a call takes the interpreter's lock to look for Ctrl-C.
pub const POLL: Duration = Duration::from_millis(50);
/// A shorter call shows no progress.
const QUIET: Duration = Duration::from_millis(500);

pub fn exception(error: Error) -> PyErr {
    match error {
        Error::Io(kind, message) => std::io::Error::new(kind, message).into(),
        Error::Failed(message) => PyOSError::new_err(message),
        Error::Interrupted(message) => PyKeyboardInterrupt::new_err(message),
        other => PyValueError::new_err(other.to_string()),
    }
}

/// The monitor on the thread that Python called from, which is the only one that can hear Ctrl-C.
pub struct Listener {
    terminal: Terminal,
    started: Instant,
    last_looked: Instant,
    warnings: Vec<String>,
    /// The first exception of a signal handler or of the caller's own code. It stops the call.
    pub raised: Option<PyErr>,
}

impl Listener {
    pub fn new() -> Self {
        spell_advice(crate::spelling::as_keywords(Vec::new()));
        let now = Instant::now();
        Self { terminal: Terminal::default(), started: now, last_looked: now, warnings: Vec::new(), raised: None }
    }

    /// Gives the warnings, and then the result or the exception.
    pub fn finish<T>(self, py: Python<'_>, outcome: Result<T, Error>) -> PyResult<T> {
        drop(self.terminal);
        if let Some(raised) = self.raised {
            return Err(raised);
        }
        self.warnings.iter().try_for_each(|text| say(py, "warn", text))?;
        outcome.map_err(exception)
    }
}

fn say(py: Python<'_>, function: &str, text: &str) -> PyResult<()> {
    py.import("minifield._messages")?.call_method1(function, (text,)).map(drop)
}

impl Monitor for Listener {
    fn warning(&mut self, text: &str) {
        self.warnings.push(text.into());
    }

    fn note(&mut self, text: &str) {
        // Takes any bar off the screen first.
        self.terminal = Terminal::default();
        if let Err(error) = Python::attach(|py| say(py, "note", text)) {
            self.raised.get_or_insert(error);
        }
    }

    fn progress(&mut self, task: &str, share: f64) {
        if self.started.elapsed() >= QUIET {
            self.terminal.progress(task, share);
        }
    }

    fn should_stop(&mut self) -> bool {
        if self.raised.is_none() && self.last_looked.elapsed() >= POLL {
            self.raised = Python::attach(|py| py.check_signals()).err();
            self.last_looked = Instant::now();
        }
        self.raised.is_some()
    }
}
