//! `compare`.

use crate::harness::*;

#[test]
fn the_house_has_its_exact_mean_of_triangles() {
    let rows = Lab::new().json("compare $INPUTS/house.txt --null degrees --samples 10000 --seed 1");
    let row = find(&rows, &[("observable", "triangles")]);
    assert!((number(row, "mean") - 6.0 / 7.0).abs() < 4.0 * number(row, "sd") / 100.0, "{row}");
}

#[test]
fn degrees_with_one_graph_have_no_z_and_say_why() {
    let lab = Lab::new();
    let rows = lab.json("compare $INPUTS/star.txt --null degrees --seed 1");
    assert!(rows.iter().all(|row| row["z"].is_null() && row["note"] == "only one graph has these degrees"));
    // The degrees 7 3 1 1 1 2 1 2.
    lab.write("hub.txt", "0 1\n0 2\n0 3\n0 4\n0 5\n0 6\n0 7\n1 5\n1 7\n");
    assert!(lab.ok("compare hub.txt --seed 1 --out report").err.contains("Only one graph"));
}

#[test]
fn planted_triangles_stand_out_whatever_the_threads() {
    let lab = Lab::new();
    lab.write(
        "ring.txt",
        (0..200).map(|node| format!("{node} {}\n{node} {}\n", (node + 1) % 200, (node + 2) % 200)).collect::<String>(),
    );
    let rows = lab.json("compare ring.txt --samples 99 --seed 1 --threads 1");
    assert_eq!(rows, lab.json("compare ring.txt --samples 99 --seed 1 --threads 3"));
    for null in ["degrees", "ensemble"] {
        let row = find(&rows, &[("null", null), ("observable", "triangles")]);
        assert!(number(row, "z") > 10.0 && number(row, "p") == 0.02, "{row}");
    }
    lab.refused("compare ring.txt --weights uniform:1-3", "no such graph");
}

/// The z of each null and observable on graphs of the ensemble itself.
fn z_of_uncorrelated_graphs(nodes: usize, count: usize, samples: usize) -> Vec<f64> {
    let lab = Lab::new();
    lab.ok(&format!("generate --weights scale-free:2.1 --nodes {nodes} --count {count} --seed 1 --out g.txt"));
    let compare = |(seed, file): (usize, &String)| {
        let ran = lab.ok(&format!("compare {file} --samples {samples} --seed {seed} --format json"));
        assert!(!ran.err.contains("warning"), "{}", ran.err);
        serde_json::from_str::<Vec<serde_json::Value>>(&ran.out).unwrap()
    };
    let rows: Vec<_> = lab.files(".").iter().enumerate().flat_map(compare).collect();
    for row in &rows[..14] {
        let same = rows.iter().filter(|other| other["null"] == row["null"] && other["observable"] == row["observable"]);
        let flagged = same.filter(|other| number(other, "p") <= 0.05).count();
        println!("{} {}: {flagged} of {count} at p ≤ 0.05", row["null"], row["observable"]);
        // At 5 %, more than four of twenty come up less than three times in a thousand.
        assert!(flagged <= 4, "{row}");
    }
    rows.iter().filter_map(|row| row["z"].as_f64()).collect()
}

#[test]
fn small_uncorrelated_graphs_are_not_flagged() {
    let z = z_of_uncorrelated_graphs(500, 10, 60);
    assert!(z.len() == 120 && (0.4..1.6).contains(&(z.iter().map(|z| z * z).sum::<f64>() / 120.0)), "{z:?}");
}

#[test]
#[ignore = "takes about two minutes"]
fn uncorrelated_graphs_are_flagged_no_more_than_by_chance() {
    assert!(z_of_uncorrelated_graphs(8192, 20, 200).iter().all(|z| z.abs() < 4.5));
}

#[test]
#[ignore = "needs ../shared/networks"]
fn the_internets_hub_lies_far_outside_the_ensemble() {
    let rows = Lab::new()
        .json(&format!("compare '{}/../shared/networks/as20000102.txt' --null ensemble --seed 1", project().display()));
    let row = find(&rows, &[("observable", "max_degree")]);
    assert!(
        row["observed"] == 1458.0 && (number(row, "mean") - 185.0).abs() < 15.0 && number(row, "z") > 50.0,
        "{row}"
    );
}
