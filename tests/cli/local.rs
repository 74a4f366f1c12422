//! Tests by node and by pair.

use crate::harness::{Lab, find, number, project, signal, wait_for};
use serde_json::Value;

fn sponsors() -> String {
    format!("{} --bipartite", project().join("data/sponsors.csv").display())
}

fn teams() -> String {
    project().join("data/teams.csv").display().to_string()
}

fn findings(rows: &[Value]) -> Vec<&Value> {
    rows.iter().filter(|row| row["stands_out"] == 1).collect()
}

/// Its name without the number.
fn bloc<'a>(row: &'a Value, end: &str) -> &'a str {
    row[end].as_str().unwrap().trim_end_matches(char::is_numeric)
}

#[test]
fn planted_blocs_are_the_backbone() {
    let lab = Lab::new();
    let rows = lab.json(&format!("compare {} --per pair --seed 1 --backbone spine.graphml --out page", sponsors()));
    assert!(rows.len() == 30 * 29 / 2 && rows[0]["samples"] == 1000);
    let above: Vec<&Value> = findings(&rows).into_iter().filter(|row| number(row, "z") > 0.0).collect();
    let across = above.iter().filter(|row| bloc(row, "first") != bloc(row, "second")).count();
    assert!(above.len() > 60 && 20 * across <= above.len(), "{across} of {}", above.len());
    let spine = &lab.json("inspect spine.graphml")[0];
    assert!(spine["nodes"] == 30 && spine["links"] == above.len());
    assert!(lab.text("page/index.html").contains("degrees_pairs.png"));
    for file in ["s.csv", "s.gml", "s.gexf", "s.json", "s.net"] {
        lab.ok(&format!("compare {} --per pair --seed 1 --backbone {file}", sponsors()));
        let flag = if file == "s.net" { "" } else { "--link-weights observed" };
        let read = &lab.json(&format!("inspect {file} {flag}"))[0];
        let total: f64 = above.iter().map(|row| number(row, "observed")).sum();
        assert!(read["links"] == above.len() && (flag.is_empty() || read["total_weight"] == total), "{file}");
    }
}

#[test]
fn a_planted_clique_is_found() {
    let lab = Lab::new();
    lab.ok("generate --weights poisson:5 --nodes 300 --seed 1 --out g.txt");
    let clique: String = (0..8).flat_map(|a| (0..a).map(move |b| format!("{a} {b}\n"))).collect();
    lab.write("g.txt", lab.text("g.txt") + &clique);
    let rows = lab.json("compare g.txt --per node --statistics triangles --samples 5000 --seed 1 --out page");
    let members =
        findings(&rows).iter().filter(|row| row["node"].as_str().unwrap().parse::<u32>().unwrap() < 8).count();
    assert!(members == 8 && findings(&rows).len() <= 9, "{:?}", findings(&rows));
    assert!(lab.text("page/degrees_triangles.csv").contains("stands out"));
    let shown = lab.ok("compare g.txt --per node --seed 1");
    assert!(shown.out.lines().count() == 11 && shown.err.contains("could decide"), "{shown:?}");
}

/// The copies' own rows give every value that the sums have taken.
#[test]
fn means_p_and_q_are_those_of_the_samples() {
    const SAMPLES: usize = 24;
    let lab = Lab::new();
    lab.ok(&format!("randomise {} --count {SAMPLES} --seed 1 --out copies/c.graphml", teams()));
    let flags = "--per node --statistics triangles,betweenness --seed 1";
    let sampled = lab.json(&format!("compare copies/* {flags} --samples 2"));
    let degrees: std::collections::HashMap<String, usize> = {
        let text = std::fs::read_to_string(teams()).unwrap();
        let ends: Vec<&str> = text.lines().skip(1).flat_map(|line| line.split(',')).collect();
        ends.iter().map(|&name| (name.to_owned(), ends.iter().filter(|&&end| end == name).count())).collect()
    };
    let degree = |row: &Value| degrees[row["node"].as_str().unwrap()];
    for (null, is_pooled) in [(format!("--samples {SAMPLES}"), true), ("--copies copies".into(), false)] {
        let rows = lab.json(&format!("compare {} {flags} {null}", teams()));
        let mut rising: Vec<f64> = rows.iter().map(|row| number(row, "p")).collect();
        rising.sort_by(f64::total_cmp);
        for row in &rows {
            let is_alike = |other: &&Value| {
                other["observable"] == row["observable"]
                    && if is_pooled { degree(other) == degree(row) } else { other["node"] == row["node"] }
            };
            let values = |rows: &[Value]| {
                rows.iter().filter(is_alike).map(|other| number(other, "observed")).collect::<Vec<_>>()
            };
            let (samples, observed) = (values(&sampled), number(row, "observed"));
            let mean = samples.iter().sum::<f64>() / samples.len() as f64;
            let variance = samples.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (samples.len() - 1) as f64;
            let all = [samples, values(&rows)].concat();
            let extreme = all
                .iter()
                .filter(|&&value| value >= observed - 1e-7)
                .count()
                .min(all.iter().filter(|&&value| value <= observed + 1e-7).count());
            let p = (2.0 * extreme as f64 / all.len() as f64).min(1.0);
            let later = (1..).zip(&rising).filter(|(_, other)| **other >= p - 1e-12);
            let q = later.map(|(rank, p)| p * rising.len() as f64 / f64::from(rank)).fold(1.0, f64::min);
            for (column, right) in [("mean", mean), ("sd", variance.sqrt()), ("p", p), ("q", q)] {
                assert!((number(row, column) - right).abs() < 1e-6, "{column} of {row}: {right}");
            }
        }
    }
}

#[test]
fn networks_of_the_null_itself_seldom_have_a_finding() {
    const NETWORKS: usize = 100;
    let lab = Lab::new();
    for (network, per, folder) in [(teams(), "node", "a"), (sponsors(), "pair", "b")] {
        lab.ok(&format!("randomise {network} --count {NETWORKS} --seed 1 --out {folder}/c.graphml"));
        lab.ok(&format!("compare {folder}/* --per {per} --samples 400 --seed 2 --db {folder}.db"));
        let with = |test: &str| {
            lab.value(
                &format!("{folder}.db"),
                &format!("SELECT count(DISTINCT comparison_id) FROM findings WHERE {test}"),
            )
            .as_u64()
            .unwrap()
        };
        // The control makes no allowance for the many rows.
        assert!(with("stands_out") <= 10 && with("p <= 0.05") > 50, "{per}: {}", with("stands_out"));
    }
}

#[test]
fn only_names_the_rows_and_the_whole_network_is_still_shuffled() {
    let lab = Lab::new();
    lab.write("few.txt", "\u{feff}north1\r\n\"south2\"\nnorth3\n\nnobody\n");
    let command = format!("compare {} --per pair --seed 1", sponsors());
    let (few, all) = (lab.json(&format!("{command} --only few.txt")), lab.json(&command));
    assert_eq!(few.len(), 3);
    for row in &few {
        let whole = find(&all, &["first", "second"].map(|end| (end, row[end].as_str().unwrap())));
        assert!(
            row["observed"] == whole["observed"] && (number(row, "mean") / number(whole, "mean") - 1.0).abs() < 0.05
        );
    }
    assert!(lab.ok(&format!("{command} --only few.txt")).err.contains("lacks 1 of the 4 nodes"));
    assert!(lab.ok(&format!("{command} --samples 20")).err.contains("could decide that"));
    lab.refused(&format!("compare {} --only few.txt", sponsors()), "--per node");
    lab.refused(&format!("compare {} --per node --only few.txt", teams()), "names no node");
    lab.refused(&format!("compare {} --per node --null ensemble", teams()), "single nodes");
    lab.refused(&format!("compare {} --per pair --null labels", teams()), "linked pairs");
    lab.refused(&format!("compare {} --per node --statistics squares", teams()), "betweenness");
    lab.refused(&format!("compare {} --per node --backbone b.gml", teams()), "--per pair");
    lab.refused(&format!("compare {} --per pair --directed", teams()), "--directed");
}

#[test]
fn threads_shards_and_extensions_give_the_same_rows() {
    for command in [
        format!("compare {} --per node --seed 1", teams()),
        format!("compare {} --per pair --null labels --seed 1", sponsors()),
    ] {
        let lab = Lab::new();
        let straight = lab.json(&format!("{command} --samples 100 --threads 1"));
        assert_eq!(lab.json(&format!("{command} --samples 100 --threads 3")), straight);
        lab.ok(&format!("{command} --samples 29 --db grown.db"));
        assert_eq!(lab.json("extend --comparison 1 --samples 100 --db grown.db"), straight);
        for shard in ["0/2", "1/2", "0/3", "1/3", "2/3"] {
            lab.ok(&format!("{command} --samples 100 --shard {shard} --db {}.db", shard.replace('/', "of")));
        }
        // One of the thirds lies across the halves' border.
        let said = |third: u32| lab.shell(&format!("minifield merge 0of2.db {third}of3.db --db with_{third}.db")).err;
        assert_eq!((0..3).filter(|&third| said(third).contains("overlap in part")).count(), 1);
        lab.ok("merge 1of2.db 0of2.db 1of3.db --db merged.db");
        lab.ok("resume --missing --db 1of3.db");
        let stored = |db| lab.json(&format!("query --db {db} 'SELECT * FROM findings'"));
        assert!(
            stored("grown.db").len() == straight.len()
                && stored("merged.db") == stored("grown.db")
                && stored("1of3.db") == stored("grown.db")
        );
        lab.ok("report --db merged.db --out page");
        lab.tamper("merged.db", "UPDATE null_blocks SET samples = 7 WHERE block = 3");
        assert!(lab.shell("minifield report --db merged.db --out page").err.contains("damaged"));
    }
}

#[test]
fn an_interrupted_comparison_goes_on() {
    let lab = Lab::new();
    let command = format!("compare {} --per pair --seed 1 --samples 40000", sponsors());
    let running = lab.spawn(&format!("exec minifield {command} --threads 1 --db minifield.db"));
    wait_for(&lab, "SELECT sum(samples) > 0 FROM null_blocks");
    signal(&running, "KILL");
    crate::harness::ended(running);
    assert_eq!(lab.json(&format!("{command} --db minifield.db")), lab.json(&command));
}

#[test]
#[ignore = "needs ../shared/networks"]
fn the_senates_pairs_have_their_reference_values() {
    let path = project().join("../shared/networks/senate108.csv");
    let rows = Lab::new().json(&format!("compare {} --bipartite --header yes --per pair --seed 1", path.display()));
    for line in include_str!("../data/pairs.tsv").lines().skip(1) {
        let fields: Vec<&str> = line.split('\t').collect();
        let [observed, mean, sd, samples] = [3, 4, 5, 6].map(|at| fields[at].parse::<f64>().unwrap());
        let row = rows
            .iter()
            .find(|row| fields[1..3].iter().all(|name| row["first"] == *name || row["second"] == *name))
            .unwrap();
        let share = (1.0 / samples + 1.0 / 1000.0).sqrt();
        assert!(row["observed"] == observed && (number(row, "mean") - mean).abs() < 4.0 * sd * share, "{row}");
        assert!((number(row, "sd") / sd - 1.0).abs() < 3.0 * share, "{row}");
    }
}
