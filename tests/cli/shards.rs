//! Shards, merged, equal a straight run.

use crate::harness::*;

const RUN: &str = "run --weights scale-free:3 --nodes 600,900 --ensemble simple,multi --seed 9";

#[test]
fn shards_merge_in_any_order_to_the_straight_rows() {
    let lab = Lab::new();
    lab.ok(&format!("{RUN} --db straight.db"));
    lab.ok(&format!("{RUN} --shard 0/3 --db 0.db"));
    lab.ok(&format!("{RUN} --shard 1/3 --db 1.db"));
    // The last task of an array from 1, and then the same task submitted again on its own.
    for (first, count) in [(1, 3), (3, 1)] {
        let array = format!(
            "SLURM_ARRAY_TASK_ID=3 SLURM_ARRAY_TASK_MIN={first} SLURM_ARRAY_TASK_MAX=3 SLURM_ARRAY_TASK_COUNT={count}"
        );
        assert_eq!(lab.shell(&format!("{array} minifield {RUN} --shard slurm --db 2.db")).status, Some(0));
    }
    assert!(lab.ok("merge 2.db 0.db --db a.db").err.contains("still missing"));
    std::fs::copy(lab.path("a.db"), lab.path("adopted.db")).unwrap();
    assert!(!lab.ok("merge 1.db 2.db --db a.db").err.contains("warning"));
    lab.ok("merge 1.db 0.db 0.db 2.db --db b.db");
    lab.ok("resume --missing --db adopted.db");
    for db in ["a.db", "b.db", "adopted.db"] {
        lab.assert_same_databases(db, "straight.db");
    }
}

#[test]
fn shards_bring_their_weights_and_what_their_scouts_found() {
    let lab = Lab::new();
    let run = "run --weights file:$INPUTS/two-peaks-weights.txt --nodes 300 --sweeps 100 --seed 9 --statistics distances,path_length --snapshots 7";
    lab.ok(&format!("{run} --db straight.db"));
    lab.ok(&format!("{run} --shard 0/2 --db 0.db"));
    lab.ok(&format!("{run} --shard 1/2 --db 1.db"));
    for db in ["straight.db", "0.db", "1.db"] {
        lab.ok(&format!("measure --statistics max_core --derived 'chi=variance(path_length)' --db {db}"));
    }
    lab.ok("merge 1.db 0.db");
    lab.assert_same_databases("minifield.db", "straight.db");
    lab.assert_rows_in_every_table("minifield.db", Tables::OfRuns);
    lab.ok("delete --run 1");
    lab.assert_every_table_is_empty("minifield.db");
}

#[test]
fn a_conflict_is_refused_whole() {
    let lab = Lab::new();
    lab.ok(&format!("{RUN} --sweeps 20"));
    lab.ok("run --weights poisson:3 --nodes 10 --sweeps 20 --db unrelated.db");
    let before = lab.read("minifield.db");
    for (change, cause) in [
        ("UPDATE sweeps SET max_degree = 0 WHERE sweep = 7", "differ"),
        ("UPDATE runs SET fixed_sweeps = 30", "lengthened"),
    ] {
        lab.write("copy.db", &before);
        lab.tamper("copy.db", change);
        lab.refused("merge unrelated.db copy.db", cause);
        assert!(lab.read("minifield.db") == before);
    }
}

#[test]
fn tasks_that_never_began_find_their_share_when_submitted_again() {
    let lab = Lab::new();
    let task = |id: u32, [first, last, count]: [u32; 3]| {
        let array = format!("SLURM_ARRAY_TASK_MIN={first} SLURM_ARRAY_TASK_MAX={last} SLURM_ARRAY_TASK_COUNT={count}");
        let ran = lab
            .shell(&format!("SLURM_ARRAY_TASK_ID={id} {array} minifield {RUN} --sweeps 20 --shard slurm --db {id}.db"));
        assert_eq!(ran.status, Some(0), "{ran:?}");
        ran.err
    };
    task(0, [0, 4, 5]);
    assert!(task(2, [2, 3, 2]).contains("part 2/5") && task(3, [2, 3, 2]).contains("part 3/5"));
    assert!(task(1, [1, 4, 2]).contains("part 1/5") && task(4, [1, 4, 2]).contains("part 4/5"));
    assert!(lab.ok("merge ?.db").err.contains("added 16 chains to minifield.db; 0 were there"));
    lab.shell("rm ?.db");
    assert!(task(2, [2, 3, 2]).contains("warning: this array starts at 2"));
}
