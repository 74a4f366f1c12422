//! The nulls of ecologists and neuroscientists, with their flags.

use crate::harness::{Lab, find, number, project};
use rand::{RngExt, SeedableRng};

const POSITIONS: &str = "--node-table places.csv --positions x,y";

fn data(name: &str) -> String {
    project().join("data").join(name).display().to_string()
}

/// `near.csv` links random points of a square by the `chance` of their distance. Their places are in `places.csv`, and in
/// `distances.csv` in the reverse order.
fn write_geometric(lab: &Lab, nodes: usize, chance: impl Fn(f64) -> f64) {
    let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    let points: Vec<[f64; 2]> = (0..nodes).map(|_| [rng.random(), rng.random()]).collect();
    let distance =
        |a: usize, b: usize| ((points[a][0] - points[b][0]).powi(2) + (points[a][1] - points[b][1]).powi(2)).sqrt();
    let mut links = String::from("source,target\n");
    for (a, b) in (0..nodes).flat_map(|a| (0..a).map(move |b| (a, b))) {
        if rng.random::<f64>() < chance(distance(a, b)) {
            links += &format!("n{a},n{b}\n");
        }
    }
    lab.write("near.csv", links);
    let places: String = points.iter().enumerate().map(|(node, [x, y])| format!("n{node},{x},{y}\n")).collect();
    lab.write("places.csv", format!("node,x,y\n{places}"));
    let row = |first: String, cell: &dyn Fn(usize) -> String| {
        format!("{first},{}\n", (0..nodes).rev().map(cell).collect::<Vec<_>>().join(","))
    };
    let rows: String = (0..nodes).rev().map(|a| row(format!("n{a}"), &|b| distance(a, b).to_string())).collect();
    lab.write("distances.csv", row(String::new(), &|b| format!("n{b}")) + &rows);
}

#[test]
fn lengths_explain_the_triangles_of_a_soft_geometric_graph() {
    let lab = Lab::new();
    write_geometric(&lab, 100, |distance| (-distance / 0.2).exp());
    let rows = lab.json(&format!("compare near.csv {POSITIONS} --seed 1"));
    let row = |null, observable| find(&rows, &[("null", null), ("observable", observable)]);
    assert!(row("degrees", "triangles")["stands_out"] == 1 && row("degrees", "link_length")["stands_out"] == 1);
    assert!(number(row("lengths", "triangles"), "z").abs() < 3.0);
    assert!(row("lengths", "link_length")["q"].is_null() && row("lengths", "link_length")["z"].is_number());
    assert_eq!(rows, lab.json("compare near.csv --distances distances.csv --seed 1"));
}

#[test]
fn a_sharp_range_gets_a_warning_that_names_the_bins() {
    let lab = Lab::new();
    write_geometric(&lab, 150, |distance| f64::from(distance < 0.2));
    let compare = |bins| {
        lab.ok(&format!(
            "compare near.csv {POSITIONS} --null lengths --statistics triangles --length-bins {bins} --seed 1"
        ))
        .err
    };
    assert!(compare(5).contains("--length-bins") && !compare(100).contains("--length-bins"));
}

#[test]
fn places_are_stored_so_that_no_file_is_needed() {
    for places in [POSITIONS, "--distances distances.csv"] {
        let lab = Lab::new();
        write_geometric(&lab, 40, |distance| (-distance / 0.3).exp());
        let command = format!("compare near.csv {places} --null lengths --length-bins 4 --club-degrees 9,12 --seed 1");
        let straight = lab.json(&format!("{command} --samples 50"));
        lab.ok(&format!("{command} --samples 20 --db a.db"));
        lab.shell("rm *.csv");
        lab.ok("merge a.db --db b.db");
        assert_eq!(lab.json("extend --comparison 1 --samples 50 --db b.db"), straight);
        find(&straight, &[("observable", "rich_club[12]")]);
        lab.ok("report --db b.db --out page");
        assert!(lab.text("page/link_lengths.csv").contains("lengths null"));
        lab.tamper("b.db", "DELETE FROM network_places WHERE node = 39");
        assert!(lab.shell("minifield report --db b.db --out page").err.contains("checksum"));
    }
}

#[test]
fn wrong_distances_and_idle_flags_are_refused() {
    let lab = Lab::new();
    lab.write("path.txt", "0 1\n1 2\n");
    for (matrix, cause) in [
        ("0,1,2\n1,0,3\n2,4,0\n", "symmetric"),
        ("0,1,-2\n1,0,3\n-2,3,0\n", "negative"),
        ("0,1,NaN\n1,0,3\nNaN,3,0\n", "missing"),
        ("0,1,0\n1,0,3\n0,3,0\n", "missing"),
        ("0,1,2,3\n1,0,3,4\n2,3,0,5\n3,4,5,0\n", "4 rows"),
    ] {
        lab.write("d.csv", matrix);
        lab.refused("compare path.txt --distances d.csv", cause);
    }
    lab.write("d.csv", "0,1,2\n1,0,4\n2,4,0\n");
    lab.write("reversed.txt", "3 2\n1 3\n");
    let rows = lab.json("compare reversed.txt --distances d.csv --null degrees --statistics link_length");
    assert_eq!(rows[0]["observed"], 3.0);
    lab.write("named.txt", "a b\nb c\n");
    lab.refused("compare named.txt --distances d.csv", "no order");
    lab.refused("compare path.txt --null lengths", "--positions");
    lab.refused("compare path.txt --positions x,y", "--node-table");
    lab.refused("randomise path.txt --length-bins 5 --out copy.txt", "--null lengths");
    lab.refused("compare path.txt --distances d.csv --length-bins 0", "from 1 to");
    lab.refused("compare path.txt --club-degrees 3 --statistics triangles", "rich_club");
}

#[test]
fn counts_keep_their_totals_and_are_pointed_to() {
    let lab = Lab::new();
    let web = format!("{} --bipartite --weighted", data("pollination.csv"));
    let elsewhere = lab.ok(&format!("compare {web} --null degrees --statistics specialisation --seed 1")).err;
    assert!(elsewhere.lines().filter(|line| line.contains("--null counts")).count() == 2, "{elsewhere}");
    let ran = lab.ok(&format!("compare {web} --null counts --seed 1"));
    assert!(!ran.err.contains("--null counts") && ran.err.contains("higher specialisation"), "{ran:?}");

    lab.ok(&format!("randomise {web} --null counts --seed 1 --out copy.graphml"));
    let described = [web, "copy.graphml --weighted".into()].map(|file| lab.json(&format!("inspect {file}")).remove(0));
    assert!(
        described[0]["total_weight"] == described[1]["total_weight"] && described[0]["links"] != described[1]["links"]
    );
    lab.write("shares.csv", "plant,insect,weight\na,x,1.5\nb,x,2\nb,y,1\n");
    lab.refused("compare shares.csv --bipartite --weighted --null counts", "1.5 is no whole number");
    lab.refused("compare shares.csv --weighted --null counts", "--bipartite");
}
