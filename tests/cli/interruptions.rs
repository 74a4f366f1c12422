//! Kills, full disks and other commands at the same time.

use crate::harness::*;
use rand::{RngExt, SeedableRng};
use std::time::Duration;

fn killed_equals_straight(flags: &str) -> Lab {
    let lab = Lab::new();
    let run = format!("run --ensemble simple,multi,tree --chains 2 --seed 5 {flags}");
    lab.ok(&format!("{run} --db straight.db"));
    let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    for (round, name) in ["KILL", "INT", "TERM", "KILL", "TERM", "INT"].into_iter().enumerate() {
        let command = if round == 0 { &run } else { "resume" };
        let child = lab.spawn(&format!("exec minifield {command} --threads {}", [1, 6, 6][round % 3]));
        wait_for(&lab, "SELECT count(*) = 3 FROM runs");
        std::thread::sleep(Duration::from_millis(if round == 0 { 333 } else { rng.random_range(50..300) }));
        signal(&child, name);
        let ran = ended(child);
        // On a fast machine the command may be done first, and on a slow one not yet listening.
        assert!(
            matches!(ran.status, None | Some(0))
                || (matches!(ran.status, Some(130 | 143)) && ran.err.contains("minifield resume")),
            "{ran:?}"
        );
    }
    lab.ok("resume");
    lab.assert_same_databases("minifield.db", "straight.db");
    assert_eq!(lab.files("."), ["minifield.db", "straight.db"]);
    lab
}

#[test]
fn a_killed_auto_run_equals_a_straight_one() {
    killed_equals_straight(
        "--weights scale-free:2.5 --nodes 2^13 --snapshots 9 --statistics max_core,percolation_threshold",
    );
}

#[test]
fn a_killed_run_with_scouts_equals_a_straight_one() {
    let lab = killed_equals_straight(
        "--weights file:$INPUTS/two-peaks-weights.txt --nodes 400 --sweeps 5000 --snapshot-every 700 --statistics distances",
    );
    lab.ok("measure --derived 'chi=variance(max_degree)'");
    lab.assert_rows_in_every_table("minifield.db", Tables::OfRuns);
}

#[test]
fn a_killed_metropolis_run_equals_a_straight_one() {
    killed_equals_straight(
        "--weights scale-free:2.5 --nodes 2^12 --method metropolis --burn-in 3000 --sweeps 8000 --snapshot-every 700",
    );
}

#[test]
fn a_full_disk_loses_nothing() {
    let lab = Lab::new();
    let run = "run --weights scale-free:3 --nodes 50,60,70 --sweeps 5000 --seed 1";
    lab.ok(&format!("{run} --db straight.db"));
    assert_eq!(lab.shell(&format!("ulimit -f 80; minifield {run}")).status, Some(1));
    let full = lab.shell(&format!("ulimit -f 2500; minifield {run}"));
    assert!(full.status == Some(1) && full.err.contains("disk may be full"), "{full:?}");
    assert_eq!(lab.value("minifield.db", "SELECT sum(finished) BETWEEN 1 AND 11 FROM chains"), 1);
    lab.ok("resume");
    lab.assert_same_databases("minifield.db", "straight.db");
}

#[test]
fn readers_work_beside_a_writer_and_a_second_writer_is_refused() {
    let lab = Lab::new();
    let writer =
        lab.spawn("exec minifield run --weights scale-free:3 --nodes 2^12..2^14 --sweeps 1e5 --threads 1 --seed 1");
    wait_for(&lab, "SELECT count(*) > 0 FROM measured_sweeps");
    let said = ["summary", "query 'SELECT 1'", "report", "fit cutoff", "resume", "delete --run 1"]
        .map(|command| lab.shell(&format!("minifield {command}")));
    signal(&writer, "TERM");
    let stopped = ended(writer);
    assert!(stopped.status == Some(143) && stopped.err.contains("minifield resume --db minifield.db"), "{stopped:?}");
    assert_eq!(said.each_ref().map(|ran| ran.status.unwrap()), [0, 0, 0, 2, 2, 2]);
    assert!(
        said[..4].iter().all(|ran| ran.err.contains("unfinished"))
            && said[4..].iter().all(|ran| ran.err.contains("another minifield command")),
        "{said:?}"
    );
    assert!(lab.text("minifield-report/index.html").contains("is unfinished"));
}

#[test]
fn a_signal_that_was_ignored_at_the_start_stays_ignored() {
    let lab = Lab::new();
    let child =
        lab.spawn("trap '' INT; exec minifield run --weights poisson:4 --nodes 2000 --sweeps 1e9 --chains 1 --seed 1");
    wait_for(&lab, "SELECT count(*) > 0 FROM sweeps");
    // Were they heeded, the program would be gone before the last.
    for name in ["INT", "INT", "HUP"] {
        signal(&child, name);
        std::thread::sleep(Duration::from_millis(600));
    }
    let ran = ended(child);
    assert_eq!(ran.status, Some(128 + libc::SIGHUP), "{ran:?}");
}

#[test]
fn the_tests_heed_signals_under_nohup() {
    let this_program = std::env::current_exe().unwrap();
    let test = "interruptions::a_signal_that_was_ignored_at_the_start_stays_ignored";
    let ran = Lab::new().shell(&format!("trap '' HUP INT; exec '{}' --exact {test}", this_program.display()));
    assert!(ran.status == Some(0) && ran.out.contains("1 passed"), "{ran:?}");
}
