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

#[test]
fn a_mistyped_goal_is_lowered_but_not_below_what_is_stored() {
    let lab = killed_run();
    let longest = lab.value("minifield.db", "SELECT max(total_sweeps - burn_in_sweeps) FROM chains").as_u64().unwrap();
    lab.shell("cp minifield.db higher.db");
    assert!(lab.ok("extend --run 1 --sweeps 100").err.contains(&format!("a chain of {longest} sweeps")));
    lab.ok(&format!("extend --run 1 --sweeps {} --db higher.db", longest + 50));
    for (db, sweeps) in [("minifield.db", longest), ("higher.db", longest + 50)] {
        lab.ok(&format!("{} --db straight-{db}", MISTYPED.replace("10000000", &sweeps.to_string())));
        lab.assert_same_rows(db, &format!("straight-{db}"), &[&MEASUREMENTS[..], &["summaries"]].concat());
    }
    lab.refused("extend --run 1 --sweeps 100", &format!("already has {longest} sweeps"));

    // The first command still asks for what it did.
    let again = lab.spawn(&format!("exec minifield {MISTYPED}"));
    wait_for(&lab, "SELECT fixed_sweeps = 10000000 FROM runs");
    drop(again);
}

#[test]
fn so_is_a_precision_that_is_too_tight() {
    let lab = killed(&MISTYPED.replace("--sweeps 10000000", "--precision 1e-5"), "SELECT count(*) > 0 FROM sweeps");
    lab.ok("extend --run 1 --precision 0.05");
    assert_eq!(lab.json("check")[0]["status"], "complete");
    lab.refused("extend --run 1 --precision 0.1", "already has --precision 0.05");
}

#[test]
fn so_are_the_samples_of_a_comparison() {
    let compare = "compare $INPUTS/mutual-random.txt --null degrees --seed 1";
    let lab = killed(&format!("{compare} --samples 1e6 --db minifield.db"), "SELECT count(*) > 0 FROM null_values");
    let last = lab.value("minifield.db", "SELECT max(sample) FROM null_values");
    let lowered = lab.json("extend --comparison 1 --samples 2");
    assert_eq!(lowered, lab.json(&format!("{compare} --samples {last} --db straight.db")));
    lab.assert_same_databases("minifield.db", "straight.db");
    lab.refused("extend --comparison 1 --samples 2", &format!("already has {last} samples"));
}
