//! No output destroys an input, a database or someone else's file.

use crate::harness::*;
use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};

const GENERATE: &str = "generate --weights poisson:4 --nodes 30 --seed 1";
const RUN: &str = "run --weights poisson:4 --nodes 30 --sweeps 100 --seed 1";

#[test]
fn inputs_and_databases_are_never_written_over() {
    let lab = Lab::new();
    lab.write("w-2.csv", "degree,weight\n1,2\n2,2\n3,2\n");
    lab.ok(&format!("{GENERATE} --out comparison.csv"));
    lab.ok(&format!("{RUN} --db a.db"));
    lab.ok(&format!("{RUN} --db b.db"));
    symlink("w-2.csv", lab.path("soft.csv")).unwrap();
    fs::hard_link(lab.path("w-2.csv"), lab.path("hard.csv")).unwrap();
    let contents = || lab.files(".").into_iter().map(|name| (lab.read(&name), name)).collect::<Vec<_>>();
    let before = contents();
    for out in ["w-2.csv", "./soft.csv", "hard.csv", "w.csv --count 3"] {
        lab.refused(&format!("generate --weights file:w-2.csv --nodes 30 --out {out}"), "an input");
    }
    lab.refused("generate --degrees w-2.csv --out w-2.csv", "an input");
    lab.refused("randomise comparison.csv --out comparison.csv", "an input");
    lab.refused("randomise - --out comparison.csv < comparison.csv", "an input");
    lab.refused("compare comparison.csv --out . --force", "an input");
    for command in [GENERATE, "randomise comparison.csv", "export --db a.db --run 1"] {
        for out in ["a.db", "b.db", "b.db-journal"] {
            lab.refused(&format!("{command} --out {out} --output-format csv"), "a database");
        }
    }
    assert!(contents() == before);
}

#[test]
fn a_report_replaces_only_what_a_report_wrote() {
    let lab = Lab::new();
    lab.ok(RUN);
    lab.ok(&format!("{GENERATE} --out graph.csv"));
    lab.ok("report --out ours");
    let figure = lab.files("ours").into_iter().find(|name| name.ends_with(".png")).unwrap();
    for (folder, name) in [("site", "index.html"), ("figures", &figure)] {
        fs::create_dir(lab.path(folder)).unwrap();
        lab.write(&format!("{folder}/{name}"), "mine");
        lab.refused(&format!("report --out {folder}"), "--force");
        assert!(lab.files(folder) == [name] && lab.text(&format!("{folder}/{name}")) == "mine");
    }
    lab.refused("reproduce --out site", "--force");
    lab.refused("compare graph.csv --out site", "--force");
    lab.ok("report --out site --force");
    lab.write("site/notes.txt", "mine");
    lab.write("site/.minifield-a1B2c3", "left by a kill");
    lab.ok("report --out site --no-titles");
    fs::remove_file(lab.path("site/notes.txt")).unwrap();
    assert_eq!(lab.files("site"), lab.files("ours"));

    // A later report does not clear away the weights that it was given.
    lab.ok("compare graph.csv --samples 10 --seed 1 --out tests");
    let weights = lab.read("tests/fitted_weights.csv");
    lab.ok("compare graph.csv --samples 10 --seed 1 --out tests --weights file:tests/fitted_weights.csv");
    assert!(lab.read("tests/fitted_weights.csv") == weights);
}

#[test]
fn a_report_of_the_first_release_counts_as_ours() {
    let lab = Lab::new();
    lab.ok(RUN);
    fs::create_dir(lab.path("old")).unwrap();
    lab.write("old/index.html", "<head>\n<meta name=\"minifield-files\" content=\"fig1_old.png runs.csv\">\n");
    lab.write("old/traces.html", "<head>\n<meta name=\"minifield-files\" content=\"\">\n");
    lab.write("old/fig1_old.png", "old");
    lab.write("old/runs.csv", "old");
    lab.ok("report --out old");
    lab.ok("report --out new");
    assert_eq!(lab.files("old"), lab.files("new"));
}

#[test]
fn a_stream_is_added_to_and_a_replaced_file_keeps_its_permissions() {
    let lab = Lab::new();
    let graph = lab.ok(&format!("{GENERATE} --out -")).out;
    for (out, redirection) in [("/dev/stdout", ">>"), ("/dev/fd/3", "3>>")] {
        lab.write("log", "earlier\n");
        lab.ok(&format!("{GENERATE} --output-format edgelist --out {out} {redirection} log"));
        assert_eq!(lab.text("log"), format!("earlier\n{graph}"));
    }
    lab.write("private.txt", "");
    fs::set_permissions(lab.path("private.txt"), fs::Permissions::from_mode(0o640)).unwrap();
    lab.ok(&format!("{GENERATE} --out private.txt"));
    assert_eq!(lab.path("private.txt").metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(lab.text("private.txt"), graph);
}
