//! No false finding, and none missed.

use crate::harness::*;
use serde_json::Value;
use statrs::distribution::{ContinuousCDF, Normal};

/// The rows of a comparison, and what it said.
fn compare(lab: &Lab, arguments: &str) -> (Vec<Value>, String) {
    let ran = lab.ok(&format!("compare {arguments} --seed 1 --format json"));
    (serde_json::from_str(&ran.out).unwrap(), ran.err)
}

fn row<'a>(rows: &'a [Value], observable: &str) -> &'a Value {
    find(rows, &[("observable", observable)])
}

/// The mean within four errors of the exact one, and the spread within a fifth.
fn assert_samples(row: &Value, mean: f64, sd: f64) {
    assert!((number(row, "mean") - mean).abs() < 4.0 * sd / number(row, "samples").sqrt(), "{row}");
    assert!((number(row, "sd") / sd - 1.0).abs() < 0.2, "{row}");
}

/// A rule that takes every statistic for a Gaussian.
fn has_a_finding_by_z(rows: &[Value]) -> bool {
    let tests: Vec<&Value> = rows.iter().filter(|row| !row["z"].is_null()).collect();
    let least_z = Normal::standard().inverse_cdf(1.0 - 0.005 / tests.len().max(1) as f64).max(3.0);
    tests.iter().any(|row| {
        let is_beyond_every_sample = number(row, "p") * (number(row, "samples") + 1.0) < 2.5;
        number(row, "z").abs() > least_z && (is_beyond_every_sample || number(row, "p") <= 0.05 / tests.len() as f64)
    })
}

#[test]
fn the_nulls_own_networks_seldom_have_a_finding_and_a_rule_by_z_fails_that() {
    const NETWORKS: usize = 600;
    let lab = Lab::new();
    let links = (0..450u64).map(|at| (at % 150, (at * at * 31 + at / 150 * 17 + 5) % 149));
    lab.write("sparse.txt", links.fold(String::new(), |all, (from, to)| all + &format!("{from} {to}\n")));
    lab.ok(&format!("randomise sparse.txt --directed --count {NETWORKS} --seed 2 --out own/copy.txt"));
    for samples in [20, 200] {
        let (rows, _) =
            compare(&lab, &format!("own/* --directed --null degrees --statistics triads --samples {samples}"));
        let networks = || rows.chunk_by(|a, b| a["network"] == b["network"]);
        assert_eq!(networks().count(), NETWORKS);
        let found = networks().filter(|rows| rows.iter().any(|row| row["stands_out"] == 1)).count();
        assert!(found <= NETWORKS / 50, "{found} at {samples} samples");
        if samples == 20 {
            let by_z = networks().filter(|rows| has_a_finding_by_z(rows)).count();
            assert!(by_z > NETWORKS / 50, "{by_z}");
        }
    }
}

#[test]
fn heavy_links_within_teams_are_explained_by_the_groups() {
    let statistics = "--statistics weighted_clustering,weighted_path_length";
    let (rows, _) =
        compare(&Lab::new(), &format!("$INPUTS/heavy-teams.gml --weighted --groups team --null groups {statistics}"));
    assert_samples(row(&rows, "weighted_clustering"), 0.05345, 0.0015);
    assert_samples(row(&rows, "weighted_path_length"), 0.2539, 0.0020);
    assert!(rows.iter().all(|row| row["stands_out"] == 0));
}

#[test]
fn what_the_miss_of_the_strengths_may_explain_is_no_finding() {
    let lab = Lab::new();
    let flags = "--weighted --null strengths --statistics weighted_path_length --samples 100";
    let (rows, _) = compare(&lab, &format!("$INPUTS/chance-weights.csv {flags}"));
    assert!(rows[0]["stands_out"] == 0 && rows[0]["note"].as_str().unwrap().contains("may explain"), "{rows:?}");
    let (rows, _) = compare(&lab, &format!("$INPUTS/heavy-teams.gml {flags}"));
    assert_eq!(rows[0]["stands_out"], 1);
}

#[test]
fn a_slow_part_of_a_fast_graph_is_mixed() {
    let (rows, _) = compare(&Lab::new(), "$INPUTS/slow-part.txt.gz --null degrees --statistics triangles");
    assert_samples(&rows[0], 41775.19, 0.44);
    assert_eq!(rows[0]["stands_out"], 1);
}

#[test]
fn mutual_pairs_move_where_every_pair_is_linked() {
    let (rows, _) = compare(&Lab::new(), "$INPUTS/all-pairs-linked.txt --directed --null mutual --statistics triads");
    assert_samples(row(&rows, "triads[300]"), 2037.4, 16.6);
    assert_eq!(row(&rows, "triads[300]")["stands_out"], 1);
}

#[test]
fn a_small_p_stands_out_with_a_small_z() {
    let (rows, _) =
        compare(&Lab::new(), "$INPUTS/acyclic.txt --directed --null degrees --statistics cycles --samples 4000");
    assert!(rows[0]["stands_out"] == 1 && number(&rows[0], "z") > -3.0 && number(&rows[0], "q") < 0.005, "{rows:?}");
}

#[test]
fn paths_in_pieces_are_not_held_against_whole_copies() {
    let (rows, said) = compare(&Lab::new(), "$INPUTS/pieces.txt --null degrees --statistics path_length,efficiency");
    assert!(
        said.contains("warning: the network is in pieces") && said.contains("efficiency counts all pairs"),
        "{said}"
    );
    assert!(row(&rows, "path_length")["stands_out"] == 0 && row(&rows, "path_length")["q"].is_null());
    assert_eq!(row(&rows, "efficiency")["stands_out"], 1);
}

#[test]
fn a_club_of_most_nodes_is_a_row_but_no_test() {
    // A dense core, and a few separate pairs. In the copies those take links of the core.
    let lab = Lab::new();
    let core = (0..40).flat_map(|a| (0..a).filter(move |b| (a * 7 + b * 3) % 5 < 2).map(move |b| (a, b)));
    let pairs = (0..8).map(|pair| (40 + 2 * pair, 41 + 2 * pair));
    lab.write("club.txt", core.chain(pairs).fold(String::new(), |all, (a, b)| all + &format!("{a} {b}\n")));
    let (rows, _) = compare(&lab, "club.txt --null degrees --statistics rich_club");
    let most = row(&rows, "rich_club[1]");
    assert!(number(most, "z") > 6.0 && most["stands_out"] == 0 && most["q"].is_null(), "{most}");
    assert!(most["note"].as_str().unwrap().contains("a club of 40 nodes, over half of all"), "{most}");
}

#[test]
fn graphs_of_a_high_assortativity_do_not_follow_each_other() {
    let lab = Lab::new();
    lab.ok(
        "generate --degrees $INPUTS/heavy-degrees.txt --assortativity 0.23 --count 120 --seed 1 --out graphs/graph.txt",
    );
    let of_file = |file: &String| number(&lab.json(&format!("inspect graphs/{file}"))[0], "assortativity");
    let series: Vec<f64> = lab.files("graphs").iter().map(of_file).collect();
    let mean = series.iter().sum::<f64>() / series.len() as f64;
    let covariance = |lag: usize| series.iter().zip(&series[lag..]).map(|(a, b)| (a - mean) * (b - mean)).sum::<f64>();
    let correlation = covariance(1) / covariance(0);
    assert!(correlation.abs() < 3.0 / (series.len() as f64).sqrt(), "{correlation}");
}

#[test]
fn a_statistic_that_reads_no_link_weights_is_said_once() {
    let flags = "--weighted --null degrees,strengths --statistics triangles,weighted_clustering";
    let (rows, said) = compare(&Lab::new(), &format!("$INPUTS/heavy-teams.gml {flags}"));
    assert_eq!(rows.iter().filter(|row| row["observable"] == "triangles" && row["stands_out"] == 1).count(), 2);
    assert_eq!([said.matches("higher triangles").count(), said.matches("higher weighted_clustering").count()], [1, 2]);
}

/// Its degrees from 8 to 13 were once fitted by 8, 11 and 12 alone, so that 13 stood out.
#[test]
fn a_narrow_tail_is_fitted_by_weights_that_have_all_its_degrees() {
    let connectome = crate::harness::project().join("data/connectome.csv");
    for seed in 1..4 {
        let rows = Lab::new()
            .json(&format!("compare {} --null ensemble --statistics max_degree --seed {seed}", connectome.display()));
        assert!(rows[0]["stands_out"] == 0 && rows[0]["mean"].as_f64().unwrap() >= 12.9, "{rows:?}");
    }
}

/// A network that lacks a low degree once gave the fit an aim that no degrees have.
#[test]
fn a_gap_among_the_low_degrees_does_not_make_the_largest_stand_out() {
    const NETWORKS: usize = 60;
    let lab = Lab::new();
    lab.ok(&format!("generate --weights poisson:9 --nodes 40 --count {NETWORKS} --seed 1 --out all/g.txt"));
    let rows = lab.json("compare all/* --null ensemble --statistics max_degree --seed 1");
    assert!(rows.len() == NETWORKS && rows.iter().all(|row| row["sd"] != 0.0));
    assert!(rows.iter().filter(|row| row["stands_out"] == 1).count() <= 1);
}

/// Under |z| ≥ 8 alone, the longest distances stood out in about 4 % of these.
#[test]
fn rare_parts_do_not_stand_out_on_a_few_samples() {
    const NETWORKS: usize = 400;
    let lab = Lab::new();
    let link = |at: u64| [at * at % 97, (at * 37 + at / 7) % 100].map(|end| end.to_string()).join(" ") + "\n";
    lab.write("sparse.txt", (0..170).map(link).collect::<String>());
    lab.ok(&format!("randomise sparse.txt --directed --count {NETWORKS} --seed 1 --out all/g.txt"));
    let rows = lab.json("compare all/* --directed --null degrees --statistics distances --samples 20 --seed 2");
    let networks_with = |is_found: fn(&Value) -> bool| {
        let found = rows.iter().filter(|row| is_found(row)).map(|row| row["network"].as_str());
        found.collect::<std::collections::HashSet<_>>().len()
    };
    let by_z_alone = networks_with(|row| row["z"].as_f64().is_some_and(|z| z.abs() >= 8.0));
    assert!(
        networks_with(|row| row["stands_out"] == 1) <= NETWORKS / 100 && by_z_alone > NETWORKS / 50,
        "{by_z_alone}"
    );
}
