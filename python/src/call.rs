//! Makes a library call without the interpreter's lock, in a way that Ctrl-C can stop.
//!
//! Python runs signal handlers only on its main thread, and only when asked. So the calling thread must stay free to ask:
//!
//! - [`on_this_thread`] is for work that itself asks its monitor often.
//! - [`on_a_worker`] is for all other work. A worker thread does it and sends [`Event`]s over a channel. The calling
//!   thread runs an event loop: it passes on messages, runs the caller's own functions, and looks for Ctrl-C.
//!
//! Ctrl-C, or an exception in the caller's code, sets a flag that the work sees through [`Monitor::should_stop`].

use crate::listener::{Listener, POLL};
use minifield::{Error, Monitor};
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

/// What to do after Ctrl-C if the work is within a step that cannot be cut short.
#[derive(Clone, Copy, PartialEq)]
pub enum OnStop {
    /// Return soon, and let the step end by itself.
    Leave,
    /// Wait, as it writes files, or its steps are short.
    Wait,
}

/// The worker's stack, as large as that of a program's main thread.
const STACK_BYTES: usize = 8 << 20;
const LEAVE_AFTER: Duration = Duration::from_millis(300);

/// Work for the calling thread, which has the interpreter's lock meanwhile.
type Errand = Box<dyn FnOnce(Python<'_>) -> PyResult<()> + Send>;

/// From the worker to the calling thread.
enum Event {
    Note(String),
    Warning(String),
    Progress { task: String, share: f64 },
    Errand(Errand),
    Done,
}

/// The worker's monitor, which relays everything to the calling thread.
#[derive(Clone)]
pub struct Relay {
    events: Sender<Event>,
    stop: Arc<AtomicBool>,
}

impl Relay {
    /// The caller's own code runs on the caller's own thread, one call at a time.
    pub fn ask<T: Send + 'static>(
        &self,
        call: impl FnOnce(Python<'_>) -> PyResult<T> + Send + 'static,
    ) -> Result<T, Error> {
        let (reply, answer) = channel();
        _ = self.events.send(Event::Errand(Box::new(move |py| call(py).map(|value| _ = reply.send(value)))));
        answer.recv().map_err(|_| Error::Interrupted("interrupted".into()))
    }
}

impl Monitor for Relay {
    fn warning(&mut self, text: &str) {
        _ = self.events.send(Event::Warning(text.into()));
    }

    fn note(&mut self, text: &str) {
        _ = self.events.send(Event::Note(text.into()));
    }

    fn progress(&mut self, task: &str, share: f64) {
        _ = self.events.send(Event::Progress { task: task.into(), share });
    }

    fn should_stop(&mut self) -> bool {
        self.stop.load(Relaxed)
    }
}

/// Sends [`Event::Done`] however the work ends. The channel itself stays open while any clone of the relay lives.
struct DoneOnDrop(Sender<Event>);

impl Drop for DoneOnDrop {
    fn drop(&mut self) {
        _ = self.0.send(Event::Done);
    }
}

/// For work that asks often whether to stop, and is too short to be worth a thread.
pub fn on_this_thread<T: Send>(
    py: Python<'_>,
    work: impl FnOnce(&mut dyn Monitor) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let mut listener = Listener::new();
    let outcome = py.detach(|| work(&mut listener));
    listener.finish(py, outcome)
}

/// Does `work` on another thread, while this one listens.
pub fn on_a_worker<T: Send + 'static>(
    py: Python<'_>,
    on_stop: OnStop,
    work: impl FnOnce(&mut Relay) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let mut listener = Listener::new();
    let (sender, receiver) = channel();
    let stop = Arc::new(AtomicBool::new(false));
    let mut relay = Relay { events: sender, stop: stop.clone() };
    let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        let _done = DoneOnDrop(relay.events.clone());
        work(&mut relay)
    });
    let worker = worker.map_err(|error| PyOSError::new_err(format!("cannot start a thread ({error})")))?;

    let event_loop = EventLoop { events: receiver, listener: &mut listener, stop: &stop, on_stop };
    let outcome = py.detach(|| match event_loop.run() {
        Ending::Done => {
            worker.join().unwrap_or_else(|_| Err(Error::Failed("minifield failed by a fault of its own".into())))
        }
        Ending::Left => Err(Error::Interrupted("interrupted".into())),
    });
    listener.finish(py, outcome)
}

/// The calling thread, while the worker works.
struct EventLoop<'a> {
    events: Receiver<Event>,
    listener: &'a mut Listener,
    stop: &'a AtomicBool,
    on_stop: OnStop,
}

enum Ending {
    Done,
    /// The worker was told to stop, and has not yet.
    Left,
}

impl EventLoop<'_> {
    fn run(mut self) -> Ending {
        let mut stopped_at = None;
        loop {
            if self.listener.should_stop() {
                self.stop.store(true, Relaxed);
                let waited = stopped_at.get_or_insert_with(Instant::now).elapsed();
                if self.on_stop == OnStop::Leave && waited > LEAVE_AFTER {
                    return Ending::Left;
                }
            }
            match self.events.recv_timeout(POLL) {
                Ok(Event::Note(text)) => self.listener.note(&text),
                Ok(Event::Warning(text)) => self.listener.warning(&text),
                Ok(Event::Progress { task, share }) => self.listener.progress(&task, share),
                Ok(Event::Errand(errand)) => self.run_errand(errand),
                Err(RecvTimeoutError::Timeout) => {}
                Ok(Event::Done) | Err(RecvTimeoutError::Disconnected) => return Ending::Done,
            }
        }
    }

    /// After an exception nothing is sent, which the worker takes as a request to stop.
    fn run_errand(&mut self, errand: Errand) {
        if self.listener.raised.is_none() {
            self.listener.raised = Python::attach(errand).err();
        }
    }
}
