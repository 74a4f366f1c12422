//! The correlations by degree, and graphs of a given assortativity.

use crate::harness::*;

#[test]
fn multigraphs_are_uncorrelated_within_their_errors_and_quenched_graphs_are_not() {
    let lab = Lab::new();
    lab.ok("run --weights scale-free:2.1 --nodes 2000 --ensemble multi,quenched --seed 1");
    lab.ok("report --out report");
    let curves = lab.text("report/degree_correlations.csv");
    let mut rows = csv::Reader::from_reader(curves.as_bytes());
    let rows: Vec<_> = rows.records().map(Result::unwrap).collect();
    let pulls = |series: &str| -> Vec<f64> {
        let pull =
            |row: &csv::StringRecord| (row[2].parse::<f64>().unwrap() - 1.0).abs() / row[3].parse::<f64>().unwrap();
        rows.iter().filter(|row| &row[0] == series).map(pull).collect()
    };
    assert!(pulls("multigraphs").len() > 10 && pulls("multigraphs").iter().all(|&pull| pull < 4.5), "{curves}");
    assert!(pulls("quenched graphs").iter().any(|&pull| pull > 100.0), "{curves}");
}

#[test]
fn a_run_of_an_older_format_says_that_it_has_none() {
    let lab = Lab::new();
    lab.shell(&format!("gunzip < '{}/tests/data/format-2.db.gz' > minifield.db", project().display()));
    assert!(lab.ok("report --out report").err.contains("an older version made without them"));
}

#[test]
#[ignore = "needs ../shared/networks"]
fn the_power_grid_reaches_a_given_assortativity() {
    let lab = Lab::new();
    let grid = format!("'{}/../shared/networks/USpowerGrid.net'", project().display());
    for aim in [-0.2, 0.2] {
        assert!(
            lab.ok(&format!("randomise {grid} --assortativity {aim} --count 40 --seed 1 --out g.txt"))
                .err
                .contains("coupling")
        );
        let sum: f64 =
            (1..=40).map(|copy| number(&lab.json(&format!("inspect g-{copy:02}.txt"))[0], "assortativity")).sum();
        assert!((sum / 40.0 - aim).abs() < 0.01, "{} for {aim}", sum / 40.0);
    }
    lab.refused(&format!("randomise {grid} --assortativity -0.95 --out g.txt"), "was brought from");
}
