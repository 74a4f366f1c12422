//! Messages and progress, on standard error. Nothing here fails if that is closed.

use super::signals::{self, SignalListener};
use crate::monitor::{Monitor, roughly};
use crate::text::printable;
use indicatif::{ProgressBar, ProgressStyle};
use std::{fmt::Display, io::Write};

pub(super) fn say(message: impl Display) {
    let lines: Vec<String> = message.to_string().lines().map(printable).collect();
    _ = writeln!(std::io::stderr(), "{}", lines.join("\n"));
}

/// The program's [`Monitor`].
#[derive(Default)]
pub struct Terminal {
    progress: Option<Bar>,
    heeds_signals: bool,
    /// Set when the call first asks whether to stop: until then it has nothing to save.
    listener: Option<SignalListener>,
}

impl Terminal {
    /// For a call that has work to save. Any other is simply ended by a signal.
    pub(super) fn heeding_signals() -> Self {
        Self { heeds_signals: true, ..Self::default() }
    }
}

impl Monitor for Terminal {
    fn warning(&mut self, text: &str) {
        self.progress = None;
        say(format_args!("warning: {text}"));
    }

    fn note(&mut self, text: &str) {
        self.progress = None;
        say(format_args!("note: {text}"));
    }

    fn progress(&mut self, task: &str, share: f64) {
        self.progress.take_if(|progress| progress.0.prefix() != task);
        self.progress.get_or_insert_with(|| Bar::new(task)).set(share);
    }

    fn should_stop(&mut self) -> bool {
        if self.heeds_signals {
            self.listener.get_or_insert_with(SignalListener::new);
        }
        signals::received().is_some()
    }
}

/// A bar with the time left. It shows on a terminal only, and leaves nothing behind.
struct Bar(ProgressBar);

impl Bar {
    const STEPS: u64 = 1000;

    fn new(task: &str) -> Self {
        let style = ProgressStyle::with_template("{spinner} {prefix} {bar:30} {percent:>3}% {elapsed} {msg}")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        Self(ProgressBar::new(Self::STEPS).with_style(style).with_prefix(task.to_owned()))
    }

    fn set(&self, share: f64) {
        let elapsed = self.0.elapsed().as_secs_f64();
        if share > 0.0 && elapsed > 1.0 {
            self.0.set_message(format!("about {} left", roughly(elapsed * (1.0 - share).max(0.0) / share)));
        }
        self.0.set_position((share * Self::STEPS as f64) as u64);
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
