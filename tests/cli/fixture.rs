//! Databases that released versions wrote still open, report and resume.
//!
//! `tests/data/format-1.db.gz` holds the finished runs 1 to 3 and the interrupted runs 4 to 10, which between them
//! have a checkpoint of every kernel. `tests/data/README.md` says how it was made. Never rewrite it: a new format
//! gets a fixture of its own.

use crate::harness::*;
use std::io::Read;

#[test]
fn format_1_opens_reports_and_resumes() {
    let lab = Lab::new();
    let mut bytes = Vec::new();
    flate2::read::GzDecoder::new(&include_bytes!("../data/format-1.db.gz")[..]).read_to_end(&mut bytes).unwrap();
    lab.write("minifield.db", &bytes);
    let statuses = || lab.json("runs").iter().map(|run| run["status"].as_str().unwrap().to_owned()).collect::<Vec<_>>();
    assert_eq!(statuses(), [vec!["complete"; 3], vec!["unfinished"; 7]].concat());
    let first = &lab.json("summary --run 1")[0];
    assert_eq!(
        first["mean"].as_f64().map(|mean| (mean * 1e6).round()),
        lab.value("minifield.db", "SELECT round(1e6 * max_degree) FROM run_means WHERE run_id = 1").as_f64()
    );
    lab.ok("export --run 1 --out graph.txt");
    assert_eq!(lab.json("inspect graph.txt")[0]["nodes"], 40);
    lab.ok("report");
    crate::report::assert_whole(&lab, "minifield-report");

    let early = "query --format csv 'SELECT * FROM sweeps WHERE sweep <= 20'";
    let before = lab.ok(early).out;
    lab.ok("resume");
    assert!(statuses() == ["complete"; 10] && lab.ok(early).out == before);
    assert_eq!(lab.value("minifield.db", "SELECT count(*) FROM measured_sweeps WHERE run_id > 3"), 7 * 2000);
    assert_eq!(lab.value("minifield.db", "SELECT sum(count) FROM degree_counts WHERE run_id > 3"), 7 * 2000 * 1000);
}
