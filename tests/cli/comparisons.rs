//! Comparisons in the database.

use crate::harness::*;
use crate::nulls::write_network;
use std::time::Duration;

pub const COMPARE: &str = "compare network.csv --weighted --groups groups.csv --seed 5";

fn lab() -> Lab {
    let lab = Lab::new();
    write_network(&lab);
    lab
}

fn assert_same_folders(lab: &Lab, a: &str, b: &str) {
    let compared = lab.shell(&format!("test -f {a}/index.html && diff -r {a} {b}"));
    assert_eq!(compared.status, Some(0), "{compared:?}");
}

#[test]
fn the_table_the_findings_and_the_report_are_those_without_a_database() {
    let lab = lab();
    let plain = lab.json(&format!("{COMPARE} --out plain"));
    assert!(!lab.path("minifield.db").exists());
    assert_eq!(lab.json(&format!("{COMPARE} --db minifield.db --out stored")), plain);
    let stored = lab.read("minifield.db");
    assert_eq!(lab.json(&format!("{COMPARE} --db minifield.db")), plain);
    assert!(lab.read("minifield.db") == stored);

    let sql = "SELECT null_model AS 'null', observable, observed, mean, sd, z, p, note, stands_out, ratio, defined_samples AS samples, network, q
               FROM findings JOIN comparisons USING (comparison_id) ORDER BY comparison_id, place";
    assert_eq!(lab.json(&format!("query \"{sql}\"")), plain);
    let mean = lab.value(
        "minifield.db",
        "SELECT avg(value) FROM null_samples WHERE comparison_id = 1 AND observable = 'triangles'",
    );
    assert!((mean.as_f64().unwrap() - number(find(&plain, &[("observable", "triangles")]), "mean")).abs() < 1e-9);
    let listed = lab.json("comparisons");
    assert!(listed.len() == 4 && listed.iter().all(|row| row["status"] == "complete" && row["drawn"] == 200));

    lab.shell("rm network.csv groups.csv");
    lab.ok("report --out bare");
    assert!(
        lab.ok("report --comparison 2 --out named")
            .err
            .contains("comparison 1 (network.csv, degrees null) is on the page too")
    );
    for folder in ["stored", "bare", "named"] {
        assert_same_folders(&lab, "plain", folder);
    }
    lab.ok("run --weights poisson:3 --nodes 50 --seed 1");
    lab.ok("report --out both");
    assert_same_folders(&lab, "plain", "both/comparisons");
    assert!(lab.text("both/index.html").contains("comparisons/index.html"));
}

#[test]
fn killed_sharded_or_extended_it_has_the_rows_of_a_straight_one() {
    let lab = lab();
    let places = (0..60).map(|node| format!("n{node},{},{}\n", node % 7, f64::from(node).sqrt()));
    lab.write("places.csv", places.fold("node,x,y\n".to_owned(), |all, row| all + &row));
    let with_places = format!("{COMPARE} --node-table places.csv --positions x,y");
    let compare = |flags: &str| format!("{with_places} --samples 1000 {flags}");
    let straight = lab.json(&compare("--db straight.db --threads 1"));
    // Only tests by node and by pair have sums, and `local.rs` kills and shards those.
    for table in lab.tables_of("straight.db", Tables::OfComparisons).iter().filter(|table| *table != "null_sums") {
        assert_ne!(lab.value("straight.db", &format!("SELECT count(*) FROM {table}")), 0, "{table}");
    }

    let mut kills = 0;
    for attempt in 0.. {
        let child = lab.spawn(&format!("exec minifield {} >/dev/null", compare("--db killed.db --threads 3")));
        std::thread::sleep(Duration::from_millis(5 + attempt * attempt * 7));
        signal(&child, "KILL");
        if ended(child).status == Some(0) {
            break;
        }
        kills += 1;
    }
    assert!(kills >= 3);

    for shard in 0..3 {
        assert!(lab.json(&compare(&format!("--shard {shard}/3 --db {shard}.db"))).is_empty());
    }
    assert!(lab.ok("merge 2.db 0.db --db merged.db").err.contains("in other shards"));
    lab.refused("report --comparison 1 --db merged.db", "nothing to report yet");
    lab.shell("cp merged.db adopted.db");
    lab.ok("merge 1.db 0.db --db merged.db");
    assert_eq!(lab.json("resume --missing --db adopted.db"), straight);

    // The last block of 203 samples is cut short.
    let short = lab.json(&format!("{with_places} --samples 203 --db extended.db"));
    lab.shell("cp extended.db repeated.db; cp extended.db overtaken.db");
    assert_eq!(lab.json("extend --comparison 1..5 --samples 1000 --db extended.db"), straight);
    assert_eq!(lab.json(&format!("{with_places} --samples 203 --db extended.db")), short);
    lab.ok(&compare("--db repeated.db"));
    lab.ok("merge straight.db --db overtaken.db");
    for db in ["killed.db", "merged.db", "adopted.db", "extended.db", "repeated.db", "overtaken.db"] {
        lab.assert_same_databases("straight.db", db);
    }
}

#[test]
fn ctrl_c_saves_the_finished_blocks_and_resume_needs_no_file() {
    let lab = lab();
    let compare = "compare network.csv --weighted --null links,strengths --samples 2000 --seed 1";
    let child = lab.spawn(&format!("exec minifield {compare} --db minifield.db --threads 1"));
    wait_for(&lab, "SELECT count(*) > 0 FROM strength_errors");
    signal(&child, "TERM");
    let stopped = ended(child);
    assert!(stopped.status == Some(143) && stopped.err.contains("minifield resume"), "{stopped:?}");
    let listed = lab.json("comparisons");
    assert!(listed[1]["status"] == "unfinished" && number(&listed[1], "drawn") > 0.0);
    assert!(listed[1]["standing_out"].is_null() && !listed[0]["standing_out"].is_null());
    let straight = lab.json(compare);
    lab.shell("rm network.csv");
    assert_eq!(lab.json("resume"), straight);
}

#[test]
fn many_networks_go_in_one_command_and_each_is_stored_once() {
    let lab = lab();
    lab.ok("randomise network.csv --count 2 --seed 1 --out a/copy.csv");
    lab.shell("mkdir b; cp a/copy-1.csv b");
    let flags = "--null degrees,joint --statistics triangles --samples 20 --seed 1";
    lab.refused(&format!("compare network.csv missing.csv a/copy-1.csv {flags} --db minifield.db"), "missing.csv");
    lab.write("empty.gml", "graph [ node [ id 1 ] ]");
    lab.refused(
        &format!("compare network.csv empty.gml {flags} --db minifield.db"),
        "empty.gml: the network has no links",
    );
    lab.refused(&format!("compare network.csv network.csv {flags}"), "two networks are called");
    assert!(!lab.path("minifield.db").exists());

    let all = format!("compare a/copy-1.csv a/copy-2.csv b/copy-1.csv {flags}");
    assert!(lab.ok(&format!("{all} --out plain")).err.contains("not for the number of networks"));
    let rows = lab.json(&format!("{all} --db minifield.db"));
    let alone = &lab.json(&format!("compare a/copy-2.csv {flags}"))[1];
    assert!(rows.len() == 6 && find(&rows, &[("network", "a/copy-2.csv"), ("null", "joint")])["mean"] == alone["mean"]);
    assert_eq!(lab.value("minifield.db", "SELECT count(*) FROM networks"), 2);
    lab.ok("report --out stored");
    assert_same_folders(&lab, "plain", "stored");
    assert!(lab.text("stored/index.html").contains("<a href=\"3_b_copy_1_csv/index.html\">b/copy-1.csv</a>"));

    lab.ok("delete --comparison 1,2,3");
    assert_eq!(lab.value("minifield.db", "SELECT count(*) FROM networks"), 2);
    assert_eq!(lab.value("minifield.db", "SELECT group_concat(comparison_id) FROM findings"), "4,5,6");
    lab.ok("check");
    lab.ok("delete --comparison 4,5..6");
    lab.assert_every_table_is_empty("minifield.db");
}

#[test]
fn names_stay_text() {
    let lab = Lab::new();
    let names = ["=1+1", "<script>", "'); DROP TABLE runs; --", "a \"b\"", "c", "d"];
    let quoted = |node: usize| format!("\"{}\"", names[node % 6].replace('"', "\"\""));
    let links: String = (0..6).map(|node| format!("{},{}\n", quoted(node), quoted(node + 1))).collect();
    let file = "=<script>'\"`.csv";
    for file in [file, "other.csv"] {
        lab.write(file, format!("source,target\n{links}"));
    }
    let printed = lab.ok("compare =*.csv other.csv --null degrees --seed 1 --db minifield.db --format csv").out;
    assert!(printed.contains(",\"'=<script>") && !printed.contains(",\"=") && !printed.contains(",="), "{printed}");
    let stored = lab.json("query 'SELECT name FROM network_nodes ORDER BY node'");
    assert_eq!(stored.iter().map(|row| row["name"].as_str().unwrap()).collect::<Vec<_>>(), names);
    assert_eq!(lab.json("comparisons")[0]["network"], file);
    lab.ok("report --out r");
    assert_eq!(
        lab.shell("grep -rlI '<script' r --include '*.html' --include '*.svg'; grep -rlE ',\"?=' r --include '*.csv'")
            .out,
        ""
    );
    assert!(lab.text("r/index.html").contains("=&lt;script&gt;"));
}

#[test]
fn wrong_calls_are_refused_and_lose_nothing() {
    let lab = lab();
    let compare = "compare network.csv --null degrees --samples 20 --seed 1";
    lab.ok(&format!("{compare} --db minifield.db"));
    lab.shell("cp minifield.db other.db");
    let stored = lab.read("minifield.db");
    for (command, cause) in [
        ("extend --comparison 1 --samples 10", "new total"),
        ("extend --comparison 1,2 --samples 100", "no comparison 2"),
        ("extend --comparison 1 --sweeps 100", "cannot be used with"),
        ("extend --run 1 --samples 100", "cannot be used with"),
        ("extend --samples 100", "--run <IDS>|--comparison <IDS>"),
        ("extend --comparison 2..1 --samples 100", "backward"),
        ("delete --comparison 1..1e9", "1..32"),
        ("delete --comparison 1..999999999", "limit"),
        ("delete --comparison 1,2", "no comparison 2"),
        ("report --comparison 2", "no comparison 2"),
        ("resume --comparison 2", "no comparison 2"),
        ("compare network.csv --shard 0/2 --seed 1", "--db"),
        ("compare network.csv --shard 0/2 --db minifield.db", "--seed"),
        ("compare network.csv --shard 0/2 --seed 1 --db minifield.db --out r", "no report"),
    ] {
        lab.refused(command, cause);
        assert!(lab.read("minifield.db") == stored, "{command}");
    }
    for change in [
        "UPDATE null_values SET value = value + 1 WHERE sample = 11 AND place = 2",
        "DELETE FROM null_curves WHERE sample = 3 AND degree = 2",
        "DELETE FROM null_blocks WHERE block = 1",
        "UPDATE network_nodes SET name = 'x' WHERE node = 4",
        "DELETE FROM network_links WHERE source = 2",
    ] {
        lab.write("other.db", &stored);
        lab.tamper("other.db", change);
        let checked = lab.shell("minifield check --db other.db --format csv");
        assert!(checked.status == Some(2) && checked.out.contains(",damaged,"), "{change}: {checked:?}");
        for command in ["merge other.db", "report --db other.db", "extend --comparison 1 --samples 30 --db other.db"] {
            lab.refused(command, "damaged");
        }
    }
}

#[test]
fn samples_of_two_samplers_never_mix() {
    let lab = lab();
    let compare = "compare network.csv --null degrees,joint --statistics triangles --seed 1";
    lab.ok(&format!("{compare} --samples 20 --db earlier.db"));
    lab.ok(&format!("{compare} --samples 40 --db present.db"));
    lab.tamper("earlier.db", "UPDATE comparisons SET sampler_version = 0 WHERE null_model = 'joint'");
    let listed = |db: &str| {
        lab.value(db, "SELECT group_concat(null_model || sampler_version || ':' || samples, ' ' ORDER BY comparison_id) FROM comparisons")
    };
    let rows_of_the_earlier = |db: &str| {
        ["null_values", "findings"]
            .map(|table| lab.json(&format!("query --db {db} 'SELECT * FROM {table} WHERE comparison_id = 2'")))
    };
    let unfinish = "UPDATE comparisons SET samples = 40, status = 'unfinished' WHERE comparison_id = 2;
                    INSERT INTO null_blocks VALUES (2, 3, 0, NULL), (2, 4, 0, NULL)";
    for (change, command, after) in [
        ("", "extend --comparison 2 --samples 40", "degrees1:20 joint0:20 joint1:40"),
        ("", &format!("{compare} --samples 40"), "degrees1:40 joint0:20 joint1:40"),
        (unfinish, "resume", "degrees1:20 joint0:40 joint1:40"),
        ("", "merge present.db", "degrees1:40 joint0:20 joint1:40"),
    ] {
        lab.shell("cp earlier.db minifield.db");
        lab.tamper("minifield.db", change);
        let said = lab.ok(&format!("{command} --db minifield.db")).err;
        assert!(said.contains("sampler has changed") || command.starts_with("merge"), "{said}");
        assert_eq!(listed("minifield.db"), after);
        assert_eq!(rows_of_the_earlier("minifield.db"), rows_of_the_earlier("earlier.db"));
        assert!(lab.ok("resume").err.contains("nothing to resume"));
    }
    lab.ok("report --comparison 2 --out earlier");
    assert!(lab.text("earlier/index.html").contains("20 samples of the joint null"));
    lab.ok("report --out both");
    assert!(lab.text("both/index.html").contains("network.csv (an earlier sampler)"));

    lab.tamper("present.db", "UPDATE comparisons SET sampler_version = 99");
    lab.refused("extend --comparison 1 --samples 50 --db present.db", "newer minifield");
}

#[test]
fn findings_outlast_an_extension_that_is_interrupted() {
    let lab = lab();
    let compare = "compare network.csv --null degrees --statistics triangles --seed 1";
    lab.ok(&format!("{compare} --samples 20 --db minifield.db"));
    for name in ["KILL", "INT"] {
        let drawn = lab.value("minifield.db", "SELECT count(*) FROM null_values");
        let child = lab.spawn("exec minifield extend --comparison 1 --samples 1e6 --threads 1");
        wait_for(&lab, &format!("SELECT count(*) > {drawn} FROM null_values"));
        signal(&child, name);
        ended(child);
        let judged = lab.value("minifield.db", "SELECT defined_samples FROM findings");
        let complete =
            if name == "INT" { lab.value("minifield.db", "SELECT count(*) FROM null_values") } else { 20.into() };
        assert_eq!(judged, complete);
        assert_eq!(
            lab.value("minifield.db", "SELECT z FROM findings"),
            lab.json(&format!("{compare} --samples {judged}"))[0]["z"]
        );
        assert!(lab.ok("report").err.contains(&format!("first {judged} samples")));
    }
}

#[test]
fn a_name_from_a_later_version_is_no_damage() {
    let lab = lab();
    for change in [
        "UPDATE studies SET statistics = '[\"girth\"]'; UPDATE study_observables SET observable = 'girth', built_in = 'girth'",
        "UPDATE studies SET null_models = '[\"motifs\"]'; UPDATE comparisons SET null_model = 'motifs'",
    ] {
        lab.shell("rm -f minifield.db");
        lab.ok("compare network.csv --null degrees --statistics triangles --samples 20 --db minifield.db");
        lab.tamper("minifield.db", change);
        for command in ["check", "report", "resume", "merge minifield.db --db other.db"] {
            let ran = lab.shell(&format!("minifield {command}"));
            assert!(
                ran.status == Some(2) && ran.err.contains("newer minifield") && !ran.err.contains("damaged"),
                "{ran:?}"
            );
        }
    }
}
