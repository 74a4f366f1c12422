//! Other programs on the same database, and signals.

use crate::harness::*;

pub const ENDLESS: &str = "run --weights poisson:4 --nodes 2000 --sweeps 1e9 --chains 2 --seed 1";

fn open(lab: &Lab, sql: &str) -> rusqlite::Connection {
    let db = rusqlite::Connection::open(lab.path("minifield.db")).unwrap();
    db.busy_timeout(std::time::Duration::from_secs(60)).unwrap();
    db.execute_batch(sql).unwrap();
    db
}

const OPEN_READ: &str = "BEGIN; CREATE TEMP TABLE copy AS SELECT * FROM runs";

#[test]
fn a_run_behind_an_open_read_says_so_lets_others_read_and_heeds_a_signal() {
    let lab = Lab::new();
    let writer = lab.spawn(&format!("exec minifield {ENDLESS}"));
    wait_for(&lab, "SELECT count(*) = 1 FROM runs");
    let notebook = open(&lab, OPEN_READ);
    writer.hear("waiting up to 15 min: another program has an open read");
    assert_eq!(lab.json("runs --wait 20").len(), 1);
    signal(&writer, "TERM");
    let stopped = ended(writer);
    assert!(stopped.status == Some(143) && stopped.err.contains("All that was committed is kept"), "{stopped:?}");

    let late = lab.shell("minifield resume --wait 1");
    assert!(late.status == Some(1) && late.err.contains("gave up after"), "{late:?}");
    let patient = lab.spawn("exec minifield run --weights poisson:4 --nodes 50 --seed 1");
    patient.hear("waiting");
    drop(notebook);
    assert_eq!(ended(patient).status, Some(0));
    lab.ok("check");

    let _editor = open(&lab, "BEGIN EXCLUSIVE");
    for command in ["summary", "query 'SELECT 1'", "report", "check"] {
        let ran = lab.shell(&format!("minifield {command} --wait 0"));
        assert!(ran.status == Some(1) && ran.err.contains("another program is writing"), "{ran:?}");
    }
}

#[test]
fn a_dangling_link_leads_to_the_same_lock_and_a_hang_up_saves() {
    let lab = Lab::new();
    std::os::unix::fs::symlink("minifield.db", lab.path("link.db")).unwrap();
    let writer = lab.spawn(&format!("exec minifield {ENDLESS} --db link.db"));
    wait_for(&lab, "SELECT count(*) > 0 FROM sweeps");
    let deletions = ["link.db", "minifield.db"].map(|db| lab.shell(&format!("minifield delete --run 1 --db {db}")));
    signal(&writer, "HUP");
    let stopped = ended(writer);
    assert!(deletions.iter().all(|ran| ran.err.contains("another minifield command")), "{deletions:?}");
    assert!(stopped.status == Some(129) && stopped.err.contains("every chain is saved"), "{stopped:?}");

    let writer =
        lab.spawn("rm minifield.db; trap '' HUP; exec minifield run --weights poisson:4 --nodes 2000 --sweeps 3000");
    wait_for(&lab, "SELECT count(*) > 0 FROM runs WHERE fixed_sweeps = 3000");
    signal(&writer, "HUP");
    assert_eq!(ended(writer).status, Some(0));
}

#[test]
fn a_ctrl_c_that_is_repeated_within_a_moment_counts_once() {
    for (milliseconds, status) in [(20, Some(130)), (900, None)] {
        let lab = Lab::new();
        let writer = lab.spawn(&format!("exec minifield {ENDLESS}"));
        wait_for(&lab, "SELECT count(*) = 1 FROM runs");
        // Behind an open read, the command is still there for the second signal.
        let notebook = open(&lab, OPEN_READ);
        writer.hear("waiting");
        signal(&writer, "INT");
        std::thread::sleep(std::time::Duration::from_millis(milliseconds));
        signal(&writer, "INT");
        drop(notebook);
        let stopped = ended(writer);
        assert_eq!(stopped.status, status, "{stopped:?}");
        assert_eq!(stopped.err.contains("every chain is saved"), status.is_some());
    }
}

#[test]
#[cfg(target_os = "linux")]
fn another_users_lock_file_is_taken_over_or_named() {
    use std::os::unix::process::CommandExt;
    let lab = Lab::new();
    let heeding_permissions = |line: &str| {
        const OVERRIDES_OF_PERMISSIONS: [libc::c_ulong; 2] = [1, 2];
        let mut command = lab.command(line);
        // SAFETY: `prctl` may be called between fork and exec. It fails for a user who has no such powers anyway.
        unsafe {
            command.pre_exec(|| {
                for capability in OVERRIDES_OF_PERMISSIONS {
                    libc::prctl(libc::PR_CAPBSET_DROP, capability);
                }
                Ok(())
            });
        }
        ended(Running::start(command))
    };
    let run = "minifield run --weights poisson:4 --nodes 20 --sweeps 10 --db a.db";
    let readable = heeding_permissions(&format!("touch a.db-lock; chmod 444 a.db-lock; ! test -w a.db-lock && {run}"));
    assert!(readable.status == Some(0) && lab.files(".") == ["a.db"], "{readable:?}");
    let closed = heeding_permissions(&format!("touch a.db-lock; chmod 000 a.db-lock; {run}"));
    assert!(closed.status == Some(1) && closed.err.contains("rm a.db-lock"), "{closed:?}");
}

#[test]
fn a_file_that_another_program_holds_in_wal_mode_works_or_is_named() {
    let lab = Lab::new();
    lab.ok("run --weights poisson:4 --nodes 50 --sweeps 100 --seed 1");
    let notebook = open(&lab, "PRAGMA journal_mode = WAL; CREATE TABLE notes AS SELECT zeroblob(500000) AS text");
    for command in
        ["runs", "extend --run 1 --sweeps 3000", "merge minifield.db --db copy.db", "check", "delete --run 1"]
    {
        lab.ok(command);
    }
    let without_locks = lab.shell("minifield runs --no-locks");
    assert!(without_locks.status == Some(1) && without_locks.err.contains("to WAL mode"), "{without_locks:?}");
    notebook.execute_batch(without_locks.err.split('\'').nth(1).unwrap()).unwrap();
    lab.ok("check --no-locks");
}

#[test]
fn without_locks_a_command_leaves_another_programs_open_write_alone() {
    let lab = Lab::new();
    lab.ok("run --weights poisson:4 --nodes 50 --sweeps 100 --seed 1");
    let notebook = open(&lab, "BEGIN; CREATE TABLE notes AS SELECT randomblob(5000000) AS text");
    let ran = lab.shell("minifield runs --no-locks");
    assert!(ran.status == Some(1) && ran.err.contains("another connection"), "{ran:?}");
    notebook.execute_batch("COMMIT").unwrap();
    lab.ok("check");
}
