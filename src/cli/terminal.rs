//! Messages and progress, on standard error. Nothing here fails if that is closed.

use crate::text::printable;
use indicatif::{ProgressBar, ProgressStyle};
use std::{fmt::Display, io::Write, time::Duration};

pub(super) fn say(message: impl Display) {
    let lines: Vec<String> = message.to_string().lines().map(printable).collect();
    _ = writeln!(std::io::stderr(), "{}", lines.join("\n"));
}

pub(super) fn note(messages: impl IntoIterator<Item: Display>) {
    messages.into_iter().for_each(|message| say(format_args!("note: {message}")));
}

pub(super) fn warn(messages: impl IntoIterator<Item: Display>) {
    messages.into_iter().for_each(|message| say(format_args!("warning: {message}")));
}

/// A rough length of time.
pub(super) fn roughly(seconds: f64) -> String {
    match seconds {
        ..90.0 => format!("{:.0} s", seconds.max(1.0)),
        ..5400.0 => format!("{:.0} min", seconds / 60.0),
        ..172_800.0 => format!("{:.1} h", seconds / 3600.0),
        _ => format!("{:.0} days", seconds / 86400.0),
    }
}

/// A bar with the time left. It shows on a terminal only, and leaves nothing behind.
pub(super) struct Progress(ProgressBar);

impl Progress {
    const STEPS: u64 = 1000;

    pub fn new(task: &str) -> Self {
        let style = ProgressStyle::with_template("{spinner} {prefix} {bar:30} {percent:>3}% {elapsed} {msg}")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::new(Self::STEPS).with_style(style).with_prefix(task.to_owned());
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(250));
        }
        Self(bar)
    }

    pub fn set(&self, done: f64, total: f64) {
        let elapsed = self.0.elapsed().as_secs_f64();
        if done > 0.0 && elapsed > 1.0 {
            self.0.set_message(format!("about {} left", roughly(elapsed * (total - done).max(0.0) / done)));
        }
        self.0.set_position((done / total * Self::STEPS as f64) as u64);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
