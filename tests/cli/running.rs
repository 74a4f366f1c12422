//! A child process that cannot hang a test, or outlive it.

use std::io::Read;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

/// Far beyond what any command of the tests takes.
const DEADLINE: Duration = Duration::from_secs(600);
/// A child that was told to stop, or is watched for a change, has this long.
const SHORT_DEADLINE: Duration = Duration::from_secs(60);

#[derive(Debug)]
pub struct Ran {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

/// One of the child's outputs, read as it comes.
struct Stream {
    bytes: Arc<Mutex<Vec<u8>>>,
    reader: JoinHandle<()>,
}

impl Stream {
    fn of(mut pipe: impl Read + Send + 'static) -> Self {
        let bytes = Arc::new(Mutex::new(Vec::new()));
        let so_far = bytes.clone();
        let reader = std::thread::spawn(move || {
            let mut piece = [0; 1 << 14];
            while let Ok(count @ 1..) = pipe.read(&mut piece) {
                so_far.lock().unwrap().extend(&piece[..count]);
            }
        });
        Self { bytes, reader }
    }

    fn text(&self) -> String {
        String::from_utf8_lossy(&self.bytes.lock().unwrap()).into_owned()
    }
}

/// It is killed when this is dropped, as by a failed assertion.
pub struct Running {
    child: Child,
    out: Stream,
    err: Stream,
    deadline: std::cell::Cell<Instant>,
}

impl Running {
    /// The child heeds the signals that stop a command, even if the tests run under `nohup` or in the background.
    pub fn start(mut command: Command) -> Self {
        // SAFETY: `signal` may be called between fork and exec.
        unsafe {
            command.pre_exec(|| {
                for signal in [libc::SIGHUP, libc::SIGINT, libc::SIGTERM] {
                    libc::signal(signal, libc::SIG_DFL);
                }
                Ok(())
            });
        }
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let out = Stream::of(child.stdout.take().unwrap());
        let err = Stream::of(child.stderr.take().unwrap());
        Self { child, out, err, deadline: (Instant::now() + DEADLINE).into() }
    }

    pub fn has_ended(&mut self) -> bool {
        self.child.try_wait().unwrap().is_some()
    }

    /// Waits until it has said `text` on standard error.
    pub fn hear(&self, text: &str) {
        wait_until(text, || self.err.text().contains(text));
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

pub fn wait_until(what: &str, holds: impl FnMut() -> bool) {
    wait_before(Instant::now() + SHORT_DEADLINE, what, holds);
}

fn wait_before(deadline: Instant, what: &str, mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(Instant::now() < deadline, "waited in vain for: {what}");
        std::thread::sleep((started.elapsed() / 20).clamp(Duration::from_micros(100), Duration::from_millis(10)));
    }
}

pub fn ended(mut running: Running) -> Ran {
    wait_before(running.deadline.get(), "the end of a command", || {
        running.has_ended() && running.out.reader.is_finished() && running.err.reader.is_finished()
    });
    let ran = Ran { status: running.child.wait().unwrap().code(), out: running.out.text(), err: running.err.text() };
    assert!(!ran.err.contains("panicked"), "{}", ran.err);
    ran
}

/// The child must not have been seen to end, or its number may be another's.
pub fn signal(running: &Running, name: &str) {
    let number = match name {
        "HUP" => libc::SIGHUP,
        "INT" => libc::SIGINT,
        "KILL" => libc::SIGKILL,
        "TERM" => libc::SIGTERM,
        _ => panic!("no signal {name}"),
    };
    // SAFETY: the call takes only numbers.
    unsafe { libc::kill(running.child.id() as i32, number) };
    running.deadline.set(Instant::now() + SHORT_DEADLINE);
}
