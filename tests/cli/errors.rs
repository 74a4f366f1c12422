//! Warnings, and fits against known values.

use crate::harness::*;
use statrs::statistics::Statistics;

#[test]
fn a_short_run_warns_everywhere_and_a_default_one_nowhere() {
    let lab = Lab::new();
    let short =
        "run --weights scale-free:2.1 --nodes 2^12..2^14 --method metropolis --sweeps 200 --burn-in 100 --seed 1";
    for command in [short, "summary", "fit cutoff", "report"] {
        let said = lab.ok(command).err;
        assert!(
            ["warning: run 3", "shorter than 50τ", "--sweeps", "R-hat", "--burn-in"]
                .iter()
                .all(|words| said.contains(words)),
            "{said}"
        );
    }
    for flags in [
        "--weights scale-free:2.1 --weights uniform:1-10 --nodes 1000 --ensemble simple,multi,tree",
        "--weights scale-free:3 --nodes 100 --method metropolis",
    ] {
        let said = lab.ok(&format!("run {flags} --seed 1 --db healthy.db")).err;
        assert!(!said.contains("warning"), "{said}");
    }
}

#[test]
fn precision_is_reached() {
    let row =
        &Lab::new().json("run --weights scale-free:3 --nodes 2000 --ensemble multi --precision 0.003 --seed 1")[0];
    assert!((0.0015..0.003).contains(&(number(row, "error") / number(row, "mean"))), "{row}");
}

#[test]
fn the_cutoff_of_multigraphs_has_the_exact_slope() {
    let lab = Lab::new();
    lab.ok("run --weights scale-free:2.1 --weights scale-free:3 --weights scale-free:4 --nodes 2^10,2^13,2^14,2^16 --ensemble multi --sweeps 1000 --measure-every 500 --seed 1");
    let (fits, table) = (lab.json("fit cutoff"), include_str!("../data/large.tsv"));
    for beta in [2.1, 3.0, 4.0] {
        let rows = table
            .lines()
            .filter(|line| line.starts_with(&format!("multi\t{beta:.1}\t")))
            .map(|line| line.split('\t').collect::<Vec<_>>());
        let (x, y): (Vec<f64>, Vec<f64>) =
            rows.map(|row| (row[2].parse::<f64>().unwrap().ln(), row[4].parse::<f64>().unwrap().ln())).unzip();
        let (exact, fit) = (
            x.iter().covariance(y.iter()) / x.iter().variance(),
            find(&fits, &[("weights", &format!("scale-free:{beta}"))]),
        );
        println!("{fit} against {exact}");
        assert!((number(fit, "gamma") - exact).abs() < 4.0 * number(fit, "error"), "{fit} against {exact}");
        assert!((number(fit, "predicted") - 1.0 / (beta - 1.0)).abs() < 1e-12);
    }
    assert_eq!(lab.json("fit cutoff --slopes --weights scale-free:3.0 --min-nodes 2^13").len(), 2);
    lab.refused("fit cutoff --run 1,2", "too few sizes");
}

#[test]
fn a_bent_series_warns_and_unlike_runs_form_none() {
    let lab = Lab::new();
    lab.ok("run --weights poisson:3 --nodes 8,64,512,4096 --ensemble multi --seed 1");
    assert!(lab.ok("fit cutoff").err.contains("does not fit"));
    lab.ok("run --weights scale-free:3 --nodes 100,150,200 --links 150 --sweeps 100 --seed 1 --db links.db");
    lab.refused("fit cutoff --db links.db", "mean degree");
    lab.ok("run --weights scale-free:3 --nodes 100 --ensemble tree --seed 1 --db trees.db");
    lab.refused("fit suppression --db trees.db", "no run matches");
}

#[test]
fn the_clean_share_gives_the_known_constant() {
    let lab = Lab::new();
    lab.ok("run --weights uniform:1-10 --nodes 1000 --ensemble simple,multi --sweeps 4000 --measure-every 2 --seed 1");
    let fits = lab.json("fit suppression");
    let (clean, ratio) = (find(&fits, &[("estimator", "clean_share")]), find(&fits, &[("estimator", "ratio")]));
    println!("{clean} {ratio}");
    assert!(
        (number(clean, "c") - 1.278).abs() < 4.0 * number(clean, "error").hypot(0.002) && number(clean, "error") < 0.01,
        "{clean}"
    );
    assert!((number(ratio, "c") - 1.278).abs() < 4.0 * number(ratio, "error"), "{ratio}");
    assert!((number(clean, "c_moments") - 38.5 / 5.5 / 5.5).abs() < 0.002);
}

#[test]
#[ignore = "slow"]
fn the_fits_agree_with_the_same_fits_to_the_theory() {
    let lab = Lab::new();
    lab.ok("run --weights scale-free:2.1 --weights scale-free:3 --weights scale-free:4 --nodes 2^10..2^14 --ensemble simple,multi,tree --chains 2 --sweeps 1200 --measure-every 50 --seed 1");
    for observable in ["max_degree", "second_moment"] {
        let fits_with = |flags: &str| lab.json(&format!("fit cutoff --observable {observable} {flags}"));
        let halves = fits_with("--max-nodes 2^12").into_iter().zip(fits_with("--min-nodes 2^12"));
        let mut drifting = 0;
        for (fit, (lower, upper)) in fits_with("").into_iter().zip(halves) {
            let allowed = 3.0 * number(&fit, "error") + if fit["ensemble"] == "simple" { 0.012 } else { 0.0 };
            assert!((number(&fit, "gamma") - number(&fit, "theory")).abs() < allowed, "{fit}");

            let variance = |fit: &serde_json::Value| number(fit, "error").powi(2);
            let change = number(&upper, "gamma") - number(&lower, "gamma");
            let drift_squared = (change * change - variance(&lower) - variance(&upper)).max(0.0) / 4.0;
            let total = (variance(&fit) * number(&fit, "chi2_dof").max(1.0) + drift_squared).sqrt();
            assert!((number(&fit, "total_error") / total - 1.0).abs() < 1e-9, "{fit}: {total}");
            drifting += usize::from(drift_squared > variance(&fit));
        }
        assert!(drifting > 0, "no fit of {observable} tests the drift");
    }
    let steep = &lab.json("fit cutoff --ensemble simple --weights scale-free:2.1")[0];
    assert!((number(steep, "limit") - 1.0 / 2.9).abs() < 1e-12 && number(steep, "predicted") == 0.5);

    let fits = lab.json("fit suppression --min-nodes 2^14");
    for (beta, theory) in [("2.1", 11.99), ("3", 3.41), ("4", 2.30)] {
        let fit = find(&fits, &[("estimator", "weights"), ("weights", &format!("scale-free:{beta}"))]);
        assert!((number(fit, "c_theory") - theory).abs() < 0.02, "{fit}");
        assert!((number(fit, "c") - theory).abs() < 0.03 * theory + 3.0 * number(fit, "error"), "{fit}");
    }
    // A chosen run finds its twin, and the clean share near β = 2 is no Gaussian.
    let estimators = |run: u8| {
        lab.json(&format!("fit suppression --run {run}")).iter().map(|fit| fit["estimator"].clone()).collect::<Vec<_>>()
    };
    assert_eq!([estimators(13), estimators(14)], [["ratio", "weights"], ["ratio", "clean_share"]]);
    assert!(lab.ok("fit suppression --run 14").err.contains("warning: run 14"));
    // It takes the graphs of a default run to show by how much.
    lab.ok("run --weights scale-free:2.1 --nodes 2^14 --ensemble multi --seed 1 --db default.db");
    let said = lab.ok("fit suppression --db default.db").err;
    assert!(said.contains("means nothing"), "{said}");
}

#[test]
fn a_scan_at_one_mean_degree_is_listed_predicted_and_fitted() {
    let (lab, scan) = (Lab::new(), "--weights power:1.5 --nodes 201,402,804 --mean-degree 3");
    let links = |rows: Vec<serde_json::Value>| rows.iter().map(|row| number(row, "links")).collect::<Vec<_>>();
    assert_eq!(links(lab.json(&format!("run {scan} --dry-run"))), [302.0, 603.0, 1206.0]);
    assert_eq!(links(lab.json(&format!("predict {scan}"))), [302.0, 603.0, 1206.0]);
    assert!(lab.files("").is_empty());
    assert_eq!(lab.json(&format!("run {scan} --seed 1"))[0]["nodes"], 201);
    assert_eq!(lab.json("fit cutoff")[0]["limit"], 0.0);
    lab.refused("predict --weights power:10 --nodes 1000 --links 1000", "no prediction");
    lab.refused("run --weights uniform:1-10 --nodes 100 --mean-degree 11", "mean cannot be 11");
    assert!(lab.json("predict --weights scale-free:3 --nodes 10,1000")[0]["max_degree"].is_null());
}

#[test]
#[ignore = "takes about a minute"]
fn fits_scatter_as_much_as_their_errors_say() {
    let fits = (0..200).map(|seed| {
        let lab = Lab::new();
        lab.ok(&format!(
            "run --weights scale-free:4 --nodes 64..256 --ensemble simple,multi --sweeps 1000 --seed {seed}"
        ));
        [lab.json("fit cutoff"), lab.json("fit suppression --min-nodes 256")].concat()
    });
    let fits: Vec<_> = fits.collect();
    for (row, value) in ["gamma", "gamma", "c", "c", "c"].into_iter().enumerate() {
        let column = |name| fits.iter().map(|rows| number(&rows[row], name)).collect::<Vec<_>>();
        let ratio = column(value).std_dev() / column("error").quadratic_mean();
        println!("scatter over error {ratio:.2} for {}", fits[0][row]);
        assert!((0.8..1.2).contains(&ratio), "{ratio} for {}", fits[0][row]);
    }
}

#[test]
fn hidden_phases_are_named_wherever_their_numbers_are_shown() {
    let (lab, model) = (Lab::new(), "--weights power:10 --nodes 1000 --links 1000 --seed 1");
    for command in
        [&format!("run {model} --chains 1"), "summary", "merge minifield.db --db all.db", "report --db all.db"]
    {
        let said = lab.ok(command).err;
        assert!(
            command.starts_with("merge") || (said.contains("different phases") && said.contains("on one hub")),
            "{said}"
        );
    }
    lab.refused(&format!("generate {model} --out g.txt"), "on one hub");

    // A run from before there were scouts cannot be trusted either.
    lab.tamper("all.db", "DELETE FROM phases");
    assert!(lab.ok("summary --db all.db").err.contains("older version"));
}

#[test]
fn generate_gives_two_peaks_their_hubs_and_knows_a_networks_own_degrees() {
    let lab = Lab::new();
    lab.ok("generate --weights file:$INPUTS/two-peaks-weights.txt --nodes 1000 --count 4 --seed 1 --out g.gml");
    for file in lab.files(".") {
        assert!((80.0..130.0).contains(&number(&lab.json(&format!("inspect {file}"))[0], "max_degree")));
    }
    assert!(
        lab.ok("generate --weights file:$INPUTS/karate-degrees.txt --nodes 34 --out k.txt")
            .err
            .contains("generate --degrees")
    );
}

#[test]
fn settings_for_the_users_own_polars_change_no_fit() {
    let lab = Lab::new();
    lab.ok("run --weights scale-free:3 --nodes 64..256 --ensemble simple,multi --sweeps 500 --seed 1");
    for command in ["fit cutoff", "fit suppression"] {
        let plain = lab.ok(command).out;
        for setting in ["AUTO_STREAMING=1", "FORCE_STREAMING=1", "ASYNC_THREAD_COUNT=0", "MAX_BLOCKING_THREAD_COUNT=x"]
        {
            assert_eq!(lab.shell(&format!("POLARS_{setting} minifield {command}")).out, plain, "{setting}");
        }
    }
}
