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
    waiter: &dyn Waiter,
) -> Attempt<Transaction<'a>> {
    let name = access.path.display();
    let patience = access.patience;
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
        if waited >= patience {
            let message = format!(
                "gave up after {} (--wait): another program {cause} {name}{loss}",
                roughly(waited.as_secs_f64())
            );
            return Err(Error::Io(std::io::ErrorKind::ResourceBusy, message).into());
        }
        if waited >= SILENCE && !std::mem::replace(&mut has_told, true) {
            let longest = roughly(patience.as_secs_f64());
            waiter.tell(&format!("waiting up to {longest}: another program {cause} {name}"));
        }
        if waiter.gives_up() && asked_to_stop.get_or_insert_with(Instant::now).elapsed() >= grace {
            return Err(Error::Interrupted(format!("interrupted while another program {cause} {name}{loss}")).into());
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
