//! `query`.

use crate::harness::*;

fn filled() -> Lab {
    let lab = Lab::new();
    lab.ok("run --weights scale-free:3 --nodes 100,200 --ensemble simple,multi --sweeps 400 --seed 1");
    lab
}

#[test]
fn sql_that_would_write_is_refused() {
    let lab = filled();
    let before = lab.read("minifield.db");
    for sql in [
        "DELETE FROM runs",
        "DROP VIEW run_means",
        "UPDATE runs SET nodes = 1 RETURNING 1",
        "ATTACH 'new.db' AS new",
        "VACUUM INTO 'copy.db'",
        "VACUUM",
        "PRAGMA user_version = 7",
        "PRAGMA journal_mode = WAL",
        "PRAGMA query_only = 0",
        "CREATE TEMP TABLE t (x)",
        "BEGIN EXCLUSIVE",
        "WITH x AS (SELECT 1) DELETE FROM sweeps",
        "UPDATE sqlite_master SET sql = ''",
        "DELETE FROM degree_counts",
    ] {
        lab.refused(&format!("query \"{sql}\""), "read-only");
    }
    lab.refused("query 'SELECT 1; SELECT 2'", "one SQL statement");
    lab.refused("query ''", "empty");
    lab.refused(
        "query 'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT max(i) FROM n' --timeout 1",
        "--timeout",
    );
    assert!(lab.read("minifield.db") == before && lab.files(".") == ["minifield.db"]);
}

#[test]
fn a_wrong_name_gets_the_right_ones() {
    let lab = filled();
    lab.refused("query 'SELECT maxdegree FROM sweeps'", "sweeps has: run_id, chain, sweep, burn_in, max_degree");
    lab.refused("query 'SELECT * FROM sweep'", "degree_counts");
    assert_eq!(find(&lab.json("query --tables"), &[("table", "degree_counts"), ("column", "degree")])["kind"], "view");
}

#[test]
fn the_functions_are_right_and_sql_comes_from_anywhere() {
    let lab = filled();
    lab.write("q.sql", "\u{feff}-- a comment\r\nSELECT sqrt(9) a, ln(exp(2)) b, pow(2, 10) c, stddev(column1) d, ln(0) e FROM (VALUES (1), (3), (5), (NULL));\r\n");
    for source in ["q.sql", "--file q.sql", "- < q.sql", "\"$(tail -c +4 q.sql)\""] {
        assert_eq!(lab.ok(&format!("query --format csv {source}")).out, "a,b,c,d,e\n3.0,2.0,1024.0,2.0,\n");
    }
}

#[test]
fn every_example_query_is_built_in_and_finds_rows() {
    let lab = filled();
    lab.ok(&format!(
        "compare '{}' --null degrees --statistics local_clustering,path_length --seed 1 --db minifield.db",
        project().join("data/teams.csv").display()
    ));
    for path in std::fs::read_dir(project().join("sql/examples")).unwrap().map(|entry| entry.unwrap().path()) {
        let rows = lab.json(&format!("query '{}'", path.display()));
        assert!(rows.last().unwrap().as_object().unwrap().values().all(|value| !value.is_null()), "{path:?}");
        assert_eq!(rows, lab.json(&format!("query --example {}", path.file_stem().unwrap().display())));
    }
}

#[test]
fn a_query_stays_within_its_time_and_memory() {
    let lab = filled();
    let endless =
        |rest: &str| format!("query 'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) {rest}'");
    lab.refused(&format!("{} --timeout 1", endless("SELECT length(randomblob(2e7)) FROM n")), "--timeout");
    // One function call that would take hours.
    lab.refused("query \"SELECT instr(hex(zeroblob(2e7)), hex(zeroblob(1e7)) || 'x')\" --timeout 1", "--timeout");
    for rest in [
        "SELECT hex(randomblob(1e5)) FROM n",
        "SELECT hex(randomblob(1e5)) AS x FROM n ORDER BY x",
        "SELECT group_concat(hex(randomblob(1e5))) FROM (SELECT i FROM n LIMIT 1000)",
        "SELECT hex(zeroblob(1e7))",
    ] {
        lab.refused(&format!("{} --memory 200M", endless(rest)), "200 MiB of memory");
    }
    // An endless result reaches its reader, and needs no temporary folder.
    let first = lab.shell(&format!(
        "TMPDIR=/nowhere minifield {} --format csv --memory 40M | head -n 3",
        endless("SELECT i FROM n")
    ));
    assert!(first.out == "i\n1\n2\n" && first.err.is_empty(), "{first:?}");
    if cfg!(target_os = "linux") {
        let full = lab.shell("minifield query 'SELECT * FROM sweeps' --format csv > /dev/full");
        assert!(full.status == Some(1) && full.err.contains("No space left"), "{full:?}");
    }
}
