//! Every wait for another program happens here, as a transaction begins.

use super::access::Access;
use super::explain::Attempt;
use super::waiter::Waiter;
use crate::error::Error;
use crate::monitor::{POLL, roughly};
use rusqlite::{Connection, ErrorCode, Transaction, TransactionBehavior};
use std::time::{Duration, Instant};

/// An ordinary commit or read is over by then.
const SILENCE: Duration = Duration::from_millis(700);
/// After a request to stop, a writer still waits this long, so that an ordinary read costs it no sweeps.
const GRACE: Duration = Duration::from_secs(2);
/// A lock of the caller's own program is seldom freed during the call, unless another thread has it for a moment.
const PATIENCE_WITH_THE_CALLER: Duration = Duration::from_secs(3);

/// Who waits.
pub(super) struct Caller<'a> {
    pub waiter: &'a dyn Waiter,
    /// Whether its own program is in the way, through another copy of SQLite.
    pub holds_the_lock: &'a dyn Fn() -> bool,
    pub has_work_to_lose: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Intent {
    Read,
    Write,
}

/// A transaction that already holds every lock that it needs.
pub(super) fn begin<'a>(
    db: &'a Connection,
    intent: Intent,
    access: &Access,
    caller: &Caller,
) -> Attempt<Transaction<'a>> {
    let name = access.path.display();
    let patience = access.patience;
    let waiter = caller.waiter;
    let started = Instant::now();
    let (cause, loss, grace) = match intent {
        Intent::Read => ("is writing", "", Duration::ZERO),
        Intent::Write => (
            "has an open read or write, such as a notebook's unfinished cursor, on",
            ". All that was committed is kept; close that program, and repeat the command",
            GRACE,
        ),
    };
    let mut has_told = false;
    let mut asked_to_stop = None;
    loop {
        match try_begin(db, intent) {
            Err(error) if error.sqlite_error_code() == Some(ErrorCode::DatabaseBusy) => {}
            outcome => return Ok(outcome?),
        }
        let waited = started.elapsed();
        let is_own = (caller.holds_the_lock)();
        let who = if is_own { "another connection of this program" } else { "another program" };
        if is_own && !caller.has_work_to_lose && waited >= PATIENCE_WITH_THE_CALLER.min(patience) {
            let message = format!(
                "this program has an open transaction or an unfinished cursor on {name}, as through sqlite3 or pandas; \
                 commit or close it, and repeat the call"
            );
            return Err(Error::Io(std::io::ErrorKind::ResourceBusy, message).into());
        }
        if waited >= patience {
            let message =
                format!("gave up after {} (--wait): {who} {cause} {name}{loss}", roughly(waited.as_secs_f64()));
            return Err(Error::Io(std::io::ErrorKind::ResourceBusy, message).into());
        }
        if waited >= SILENCE && (caller.has_work_to_lose || !is_own) && !std::mem::replace(&mut has_told, true) {
            let longest = roughly(patience.as_secs_f64());
            waiter.tell(&format!("waiting up to {longest}: {who} {cause} {name}"));
        }
        if waiter.gives_up() && asked_to_stop.get_or_insert_with(Instant::now).elapsed() >= grace {
            return Err(Error::Interrupted(format!("interrupted while {who} {cause} {name}{loss}")).into());
        }
        // During a try a writer keeps new readers out. Between two, they get their turn.
        std::thread::sleep(if intent == Intent::Write { POLL } else { POLL / 10 });
    }
}

fn try_begin(db: &Connection, intent: Intent) -> rusqlite::Result<Transaction<'_>> {
    if intent == Intent::Write {
        return Transaction::new_unchecked(db, TransactionBehavior::Exclusive);
    }
    let transaction = db.unchecked_transaction()?;
    db.prepare_cached("SELECT 1 FROM sqlite_schema")?.exists([])?;
    Ok(transaction)
}
