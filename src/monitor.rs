//! How a call reports to its caller, and hears that it should stop.

use crate::error::{Error, Result};
use std::cell::{Cell, RefCell};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

/// A long call reports its progress, and asks whether to stop, about this often.
pub(crate) const POLL: Duration = Duration::from_millis(100);

/// Hears what a call has to say beside its result. Every method is called on the caller's own thread.
///
/// [`Messages`] is one that keeps the notes and warnings.
pub trait Monitor {
    /// A result cannot be trusted as it is. The text says why, and what would mend it.
    fn warning(&mut self, text: &str);

    /// What was done or chosen on the caller's behalf.
    fn note(&mut self, _text: &str) {}

    /// The share of `task` that is done, from 0 to 1. It is an estimate, and may fall.
    fn progress(&mut self, _task: &str, _share: f64) {}

    /// Whether the call should save its work and fail with [`Error::Interrupted`].
    fn should_stop(&mut self) -> bool {
        false
    }
}

/// A [`Monitor`] that keeps what it is told, and never asks for a stop.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Messages {
    /// In the order in which they came.
    pub notes: Vec<String>,
    /// In the order in which they came.
    pub warnings: Vec<String>,
}

impl Monitor for Messages {
    fn warning(&mut self, text: &str) {
        self.warnings.push(text.into());
    }

    fn note(&mut self, text: &str) {
        self.notes.push(text.into());
    }
}

impl dyn Monitor + '_ {
    pub(crate) fn notes(&mut self, texts: impl IntoIterator<Item: AsRef<str>>) {
        texts.into_iter().for_each(|text| self.note(text.as_ref()));
    }

    pub(crate) fn warnings(&mut self, texts: impl IntoIterator<Item: AsRef<str>>) {
        texts.into_iter().for_each(|text| self.warning(text.as_ref()));
    }

    /// Reports progress, and fails if a stop is asked for.
    pub(crate) fn step(&mut self, task: &str, share: f64) -> Result {
        self.progress(task, share);
        self.heed()
    }

    /// Fails if a stop is asked for.
    pub(crate) fn heed(&mut self) -> Result {
        if self.should_stop() { Err(Error::interrupted()) } else { Ok(()) }
    }

    /// Does `work` on this thread, with a function that says whether to go on. Once that has said no, the work's result
    /// is dropped, so it may return anything. The progress is the `share` of the times that it has asked.
    pub(crate) fn polled<T>(
        &mut self,
        task: &str,
        share: impl Fn(u64) -> f64,
        work: impl FnOnce(&dyn Fn() -> bool) -> T,
    ) -> Result<T> {
        self.heed()?;
        let monitor = RefCell::new(self);
        let last_asked = Cell::new(Instant::now());
        let goes_on = Cell::new(true);
        let asked = Cell::new(0);
        let result = work(&|| {
            asked.set(asked.get() + 1);
            if goes_on.get() && last_asked.get().elapsed() >= POLL {
                goes_on.set(monitor.borrow_mut().step(task, share(asked.get())).is_ok());
                last_asked.set(Instant::now());
            }
            goes_on.get()
        });
        if goes_on.get() { Ok(result) } else { Err(Error::interrupted()) }
    }

    /// Does `work` of `steps` steps on another thread, while this one reports its progress and passes on a stop.
    pub(crate) fn watch<T: Send>(
        &mut self,
        task: &str,
        steps: usize,
        work: impl Fn(&Gauge) -> Result<T> + Sync,
    ) -> Result<T> {
        self.step(task, 0.0)?;
        let gauge = Gauge::default();
        std::thread::scope(|scope| {
            let (alive, ended) = channel::<()>();
            let worker = std::thread::Builder::new().spawn_scoped(scope, || {
                let _alive = alive;
                work(&gauge)
            });
            let Ok(worker) = worker else { return work(&gauge) };
            let mut heeded = Ok(());
            while ended.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
                heeded = heeded.and_then(|()| self.step(task, gauge.steps() / steps as f64));
                gauge.stop.fetch_or(heeded.is_err(), Relaxed);
            }
            match worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)) {
                Err(own @ Error::Interrupted(_)) => Err(own),
                outcome => heeded.and(outcome),
            }
        })
    }
}

/// The progress of a pilot, a scout or a burn-in after so many sweeps or rounds. It learns its own length only as it goes, so
/// this expects a usual number more at any time.
pub(crate) fn share_of_pilot(sweeps: u64) -> f64 {
    const USUAL: f64 = 300.0;
    sweeps as f64 / (sweeps as f64 + USUAL)
}

/// A rough length of time.
pub(crate) fn roughly(seconds: f64) -> String {
    match seconds {
        ..90.0 => format!("{:.0} s", seconds.max(1.0)),
        ..5400.0 => format!("{:.0} min", seconds / 60.0),
        ..172_800.0 => format!("{:.1} h", seconds / 3600.0),
        _ => format!("{:.0} days", seconds / 86400.0),
    }
}

/// What work on other threads shares with the thread that watches it.
#[derive(Default)]
pub(crate) struct Gauge {
    done: AtomicU64,
    /// The times that the present step has asked whether to go on: once for each sweep or round.
    asked: AtomicU64,
    stop: AtomicBool,
}

impl Gauge {
    /// Counts one step as done.
    pub fn tick(&self) {
        self.done.fetch_add(1, Relaxed);
        self.asked.store(0, Relaxed);
    }

    /// Those that are done, and a part of the present one.
    fn steps(&self) -> f64 {
        self.done() as f64 + share_of_pilot(self.asked.load(Relaxed))
    }

    pub fn done(&self) -> u64 {
        self.done.load(Relaxed)
    }

    /// Tells the other threads to stop, as this one has failed.
    pub fn give_up(&self) {
        self.stop.store(true, Relaxed);
    }

    /// Once this is false the work's result is dropped, so it may return anything.
    pub fn keep_going(&self) -> bool {
        // A lost count does no harm, and this spares the threads a lock.
        self.asked.store(self.asked.load(Relaxed) + 1, Relaxed);
        !self.stop.load(Relaxed)
    }
}

/// Passes on what is said of one network among several, under its name.
pub(crate) struct About<'a> {
    pub monitor: &'a mut dyn Monitor,
    /// `None` if it is the only one.
    pub name: Option<&'a str>,
}

impl About<'_> {
    pub fn named(&self, text: &str) -> String {
        self.name.map_or_else(|| text.into(), |name| format!("{name}: {text}"))
    }

    /// Does `work`, whose messages and refusals then start with the name.
    pub fn during<T>(mut self, work: impl FnOnce(&mut dyn Monitor) -> Result<T>) -> Result<T> {
        work(&mut self).map_err(|error| match error {
            Error::Invalid(message) => Error::Invalid(self.named(&message)),
            Error::Impossible(message) => Error::Impossible(self.named(&message)),
            Error::TooLarge(message) => Error::TooLarge(self.named(&message)),
            other => other,
        })
    }
}

impl Monitor for About<'_> {
    fn warning(&mut self, text: &str) {
        self.monitor.warning(&self.named(text));
    }

    fn note(&mut self, text: &str) {
        self.monitor.note(&self.named(text));
    }

    fn progress(&mut self, task: &str, share: f64) {
        self.monitor.progress(&crate::text::printable(&self.named(task)), share);
    }

    fn should_stop(&mut self) -> bool {
        self.monitor.should_stop()
    }
}
