//! Nulls of the user's own.

use crate::harness::*;
use crate::nulls::write_network;
use serde_json::Value;

fn lab() -> Lab {
    let lab = Lab::new();
    write_network(&lab);
    lab
}

#[test]
fn our_own_copies_fed_back_give_the_built_in_nulls_rows() {
    let lab = lab();
    let pollination = format!("'{}/data/pollination.csv'", project().display());
    for (case, (file, reading, null, format)) in [
        ("network.csv", "--weighted --groups groups.csv", "groups", "csv"),
        ("network.csv", "--directed", "mutual", "graphml"),
        ("network.csv", "--threshold 4 --columns from,to", "degrees", "txt"),
        ("network.csv", "--link-weights weight --groups groups.csv", "labels", "gml"),
        (&pollination, "--bipartite --weighted", "strengths", "net"),
        ("$INPUTS/directed-two-mode.txt", "--directed --bipartite", "degrees", "csv"),
    ]
    .into_iter()
    .enumerate()
    {
        let asked = format!("{file} {reading} --null {null} --seed 1");
        lab.ok(&format!("randomise {asked} --count 30 --out {case}/mine/copy.{format}"));
        let rows = lab.json(&format!("compare {asked} --samples 30 --copies {case}/mine"));
        let (built_in, given) = rows.split_at(rows.len() / 2);
        for (built_in, given) in built_in.iter().zip(given) {
            assert!(given["null"] == "mine" && given["observable"] == built_in["observable"] && given["samples"] == 30);
            for column in ["mean", "sd"] {
                assert!((number(built_in, column) - number(given, column)).abs() < 1e-9, "{built_in} {given}");
            }
        }
    }
}

#[test]
fn a_node_that_a_copy_lacks_is_isolated_and_other_names_serve_without_groups() {
    let lab = Lab::new();
    lab.shell(
        "mkdir same other; printf 'a b\\nb c\\nc d\\nd e\\n' >n.txt; printf 'a x\\nb x\\nc y\\nd y\\ne y\\n' >g.txt",
    );
    for (file, links) in
        [("same/1", "b a\nd c\n"), ("same/2", "e a\ne c\n"), ("other/1", "p q\n"), ("other/2", "p q\nq r\n")]
    {
        lab.write(&format!("{file}.txt"), links);
    }
    let compare = "compare n.txt --groups g.txt --statistics giant_nodes,homophily --copies same --copies other";
    let rows = lab.json(compare);
    let means: Vec<(&Value, f64)> = rows.iter().map(|row| (&row["null"], number(row, "mean"))).collect();
    assert_eq!(means, [(&"same".into(), 0.5), (&"same".into(), 0.75), (&"other".into(), 0.5)]);
    assert!(lab.ok(compare).err.contains("other names than the network"));
    lab.refused("compare n.txt --groups g.txt --statistics homophily --copies other", "the network's names");
}

#[test]
fn copies_of_another_kind_are_refused_before_anything_is_stored() {
    let lab = lab();
    lab.ok("randomise network.csv --directed --count 3 --out directed/c.graphml");
    lab.ok("randomise network.csv --count 3 --out plain/c.graphml");
    lab.shell(
        "mkdir -p empty deep/plain mixed; cp plain/* deep/plain; cp plain/* mixed; echo '<graphml' >mixed/c-4.graphml",
    );
    for (flags, cause) in [
        ("--copies directed", "c-1.graphml is directed"),
        ("--copies plain --directed", "no directions"),
        ("--copies plain --weighted", "no attribute `weight`"),
        ("--copies mixed", "c-4.graphml"),
        ("--copies empty", "empty has 0"),
        ("--copies nowhere", "cannot list"),
        ("--copies network.csv", "is a file"),
        ("--copies plain --copies deep/plain", "a name of its own"),
        ("--copies plain --weights poisson:3", "--null ensemble"),
    ] {
        lab.refused(&format!("compare network.csv {flags} --db a.db"), cause);
        assert!(!lab.path("a.db").exists());
    }
}

#[test]
fn a_stored_comparison_reports_without_the_copies_and_never_takes_others_for_them() {
    let lab = lab();
    lab.ok("randomise network.csv --count 40 --seed 1 --out degrees/c.csv");
    let compare = "compare network.csv --null degrees --copies degrees --statistics triangles,assortativity --seed 1";
    let plain = lab.json(&format!("{compare} --out plain"));
    assert!(plain[2]["null"] == "degrees (copies)" && plain[2]["samples"] == 40 && plain[0]["samples"] == 200);
    lab.ok(&format!("{compare} --samples 11 --db minifield.db"));
    assert_eq!(lab.json(&format!("{compare} --db minifield.db")), plain);
    for shard in 0..2 {
        lab.ok(&format!("{compare} --shard {shard}/2 --db {shard}.db"));
    }
    lab.ok("merge 0.db 1.db --db merged.db");
    lab.assert_same_databases("minifield.db", "merged.db");

    lab.shell("cp degrees/c-01.csv degrees/c-37.csv");
    assert_ne!(lab.json(&format!("{compare} --db merged.db"))[2]["mean"], plain[2]["mean"]);
    lab.shell("rm -r degrees network.csv");
    lab.refused("extend --comparison 2 --samples 50", "your own copies");
    lab.ok("report --out stored");
    assert_eq!(lab.shell("diff -r plain stored").status, Some(0));
    lab.ok("extend --comparison 1 --samples 300");
    lab.ok("check");
}
