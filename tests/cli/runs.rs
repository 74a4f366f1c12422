//! What `run` stores, and the commands that keep house.

use crate::harness::*;

const MIXED: &str = "run --weights scale-free:2.5 --nodes 200 --ensemble simple,multi,tree --burn-in 20 --snapshot-every 30 --seed 18446744073709551615";

#[test]
fn rows_depend_on_the_seed_alone() {
    let lab = Lab::new();
    let drawn = lab.ok("run --weights scale-free:3 --nodes 300 --ensemble simple,multi --threads 1 --db one.db");
    let seed = lab.value("one.db", "SELECT seed FROM runs").as_str().unwrap().to_owned();
    assert!(drawn.err.contains(&seed));
    lab.ok(&format!(
        "run --weights scale-free:3 --nodes 300 --ensemble simple,multi --threads 3 --seed {seed} --db three.db"
    ));
    lab.assert_same_databases("one.db", "three.db");
    assert_eq!(lab.value("one.db", "SELECT count(DISTINCT checksum) FROM snapshots"), 8);
}

#[test]
fn the_tables_agree_with_each_other() {
    let lab = Lab::new();
    lab.ok(&format!("{MIXED} --sweeps 100"));
    assert_eq!(lab.json("runs")[0]["seed"], u64::MAX.to_string());
    let value = |sql| lab.value("minifield.db", sql);
    assert_eq!(value("SELECT count(*) FROM sweeps"), 3 * 4 * 120);
    assert_eq!(value("SELECT sum(count) FROM degree_counts"), 3 * 4 * 100 * 200);
    assert_eq!(
        value("SELECT sum(count * degree * degree) FROM degree_counts"),
        value("SELECT CAST(round(200 * sum(second_moment)) AS INT) FROM measured_sweeps")
    );
    assert_eq!(value("SELECT group_concat(sweep) FROM snapshots WHERE run_id = 1 AND chain = 0"), "50,80,110,120");
    assert_eq!(value("SELECT sum(examined) FROM clean_counts"), 4 * 10 * 200);
    // The same command again finds its runs, and adds nothing.
    let before = lab.read("minifield.db");
    lab.ok(&format!("{MIXED} --sweeps 100"));
    assert!(lab.read("minifield.db") == before && lab.files(".") == ["minifield.db"]);
}

#[test]
fn a_lengthened_run_equals_a_long_one() {
    let lab = Lab::new();
    lab.ok(&format!("{MIXED} --sweeps 250 --db long.db"));
    lab.ok(&format!("{MIXED} --sweeps 100"));
    lab.refused("extend --run 1 --sweeps 50", "already has 100");
    lab.ok("extend --run 1,2,3 --sweeps 250");
    lab.assert_same_rows("minifield.db", "long.db", &MEASUREMENTS);
    let rows = lab.json("extend --run 1 --precision 0.002");
    assert!(number(&rows[0], "error") < 0.002 * number(&rows[0], "mean"));
}

#[test]
fn deleting_gives_the_space_back() {
    let lab = Lab::new();
    lab.ok(&format!("{MIXED} --sweeps 3000 --statistics max_core,distances"));
    lab.ok("measure --derived 'chi=variance(max_degree)'");
    let before = lab.read("minifield.db").len();
    lab.refused("delete --run 1,9", "no run 9");
    lab.ok("delete --run 1,3");
    assert!(lab.read("minifield.db").len() < before / 2);
    for table in lab.tables_of("minifield.db", Tables::OfRuns) {
        let runs = lab.value("minifield.db", &format!("SELECT group_concat(DISTINCT run_id) FROM {table}"));
        // Only a table of weights, which is scouted, has rows in these two.
        assert!(
            runs == "2" || (runs.is_null() && ["phases", "run_weights"].contains(&table.as_str())),
            "{table}: {runs}"
        );
    }
}

#[test]
fn weights_from_a_file_are_stored() {
    let lab = Lab::new();
    lab.shell("cp $INPUTS/spreadsheet-weights.csv w.csv");
    lab.ok("run --weights file:w.csv --nodes 400 --sweeps 20 --seed 1");
    std::fs::remove_file(lab.path("w.csv")).unwrap();
    assert_eq!(
        lab.value("minifield.db", "SELECT group_concat(degree || '=' || weight) FROM run_weights"),
        "1=0.5,2=0.25,3=0.25"
    );
    assert_eq!(lab.value("minifield.db", "SELECT links FROM runs"), 350);
    lab.ok("extend --run 1 --sweeps 40");
    lab.ok("report");
}
