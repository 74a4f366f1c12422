//! Series and scans of runs: their fits, their plots and their report.

use crate::harness::*;
use crate::report::assert_whole;

#[test]
fn a_limit_that_follows_the_size_makes_one_series() {
    let lab = Lab::new();
    lab.ok("run --weights power:2.1,min=2,max=sqrt --ensemble quenched --nodes 2^8..2^10 --sweeps 200 --seed 1");
    let tops = lab.json("query 'SELECT max(degree) AS top FROM degree_counts GROUP BY run_id'");
    assert_eq!(tops.iter().map(|row| number(row, "top")).collect::<Vec<_>>(), [16.0, 22.0, 32.0]);
    let (cutoff, scaling) = (lab.json("fit cutoff"), lab.json("fit scaling --observable max_degree"));
    assert!(
        cutoff.len() == 1 && cutoff[0]["limit"] == 0.5 && cutoff[0]["gamma"] == scaling[0]["exponent"],
        "{cutoff:?}"
    );
    assert!((number(&cutoff[0], "gamma") - number(&cutoff[0], "theory")).abs() < 4.0 * number(&cutoff[0], "error"));
    let sql = "\"SELECT * FROM results WHERE observable = 'max_degree'\" --x nodes --y mean --error error";
    for (form, column) in [("power", "exponent"), ("log", "slope")] {
        let fits = [format!("fit curve {sql}"), "fit scaling --observable max_degree".into()]
            .map(|fit| lab.json(&format!("{fit} --form {form}")));
        for column in [column, "error", "total_error", "chi2_dof", "constant"] {
            assert!((number(&fits[0][0], column) / number(&fits[1][0], column) - 1.0).abs() < 1e-9);
        }
    }
    lab.refused("fit scaling --observable max_core", "`minifield measure`");
    lab.refused("run --weights power:2,min=5,max=sqrt --nodes 20", "below its least degree");
}

#[test]
fn sizes_whose_error_is_zero_are_fitted_and_drawn() {
    let lab = Lab::new();
    lab.ok("run --weights power:2.5,max=8 --ensemble multi --nodes 32,64,128,8192 --sweeps 500 --seed 1");
    let ran = lab.ok("fit cutoff --format csv");
    assert!(ran.out.contains(",4,32,8192,") && ran.err.contains("at N = 8192 the error is 0"), "{ran:?}");
    lab.ok("report --out r");
    assert!(lab.text("r/max_degree_multi.csv").contains("8192.0,8.0,0.0"));
}

#[test]
fn a_series_is_what_was_asked_for() {
    let lab = Lab::new();
    lab.ok("run --weights scale-free:3 --ensemble multi --mean-degree 1.6,2..2.1:0.05 --nodes 16..256 --sweeps 200 --seed 1");
    let fits = lab.json("fit cutoff");
    let mut series: Vec<_> = fits.iter().map(|fit| (number(fit, "mean_degree"), number(fit, "sizes"))).collect();
    series.sort_by(|a, b| a.0.total_cmp(&b.0));
    assert_eq!(series, [1.6, 2.0, 2.05, 2.1].map(|mean| (mean, 5.0)));
    assert_eq!(lab.value("minifield.db", "SELECT count(DISTINCT mean_degree) FROM results"), 4);
    lab.ok("run --weights scale-free:3 --ensemble multi --mean-degree 2.05 --nodes 16 --sweeps 200 --seed 1");
    assert_eq!(lab.json("runs").len(), 20);
    assert_eq!(
        lab.json("predict --weights scale-free:3 --ensemble multi --nodes 100 --links 80..120:20")[2]["links"],
        120
    );
}

#[test]
fn weights_that_differ_have_labels_that_differ() {
    let lab = Lab::new();
    for (weights, db) in [
        ("1 4\n2 2\n3 1\n", "minifield.db"),
        ("1 4\n2 3\n3 1\n", "minifield.db"),
        ("1 1\n2 3\n3 1\n", "other.db"),
        ("1 4\n2 2\n3 1\n", "other.db"),
    ] {
        lab.write("w.txt", weights);
        lab.ok(&format!("run --weights file:w.txt --nodes 20,30,40 --sweeps 200 --seed 1 --db {db}"));
    }
    lab.ok("merge other.db");
    let labels: Vec<_> = lab
        .json("fit scaling --observable leaf_share --weights file:w.txt")
        .iter()
        .map(|fit| fit["weights"].clone())
        .collect();
    assert_eq!(labels, ["file:w.txt", "file:w.txt #2", "file:w.txt #3"]);
}

#[test]
fn a_mean_degree_out_of_reach_gets_a_warning() {
    let lab = Lab::new();
    for command in ["run", "generate --out g.txt", "predict --ensemble simple,multi"] {
        let said = lab.ok(&format!("{command} --weights poisson:50 --nodes 20")).err;
        assert!(said.contains("warning: simple, poisson:50, N = 20, L = 190: 2L/N is 19, and cannot reach"), "{said}");
    }
    assert!(!lab.ok("run --weights poisson:50 --nodes 20 --links 190").err.contains("cannot reach"));
}

#[test]
fn the_report_of_a_scan_is_about_the_scan() {
    let lab = Lab::new();
    lab.ok("run --weights scale-free:4 --ensemble multi --mean-degree 1.25..3:0.25 --nodes 200,400 --statistics max_core,distances --seed 1");
    lab.ok("measure --derived 'Größe <b>=variance(max_degree)'");
    lab.ok("report --out r");
    assert_whole(&lab, "r");
    let pictures: Vec<String> = lab.files("r").into_iter().filter(|file| file.ends_with(".svg")).collect();
    assert!(pictures.len() <= 20 && pictures.contains(&"max_core_against_mean_degree.svg".into()), "{pictures:?}");
    for file in pictures.iter().map(String::as_str).chain(["index.html"]) {
        let text = lab.text(&format!("r/{file}"));
        assert!(!text.contains("paper") && !text.contains("e <b>"), "{file}");
    }
    assert_eq!(lab.text("r/max_degree_against_mean_degree.csv").lines().count(), 17);
    assert_eq!(lab.text("r/condensation_1.svg").matches("2L/N = ").count(), 8);
}

#[test]
fn a_plot_writes_its_points_and_harms_no_file() {
    let lab = Lab::new();
    lab.ok("run --weights poisson:2 --nodes 20 --sweeps 10 --seed 1");
    let rows = "SELECT column1 AS x, column2 AS y, column3 AS kind FROM (VALUES (1, 3, '<a>'), (2, 12, '<a>'), (4, 48, '<a>'), (8, 0, '=b'), (9, NULL, '=b'))";
    let plot = format!("plot \"{rows}\" --x x --y y");
    let said = lab.ok(&format!("{plot} --by kind --log xy --fit power --out p.svg")).err;
    assert!(said.contains("1 of the 4 points do not lie above 0") && said.contains("1 of the 5 rows lack"), "{said}");
    assert!(
        lab.text("p.svg").contains("&lt;a&gt;: exponent 2")
            && lab.text("p.csv").starts_with("series,x,y,error\n<a>,1.0,3.0,\n")
    );
    lab.ok(&format!("{plot} --out p.png"));
    assert!(lab.read("p.png").starts_with(b"\x89PNG"));
    lab.write("mine.csv", "a,b\n");
    lab.refused(&format!("{plot} --out mine.png"), "not from a plot");
    lab.refused(&format!("{plot} --out p.pdf"), ".png or .svg");
    lab.refused(&format!("plot \"{rows}\" --x kind --y y --out p.png"), "holds the text");
    lab.refused(&format!("plot \"{rows}\" --x z --y y --out p.png"), "it has x, y, kind");
    lab.refused("plot 'SELECT 1 AS x, 1e308 AS y' --x x --y y --out p.png", "scale it");
    lab.refused("plot 'SELECT 1 AS x WHERE 0' --x x --y x --out p.png", "no row");
    lab.ok("plot 'SELECT 1e-90 AS x, 1e90 AS y UNION SELECT 3e-90, -1e90' --x x --y y --out p.png");
    assert_eq!(lab.files("."), ["mine.csv", "minifield.db", "p.csv", "p.png", "p.svg"]);
}

#[test]
fn the_four_studies_come_from_commands_alone() {
    let lab = Lab::new();
    let fitted = |command: &str| lab.json(command).iter().map(|fit| number(fit, "exponent")).collect::<Vec<_>>();
    lab.ok("run --weights power:2.3,min=2 --ensemble simple,multi --nodes 2^7..2^9 --statistics adjacency_eigenvalue,max_core --sweeps 400 --seed 1 --db 1.db");
    let thresholds = fitted("fit scaling --observable adjacency_eigenvalue --db 1.db");
    assert!((0.15..0.3).contains(&thresholds[0]) && thresholds[1] > 0.45, "{thresholds:?}");
    // With a hub's loops and repeats, the cores of multigraphs would grow as fast as their eigenvalue.
    assert!(fitted("fit scaling --observable max_core --db 1.db")[1] < 0.4);

    lab.ok("run --weights scale-free:5 --ensemble multi --nodes 1000 --mean-degree 1.5,2.25,4 --seed 1 --db 2.db");
    let chi: Vec<f64> = lab
        .json("measure --derived 'chi=variance(max_degree)/nodes' --db 2.db")
        .iter()
        .map(|row| number(row, "mean"))
        .collect();
    assert!(chi[1] > 100.0 * chi[0], "{chi:?}");

    // Generic trees have the Hausdorff dimension 2.
    lab.ok("run --weights poisson:2 --ensemble tree --nodes 2^10..2^13 --statistics path_length --seed 1 --db 3.db");
    let growth = fitted("fit scaling --observable path_length --db 3.db")[0];
    assert!((growth - 0.5).abs() < 0.04, "{growth}");

    lab.ok("run --weights power:2.2,min=2 --ensemble quenched --nodes 1000 --seed 1 --db 4.db");
    let spectrum = fitted(
        "fit curve 'SELECT * FROM degree_correlations WHERE degree > 50' --x degree --y local_clustering --db 4.db",
    )[0];
    assert!((-2.0..-0.5).contains(&spectrum), "{spectrum}");
}
