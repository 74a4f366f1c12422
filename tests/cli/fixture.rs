//! Databases that released versions wrote still open, report, resume, extend and merge.
//!
//! Each `tests/data/format-N.db.gz` holds the finished runs 1 to 3 and the interrupted runs 4 to 10, which between
//! them have a checkpoint of every kernel of format 1. From format 3 on it also has comparisons, and a quenched run.
//! `tests/data/README.md` says how they were made. Never rewrite one: a new
//! format gets a fixture of its own.

use crate::harness::*;
use std::io::Read;

/// The format that is written.
const FORMAT: usize = 4;

pub const FIXTURES: [&[u8]; 4] = [
    include_bytes!("../data/format-1.db.gz"),
    include_bytes!("../data/format-2.db.gz"),
    include_bytes!("../data/format-3.db.gz"),
    include_bytes!("../data/format-4.db.gz"),
];

/// A lab with the fixture as `minifield.db`, and a copy as `old.db`.
pub fn unpacked(fixture: &[u8]) -> Lab {
    let (lab, mut bytes) = (Lab::new(), Vec::new());
    flate2::read::GzDecoder::new(fixture).read_to_end(&mut bytes).unwrap();
    lab.write("minifield.db", &bytes);
    lab.write("old.db", &bytes);
    lab
}

fn statuses(lab: &Lab) -> Vec<String> {
    lab.json("runs")[..10].iter().map(|run| run["status"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn reading_changes_nothing_even_in_a_read_only_folder() {
    for lab in FIXTURES.map(unpacked) {
        let out = Lab::new();
        lab.shell("chmod a-w minifield.db .");
        assert_eq!(statuses(&lab), [vec!["complete"; 3], vec!["unfinished"; 7]].concat());
        let first = &lab.json("summary --run 1")[0];
        let plain = lab.value("minifield.db", "SELECT max_degree FROM run_means WHERE run_id = 1");
        assert!((number(first, "mean") - plain.as_f64().unwrap()).abs() < 1e-9);
        let stored = "SELECT error FROM summaries WHERE run_id = 1 AND observable = 'max_degree'";
        assert_eq!(lab.value("minifield.db", stored), first["error"]);
        lab.ok(&format!("export --run 1 --out {}", out.path("graph.txt").display()));
        assert_eq!(out.json("inspect graph.txt")[0]["nodes"], 40);
        lab.ok(&format!("report --out {}", out.path("report").display()));
        crate::report::assert_whole(&out, "report");
        assert!(lab.read("minifield.db") == lab.read("old.db") && lab.files("") == ["minifield.db", "old.db"]);
        lab.shell("chmod u+w .");
    }
}

#[test]
fn writing_brings_the_format_up_to_date_and_keeps_every_row() {
    for lab in FIXTURES.map(unpacked) {
        lab.ok("merge old.db --db merged.db");
        lab.assert_same_databases("old.db", "merged.db");

        lab.ok("resume");
        assert_eq!(statuses(&lab), ["complete"; 10]);
        assert_eq!(lab.value("minifield.db", "PRAGMA user_version"), FORMAT);
        assert_eq!(
            lab.value("minifield.db", "SELECT count(*) FROM measured_sweeps WHERE run_id BETWEEN 4 AND 10"),
            7 * 2000
        );
        assert_eq!(
            lab.value("minifield.db", "SELECT sum(count) FROM degree_counts WHERE run_id BETWEEN 4 AND 10"),
            7 * 2000 * 1000
        );
        assert_eq!(lab.value("minifield.db", "SELECT count(DISTINCT run_id) FROM summaries WHERE run_id <= 10"), 10);
        // The chains that went on are the further copies of the old ones.
        assert!(lab.ok("merge old.db").err.contains("added 0 chains"));

        let extended = lab.json("extend --run 1,2,3 --sweeps 300");
        let stored = "SELECT mean FROM summaries WHERE run_id = 1 AND observable = 'max_degree' AND samples = 600";
        assert_eq!(lab.value("minifield.db", stored), extended[0]["mean"]);
        let early = |db| lab.ok(&format!("query --db {db} --format csv 'SELECT * FROM sweeps WHERE sweep <= 40'")).out;
        assert!(early("minifield.db") == early("old.db"));
    }
}

#[test]
fn a_kill_during_the_migration_loses_nothing() {
    let lab = unpacked(FIXTURES[0]);
    // Enough sweeps that summarising them takes a while.
    let lengthen = "WITH RECURSIVE more(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM more WHERE n < 200000)
                    INSERT INTO sweeps (run_id, chain, sweep, burn_in, max_degree, second_moment, leaf_share)
                    SELECT 1, 0, 120 + n, 0, n % 7, n % 11, n % 13 FROM more;
                    UPDATE chains SET total_sweeps = 200120 WHERE run_id = 1 AND chain = 0";
    lab.tamper("old.db", lengthen);
    let is_killed_midway = |_: &u32| {
        lab.write("minifield.db", lab.read("old.db"));
        let mut child = lab.spawn("exec minifield resume --run 2");
        wait_until("the migration", || lab.path("minifield.db-journal").exists() || child.has_ended());
        drop(child);
        lab.value("minifield.db", "PRAGMA user_version") == 1
    };
    assert!((0..20).find(is_killed_midway).is_some());
    lab.assert_same_databases("old.db", "minifield.db");
    lab.ok("resume --run 2");
    assert_eq!(lab.value("minifield.db", "PRAGMA user_version"), FORMAT);
    lab.assert_same_databases("old.db", "minifield.db");
}

#[test]
fn stored_comparisons_are_judged_as_they_were_and_go_on() {
    let lab = unpacked(FIXTURES[2]);
    let findings = |db| {
        let columns = "comparison_id, place, observable, mean, sd, z, p, note, stands_out";
        lab.json(&format!("query --db {db} 'SELECT {columns} FROM findings WHERE comparison_id <= 4 ORDER BY 1, 2'"))
    };
    lab.ok("merge old.db --db merged.db");
    assert!(findings("old.db").len() > 30 && findings("merged.db") == findings("old.db"));
    let with_q = |db| lab.value(db, "SELECT count(q) FROM findings WHERE comparison_id <= 4");
    assert_eq!(with_q("merged.db"), 0);
    for db in ["old", "merged"] {
        lab.ok(&format!("report --db {db}.db --comparison 1 --out {db}"));
        assert!(lab.text(&format!("{db}/index.html")).contains("older rule"));
    }
    lab.ok("resume --missing");
    lab.ok("extend --comparison 1,2,3,4 --samples 60");
    assert_ne!(with_q("minifield.db"), 0);
    lab.ok("extend --run 11 --sweeps 200");
    let old = rusqlite::Connection::open(lab.path("old.db")).unwrap();
    old.execute("ATTACH ? AS new", [lab.path("minifield.db").to_str()]).unwrap();
    for table in ["null_values", "null_curves", "strength_errors", "fitted_weights"] {
        let count = |sql: String| {
            old.query_row(&format!("SELECT count(*) FROM ({sql})"), [], |row| row.get::<_, i64>(0)).unwrap()
        };
        assert!(count(format!("SELECT * FROM main.{table}")) > 0);
        assert_eq!(count(format!("SELECT * FROM main.{table} EXCEPT SELECT * FROM new.{table}")), 0, "{table}");
    }
    // The old samples are those that this version draws.
    let straight =
        "compare $INPUTS/mutual-random.txt --directed --null mutual --statistics triads --seed 1 --db straight.db";
    lab.ok(straight);
    let values = |db: &str, id: u32| {
        lab.json(&format!("query --db {db} 'SELECT place, sample, value FROM null_values WHERE comparison_id = {id}'"))
    };
    assert_eq!(values("minifield.db", 5), values("straight.db", 1));
    assert!(lab.json("check").iter().all(|row| row["status"] == "complete" && row["verdict"] == "sound"));
    // The groups null now deals its link weights otherwise, and the ensemble has other weights. Two more stand beside them.
    assert_eq!(lab.value("minifield.db", "SELECT count(DISTINCT comparison_id) FROM findings"), 7);
}

#[test]
fn further_statistics_places_counts_and_sums_go_on() {
    let lab = unpacked(FIXTURES[3]);
    lab.ok("resume --missing");
    let extended = lab.json("extend --comparison 6,7 --samples 40");
    let data = project().join("data").display().to_string();
    let mut straight = Vec::new();
    for question in [
        format!("{data}/cohort.mat --network 1 --node-table {data}/regions.csv --positions x,y,z --null lengths"),
        format!("{data}/pollination.csv --bipartite --weighted --null counts --statistics specialisation"),
    ] {
        straight.extend(lab.json(&format!("compare {question} --samples 40 --seed 1")));
    }
    assert_eq!(extended, straight);
    let by_node = lab.json("extend --comparison 8 --samples 40");
    assert!(by_node.len() == 4 * 34 && by_node.iter().all(|row| row["samples"] == 40));

    lab.ok("extend --run 12 --sweeps 200");
    let samples = |name: &str| {
        lab.value(
            "minifield.db",
            &format!("SELECT max(samples) FROM results WHERE run_id = 12 AND observable = '{name}'"),
        )
    };
    assert!(samples("chi") == 400 && samples("distances").as_u64() > Some(0));
    assert!(lab.json("check").iter().all(|row| row["status"] == "complete" && row["verdict"] == "sound"));
}
