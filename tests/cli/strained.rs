//! Machines with few threads, no locks, little memory or a full disk. `strain.c` plays them.

use crate::harness::*;
use crate::sharing::ENDLESS;

const RUN: &str = "run --weights scale-free:3 --nodes 100,200,400 --sweeps 2000 --snapshot-every 20 --seed 1";

pub fn strained_lab() -> Lab {
    let lab = Lab::new();
    let built = lab.shell(&format!("cc -shared -fPIC -o strain.so '{}/tests/cli/strain.c' -ldl", project().display()));
    assert_eq!(built.status, Some(0), "{built:?}");
    lab
}

fn under(fault: &str, arguments: &str) -> String {
    format!("exec env LD_PRELOAD=./strain.so {fault} minifield {arguments}")
}

#[test]
fn few_threads_are_enough_and_too_few_are_explained() {
    let lab = strained_lab();
    lab.ok(&format!("{RUN} --db straight.db"));
    for threads in [0, 1] {
        let ran = lab.shell(&under(&format!("MOST_THREADS={threads}"), &format!("{RUN} --threads 4")));
        assert_eq!(ran.status, Some(0), "{ran:?}");
        lab.assert_same_databases("minifield.db", "straight.db");
        lab.shell("mv minifield.db sampled.db");
    }
    lab.shell("mv sampled.db minifield.db");
    for (command, needed) in [("fit cutoff", 2), ("fit suppression", 2), ("report", 2), ("query 'SELECT 1'", 1)] {
        let alone = lab.shell(&under(&format!("MOST_THREADS={}", needed - 1), command));
        assert!(alone.status == Some(1) && alone.err.contains("cannot start a thread"), "{command}: {alone:?}");
        let ran = lab.shell(&under(&format!("MOST_THREADS={needed}"), command));
        assert_eq!(ran.status, Some(0), "{command}: {ran:?}");
    }
    for command in ["generate --weights poisson:4 --nodes 50 --out g.txt", "compare g.txt --samples 10", "summary"] {
        assert_eq!(lab.shell(&under("MOST_THREADS=0", command)).status, Some(0), "{command}");
    }
}

#[test]
fn a_file_system_without_locks_is_named_and_can_be_used() {
    for number in [libc::ENOSYS, libc::ENOLCK] {
        let (lab, fault) = (strained_lab(), format!("LOCK_ERRNO={number}"));
        let without = |arguments: &str| lab.shell(&under(&fault, &format!("{arguments} --no-locks")));
        lab.ok(&format!("{RUN} --db straight.db"));
        for command in [RUN, "summary --db straight.db", "resume --db straight.db"] {
            let ran = lab.shell(&under(&fault, command));
            assert!(ran.status == Some(1) && ran.err.contains("no working file locks"), "{ran:?}");
        }
        assert_eq!(lab.files("."), ["straight.db", "strain.so"]);
        for command in
            [&format!("{RUN} --shard 0/2 --db 0.db"), &format!("{RUN} --shard 1/2 --db 1.db"), "merge 0.db 1.db"]
        {
            assert_eq!(without(command).status, Some(0));
        }
        lab.assert_same_databases("minifield.db", "straight.db");

        let writer = lab.spawn(&under(&fault, &format!("{ENDLESS} --no-locks")));
        wait_until("the signature", || lab.path("minifield.db-lock").metadata().is_ok_and(|found| found.len() > 0));
        let others = [without("summary"), without("delete --run 1"), lab.shell("minifield runs")];
        signal(&writer, "KILL");
        ended(writer);
        assert!(others.iter().all(|ran| ran.status == Some(2) && ran.err.contains("only one may")), "{others:?}");
        assert_eq!(without("check").status, Some(0));

        // Another machine's command counts as ended only for its own job, once that is requeued.
        lab.write("minifield.db-lock", r#"{"host":"elsewhere","process":1,"slurm_job":"7","restarts":0}"#);
        let in_job = |job| lab.shell(&under(&format!("SLURM_JOB_ID={job} SLURM_RESTART_COUNT=1"), "runs --no-locks"));
        assert!(in_job(8).err.contains("rm minifield.db-lock") && in_job(7).status == Some(0));
    }
}

#[test]
fn delete_makes_room_on_a_nearly_full_disk() {
    let lab = strained_lab();
    lab.ok(RUN);
    let before = lab.read("minifield.db");
    lab.write("roomy.db", &before);
    lab.ok("delete --run 1,2 --db roomy.db");
    let full = lab.shell(&under("JOURNAL_BYTES=0", "delete --run 1,2"));
    assert!(
        full.status == Some(1) && full.err.contains("nothing has changed") && !full.err.contains("resume"),
        "{full:?}"
    );
    assert!(lab.read("minifield.db") == before);
    let tight = lab.shell(&under("JOURNAL_BYTES=300000", "delete --run 1,2"));
    assert_eq!(tight.status, Some(0), "{tight:?}");
    lab.assert_same_databases("minifield.db", "roomy.db");
    assert!(lab.read("minifield.db").len() < before.len() * 2 / 3);
    lab.ok("check");
}

#[test]
fn the_smaller_of_a_slurm_jobs_two_memories_counts() {
    for (variables, mebibytes) in [
        ("SLURM_MEM_PER_CPU=50", 100),
        ("SLURM_MEM_PER_CPU=50 SLURM_MEM_PER_NODE=8000", 100),
        ("SLURM_MEM_PER_CPU=50 SLURM_MEM_PER_NODE=70", 70),
    ] {
        let run = "minifield run --weights poisson:4 --nodes 1e6 --sweeps 1";
        let ran = Lab::new().shell(&format!("{variables} SLURM_CPUS_ON_NODE=2 {run}"));
        assert!(ran.status == Some(2) && ran.err.contains(&format!(" {mebibytes} MiB are available")), "{ran:?}");
    }
}

#[test]
fn an_interrupted_report_leaves_no_unfinished_file() {
    let lab = strained_lab();
    lab.ok(RUN);
    let unfinished = || lab.files("out").into_iter().filter(|name| name.starts_with('.')).count();
    let interrupted_by = |signal: i32| lab.shell(&under(&format!("SIGNAL_IN_OUTPUT={signal}"), "report --out out"));
    let stopped = interrupted_by(libc::SIGTERM);
    assert!(stopped.err.contains("signal raised"), "{stopped:?}");
    assert_eq!(unfinished(), 0);

    // Nothing can clear up after a kill, so the next report does.
    assert_eq!((interrupted_by(libc::SIGKILL).status, unfinished()), (None, 1));
    lab.ok("report --out out");
    assert_eq!(unfinished(), 0);
}

#[test]
fn an_output_takes_its_name_only_once_it_is_on_the_disk() {
    let lab = strained_lab();
    let generate = |errno: i32| {
        lab.shell(&under(&format!("SYNC_ERRNO={errno}"), "generate --weights poisson:4 --nodes 50 --out g.txt"))
    };
    lab.write("g.txt", "earlier");
    let failed = generate(libc::EIO);
    assert!(failed.status == Some(1) && failed.err.contains("cannot write g.txt"), "{failed:?}");
    assert!(lab.text("g.txt") == "earlier" && lab.files(".") == ["g.txt", "strain.so"]);
    // A file system that cannot sync is still written to.
    assert!(generate(libc::EINVAL).status == Some(0) && lab.text("g.txt") != "earlier");
}

#[test]
fn a_full_temporary_folder_is_no_obstacle() {
    let lab = strained_lab();
    for command in
        ["compare $INPUTS/mutual-random.txt --null degrees --samples 5003", "extend --comparison 1 --samples 6000"]
    {
        let ran = lab.shell(&under(&format!("TEMPORARY_ERRNO={}", libc::ENOSPC), &format!("{command} --db a.db")));
        assert_eq!(ran.status, Some(0), "{ran:?}");
    }
}
