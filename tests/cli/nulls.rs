//! The nulls beyond the degrees, and the statistics that go with them.

use crate::compare::kolmogorov;
use crate::harness::*;
use serde_json::Value;

/// 60 nodes in four groups, with link weights and many mutual pairs.
pub fn write_network(lab: &Lab) {
    let mut links = std::collections::BTreeMap::new();
    for at in 0..330u64 {
        let word = (at + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(23).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let from = ((word >> 8) % 3600).isqrt();
        let to = if at % 2 == 0 { (word >> 24) % 15 * 4 + from % 4 } else { (word >> 24) % 60 };
        let weight = 1.0 + ((word >> 40) % 1000) as f64 / 100.0;
        links.insert((from, to), weight);
        links.extend((at % 4 == 0).then_some(((to, from), weight)));
    }
    let rows = links
        .iter()
        .filter(|((from, to), _)| from != to)
        .map(|((from, to), weight)| format!("n{from},n{to},{weight}\n"));
    lab.write("network.csv", rows.fold("from,to,weight\n".to_owned(), |all, row| all + &row));
    lab.write(
        "groups.csv",
        (0..60).map(|node| format!("n{node},g{}\n", node % 4)).fold("node,group\n".to_owned(), |all, row| all + &row),
    );
}

fn findings(rows: &[Value], null: &str) -> Vec<String> {
    let standing_out = rows.iter().filter(|row| row["null"] == null && row["stands_out"] == 1);
    standing_out.map(|row| row["observable"].as_str().unwrap().into()).collect()
}

#[test]
fn the_right_null_explains_what_the_degrees_do_not() {
    let lab = Lab::new();
    let data = project().join("data");
    let rows = lab.json(&format!("compare '{0}/teams.csv' --groups '{0}/team-members.csv' --seed 1", data.display()));
    assert!(findings(&rows, "degrees").contains(&"triangles".into()) && findings(&rows, "groups").is_empty());
    assert!(rows.iter().all(|row| row["null"] != "ensemble" || row["observable"] != "homophily"));

    let mutual = "compare $INPUTS/mutual-random.txt --directed --seed 1";
    let rows = lab.json(&format!("{mutual} --null degrees,mutual"));
    assert!(findings(&rows, "degrees").len() == 3 && findings(&rows, "mutual").is_empty());
    for (flags, is_advised) in [("", true), ("--statistics triads", true), ("--null degrees,mutual", false)] {
        assert_eq!(lab.ok(&format!("{mutual} {flags}")).err.contains("--null mutual keeps it"), is_advised, "{flags}");
    }

    let two_modes = "compare $INPUTS/directed-two-mode.txt --directed --seed 1";
    assert!(lab.ok(two_modes).err.contains("add --bipartite"));
    let said = lab.ok(&format!("{two_modes} --bipartite")).err;
    assert!(said.contains("Nothing stands out") && !said.contains("warning"), "{said}");
}

#[test]
fn directed_copies_of_two_modes_can_be_read_back_as_such() {
    let lab = Lab::new();
    let described = |file: &str| {
        let row = lab.json(&format!("inspect {file} --directed --bipartite")).remove(0);
        ["nodes", "links", "triangles", "directed", "bipartite"].map(|column| number(&row, column))
    };
    let original = described("$INPUTS/directed-two-mode.txt");
    assert_eq!(original[2..], [0.0, 1.0, 1.0]);
    for extension in ["txt", "csv", "graphml", "gml", "net", "mtx", "gexf", "json"] {
        lab.ok(&format!(
            "randomise $INPUTS/directed-two-mode.txt --directed --bipartite --seed 1 --out copy.{extension}"
        ));
        assert_eq!(described(&format!("copy.{extension}")), original, "{extension}");
    }
}

#[test]
fn a_null_or_a_statistic_that_does_not_suit_is_refused_with_the_reason() {
    let lab = Lab::new();
    write_network(&lab);
    lab.write("signed.csv", "from,to,weight\na,b,1\nb,c,-1\nc,d,2\n");
    for command in ["compare network.csv", "randomise network.csv --out copy.txt"] {
        for (flags, cause) in [
            ("--null joint --directed", "without directions"),
            ("--null groups", "with --groups"),
            ("--null mutual", "with --directed"),
            ("--null links", "with --weighted"),
            ("--null strengths", "with --weighted"),
            ("--null joint --connected", "cannot keep its graphs connected"),
            ("--directed --bipartite", "odd length"),
        ] {
            lab.refused(&format!("{command} {flags}"), cause);
        }
    }
    lab.refused("randomise network.csv --null ensemble --out copy.txt", "minifield generate");
    lab.refused("randomise network.csv --null joint --assortativity 0.1 --out copy.txt", "leave out --null");
    for (statistic, cause) in [
        ("triads", "--directed"),
        ("nodf", "--bipartite"),
        ("homophily", "--groups"),
        ("weighted_clustering", "--weighted"),
    ] {
        lab.refused(&format!("compare network.csv --statistics {statistic}"), &format!("with {cause}"));
    }
    lab.refused(
        "compare network.csv --groups groups.csv --null ensemble --statistics homophily",
        "none of these statistics",
    );
    lab.refused("compare signed.csv --weighted --statistics weighted_path_length", "--threshold 0");
    lab.refused("compare $INPUTS/star.txt --statistics rich_club", "no rich club");
}

#[test]
fn link_weights_are_tested_even_where_the_links_cannot_move() {
    let lab = Lab::new();
    let pairs = (0..12)
        .flat_map(|a| (0..a).map(move |b| format!("{a},{b},{}\n", if a / 4 == b / 4 { 1000 + a + b } else { 1 })));
    lab.write("complete.csv", pairs.fold("from,to,weight\n".to_owned(), |all, row| all + &row));
    let rows = lab.json("compare complete.csv --weighted --null degrees,links --seed 1");
    assert!(
        findings(&rows, "degrees") == ["weighted_clustering"] && findings(&rows, "links") == ["weighted_clustering"]
    );
    assert_eq!(find(&rows, &[("null", "degrees"), ("observable", "triangles")])["note"], "the links cannot move");
}

#[test]
fn the_page_opens_with_z_and_folds_what_is_fixed() {
    let lab = Lab::new();
    write_network(&lab);
    lab.ok("compare network.csv --weighted --groups groups.csv --null degrees,ensemble,groups --samples 5000 --seed 77 --out r");
    crate::report::assert_whole(&lab, "r");
    let page = lab.text("r/index.html");
    let (before_the_fold, folded) = page.split_once("<details>").unwrap();
    assert!(
        page.split("<img src=\"").nth(1).unwrap().starts_with("z_scores.png")
            && page.contains("clustering_by_degree.png")
    );
    assert!(!before_the_fold.contains("fixed by") && folded.contains("fixed by the groups null"));
    assert!(page.contains("5000 samples of the degrees null") && page.contains("the seed 77") && page.contains("β = "));
    assert!(page.contains("≤ 0.0004<") && !page.contains("0.000<"));
    lab.ok("compare network.csv --directed --null mutual --statistics triads --seed 1 --out r");
    assert_eq!(lab.text("r/triad_profile.csv").lines().filter(|line| line.starts_with("mutual null")).count(), 13);
}

/// Draws networks from each null, and tests them against it.
#[test]
#[ignore = "slow"]
fn networks_of_a_null_itself_have_few_findings_and_uniform_p() {
    const NETWORKS: usize = 40;
    let lab = Lab::new();
    write_network(&lab);
    for (null, reading, statistics, continuous) in [
        ("joint", "", "triangles,local_clustering,path_length,efficiency", "local_clustering"),
        ("groups", "--groups groups.csv", "triangles,assortativity,local_clustering,rich_club", "assortativity"),
        ("mutual", "--directed", "triads,efficiency", "efficiency"),
        ("links", "--weighted", "weighted_clustering,weighted_path_length", "weighted_clustering"),
        ("strengths", "--weighted", "triangles,weighted_clustering,weighted_path_length", "weighted_path_length"),
    ] {
        lab.ok(&format!(
            "randomise network.csv {reading} --null {null} --count {NETWORKS} --seed 1 --out {null}/n.csv"
        ));
        let mut flagged = 0;
        let mut p = Vec::new();
        for (seed, file) in (100..).zip(lab.files(null)) {
            let rows = lab.json(&format!(
                "compare {null}/{file} {reading} --null {null} --statistics {statistics} --samples 99 --seed {seed}"
            ));
            flagged += usize::from(!findings(&rows, null).is_empty());
            p.push(number(find(&rows, &[("observable", continuous)]), "p"));
        }
        let squared: Vec<f64> = p.iter().map(|p| p.powi(4)).collect();
        let [distance, control] = [p, squared].map(kolmogorov);
        println!("{null}: {flagged} with a finding; Kolmogorov's statistic {distance:.2}");
        // Chance exceeds 1.95 once in a thousand times, and the steps of p add up to 0.13.
        assert!(flagged <= 3 && distance < 2.08 && control > 2.08, "{null}: {flagged}, {distance}, {control}");
    }
}

#[test]
#[ignore = "needs ../shared/networks"]
fn real_networks_have_their_reference_values_under_every_null() {
    const SAMPLES: f64 = 400.0;
    let mut last = (String::new(), Vec::new());
    for line in include_str!("../data/null-models.tsv").lines().skip(1) {
        let [file, flags, null, name, observed, mean, sd, samples] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let [observed, mean, sd, samples] = [observed, mean, sd, samples].map(|value| value.parse::<f64>().unwrap());
        let folder = project().join("../shared/networks");
        let path = folder.join(file);
        let flags = flags.replace("--distances ", &format!("--distances {}/", folder.display()));
        let statistic = name.split('[').next().unwrap();
        let command = format!(
            "compare '{}' {flags} --null {null} --statistics {statistic} --samples {SAMPLES} --seed 1",
            path.display()
        );
        if last.0 != command {
            last = (command.clone(), Lab::new().json(&command));
        }
        let row = find(&last.1, &[("observable", name)]);
        let share = (1.0 / samples + 1.0 / SAMPLES).sqrt();
        let pull = (number(row, "mean") - mean) / (sd * share);
        println!("{file} {null} {name}: {pull:.1} errors off, spread {:.2} of the reference's", number(row, "sd") / sd);
        assert!((number(row, "observed") / observed - 1.0).abs() < 1e-5 && pull.abs() < 4.0, "{row}");
        assert!((number(row, "sd") / sd - 1.0).abs() < 3.0 * share, "{row}");
    }
}

#[test]
fn dealt_names_test_the_groups_and_fix_the_shape() {
    let lab = Lab::new();
    write_network(&lab);
    let compare = "compare network.csv --weighted --groups groups.csv --null labels --samples 2000 --seed 1";
    let rows = lab.json(&format!("{compare} --out r"));
    assert_eq!(rows, lab.json(&format!("{compare} --db minifield.db")));
    assert!(lab.text("r/index.html").contains("labels_homophily.png"));
    for row in &rows {
        assert_eq!(row["z"].is_null(), row["observable"] != "homophily", "{row}");
    }
    // Two of the 60 nodes share a group of 15 with the chance 14/59.
    let row = find(&rows, &[("observable", "homophily")]);
    assert!(
        (number(row, "mean") - 14.0 / 59.0).abs() < 4.0 * number(row, "sd") / 2000f64.sqrt() && row["stands_out"] == 1
    );
    lab.ok("randomise network.csv --weighted --null labels --seed 1 --out copy.csv");
    let shape =
        |file: &str| ["links", "triangles"].map(|column| number(&lab.json(&format!("inspect {file}"))[0], column));
    assert_eq!(shape("copy.csv"), shape("network.csv"));
}
