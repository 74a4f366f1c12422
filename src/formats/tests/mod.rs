//! Seeded round trips and mutations, and small files with known answers.

mod binary;
mod clutter;
mod layouts;

use super::read::{MAX_BYTES, parse};
use super::*;
use crate::graph::Graph;
use crate::text::{Malformed, source};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;
use std::io::Write;

fn parsed(text: impl Into<Vec<u8>>) -> Result<Contents, Malformed> {
    parse(text.into(), None, &ReadOptions::default())
}

fn random_file(rng: &mut Rng, format: Format) -> (Graph, Vec<u8>) {
    let nodes = rng.random_range(1..20);
    let graph =
        Graph::new(nodes, (0..rng.random_range(1..40)).map(|_| [0; 2].map(|_| rng.random_range(0..nodes))).collect());
    let mut bytes = Vec::new();
    Export::plain(&graph, "file:<a> & \"b\" -->\n*Edges ]".into(), true).write_to(format, b' ', &mut bytes).unwrap();
    (graph, bytes)
}

#[test]
fn random_multigraphs_come_back_from_every_format() {
    let mut rng = Rng::seed_from_u64(1);
    for &format in Format::ALL.iter().filter(|format| format.is_written()).cycle().take(1200) {
        let (mut graph, bytes) = random_file(&mut rng, format);
        if !format.keeps_isolated_nodes() {
            let mut names = names::Names::default();
            let links = graph.links().iter().map(|link| link.map(|end| names.number(&end.to_string()))).collect();
            graph = Graph::new(names.count, links);
        }
        let (dropped, read) = (
            graph.simplify(),
            parse(
                bytes,
                None,
                &ReadOptions {
                    format: (!format.has_own_syntax()).then_some(format),
                    header: Some(format == Format::Csv),
                    ..ReadOptions::default()
                },
            )
            .unwrap(),
        );
        assert_eq!((read.graph, (read.simplified.loops, read.simplified.repeats)), (graph, dropped), "{format:?}");
    }
}

#[test]
fn mutated_files_give_a_simple_graph_or_a_line_of_the_file() {
    mutate(2, 30_000);
}

#[test]
#[ignore = "takes about a minute"]
fn many_more_mutated_files_do_too() {
    crate::jobs::threads::map(2, 2, |seed| mutate(3 + seed as u64, 100_000));
}

/// Damages our own files and the samples of every other format, and reads each as what it seems and as anything else.
fn mutate(seed: u64, count: usize) {
    let mut rng = Rng::seed_from_u64(seed);
    let folders = ["exports", "tables", "saved"]
        .map(|folder| format!("{}/tests/data/inputs/{folder}", env!("CARGO_MANIFEST_DIR")));
    let mut paths: Vec<_> = folders
        .iter()
        .flat_map(|folder| std::fs::read_dir(folder).unwrap())
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort();
    let samples: Vec<Vec<u8>> =
        paths.iter().map(|path| std::fs::read(path).unwrap()).filter(|bytes| bytes.len() < 2000).collect();
    let pieces = [
        "\"",
        "\n",
        "[",
        "]",
        "<",
        ">",
        "*",
        "%",
        "#",
        ",",
        ";",
        "\t",
        "é",
        "\u{a0}",
        "-1",
        "99999999999",
        "*Matrix\n",
        "array",
        "0",
        "1",
        " ",
        ":",
        "{",
        "}",
        "(",
        ")",
        "1.0",
        "% bip\n",
        "&x;",
        "\r",
    ];
    for &format in Format::ALL.iter().filter(|format| format.is_written()).cycle().take(count) {
        let mut bytes = if rng.random_bool(0.3) {
            random_file(&mut rng, format).1
        } else {
            samples[rng.random_range(0..samples.len())].clone()
        };
        for _ in 0..rng.random_range(1..5) {
            let at = rng.random_range(0..=bytes.len());
            let end = (at + rng.random_range(0..4)).min(bytes.len());
            match rng.random_range(0..8) {
                0 => bytes.truncate(at),
                1 => drop(bytes.splice(at..end, [rng.random()])),
                _ => drop(bytes.splice(at..end, pieces[rng.random_range(0..pieces.len())].bytes())),
            }
        }
        let lines = 1 + bytes.iter().filter(|byte| b"\r\n".contains(byte)).count();
        let options = ReadOptions {
            format: rng.random_bool(0.4).then(|| Format::ALL[rng.random_range(0..Format::ALL.len())]),
            header: rng.random_bool(0.1).then(|| rng.random()),
            directed: rng.random_bool(0.1),
            bipartite: rng.random_bool(0.1),
            weighted: rng.random_bool(0.2),
            threshold: rng.random_bool(0.05).then_some(0.5),
            groups: rng.random_bool(0.05).then(|| "bipartite".into()),
            ..ReadOptions::default()
        };
        crate::formats::degree_file::tests::survives(&bytes);
        match parse(bytes, None, &options) {
            // A damaged count may declare millions of nodes, whose names take a while.
            Ok(read) if read.graph.nodes() > 1 << 16 => {}
            Ok(read) => {
                assert!(read.graph.links().iter().all(|&[a, b]| a != b && (a.max(b) as usize) < read.graph.nodes()));
                assert_eq!(read.names.list().len(), read.graph.nodes());
            }
            Err(error) => assert!((1..=lines).contains(&error.line), "{error}"),
        }
    }
}

#[test]
fn a_triangle_with_a_tail_in_many_spellings() {
    for text in [
        "NA null\nnull nan\nnan NA\nNA 007\n",
        "7 007 {}\n007 7.5 {'weight': 1, 'colour': 'red'}\n7.5 7 {}\n7 x {}",
        "Weight,TARGET,Source\n1,a,b\n1,b,c\n1,c,a\n1,a,d\n",
        "My survey\n\nperson;friend;strength\na;b;0,5\nb;c;1\nc;a;2\na;d;1\n",
        "\"source\",\"target\"\n\"a\",\"b\"\n\"b\",\"c\"\n\"c\",\"a\"\n\"a\",\"d\"\n",
        "Contacts, spring\nfrom,to\na,b\nb,c\nc,a\na,d\n",
        "source a\na target\nsource target\ntarget d\n",
        "weight,u,v\n0.5,1,2\n0.7,2,3\n0.1,3,1\n0.2,1,4\n",
        "u v\nv w\nw u\nu x\n",
        "a,b,NA\nb,c,2\nc,a,3\na,d,1\n",
        "a\tb\nb c\nc\ta\na\td\n",
        "u v\n1 2\n2 3\n3 1\n1 4\n",
        ",a,b\n0,x,y\n1,y,z\n2,z,x\n3,x,w\n",
        "\"A a\" \"B b\"\n\"B b\" c\nc \"A a\"\n\"A a\" d\n",
        "*Network x\n*VERTICES 4\n1 \"a b\" 0.1 0.2\n*Arcs\n1 2 1.5\n*edgeslist\n3 1 2\n*Edges :2 \"r\"\n1 4\n*Partition p\n*Vertices 4\n1\n1\n2\n2\n",
        ",a,b,c,d\na,NA,1,1,1\nb,1,NA,1,0\nc,1,1,NA,0\nd,1,0,0,NA\n",
        ",a,b,c,d\na,-,2,3,1\nb,2,-,5,\nc,3,5,-,\nd,1,,,-\n",
        ",a,b,c,d,notes\na,0,1,1,1,new\nb,1,0,1,0,old\nc,1,1,0,0,old\nd,1,0,0,0,\n",
        ",a.a,b.b,c.c,d.d\na a,0,1,1,1\nb b,0,0,1,0\nc c,0,0,0,0\nd d,0,0,0,0\n",
        ",X1,X2,X3,X4\n1,0,1,1,1\n2,1,0,1,0\n3,1,1,0,0\n4,1,0,0,0\n",
        "a,b,c,d,name\n0,1,1,1,a\n1,0,1,0,b\n1,1,0,0,c\n1,0,0,0,d\n",
        "7,2,9,4\n0,1,1,1\n1,0,1,0\n1,1,0,0\n1,0,0,0\n",
        ",1,1,1\n1,,1\n1,1\n1\n",
        ",1\n1,,1,1\n,1,,1\n,1,1\n",
        "hub,1\n1,2\n2,3\n3,1\n",
        "source,target,weight\n,,kg\na,b,1\nb,c,2\nc,a,2\na,d,1\nTotal,,6\n",
        ",a,b,c,d\n,-,-,-,-\na,0,1,1,1\nb,1,0,1,0\nc,1,1,0,0\nd,1,0,0,0\nSource: our survey\n",
        "a,b,c,d,\n0,1,1,1,a\n1,0,1,0,b\n1,1,0,0,c\n1,0,0,0,d\n",
        "nan 1 1 1\n1 nan 1 0\n1 1 nan 0\n1 0 0 nan\n",
        "1 2 NA\n2 3 NA\n3 1 NA\n1 4 NA\n",
        "*Vertices 4\n*Matrix\n0 1 1 1\n1 0 1 0\n1 1 0 0\n1 0 0 0\n",
        "%%MatrixMarket matrix array real symmetric\n4 4\n0\n1\n1\n1\n0\n1\n0\n0\n0\n0\n",
        "%%matrixmarket MATRIX Coordinate Real General\n4 4 5\n1 2 1\n2 3 1\n3 1 1\n1 4 1\n2 4 0\n",
        "Graph[edge[source 1 target 2]edge[source 2 target 3]edge[source 3 target 1 graphics[x 1]]edge[source 1 target 4]\n# c\nNode[ID 1]node[id 2]node[id 3]node[id 4]]",
        "<graphml><graph><node id='a&amp;'><data><node id='no'/></data></node><node id='b'><graph><node id='c'/></graph></node><node id='d'/>\
         <edge source='a&#38;' target='b'/><edge source='b' target='c'/><edge source='c' target='a&amp;'/><edge source='d' target='c'/></graph></graphml>",
    ] {
        let graph = parsed(text).unwrap_or_else(|error| panic!("{text}: {error}")).graph;
        assert_eq!((graph.nodes(), graph.links().len(), graph.structure().triangles), (4, 4, 1), "{text}");
    }
}

#[test]
fn faults_name_their_line_and_cause() {
    let deep = format!("graph [ {}", "a [ ".repeat(200));
    let deep_xml = format!("<graphml>{}", "<a>".repeat(200));
    let long = format!("a b\n{} c", "x".repeat(17 << 20));
    for (text, line, cause) in [
        ("a b\nb c\nc\n", 3, "needs a name"),
        ("a,b\n\"b,c\nc,d\n", 2, "quote"),
        ("", 1, "no links"),
        ("from to\n2 5 6\n4 6 7\n5 5 7\n", 2, "--columns 2,3"),
        ("source,target\nSmith, John,Doe\n", 2, "quote names"),
        ("New York\tBoston\nSan Jose\nBoston\tAustin\n", 2, "needs a name"),
        (&long, 2, "limit"),
        (",a,b,c,d\na,0,7,2,3\nb,7,0,#REF!,0\nc,2,4,0,0\nd,3,0,0,0\n", 3, "`#REF!` is no number"),
        (",a,b,c,d\na,0,1,1,1\nb,1,0,1,0\nc,1,1,0,0\n", 2, "same nodes"),
        (",a,b,c,d,e\na,0,1,1,0,1\nb,1,0,1,0,1\n", 2, "same nodes"),
        (",e,f,g\na,?,1,0\nb,1,0,1\nc,0,1,1\nd,1,1,0\n", 2, "`?` is no number"),
        (",e,f\na,?,1\nb,1,0\nc,0,1\nd,1,1\n", 2, "`?` is no number"),
        ("1,0,x\n0,1,y\n1,1,x\n0,0,z\n", 1, "little but 0 and 1"),
        ("*Vertices 1000000000000\n*Edges\n", 1, "limit"),
        ("*Vertices 2\n*Edges\n1 3\n", 3, "from 1 to 2"),
        ("*Vertices 3\n1 \"a\"\n", 2, "truncated"),
        ("%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n", 3, "truncated"),
        ("%%MatrixMarket matrix coordinate pattern symmetric\n3 4 0\n", 2, "square"),
        ("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ]\n]", 3, "not declared"),
        ("graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", 3, "twice"),
        ("graph [\nnode [ id 1 ]\n", 2, "truncated"),
        (&deep, 1, "limit"),
        (&deep_xml, 1, "limit"),
        ("<graphml>\n<graph>\n<node id='a'/>", 3, "truncated"),
        ("<?xml version='1.0'?>\n<!DOCTYPE g [<!ENTITY a 'aa'>]><graphml/>", 2, "entities"),
    ] {
        let error = parsed(text).unwrap_err();
        assert!(error.line == line && error.cause.contains(cause), "{}: {error}", crate::text::excerpt(text));
    }
}

#[test]
fn an_unknown_header_over_names_is_a_doubt_that_a_flag_settles() {
    let text = "person,friend\na,b\nb,c\n";
    assert!(parsed(text).unwrap().remarks.doubts[0].contains("--header"));
    assert!(
        ["year,a,b\n1,2,3\n1,3,4\n", "1 2 3\n1 3\n"]
            .iter()
            .all(|text| parsed(*text).unwrap().remarks.doubts[0].contains("--columns"))
    );
    let settled = parse(text.into(), None, &ReadOptions { header: Some(true), ..ReadOptions::default() }).unwrap();
    assert_eq!((settled.graph.nodes(), settled.remarks.doubts.len()), (3, 0));
}

#[test]
fn a_missing_value_is_no_link_and_a_doubt_unless_it_is_on_the_diagonal() {
    let read = parsed(",a,b,c\na,NA,1,NA\nb,1,NA,1\nc,NA,1,NA\n").unwrap();
    assert_eq!((read.graph.nodes(), read.graph.links().len()), (3, 2));
    assert_eq!(read.remarks.doubts, ["took 2 missing values, such as NA, for no link"]);
}

#[test]
fn gzip_is_unpacked_unless_it_is_cut_short_or_a_bomb() {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    packer.write_all("1 2\n".repeat(1 << 18).as_bytes()).unwrap();
    let member = packer.finish().unwrap();
    assert_eq!(source::unpack(&member[..], MAX_BYTES, &[]).unwrap().len(), 1 << 20);
    assert!(source::unpack(&member[..member.len() - 5], MAX_BYTES, &[]).unwrap_err().contains("truncated"));
    let padded = [&member[..], &[0; 700], &member[..], &[0; 9000]].concat();
    assert_eq!(source::unpack(&padded[..], MAX_BYTES, &[]).unwrap().len(), 2 << 20);
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    packer.write_all(("0 ".repeat(2047) + "0\n").repeat(256).as_bytes()).unwrap();
    assert_eq!(source::unpack(&packer.finish().unwrap().repeat(64)[..], MAX_BYTES, &[]).unwrap().len(), 64 << 20);
    assert!(source::unpack(&member.repeat(5000)[..], MAX_BYTES, &[]).unwrap_err().contains("limit"));
}
