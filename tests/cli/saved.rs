//! Networks as R, MATLAB, Excel and databases save them, and the flags that pick and select their links.

use crate::harness::*;
use serde_json::Value;

/// The nodes, the links and the total weight, which is 0 without link weights.
fn size(lab: &Lab, arguments: &str) -> [f64; 3] {
    let row = &lab.json(&format!("inspect {arguments}"))[0];
    [number(row, "nodes"), number(row, "links"), row["total_weight"].as_f64().unwrap_or(0.0)]
}

#[test]
fn each_saved_network_has_its_outcome() {
    let lab = Lab::new();
    // What a warning or a refusal must name.
    let causes = [
        ("all-pairs.csv", "--link-weights tie"),
        ("missing-ends.csv", "--missing NA"),
        ("dash-ends.tsv", "--missing -"),
        ("links.csv", "`NA` for a group"),
        ("error-cell.xlsx", "B3"),
        ("formula.xlsx", "B3"),
        ("date-name.xlsx", "B18"),
        ("two-relations.net", "--network 1"),
        ("version-7.3.mat", "-v7"),
    ];
    for line in include_str!("../data/inputs/saved/expected.tsv").lines().skip(1) {
        let [file, flags, ref expected @ .., outcome, _] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let inspect =
            |more: &str| lab.shell(&format!("cd $INPUTS/saved; minifield inspect {file} {flags} {more} --format json"));
        let is_right = |ran: &Ran| {
            let Ok(rows) = serde_json::from_str::<Value>(&ran.out) else { return false };
            let mut columns = ["nodes", "links", "total_weight", "groups"].into_iter().zip(expected);
            columns.all(|(column, value)| value.is_empty() || value.parse().ok() == rows[0][column].as_f64())
        };
        let ran = inspect("");
        let cause = causes.iter().find(|cause| cause.0 == file).map(|cause| cause.1);
        let objects = ran.status == Some(2) || ran.err.contains("warning:");
        let names_the_cause = objects && cause.is_some_and(|cause| ran.err.contains(cause));
        let mut offers = ran.err.lines().filter_map(|line| Some(line.split_once(": add ")?.1.split_once(" (")?.0));
        let holds = match outcome {
            "read" => is_right(&ran) && !objects,
            "read or ask" => is_right(&ran) || names_the_cause || offers.any(|flags| is_right(&inspect(flags))),
            "read or warn" => names_the_cause && is_right(&inspect(cause.unwrap())),
            _ => names_the_cause,
        };
        assert!(holds, "{line}: {ran:?}");
    }
    assert_eq!(size(&lab, "$INPUTS/saved/three-sites.csv --bipartite --weighted"), [43.0, 106.0, 1096.0]);
    assert_eq!(size(&lab, "$INPUTS/saved/two-relations.net --network dislikes"), [8.0, 8.0, 0.0]);
    lab.refused("inspect $INPUTS/saved/two-relations.net --network 3", "1 `likes`, 2 `dislikes`");
    lab.refused("inspect $INPUTS/saved/two-matrices.mat", "add --network sc (8 nodes, 16 links)");
    assert!(!lab.ok("inspect $INPUTS/saved/missing-ends.csv --missing ''").err.contains("warning"));
    lab.refused("inspect $INPUTS/saved/links.csv --groups $INPUTS/saved/teams-na.csv --missing NA", "no group");
}

#[test]
fn arrays_keep_their_rows_and_columns_wherever_they_are_stored() {
    let lab = Lab::new();
    let stored = ["nested.mat --network data.sc", "nested-packed.mat --network data.sc", "several.npz --network sc"];
    for file in stored.into_iter().chain(["coo.npz", "csc.npz"]) {
        lab.ok(&format!(
            "randomise $INPUTS/arrays/{file} --directed --weighted --null strengths --seed 1 --out copy.csv"
        ));
        assert_eq!(size(&lab, &format!("$INPUTS/arrays/{file} --directed --weighted")), [4.0, 4.0, 17.0], "{file}");
        // Only the third node has two links that leave it.
        assert_eq!(lab.text("copy.csv").lines().filter(|line| line.starts_with("3,")).count(), 2, "{file}");
    }
    for (file, total) in [
        ("nested.mat --network data.inner.mask", 4.0),
        ("nested.mat --network subjects:2", 34.0),
        ("nested-packed.mat --network cells:3", 51.0),
        ("several.npz --network stack:2", 34.0),
        ("with-coordinates.mat", 17.0),
    ] {
        assert_eq!(size(&lab, &format!("$INPUTS/arrays/{file} --weighted")), [4.0, 4.0, total], "{file}");
    }
    lab.refused("inspect $INPUTS/arrays/nested.mat --network cells:2", "empty");
    lab.refused("inspect $INPUTS/saved/cohort.npy --network 4", "from 1 to 3");
    lab.refused("inspect $INPUTS/saved/cohort.npy", "add --network 2 (8 nodes, 16 links)");
}

#[test]
fn a_stack_is_many_networks_or_many_copies() {
    let lab = Lab::new();
    let asked = "--weighted --statistics triangles --samples 20 --seed 1";
    let rows = lab.json(&format!("compare $INPUTS/saved/cohort.npy --null degrees {asked}"));
    let names: Vec<&Value> = rows.iter().map(|row| &row["network"]).collect();
    assert_eq!(names, ["cohort.npy:1", "cohort.npy:2", "cohort.npy:3"]);
    let row = &lab.json(&format!("compare $INPUTS/saved/dense.mat --copies $INPUTS/saved/cohort.npy {asked}"))[0];
    assert_eq!((&row["null"], number(row, "samples"), &row["mean"]), (&"cohort".into(), 3.0, &row["observed"]));
    lab.refused("compare $INPUTS/saved/dense.mat --copies $INPUTS/saved/sparse.mat", "give a stack");
}

#[test]
fn what_would_not_fit_in_memory_is_refused_with_its_size() {
    let lab = Lab::new();
    let ones = |shape: &str, count: usize| {
        let header = format!("{{'descr': '|u1', 'fortran_order': False, 'shape': {shape}, }}\n");
        [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), &vec![1; count]].concat()
    };
    lab.write("dense.npy", ones("(1000, 1000)", 1_000_000));
    lab.refused("compare dense.npy --memory 20M", "1000 × 1000 needs about 47 MiB");
    lab.refused("randomise dense.npy --memory 20M --out copy.txt", "needs about 47 MiB");
    lab.write("stack.npy", ones("(300, 100, 100)", 3_000_000));
    lab.refused("compare stack.npy --memory 20M", "a stack of 300 networks needs about 27 MiB");
    lab.write("wide.net", "*Vertices 100000\n*Edges\n1 2\n");
    lab.refused(&format!("compare {} --memory 20M", ["wide.net"; 10].join(" ")), "10 files needs about 43 MiB");
}

#[test]
fn repeats_combine_and_a_density_keeps_the_heaviest() {
    let lab = Lab::new();
    lab.write("links.txt", "a b 2\nb a 2\nb c 1\nc b 5\nc d 3\nd e 3\nd a 1\n");
    for (flags, links, total) in [
        ("", 5.0, 15.0),
        ("--combine sum", 5.0, 17.0),
        ("--combine mean", 5.0, 12.0),
        ("--combine max", 5.0, 14.0),
        ("--combine max --directed", 7.0, 17.0),
        ("--density 0.3", 3.0, 12.0),
        ("--density 0.2", 1.0, 6.0),
        ("--density 0.2 --directed", 3.0, 11.0),
        ("--density 1", 5.0, 15.0),
    ] {
        assert_eq!(size(&lab, &format!("links.txt --weighted {flags}")), [5.0, links, total], "{flags}");
    }
    assert!(lab.ok("inspect links.txt --density 0.2").err.contains("dropped all 2 links of weight 3"));
    lab.write("nodes.txt", "node\na\nb\nc\nd\ne\nf\n");
    assert_eq!(size(&lab, "links.txt --density 0.2 --node-table nodes.txt"), [6.0, 3.0, 0.0]);
    lab.refused("inspect links.txt --density 20", "at most 1");
}

#[test]
fn each_format_means_what_its_specification_says() {
    let lab = Lab::new();
    let nodes = "<nodes><node id='a'/><node id='b'/></nodes>";
    let in_time = "<attvalue for='w' value='2' start='1' end='2'/><attvalue for='w' value='6' start='3'/>";
    lab.write("times.gexf", format!(
        "<gexf><graph mode='dynamic'><attributes class='edge' mode='dynamic'><attribute id='w' title='weight'/></attributes>\
         {nodes}<edges><edge source='a' target='b'><attvalues>{in_time}</attvalues></edge></edges></graph></gexf>"
    ));
    lab.refused("inspect times.gexf --weighted", "changes in time");
    assert_eq!(size(&lab, "times.gexf --weighted --combine mean"), [2.0, 1.0, 4.0]);

    let edges = r#"[{"source": "a", "target": "b"}, {"source": "b", "target": "c", "undirected": true}]"#;
    lab.write("mixed.json", format!(r#"{{"options": {{"type": "mixed"}}, "edges": {edges}}}"#));
    assert_eq!(size(&lab, "mixed.json --directed"), [3.0, 3.0, 0.0]);
    lab.write("plain.json", format!(r#"{{"options": {{"type": "undirected"}}, "edges": {edges}}}"#));
    lab.refused("inspect plain.json --directed", "no directions");

    lab.write("half.mtx", "%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n1 1 4\n2 1 1\n3 2 2\n");
    assert_eq!(size(&lab, "half.mtx --weighted --directed"), [3.0, 4.0, 6.0]);
    for flag in ["--bipartite", "--input-format incidence"] {
        assert_eq!(size(&lab, &format!("half.mtx --weighted {flag}")), [6.0, 5.0, 10.0]);
    }
    lab.refused("inspect half.mtx --input-format adjlist", "leave out --input-format");

    lab.write("names.net", "*Vertices 2\n1 \"Zo&#235;\"\n2 \"R&D &#38;amp;\"\n*Edges\n1 2\n");
    lab.write(
        "names.gml",
        "graph [ node [ id 1 label \"Zo&euml;\" ] node [ id 2 label \"R&D &amp;amp;\" ] edge [ source 1 target 2 ] ]",
    );
    for file in ["names.net", "names.gml"] {
        lab.ok(&format!("randomise {file} --out copy.net"));
        assert!(lab.text("copy.net").starts_with('\u{feff}'));
        lab.ok("randomise copy.net --out copy.csv");
        assert_eq!(lab.text("copy.csv"), "source,target\nZoë,\"R&D &amp;\"\n");
    }
    for (out, call) in [("g.gml", "html.unescape"), ("g.json", "node_link_graph"), ("g.graphml", "validating")] {
        assert!(lab.ok(&format!("randomise names.net --out {out}")).err.contains(call), "{out}");
    }
    assert!(lab.ok("randomise half.mtx --weighted --out g.txt").err.contains("Read_Ncol"));
}

#[test]
fn a_look_at_the_result_finds_what_the_reading_missed() {
    let lab = Lab::new();
    lab.write("visits.txt", "a b\n".repeat(9) + "b c\n");
    assert!(lab.ok("inspect visits.txt").err.contains("warning: most of the 10 links listed are repeats"));
    let rows: String = (1..9).map(|row| format!("plant{},{}\n", row % 3, ["bee", "fly", "ant"][row / 3])).collect();
    lab.write("web.csv", format!("plant,bee\n{rows}"));
    assert!(lab.ok("inspect web.csv").err.contains("warning: line 1 was read as a link"));
    let votes: String = (0..30).map(|row| format!("Name {},S{}\n", row % 7, row % 5)).collect();
    lab.write("senate.csv", format!("senator,bill\n{votes}"));
    assert_eq!(size(&lab, "senate.csv"), [12.0, 30.0, 0.0]);
    lab.write("gaps.csv", "from,to,weight\na,b,1\nc,,2\nNULL,d,NA\n");
    assert_eq!(size(&lab, "gaps.csv --weighted --missing NULL"), [4.0, 1.0, 1.0]);
}

/// `study.mat` has a stack `sc` of 4 networks, a stack `shuffled` of 20, and the nodes' `dist` and `coords`.
#[test]
fn one_file_gives_a_cohort_its_places_and_its_copies() {
    let lab = Lab::new();
    lab.shell("cp $INPUTS/arrays/study.mat .");
    let flags = "--statistics link_length,triangles --samples 20 --seed 1";
    let rows = lab.json(&format!("compare study.mat:sc --distances study.mat:dist {flags} --null lengths --out page"));
    let by_positions =
        lab.json(&format!("compare study.mat --network sc --positions study.mat:coords {flags} --null lengths"));
    assert!(rows.len() == 8 && rows[7]["network"] == "study.mat:sc:4");
    for (row, other) in rows.iter().zip(&by_positions) {
        assert!(
            (number(row, "observed") - number(other, "observed")).abs() < 1e-9 && row["network"] == other["network"]
        );
    }
    let page = lab.text("page/2_study_mat_sc_2/index.html");
    let command = page.split("<pre>minifield ").nth(1).unwrap().split("</pre>").next().unwrap();
    assert_eq!(lab.json(command), rows[2..4]);
    let own = lab.json("compare study.mat:sc:1 --copies study.mat:shuffled --statistics triangles");
    assert!(own[0]["null"] == "shuffled" && own[0]["samples"] == 20);

    lab.refused("compare study.mat", "put `:sc` after the file's name");
    lab.refused("inspect study.mat", "`sc`: add --network sc:1 (");
    lab.refused("compare study.mat:sc --distances study.mat", "study.mat:dist has 12 × 12");
    lab.refused("compare study.mat:sc --distances study.mat:coords", "--positions");
    lab.refused("compare study.mat:sc --positions study.mat:dist", "two or three for each node");
    lab.refused("randomise study.mat:sc:1 --out study.mat --output-format csv", "study.mat");
}
