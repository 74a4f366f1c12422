//! The reports' files.

use crate::harness::*;

/// Asserts that the pages link only to files that exist, and that each picture comes three ways.
pub fn assert_whole(lab: &Lab, folder: &str) {
    let files = lab.files(folder);
    for page in files.iter().filter(|file| file.ends_with(".html")) {
        let html = lab.text(&format!("{folder}/{page}"));
        let targets = ["href=\"", "src=\""]
            .into_iter()
            .flat_map(|key| html.split(key).skip(1))
            .map(|rest| rest.split('"').next().unwrap());
        for target in targets.filter(|target| !target.starts_with('#')) {
            assert!(lab.path(folder).join(target).is_file(), "{page} links to {target}");
        }
        assert!(!html.contains("<script") && !html.contains("http") && !html.contains("NaN"), "{page}");
    }
    for stem in files.iter().filter_map(|file| file.strip_suffix(".png")) {
        assert!(lab.read(&format!("{folder}/{stem}.png")).starts_with(b"\x89PNG"));
        assert!(lab.text(&format!("{folder}/{stem}.csv")).lines().count() > 1);
        assert!(!lab.text(&format!("{folder}/{stem}.svg")).contains("<script"));
    }
}

#[test]
fn hostile_names_stay_text() {
    let lab = Lab::new();
    lab.write("<script>&\"x", "1 4\n2 2\n3 1\n4 1\n");
    lab.ok("run --weights 'file:<script>&\"x' --nodes 30,40,50 --ensemble simple,multi --sweeps 500 --seed 1");
    lab.ok("report --out runs");
    assert_whole(&lab, "runs");
    assert!(lab.text("runs/degree_distribution_1.svg").contains("&lt;script&gt;&amp;"));

    lab.write("<script>.csv", "source,target\n=1+1,<script>\n<script>,c\nc,=1+1\nc,d\nd,e\ne,f\n");
    lab.ok("compare '<script>.csv' --seed 1 --out network");
    assert_whole(&lab, "network");
    assert!(lab.text("network/index.html").contains("<h1>&lt;script&gt;.csv"));
    assert_eq!(lab.ok("query \"SELECT '=1+1' AS name\" --format csv").out, "name\n'=1+1\n");
}

#[test]
fn a_report_says_what_it_lacks_and_drops_what_it_no_longer_shows() {
    let lab = Lab::new();
    lab.ok("run --weights uniform:1-10 --nodes 100 --seed 1");
    assert!(lab.ok("report --out r").err.contains("exponent is not drawn; it needs runs such as `minifield run"));
    assert!(
        lab.files("r").contains(&"degree_distribution_1.png".into()) && !lab.text("r/index.html").contains("Fig. ")
    );
    assert!(lab.text("r/degree_distribution_1.svg").contains("Degrees of simple graphs"));
    lab.ok("report --out r --no-titles --max-nodes 100");
    assert!(!lab.text("r/degree_distribution_1.svg").contains("Degrees of simple graphs"));
    lab.refused("report --out r --min-nodes 101", "no run has a size");
    lab.write("r/mine.png", "kept");
    lab.ok("delete --run 1");
    lab.ok("report --out r");
    assert_eq!(lab.files("r"), ["index.html", "mine.png", "runs.csv", "summary.csv", "traces.html", "verdicts.csv"]);
    assert!(lab.text("r/verdicts.csv").lines().skip(1).all(|line| line.contains("not tested")));
}

#[test]
fn the_opening_says_how_far_each_series_goes() {
    let lab = Lab::new();
    lab.ok("run --weights scale-free:2.1 --nodes 2^10..2^13 --sweeps 1000 --seed 1");
    lab.ok("run --weights scale-free:2.5 --nodes 2^10..2^12 --sweeps 1000 --seed 1");
    lab.ok("report --out r");
    let page = lab.text("r/index.html");
    assert!(page.contains("at β = 2.1 (up to N = 2¹³)") && page.contains("at β = 2.5 (up to N = 2¹²)"));
}
