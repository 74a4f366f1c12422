//! Network files in and out.

use crate::harness::*;

const COUNTS: [&str; 5] = ["nodes", "links", "triangles", "dropped_loops", "dropped_repeats"];

#[test]
fn awkward_inputs_have_their_stated_results() {
    let lab = Lab::new();
    for (file, counts) in [
        ("hash-in-names.txt", [3, 2, 0, 0, 0]),
        ("creator-line.gml", [4, 2, 0, 0, 0]),
        ("short-banner.mtx", [4, 2, 0, 1, 1]),
        ("spreadsheet-links.csv", [3, 3, 1, 0, 0]),
    ] {
        let rows = lab.json(&format!("inspect $INPUTS/{file}"));
        assert_eq!(COUNTS.map(|column| number(&rows[0], column) as u32), counts, "{file}");
        assert_eq!(lab.json(&format!("inspect - < $INPUTS/{file}")), rows);
    }
    lab.write("bad.txt", "a b\nc\n");
    lab.refused("inspect bad.txt", "bad.txt, line 2");
    lab.refused("inspect /dev/zero", "binary");
}

#[test]
#[ignore = "needs ../shared/networks"]
fn real_networks_have_their_reference_values() {
    let mut rows = include_str!("../data/networks.tsv").lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let columns = rows.next().unwrap();
    for row in rows {
        let found = &Lab::new().json(&format!("inspect '{}/../shared/networks/{}'", project().display(), row[0]))[0];
        for (column, expected) in columns.iter().zip(&row).skip(1) {
            assert!(
                (number(found, column) - expected.parse::<f64>().unwrap()).abs() <= 5e-5,
                "{column} of {}: {found}",
                row[0]
            );
        }
    }
}

#[test]
fn an_exported_graph_is_the_measured_one_in_every_format() {
    let lab = Lab::new();
    lab.ok("run --weights scale-free:2.5 --nodes 300 --ensemble simple,multi --sweeps 11 --measure-every 5 --chains 1 --seed 77");
    let last = lab.json("query 'SELECT * FROM measured_sweeps WHERE (run_id, sweep) IN (SELECT run_id, sweep FROM snapshots) ORDER BY run_id'");
    for name in ["g.txt", "g.tsv", "g.csv", "g.GraphML", "g.gml", "g.net", "g.mtx", "g.gml.GZ", "g.gexf", "g.json"] {
        lab.ok(&format!("export --run 1 --out {name}"));
        let simple = &lab.json(&format!("inspect {name}"))[0];
        for column in ["max_degree", "triangles", "assortativity", "giant_nodes"] {
            assert_eq!(simple[column], last[0][column], "{column} of {name}");
        }
        lab.ok(&format!("export --run 2 --out {name}"));
        let multi = &lab.json(&format!("inspect {name}"))[0];
        let dropped = number(multi, "dropped_loops") + number(multi, "dropped_repeats");
        assert!(
            dropped > 0.0 && dropped + number(multi, "links") == 300.0 && multi["triangles"] == last[1]["triangles"],
            "{name}"
        );
    }
    assert!(
        ["g.GraphML", "g.gml", "g.net", "g.mtx"]
            .iter()
            .all(|name| lab.text(name).contains("ensemble multi, weights scale-free:2.5")
                && lab.text(name).contains("seed 77"))
    );
    assert!(!lab.text("g.txt").contains('#'));
}

#[test]
fn generate_numbers_its_files_and_leaves_no_half_written_one() {
    let lab = Lab::new();
    let generate = "generate --weights scale-free:3 --nodes 2000 --seed 1";
    lab.refused(&format!("{generate} --out g.xyz"), "picks no format");
    lab.refused(&format!("{generate} --out ."), "folder");
    assert_eq!(lab.shell(&format!("ulimit -f 4; minifield {generate} --out g.gml")).status, Some(1));
    lab.ok(&format!("{generate} --count 2 --out g.txt.gz"));
    assert_eq!(lab.files("."), ["g-1.txt.gz", "g-2.txt.gz"]);
    assert!(lab.read("g-1.txt.gz") != lab.read("g-2.txt.gz"));
}

#[test]
fn generated_graphs_share_no_more_links_than_chance_gives() {
    let lab = Lab::new();
    for model in ["uniform:3-4 --links 1501", "uniform:1-3 --ensemble tree"] {
        lab.ok(&format!("generate --weights {model} --nodes 1000 --method metropolis --count 2 --seed 1 --out g.txt"));
        let first = lab.json("inspect g-1.txt");
        lab.write("both.txt", lab.text("g-1.txt") + &lab.text("g-2.txt"));
        assert!(
            number(&lab.json("inspect both.txt")[0], "dropped_repeats") < 0.02 * number(&first[0], "links"),
            "{model}"
        );
    }
}

#[test]
fn generated_files_do_not_depend_on_the_threads_and_are_the_librarys() {
    for nodes in [300, 10_000] {
        let lab = Lab::new();
        for threads in [1, 3] {
            lab.ok(&format!("generate --weights scale-free:2.5 --nodes {nodes} --count 6 --seed 5 --threads {threads} --out {threads}.txt"));
        }
        let model =
            minifield::Model::new(minifield::Ensemble::Simple, "scale-free:2.5".parse().unwrap(), nodes).unwrap();
        for (number, graph) in (1..=6).zip(minifield::Sampler::new(&model, 5)) {
            let text: String = graph.links().iter().map(|[a, b]| format!("{a} {b}\n")).collect();
            assert!([1, 3].iter().all(|threads| lab.text(&format!("{threads}-{number}.txt")) == text));
        }
    }
}

#[test]
fn other_programs_exports_are_read_rightly_or_asked_about() {
    let (lab, mut asked) = (Lab::new(), 0);
    for line in include_str!("../data/inputs/exports/expected.tsv").lines().skip(1) {
        let [file, nodes, links, outcome, _] = line.split('\t').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let ran = lab.shell(&match file.starts_with("weights") {
            true => format!("minifield run --weights file:$INPUTS/exports/{file} --ensemble multi --nodes 2000 --dry-run --format json"),
            false => format!("minifield inspect $INPUTS/exports/{file} --format json"),
        });
        if ran.status == Some(2) && outcome == "read or ask" {
            assert!(
                ["two ways", "which is not read", "--network"].iter().any(|words| ran.err.contains(words)),
                "{file}: {}",
                ran.err
            );
            asked += 1;
            continue;
        }
        let rows: Vec<serde_json::Value> =
            serde_json::from_str(&ran.out).unwrap_or_else(|_| panic!("{file}: {}", ran.err));
        assert_eq!([rows[0]["nodes"].to_string(), rows[0]["links"].to_string()], [nodes, links], "{file}");
    }
    assert!(asked < 20);
    for flags in [
        "hash-header.txt --columns 'Entrez Gene Interactor A,Entrez Gene Interactor B'",
        "time-first.txt --columns 2,3",
        "pandas-floats.csv --names numbers",
        "counts-first.txt --skip-lines 1",
        "two-networks.paj --network n",
    ] {
        let row = &lab.json(&format!("inspect $INPUTS/exports/{flags}"))[0];
        assert_eq!([number(row, "nodes"), number(row, "links"), number(row, "components")], [5.0, 6.0, 1.0], "{flags}");
    }
    assert_eq!(lab.json("inspect $INPUTS/exports/konect-two-mode.txt")[0]["bipartite"], 1);
    assert!(
        lab.ok("inspect $INPUTS/exports/r-write-table.txt").err.contains("columns 2 and 3; the first is `1` – `2`")
    );
}

#[test]
fn an_endless_input_is_refused_and_only_the_files_own_extension_counts() {
    let lab = Lab::new();
    let ran = lab.shell("ulimit -v 1000000; yes '1 2' | minifield inspect -");
    assert!(ran.status == Some(2) && ran.err.contains("does not fit in memory"), "{ran:?}");
    lab.shell("mkdir a.tsv.d");
    lab.ok("generate --weights poisson:3 --nodes 20 --out a.tsv.d/g.txt");
    assert!(!lab.text("a.tsv.d/g.txt").contains('\t'));
}
