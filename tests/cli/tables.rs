//! Link weights, groups, matrices and workbooks.

use crate::harness::*;
use serde_json::{Value, json};

/// The nodes, the links, the number of modes less 1 and the total weight; and what was said on stderr.
fn inspected(lab: &Lab, arguments: &str) -> (Value, String) {
    let ran = lab.ok(&format!("inspect {arguments} --format json"));
    let row = &serde_json::from_str::<Value>(&ran.out).unwrap()[0];
    (json!([row["nodes"], row["links"], row["bipartite"], row["total_weight"].as_f64()]), ran.err)
}

#[test]
fn the_awkward_tables_have_their_right_results() {
    let lab = Lab::new();
    for (arguments, expected, said) in [
        ("dense-counts.csv", json!([10, 23, 1, null]), "--weighted keeps them"),
        ("dense-counts.csv --weighted", json!([10, 23, 1, 68.0]), ""),
        ("sparse-counts.csv --weighted", json!([9, 7, 1, 30.0]), ""),
        ("counts.xlsx --weighted", json!([9, 7, 1, 30.0]), ""),
        ("margins.csv", json!([10, 11, 1, null]), "left out the column of totals"),
        ("square-bare.csv --input-format incidence", json!([8, 9, 1, null]), ""),
        ("melted.csv", json!([6, 7, 0, null]), ""),
        ("melted.csv --weighted", json!([6, 7, 0, 7.0]), "counted once the weight of 7 links"),
        ("stacked.csv", json!([6, 5, 0, null]), "dropped 4 links with the value 0"),
        ("stacked.csv --weighted --bipartite", json!([6, 5, 1, 15.0]), ""),
        ("signed.csv", json!([6, 7, 0, null]), "warning: kept 3 links of negative weight; --threshold 0"),
        ("signed.csv --threshold 0", json!([6, 4, 0, null]), ""),
        ("routes.dat --columns 3,5", json!([5, 7, 0, null]), ""),
        ("commented-size.edges", json!([4, 4, 0, null]), ""),
        ("two-mode.graphml", json!([5, 4, 1, null]), ""),
        ("matrix.npy --weighted", json!([5, 6, 0, 3.0]), ""),
    ] {
        let (found, err) = inspected(&lab, &format!("$INPUTS/tables/{arguments}"));
        assert!(found == expected && err.contains(said), "{arguments}: {found}, {err}");
    }
    lab.refused("inspect $INPUTS/tables/square-bare.csv", "--input-format matrix");
    lab.refused("inspect $INPUTS/tables/routes.dat", "--columns 3,5 (5 nodes, 7 links)");
    lab.refused("inspect $INPUTS/tables/half.col", "3 of the 6 links");

    lab.ok("randomise $INPUTS/tables/name-is-id.json --seed 1 --out copy.json");
    let copy: Value = serde_json::from_str(&lab.text("copy.json")).unwrap();
    let ends = copy["edges"].as_array().unwrap().iter().flat_map(|link| [&link["source"], &link["target"]]);
    assert_eq!(ends.filter(|&end| *end == 3).count(), 4);
    lab.ok("randomise $INPUTS/tables/labelled.gexf --seed 1 --out copy.gexf");
    assert!(lab.text("copy.gexf").contains(r#"id="2" label="south""#));
}

#[test]
#[ignore = "needs ../shared/networks"]
fn real_tables_have_their_published_sizes() {
    let lab = Lab::new();
    for (arguments, nodes, links, said) in [
        ("strucMatrix_ctx.csv --weighted", 68, 697, ""),
        ("strucMatrix_ctx_schaefer_200.csv", 200, 2411, "8 links of negative weight"),
        ("M_PL_006.csv", 78, 146, "two modes, of 17 and 61"),
        ("M_SD_008.csv", 26, 110, "two modes"),
        ("herm_full_edgelist.csv --directed --weighted", 448, 6579, ""),
        ("football.graphml --groups partition", 115, 613, ""),
    ] {
        let (found, err) = inspected(&lab, &format!("'{}/../shared/networks/'{arguments}", project().display()));
        assert!(found[0] == nodes && found[1] == links && err.contains(said), "{arguments}: {found}, {err}");
    }
    let networks = project().join("../shared/networks");
    assert_eq!(
        lab.json(&format!("inspect '{}/football.graphml' --groups partition", networks.display()))[0]["groups"],
        12
    );
}

#[test]
fn every_format_gives_its_link_weights() {
    let lab = Lab::new();
    // A path of three nodes, with the weights 2 and 0.5.
    for (text, flags) in [
        ("a b 2\nb c 0.5\n", ""),
        ("a b 1.5\nb c 0.5\na b 0.5\nc b 0.5\n", ""),
        ("a;b;2\nb;c;0,5\n", ""),
        ("a b {'colour': 'red', 'weight': 2}\nb c {'weight': np.float64(0.5)}\n", ""),
        ("year,to,from,Weight\n2001,a,b,2\n2002,b,c,0.5\n", ""),
        ("from,to,year,cost\na,b,2001,2\nb,c,2002,0.5\n", "--link-weights cost"),
        ("a b 2001 2\nb c 2002 0.5\n", "--link-weights 4"),
        ("% sym posweighted\n1 2 2 1001\n2 3 0.5 1002\n", ""),
        ("0 2 0\n2 0 0.5\n0 0.5000000001 0\n", ""),
        ("*Vertices 3\n*Edges\n1 2\n1 2 1 c Blue\n2 3 0.5\n", ""),
        ("*Vertices 3\n*Matrix\n0 2 0\n2 0 0.5\n0 0.5 0\n", ""),
        ("%%MatrixMarket matrix coordinate real general\n3 3 5\n1 2 2\n2 1 2\n2 3 0.5\n3 2 0.5\n1 3 nan\n", ""),
        ("p sp 3 2\na 1 2 2\na 2 3 0.5\n", ""),
        ("3 2 001\n2 2\n1 2 3 0.5\n2 0.5\n", ""),
        (
            "graph [ node [ id 0 ] node [ id 1 ] node [ id 2 ] edge [ source 0 target 1 value 2 ] edge [ source 1 target 2 value 0.5 ] ]",
            "",
        ),
        (r#"{"links": [{"source": "a", "target": "b", "cost": 2}, {"source": "b", "target": "c", "cost": 0.5}]}"#, ""),
        (
            "<graphml><key id='k' for='edge' attr.name='weight'><default>2</default></key><graph><node id='a'/><node id='b'/><node id='c'/>\
             <edge source='a' target='b'/><edge source='b' target='c'><data key='k'> 0.5 </data></edge></graph></graphml>",
            "",
        ),
        (
            "<gexf><graph><nodes><node id='a'/><node id='b'/><node id='c'/></nodes><edges><edge source='a' target='b'/>\
             <edge source='a' target='b'/><edge source='b' target='c' weight='0.5'/></edges></graph></gexf>",
            "",
        ),
    ] {
        lab.write("path", text);
        assert_eq!(inspected(&lab, &format!("path --weighted {flags}")).0, json!([3, 2, 0, 2.5]), "{text}");
        assert_eq!(
            inspected(&lab, &format!("path --weighted --threshold 0.5 {flags}")).0,
            json!([3, 1, 0, 2.0]),
            "{text}"
        );
        assert_eq!(inspected(&lab, "path").0, json!([3, 2, 0, null]), "{text}");
    }
}

#[test]
fn link_weights_that_are_lacking_or_in_doubt_are_refused() {
    let lab = Lab::new();
    for (text, flags, cause) in [
        ("a b\nb c\n", "--weighted", "no link weights"),
        ("a b\nb c\n", "--threshold 1", "no link weights"),
        ("a b 1\nb c 2\n", "--threshold nan", "must be a number"),
        ("from,to,x,y\na,b,1,2\nb,c,3,4\n", "--weighted", "--link-weights"),
        ("from,to,x\na,b,1\nb,c,3\n", "--link-weights z", "there are: `x`"),
        ("from,to,weight\na,b,1\nb,c,heavy\n", "--weighted", "line 3: `heavy`"),
        ("from,to,weight\na,b,1\nb,c,\n", "--weighted", "`b` – `c` has no weight"),
        ("from,to,weight\na,b,7\nb,c,\"1,234\"\n", "--weighted", "decimals or thousands"),
        ("from,to,weight\na,b,1\nb,c,1e200\n", "--weighted", "limit"),
        ("a b\nb c\n", "--sheet 1", "leave out --sheet"),
    ] {
        lab.write("links", text);
        lab.refused(&format!("inspect links {flags}"), cause);
    }
    lab.write("times", "a b 0\nb c 5\nc d 7\n");
    let (found, err) = inspected(&lab, "times");
    assert!(found[1] == 3 && err.contains("warning: took 1 row with 0"), "{err}");
}

#[test]
fn copies_keep_link_weights_groups_and_modes_in_every_format_that_can() {
    let lab = Lab::new();
    lab.write(
        "groups.csv",
        "node,kind\nbee,a b\nfly,<&>\nant,a b\nmoth,\"\"\"\"\nwasp,a b\np1,x\np2,x\np3,x\np4,x\nabsent,x\n",
    );
    for extension in ["graphml", "gml", "gexf", "json", "net", "mtx", "csv", "txt"] {
        let ran = lab.ok(&format!(
            "randomise $INPUTS/tables/sparse-counts.csv --weighted --groups groups.csv --out copy.{extension}"
        ));
        let has_modes = !["csv", "txt"].contains(&extension);
        assert_eq!(
            inspected(&lab, &format!("copy.{extension} --weighted")).0,
            json!([9, 7, u8::from(has_modes), 30.0]),
            "{extension}"
        );
        if ran.err.contains("does not hold the groups") {
            assert!(["net", "mtx", "csv", "txt"].contains(&extension));
        } else {
            assert_eq!(lab.json(&format!("inspect copy.{extension} --groups group"))[0]["groups"], 4, "{extension}");
        }
    }
    lab.refused("randomise copy.gml --groups groups.csv --out groups.csv", "groups.csv");
    lab.refused("inspect copy.gml --groups club", "which have: `bipartite`, `group`");
    lab.write("some.csv", "bee,1\nfly,2\n");
    lab.refused("inspect copy.gml --groups some.csv", "the node `ant` has no group");
    lab.write("twice.csv", "bee,1\nbee,2\n");
    lab.refused("inspect copy.gml --groups twice.csv", "two groups");
    lab.write("project.paj", "*Network n\n*Vertices 3\n*Edges\n1 2\n*Partition teams\n*Vertices 3\n1\n2\n1\n");
    assert_eq!(lab.json("inspect project.paj --groups teams")[0]["groups"], 2);
}

#[test]
fn two_modes_that_share_names_come_back_from_an_edge_list() {
    let lab = Lab::new();
    lab.write("shared.txt", "% bip\n1 1\n1 2\n2 1\n3 2\n2 3\n");
    for (name, flags) in [("copy.txt", ""), ("copy.csv", "--bipartite")] {
        assert!(lab.ok(&format!("randomise shared.txt --out {name}")).err.contains("they read .graphml"));
        assert!(!lab.text(name).contains('\''));
        assert_eq!(inspected(&lab, &format!("{name} {flags}")).0, json!([6, 5, 1, null]));
    }
}

#[test]
fn letters_name_a_matrixs_nodes_and_no_columns_of_links() {
    let lab = Lab::new();
    let letters: Vec<String> = ('a'..='l').map(String::from).collect();
    let row = |at: usize| (0..12).map(|other| if at.abs_diff(other) == 1 { ",3" } else { ",0" }).collect::<String>();
    let rows: String = letters.iter().enumerate().map(|(at, name)| format!("{name}{}\n", row(at))).collect();
    lab.write("path.csv", format!(",{}\n{rows}", letters.join(",")));
    assert_eq!(inspected(&lab, "path.csv --weighted").0, json!([12, 11, 0, 33.0]));
}

/// As pandas writes NaN, without names. The first row and column must not pass for those.
#[test]
fn a_bare_matrix_with_an_empty_diagonal_keeps_its_first_node() {
    let lab = Lab::new();
    for (matrix, links, total) in [
        (",0.5,0.25,1\n0.5,,2,3\n0.25,2,,4\n1,3,4,\n", 6.0, 10.75),
        (",0,1,0,1\n0,,1,1,0\n1,1,,0,0\n0,1,0,,1\n1,0,0,1,\n", 5.0, 5.0),
    ] {
        lab.write("matrix.csv", matrix);
        let row = &lab.json("inspect matrix.csv --weighted")[0];
        assert_eq!(
            ["nodes", "links", "total_weight"].map(|column| number(row, column)),
            [matrix.lines().count() as f64, links, total]
        );
    }
}

#[test]
fn rows_that_may_be_no_nodes_get_a_warning() {
    let lab = Lab::new();
    let table = ",a,b,c\np1,1,0,3\np2,2,2,1\np3,5,1,0\np4,1,1,4\np5,3,1,1\n";
    let said_of = |last_row: &str| {
        lab.write("web.csv", format!("{table}{last_row}"));
        lab.ok("inspect web.csv").err
    };
    assert!(said_of("Abundance,12,5,9").contains("`Abundance` holds the sums"));
    assert!(said_of("From field notes,,,").contains("`From field notes` has no numbers"));
    assert!(!said_of("p6,12,5,8").contains("warning") && !said_of("p6,0,0,0").contains("warning"));
}

#[test]
fn a_table_of_nodes_gives_attributes_and_isolated_nodes() {
    let lab = Lab::new();
    lab.write("links.csv", "from,to\na,b\nb,c\n");
    for table in [
        "id,age,team\nc,1,x\nd,2,z\na,3,x\nb,4,y\n",
        "Our people\n\n;name;team\n0;c;x\n1;d;z\n2;a;x\n3;b;y\n",
        "Who,,Where\nage,team,site,id\nyears,,,\n1,x,n,c\n2,z,n,d\n3,x,s,a\n4,y,s,b\n",
        "id,team,age\nc,x,1\nd,z,2\na,x,3\nb,y,4\nTotal,,10\n",
        "team age\nc x 1\nd z 2\na x 3\nb y 4\n",
    ] {
        lab.write("nodes.csv", table);
        let ran = lab.ok("randomise links.csv --node-table nodes.csv --groups team --out copy.json");
        assert!(ran.err.contains("added 1 isolated node"), "{}", ran.err);
        let copy: Value = serde_json::from_str(&lab.text("copy.json")).unwrap();
        let teams = [("a", "x"), ("b", "y"), ("c", "x"), ("d", "z")].map(|(id, team)| json!({"id": id, "team": team}));
        assert_eq!(copy["nodes"], json!(teams), "{table}");
    }
    lab.refused("randomise links.csv --node-table nodes.csv --out nodes.csv", "nodes.csv");
    lab.refused("inspect links.csv --node-table nodes.csv --groups club", "which have: `team`");
    lab.write("twice.csv", "id,team\na,x\na,y\n");
    lab.refused("inspect links.csv --node-table twice.csv", "line 3: the node `a` is on line 2 too");
    lab.write("others.csv", "id,team\np,x\nq,y\nr,y\n");
    lab.refused("inspect links.csv --node-table others.csv", "names none");

    lab.write("bare.txt", "0 1 0\n1 0 1\n0 1 0\n");
    lab.ok("randomise bare.txt --node-table others.csv --out copy.txt");
    assert!(["p q\n", "q r\n"].iter().all(|link| lab.text("copy.txt").contains(link)));
    lab.write("web.csv", "from,to\nbee,sage\nfly,sage\n");
    lab.write("kinds.csv", "name,kind\nbee,insect\nfly,insect\nsage,plant\nmint,plant\nant,insect\n");
    let ran = lab.ok("randomise web.csv --bipartite --node-table kinds.csv --out web.net");
    assert!(lab.text("web.net").contains("*Vertices 5 3\n1 \"bee\"\n2 \"fly\"\n3 \"ant\"\n4 \"sage\""), "{}", ran.err);
}
