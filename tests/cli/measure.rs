//! Further statistics of runs, and quantities derived from their sweeps.

use crate::harness::*;
use statrs::statistics::Statistics;

fn mean_and_error(row: &serde_json::Value) -> (f64, f64) {
    (number(row, "mean"), number(row, "error"))
}

#[test]
#[ignore = "needs ../shared/networks"]
fn the_eigenvalues_of_real_networks_are_the_known_ones() {
    for line in include_str!("../data/eigenvalues.tsv").lines().skip(1) {
        let [file, adjacency, nonbacktracking] = line.split('\t').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let rows = Lab::new().json(&format!(
            "compare '{}/../shared/networks/{file}' {} --statistics adjacency_eigenvalue,nonbacktracking_eigenvalue --null degrees --samples 2",
            project().display(),
            if file.starts_with("M_PL") { "--bipartite" } else { "" }
        ));
        for (row, right) in rows.iter().zip([adjacency, nonbacktracking]) {
            assert!((number(row, "observed") / right.parse::<f64>().unwrap() - 1.0).abs() < 1e-7, "{file}: {row}");
        }
    }
}

#[test]
fn random_graphs_percolate_where_they_should_as_they_grow() {
    for (weights, limit) in [("poisson:4", 0.25), ("uniform:3-3 --ensemble multi", 0.5)] {
        let run = format!(
            "run --weights {weights} --nodes 2^7,2^16 --statistics percolation_threshold --sweeps 10 --measure-every 1 --burn-in 1 --seed 1"
        );
        let rows = Lab::new().json(&run);
        let misses: Vec<f64> = rows
            .iter()
            .filter(|row| row["observable"] == "percolation_threshold")
            .map(|row| number(row, "mean") / limit - 1.0)
            .collect();
        // The critical window closes as N^(−1/3), which is 0.025 here.
        assert!(misses[1].abs() < 0.05 && misses[1].abs() < misses[0].abs() / 2.0, "{weights}: {misses:?}");
    }
}

#[test]
fn distances_from_a_sample_of_sources_agree_with_exact_ones() {
    let run = "run --weights poisson:1.5 --nodes 2000 --sweeps 50 --measure-every 1 --snapshot-every 1 --seed 1";
    let lab = Lab::new();
    lab.ok(&format!("{run} --statistics path_length,efficiency --db sampled.db"));
    lab.ok(run);
    lab.ok("measure --statistics path_length,efficiency");
    for name in ["path_length", "efficiency"] {
        let values = |db| {
            let rows = lab.json(&format!(
                "query --db {db} \"SELECT value FROM measurements WHERE observable = '{name}' ORDER BY chain, sweep\""
            ));
            rows.iter().map(|row| number(row, "value")).collect::<Vec<_>>()
        };
        let misses: Vec<f64> = values("sampled.db")
            .iter()
            .zip(values("minifield.db"))
            .map(|(sampled, exact)| sampled / exact - 1.0)
            .collect();
        let (mean, spread) = (misses.iter().mean(), misses.iter().std_dev());
        assert!(
            misses.len() == 200 && spread > 0.0 && spread < 0.02 && mean.abs() < 4.0 * spread / 200f64.sqrt(),
            "{name}: {mean} ± {spread}"
        );
    }
}

#[test]
fn a_part_that_a_graph_lacks_is_zero() {
    let lab = Lab::new();
    let said = lab.ok("run --weights poisson:1.2 --nodes 100 --statistics distances,component_sizes --seed 1").err;
    assert!(!said.contains("warning"), "{said}");
    let sql = "SELECT observable, part, mean, samples, (SELECT avg(value) FROM measurements m WHERE (m.observable, m.part) = (r.observable, r.part)) AS again
               FROM results r WHERE part IS NOT NULL";
    let rows = lab.json(&format!("query \"{sql}\""));
    for name in ["distances", "component_sizes"] {
        let parts: Vec<_> = rows.iter().filter(|row| row["observable"] == name).collect();
        assert!((parts.iter().map(|row| number(row, "mean")).sum::<f64>() - 1.0).abs() < 1e-9);
        assert!(
            parts.iter().all(|row| row["samples"] == parts[0]["samples"]
                && (number(row, "mean") - number(row, "again")).abs() < 1e-12)
        );
    }
    assert_eq!(
        lab.value("minifield.db", "SELECT count(*) FROM results WHERE observable = 'distances' AND part = 3"),
        1
    );
    assert!(lab.ok("summary").out.contains("distances[3]"));
}

#[test]
fn further_statistics_change_no_sweep_and_a_lengthened_run_equals_a_long_one() {
    let lab = Lab::new();
    let run = "run --weights scale-free:2.5 --nodes 400 --ensemble simple,tree --seed 1";
    lab.ok(&format!("{run} --sweeps 900 --db plain.db"));
    lab.ok(&format!("{run} --sweeps 900 --statistics max_core,distances --db long.db"));
    lab.ok(&format!("{run} --sweeps 333 --statistics distances,MAX_CORE"));
    lab.ok("extend --run 1,2 --sweeps 900");
    lab.assert_same_rows("plain.db", "long.db", &MEASUREMENTS);
    lab.assert_same_rows("minifield.db", "long.db", &["measurements", "results", "measured_chains"]);
}

#[test]
fn snapshots_are_as_many_as_asked_and_evenly_spaced() {
    for (length, tolerance) in [("--sweeps 1000", 0.01), ("--precision 0.01", 0.26)] {
        let lab = Lab::new();
        lab.ok(&format!("run --weights scale-free:2.5 --nodes 500 --snapshots 30 {length} --seed 1"));
        for then in ["runs", "extend --run 1 --sweeps 30000"] {
            lab.ok(then);
            let sql = "SELECT chain, 1.0 * (sweep - burn_in_sweeps) / (total_sweeps - burn_in_sweeps) AS place FROM snapshots JOIN chains USING (run_id, chain) ORDER BY 1, 2";
            let rows = lab.json(&format!("query '{sql}'"));
            assert_eq!(rows.len(), 34);
            for chain in rows.chunk_by(|a, b| a["chain"] == b["chain"]) {
                for (even, row) in (1..).zip(chain) {
                    let is_exact_again = then != "runs" && even > 3;
                    let miss = number(row, "place") * chain.len() as f64 - f64::from(even);
                    assert!(
                        miss.abs() < tolerance || (then != "runs" && !is_exact_again),
                        "{length}, {then}: {chain:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_dry_run_gives_the_size_on_disk() {
    for flags in [
        "--nodes 2^12 --sweeps 1000 --snapshot-every 20",
        "--nodes 300 --sweeps 20000",
        "--nodes 2^13 --snapshots 100 --ensemble tree",
    ] {
        let (lab, run) = (Lab::new(), format!("run --weights scale-free:3 --seed 1 {flags}"));
        let guessed = number(&lab.json(&format!("{run} --dry-run"))[0], "mib_on_disk");
        lab.ok(&run);
        let ratio = lab.read("minifield.db").len() as f64 / (guessed * f64::from(1 << 20));
        assert!((0.6..1.6).contains(&ratio), "{flags}: {ratio}");
    }
}

#[test]
fn measure_goes_on_after_an_interruption_on_any_threads() {
    let lab = Lab::new();
    lab.ok("run --weights scale-free:3 --nodes 3000 --ensemble multi --snapshots 400 --sweeps 500 --seed 1");
    lab.write("straight.db", lab.read("minifield.db"));
    let measure = "measure --statistics distances,percolation_threshold";
    lab.ok(&format!("{measure} --db straight.db --threads 3"));
    for name in ["INT", "KILL"] {
        let before = lab.value("minifield.db", "SELECT count(*) FROM measured_values");
        let child = lab.spawn(&format!("exec minifield {measure} --threads 1"));
        wait_for(&lab, &format!("SELECT count(*) > {before} FROM measured_values"));
        signal(&child, name);
        ended(child);
        lab.ok("check");
    }
    lab.ok(measure);
    lab.assert_same_databases("minifield.db", "straight.db");
}

#[test]
fn a_derived_quantity_is_its_aggregate_and_is_never_stale() {
    let lab = Lab::new();
    lab.ok("run --weights scale-free:3 --nodes 200 --statistics distances --sweeps 2000 --seed 1");
    let rows = lab.json("measure --derived 'chi=variance(max_degree)/nodes' --derived 'top=avg(max_degree/nodes)*nodes' --derived 'near=avg(distances[1]+distances[2])'");
    let summary = lab.json("summary");
    let (top, of_run) = (mean_and_error(find(&rows, &[("observable", "top")])), mean_and_error(&summary[0]));
    assert!((top.0 / of_run.0 - 1.0).abs() < 1e-12 && (top.1 / of_run.1 - 1.0).abs() < 0.4, "{top:?} {of_run:?}");
    let miss = "SELECT abs((SELECT mean FROM results WHERE observable = 'chi') - variance(max_degree) / 200) < 1e-12 FROM measured_sweeps";
    assert_eq!(lab.value("minifield.db", miss), 1);

    let child = lab.spawn("exec minifield extend --run 1 --sweeps 10000000");
    wait_for(&lab, "SELECT min(total_sweeps) > 0 AND max(total_sweeps - burn_in_sweeps) > 2000 FROM chains");
    signal(&child, "KILL");
    ended(child);
    assert!(!lab.ok("summary").out.contains("chi") && lab.value("minifield.db", "SELECT count(*) FROM results") == 0);
    lab.ok("extend --run 1 --sweeps 3000");
    assert_eq!(lab.value("minifield.db", miss), 1);
}

#[test]
fn what_is_no_aggregate_is_refused() {
    let lab = Lab::new();
    lab.ok("run --weights scale-free:3 --nodes 50 --sweeps 100 --seed 1");
    let stored = lab.read("minifield.db");
    for (definition, cause) in [
        ("x=max_degree/nodes", "within an aggregate"),
        ("x=variance(max_degree)/max_degree", "within an aggregate"),
        ("x=avg(max_degree) OVER ()", "one expression"),
        ("x=avg(max_core)", "no such column"),
        ("x=avg(\"max_degre\")", "no such column"),
        ("x=nodes", "reads nothing"),
        ("x=avg(max_degree - (SELECT avg(max_degree) FROM measured))", "without SELECT"),
        ("x=avg(max_degree)) FROM measured /*", "one expression"),
        ("x=1); DROP TABLE runs; SELECT (1", "cannot derive x"),
        ("triangles=avg(max_degree)", "built-in"),
        ("a[1]=avg(max_degree)", "brackets"),
        ("avg(max_degree)", "write a name"),
    ] {
        lab.refused(&format!("measure --derived '{definition}'"), cause);
    }
    lab.refused("measure --derived 'x=avg(length(randomblob(1e8 + max_degree)))' --timeout 1", "--timeout");
    lab.refused("measure --derived 'x=avg(length(randomblob(9e8 + max_degree)))' --memory 100M", "--memory");
    lab.refused("measure --statistics triads", "no statistic of a run's graphs");
    assert!(lab.read("minifield.db") == stored);
}

/// The scatter over seeds of a variance and of a Binder ratio, over the mean of their errors; and the same for the error that
/// takes the sweeps for independent.
fn scatter_over_errors(flags: &str) -> [f64; 3] {
    let lab = Lab::new();
    for seed in 0..100 {
        lab.ok(&format!("run --weights scale-free:3.5 --nodes 64 --mean-degree 3 {flags} --seed {seed}"));
    }
    let rows = lab.json(
        "measure --derived 'chi=variance(max_degree)' --derived 'binder=1-avg(pow(max_degree,4))/(3*pow(avg(pow(max_degree,2)),2))'",
    );
    let of = |name: &'static str| rows.iter().filter(move |row| row["observable"] == name);
    let scatter = |name| of(name).map(|row| number(row, "mean")).std_dev();
    let [chi, binder] =
        ["chi", "binder"].map(|name| scatter(name) / of(name).map(|row| number(row, "error")).quadratic_mean());
    let naive = of("chi").map(|row| number(row, "mean") * (2.0 / number(row, "samples")).sqrt()).quadratic_mean();
    println!("{flags}: {chi:.3} {binder:.3}");
    [chi, binder, scatter("chi") / naive]
}

#[test]
#[ignore = "slow"]
fn derived_quantities_scatter_as_much_as_their_errors_say() {
    for flags in ["--ensemble multi", "--ensemble simple", "--method metropolis"] {
        let [chi, binder, naive] = scatter_over_errors(flags);
        // 100 seeds give a scatter to 7 %.
        assert!((chi - 1.0).abs() < 0.22 && (binder - 1.0).abs() < 0.22, "{flags}: {chi} {binder}");
        assert!(naive > 2.0 || flags != "--method metropolis", "{naive}");
    }
}

#[test]
fn merge_joins_measurements_and_names_what_it_leaves() {
    let lab = Lab::new();
    lab.ok("run --weights scale-free:3 --nodes 100 --snapshots 40 --seed 1");
    for copy in ["a.db", "b.db", "c.db"] {
        lab.write(copy, lab.read("minifield.db"));
    }
    lab.ok("measure --statistics max_core,distances --derived 'x=variance(max_core)'");
    lab.ok("measure --statistics distances --db a.db");
    lab.ok("measure --statistics max_core --derived 'x=variance(max_core)' --db b.db");
    lab.tamper("b.db", "CREATE TABLE notes (x)");
    assert!(lab.ok("merge b.db --db a.db").err.contains("left behind: notes"));
    lab.assert_same_databases("minifield.db", "a.db");
    lab.ok("measure --derived 'x=avg(triangles)' --db c.db");
    lab.refused("merge c.db", "define x in two ways");
    lab.tamper("minifield.db", "UPDATE measured_values SET value = value + 1 WHERE name = 'max_core' AND chain = 2");
    assert!(lab.shell("minifield check").out.contains("measurements of chain 2"));
}

#[test]
fn an_older_file_has_the_views_too_and_keeps_a_table_of_their_name() {
    let lab = Lab::new();
    lab.shell(&format!("gzip -dc '{}/tests/data/format-3.db.gz' > minifield.db", project().display()));
    let count = "SELECT (SELECT count(*) FROM results) - (SELECT count(*) FROM summaries) + (SELECT count(*) FROM measurements)";
    assert_eq!(lab.value("minifield.db", count), 0);
    lab.tamper("minifield.db", "CREATE TABLE results (mine); INSERT INTO results VALUES (7)");
    assert_eq!(lab.value("minifield.db", "SELECT mine FROM results"), 7);
    lab.ok("measure --run 1 --statistics max_core");
    assert_eq!(lab.value("minifield.db", "SELECT mine FROM results"), 7);
    assert_eq!(lab.value("minifield.db", "SELECT count(*) FROM measurements"), 2);
}
