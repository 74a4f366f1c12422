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

/// The graphs, of `count` from each model, in which something stands out.
fn false_flags(count: usize) -> Vec<usize> {
    // Independent samples look correlated in about one comparison of 300. No other warning may come.
    let mut chance_warnings = 0;
    let models = [
        "scale-free:2.1 --nodes 1000",
        "uniform:1-10 --nodes 1000",
        "power:2,max=30 --nodes 1000",
        "poisson:3 --nodes 1000",
        "poisson:100 --nodes 200",
        "poisson:160 --nodes 200",
        "two-mode",
    ];
    let flagged = |model: &str| {
        let lab = Lab::new();
        if model == "two-mode" {
            let links: String =
                (0..900u32).map(|at| format!("p{} e{}\n", at % 300, (at * at % 1009 * at % 1009).isqrt())).collect();
            lab.write("start.txt", links);
            lab.ok(&format!("randomise start.txt --bipartite --count {count} --seed 1 --out graphs/g.net"));
        } else {
            lab.ok(&format!("generate --weights {model} --count {count} --seed 1 --out graphs/g.net"));
        }
        let is_flagged = |(seed, file): &(usize, String)| {
            let ran = lab.ok(&format!("compare graphs/{file} --seed {seed} --format json"));
            for warning in ran.err.lines().filter(|line| line.starts_with("warning")) {
                chance_warnings += 1;
                assert!(warning.contains("(τ = ") && chance_warnings <= count / 10, "{model}, {file}: {}", ran.err);
            }
            serde_json::from_str::<Vec<serde_json::Value>>(&ran.out).unwrap().iter().any(|row| row["stands_out"] == 1)
        };
        lab.files("graphs").into_iter().enumerate().filter(is_flagged).count()
    };
    models.map(flagged).into()
}

#[test]
fn a_few_uncorrelated_graphs_are_not_flagged() {
    assert!(false_flags(2).iter().sum::<usize>() <= 1);
}

#[test]
#[ignore = "takes about five minutes"]
fn calibration_of_how_often_uncorrelated_graphs_are_flagged() {
    let flags = false_flags(40);
    println!("{flags:?}");
    assert!(flags.iter().all(|&flags| flags <= 3), "{flags:?}");
}

#[test]
fn a_fitted_tail_ends_before_it_rises_again() {
    let lab = Lab::new();
    lab.ok("generate --weights poisson:3 --nodes 1000 --count 10 --seed 1 --out g.net");
    let ran = lab.ok("compare g-10.net --null ensemble --statistics max_degree --seed 9");
    assert!(ran.err.contains("power law and ends at") && !ran.err.contains("warning"), "{}", ran.err);
}

/// Under a threshold graph, two triangles can become a hexagon and nothing else can change. 10 of those 70 graphs have the
/// triangles, so p = 2/7.
#[test]
fn a_nearly_rigid_graph_gets_its_exact_p() {
    let lab = Lab::new();
    let mut links = String::from("0 1\n1 2\n2 0\n3 4\n4 5\n5 3\n");
    for dominating in (7..20).step_by(2) {
        links.extend((0..dominating).map(|earlier| format!("{dominating} {earlier}\n")));
    }
    lab.write("small.txt", links);
    for (file, samples) in [("small.txt", 20_000u32), ("$INPUTS/nearly-rigid.txt.gz", 400)] {
        let row =
            &lab.json(&format!("compare {file} --null degrees --statistics triangles --samples {samples} --seed 3"))[0];
        let error = 2.0 * (1.0 / 7.0 * 6.0 / 7.0 / f64::from(samples)).sqrt();
        assert!((number(row, "p") - 2.0 / 7.0).abs() < 4.0 * error && row["stands_out"] == 0, "{row}");
    }
}

/// Kolmogorov's statistic of the p against a uniform distribution, and the mean of z², over the files in `graphs`.
fn calibration(lab: &Lab, flags: &str) -> (f64, f64) {
    let test =
        |(seed, file): (usize, &String)| lab.json(&format!("compare graphs/{file} {flags} --seed {seed}")).remove(0);
    let rows: Vec<_> = lab.files("graphs").iter().enumerate().map(test).collect();
    let z_squared: f64 = rows.iter().map(|row| number(row, "z").powi(2)).sum();
    (kolmogorov(rows.iter().map(|row| number(row, "p")).collect()), z_squared / rows.len() as f64)
}

/// √n times the largest distance of these values' distribution from the uniform one.
pub fn kolmogorov(mut values: Vec<f64>) -> f64 {
    let count = values.len() as f64;
    values.sort_by(f64::total_cmp);
    let distance =
        (0u32..).zip(values).map(|(below, p)| (p - f64::from(below) / count).max(f64::from(below + 1) / count - p));
    distance.fold(0.0, f64::max) * count.sqrt()
}

/// Few links of that graph change in a short trial, which must not pass for a lack of correlation.
#[test]
fn every_pilot_sees_that_a_nearly_rigid_graph_is_slow() {
    for seed in 1..=6 {
        let command = format!(
            "compare $INPUTS/nearly-rigid.txt.gz --null degrees --statistics max_degree --samples 2 --seed {seed}"
        );
        let said = Lab::new().ok(&command).err;
        let rounds: u32 = said.split("samples are ").nth(1).unwrap().split(' ').next().unwrap().parse().unwrap();
        assert!(rounds >= 16, "{said}");
    }
}

#[test]
#[ignore = "slow"]
fn graphs_of_the_null_itself_have_uniform_p_and_unit_z() {
    const GRAPHS: u32 = 200;
    // Chance exceeds each bound about once in 10⁴ times. p has steps of 0.01, which add up to 0.14 to the first.
    let is_calibrated = |(kolmogorov, z_squared): (f64, f64)| {
        kolmogorov < 2.35 && (z_squared - 1.0).abs() < 4.0 * (2.0 / f64::from(GRAPHS)).sqrt()
    };
    let lab = Lab::new();
    lab.ok(&format!("generate --weights uniform:1-10 --nodes 80 --count {GRAPHS} --seed 1 --out graphs/g.txt"));
    for flags in [
        "--null degrees --statistics assortativity",
        "--null ensemble --weights uniform:1-10 --statistics assortativity",
    ] {
        let found = calibration(&lab, flags);
        assert!(is_calibrated(found), "{flags}: {found:?}");
    }
    let control = calibration(&lab, "--null ensemble --weights uniform:1-11 --statistics second_moment");
    assert!(!is_calibrated(control), "the control with other weights passed: {control:?}");
}

#[test]
fn copies_keep_names_degrees_and_directions_and_impossible_ones_are_refused() {
    let lab = Lab::new();
    let name = |node: u32| format!("\"Lee, \"\"{node}\"\" #\"");
    lab.write(
        "n.csv",
        (0..30)
            .map(|at| format!("{},{}\n", name(at % 12), name((at * 5 + 1 + at / 12) % 12)))
            .fold("from,to\n".to_owned(), |all, row| all + &row),
    );
    let ends = |file: &str| {
        let rows: Vec<_> = csv::Reader::from_path(lab.path(file))
            .unwrap()
            .records()
            .map(Result::unwrap)
            .filter(|row| row[0] != row[1])
            .collect();
        [0, 1].map(|column| {
            rows.iter().map(|row| row[column].to_owned()).fold(std::collections::BTreeMap::new(), |mut counts, name| {
                *counts.entry(name).or_insert(0) += 1;
                counts
            })
        })
    };
    lab.ok("randomize n.csv --directed --count 2 --seed 1 --threads 1 --out a/b/c.csv");
    lab.ok("randomise n.csv --directed --count 2 --seed 1 --out d.csv");
    assert!(
        ends("a/b/c-1.csv") == ends("n.csv")
            && lab.read("a/b/c-2.csv") == lab.read("d-2.csv")
            && lab.read("d-1.csv") != lab.read("d-2.csv")
    );

    lab.write("pieces.txt", "a b\nc d\n");
    lab.refused("randomise pieces.txt --connected --out p.txt", "2 pieces");
    lab.refused("compare n.csv --directed --null ensemble", "undirected");
    lab.refused("compare n.csv --statistics cycles", "--directed");
    for (degrees, flags, cause) in
        [("3 3 1", "", "odd"), ("3 3 1 1", "", "Erdős–Gallai"), ("1 1 1 1", "--connected", "at least 3 links")]
    {
        lab.write("degrees.txt", degrees);
        lab.refused(&format!("generate --degrees degrees.txt {flags} --out g.txt"), cause);
    }
    lab.write("degrees.txt", "2\n".repeat(30) + "3\n3\n1\n1\n");
    lab.ok("generate --degrees degrees.txt --connected --seed 1 --out g.txt");
    assert_eq!(
        ["nodes", "links", "components"].map(|column| number(&lab.json("inspect g.txt")[0], column)),
        [34.0, 34.0, 1.0]
    );

    lab.write("even.txt", (0..300).map(|at| format!("p{} e{}\n", at % 100, at * at % 37)).collect::<String>());
    assert!(lab.ok("compare even.txt --null degrees --samples 20").err.contains("add --bipartite"));
}

#[test]
fn the_fitted_weights_can_be_given_back() {
    let lab = Lab::new();
    lab.ok("generate --weights scale-free:2.5 --nodes 600 --seed 1 --out g.txt");
    let fitted = &lab.json("compare g.txt --null ensemble --statistics second_moment --seed 1 --out r")[0];
    let given = &lab
        .json("compare g.txt --null ensemble --statistics second_moment --seed 2 --weights file:r/fitted_weights.csv")
        [0];
    assert!((number(fitted, "mean") - number(given, "mean")).abs() < 0.4 * number(fitted, "sd"), "{fitted} {given}");
}

#[test]
#[ignore = "needs ../shared/networks"]
fn real_networks_have_their_reference_nulls() {
    for line in include_str!("../data/nulls.tsv").lines().skip(1) {
        let [file, kind, name, observed, mean, sd, samples] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let [observed, mean, sd, samples] = [observed, mean, sd, samples].map(|value| value.parse::<f64>().unwrap());
        let flag = if kind == "directed" { "--directed" } else { "" };
        let path = project().join("../shared/networks").join(file);
        let row = &Lab::new()
            .json(&format!("compare '{}' {flag} --null degrees --statistics {name} --seed 1", path.display()))[0];
        let share = (1.0 / samples + 1.0 / 200.0).sqrt();
        println!("{line}: {row}");
        assert!(
            (number(row, "observed") / observed - 1.0).abs() < 1e-5
                && (number(row, "mean") - mean).abs() < 4.0 * sd * share,
            "{row}"
        );
        assert!((number(row, "sd") / sd - 1.0).abs() < 3.0 * share, "{row}");
    }
}

#[test]
#[ignore = "needs ../shared/networks"]
fn the_internets_hub_lies_far_outside_the_ensemble() {
    let rows = Lab::new()
        .json(&format!("compare '{}/../shared/networks/as20000102.txt' --null ensemble --seed 1", project().display()));
    let row = find(&rows, &[("observable", "max_degree")]);
    assert!(
        row["observed"] == 1458.0 && number(row, "mean") < 250.0 && number(row, "z") > 50.0 && row["stands_out"] == 1,
        "{row}"
    );
}

#[test]
fn what_would_fail_after_the_sampling_fails_before_it() {
    let lab = Lab::new();
    lab.ok("generate --weights poisson:6 --nodes 50000 --seed 1 --out large.txt");
    // This would take hours.
    let endless = "compare large.txt --null degrees --samples 1e6";
    lab.shell("mkdir r; echo mine >r/degrees_triangles.csv");
    lab.refused(&format!("{endless} --out r"), "degrees_triangles.csv is not from a minifield report");
    lab.refused(&format!("{endless} --memory 60M"), "keeping 1000000 samples");

    lab.ok("run --weights poisson:3 --nodes 20 --sweeps 10");
    lab.ok("compare large.txt --null degrees --samples 9 --shard 0/2 --seed 1 --db minifield.db");
    lab.tamper(
        "minifield.db",
        "UPDATE runs SET fixed_sweeps = 1e11, status = 'unfinished'; UPDATE chains SET finished = 0",
    );
    lab.refused("resume --missing --memory 20M", "this network needs");
}

#[test]
fn a_statistic_without_parts_says_why_it_has_no_row() {
    let said = Lab::new().ok("compare $INPUTS/house.txt --null degrees --statistics triangles,rich_club").err;
    assert!(said.contains("rich_club has no row, since"), "{said}");
}
