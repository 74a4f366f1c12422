//! Runs and comparisons whose goal changes while they are unfinished.

use crate::harness::*;

const MISTYPED: &str = "run --weights scale-free:2.5 --nodes 200 --sweeps 10000000 --chains 2 --threads 2 --seed 1";

/// Kills the command once the query gives 1.
fn killed(command: &str, sql: &str) -> Lab {
    let lab = Lab::new();
    let child = lab.spawn(&format!("exec minifield {command}"));
    wait_for(&lab, sql);
    signal(&child, "KILL");
    ended(child);
    lab
}

fn killed_run() -> Lab {
    killed(MISTYPED, "SELECT min(total_sweeps) > 20000 FROM chains")
}

#[test]
fn a_chain_that_needs_no_further_sweep_gets_its_last_graph() {
    let lab = killed_run();
    let sweeps = || lab.value("minifield.db", "SELECT count(*) FROM sweeps");
    let before = sweeps();
    lab.ok("extend --run 1 --precision 0.05");
    assert_eq!(sweeps(), before);
    lab.ok("check");

    // As the release of format 3 left it.
    lab.shell("cp minifield.db sound.db");
    lab.tamper("minifield.db", "DELETE FROM snapshots WHERE chain = 1");
    for command in ["check", "export --run 1 --out -", "merge minifield.db --db other.db"] {
        let ran = lab.shell(&format!("minifield {command}"));
        assert!(ran.status == Some(2) && ran.err.contains("resume") && !ran.err.contains("restore"), "{ran:?}");
    }
    lab.ok("resume");
    lab.assert_same_databases("minifield.db", "sound.db");
}
