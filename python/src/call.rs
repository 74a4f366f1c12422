//! Makes a library call without the interpreter's lock.

use crate::convert::Arrays;
use crate::listener::{Listener, POLL};
use minifield::{Error, Graph, Monitor};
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
    /// Wait, as it writes files.
    Wait,
}

const LEAVE_AFTER: Duration = Duration::from_millis(300);

enum Event {
    Note(String),
    Warning(String),
    Progress(String, f64),
    /// Asks for the caller's statistic of this number.
    Measure(usize, Graph, Sender<f64>),
    Done,
}

/// The work's end of the line to Python's thread.
#[derive(Clone)]
pub struct Relay {
    events: Sender<Event>,
    stop: Arc<AtomicBool>,
}

impl Relay {
    /// The caller's own code runs on the caller's own thread, one call at a time.
    pub fn measure(&self, statistic: usize, graph: Graph) -> Result<f64, Error> {
        let (reply, answer) = channel();
        _ = self.events.send(Event::Measure(statistic, graph, reply));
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
        _ = self.events.send(Event::Progress(task.into(), share));
    }

    fn should_stop(&mut self) -> bool {
        self.stop.load(Relaxed)
    }
}

/// Sends [`Event::Done`] however the work ends.
struct Farewell(Sender<Event>);

impl Drop for Farewell {
    fn drop(&mut self) {
        _ = self.0.send(Event::Done);
    }
}

/// For work that asks often whether to stop, and is too short to be worth a thread.
pub fn here<T: Send>(py: Python<'_>, work: impl FnOnce(&mut dyn Monitor) -> Result<T, Error> + Send) -> PyResult<T> {
    let mut listener = Listener::new();
    let outcome = py.detach(|| work(&mut listener));
    listener.finish(py, outcome)
}

/// Does `work` on another thread, while this one listens.
pub fn aside<T: Send + 'static>(
    py: Python<'_>,
    on_stop: OnStop,
    work: impl FnOnce(&mut Relay) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    with_statistics(py, on_stop, &[], work)
}

/// The same for work that calls the caller's `statistics`, by their place in the list.
pub fn with_statistics<T: Send + 'static>(
    py: Python<'_>,
    on_stop: OnStop,
    statistics: &[Py<PyAny>],
    work: impl FnOnce(&mut Relay) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let ((events, heard), stop, mut listener) = (channel(), Arc::new(AtomicBool::new(false)), Listener::new());
    let mut relay = Relay { events, stop: stop.clone() };
    let worker = std::thread::Builder::new().stack_size(8 << 20).spawn(move || {
        let _farewell = Farewell(relay.events.clone());
        work(&mut relay)
    });
    let worker = worker.map_err(|error| PyOSError::new_err(format!("cannot start a thread ({error})")))?;
    let outcome = py.detach(|| match listen(heard, &mut listener, &stop, on_stop, statistics) {
        true => worker.join().unwrap_or_else(|_| Err(Error::Failed("minifield failed by a fault of its own".into()))),
        false => Err(Error::Interrupted("interrupted".into())),
    });
    listener.finish(py, outcome)
}

/// Returns whether the work has ended.
fn listen(
    heard: Receiver<Event>,
    listener: &mut Listener,
    stop: &AtomicBool,
    on_stop: OnStop,
    statistics: &[Py<PyAny>],
) -> bool {
    let mut stopped_at = None;
    loop {
        if listener.should_stop() {
            stop.store(true, Relaxed);
            if on_stop == OnStop::Leave && stopped_at.get_or_insert_with(Instant::now).elapsed() > LEAVE_AFTER {
                return false;
            }
        }
        match heard.recv_timeout(POLL) {
            Ok(Event::Note(text)) => listener.note(&text),
            Ok(Event::Warning(text)) => listener.warning(&text),
            Ok(Event::Progress(task, share)) => listener.progress(&task, share),
            Ok(Event::Measure(statistic, graph, reply)) if listener.raised.is_none() => {
                match Python::attach(|py| statistics[statistic].call1(py, (Arrays(graph),))?.extract::<f64>(py)) {
                    Ok(value) => _ = reply.send(value),
                    Err(error) => listener.raised = Some(error),
                }
            }
            Ok(Event::Measure(..)) | Err(RecvTimeoutError::Timeout) => {}
            Ok(Event::Done) | Err(RecvTimeoutError::Disconnected) => return true,
        }
    }
}
