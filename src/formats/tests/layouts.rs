//! Random graphs in the layouts that other programs write come back the same or are refused, and never as another graph.

use super::*;
use crate::graph::Kind;
use rand::seq::SliceRandom;
use std::collections::BTreeSet;

type Named = BTreeSet<[String; 2]>;

struct Case {
    names: Vec<String>,
    links: Vec<[usize; 2]>,
}

impl Case {
    /// Ten links or more: a star, a path, a tree or any graph, in order or not.
    fn random(rng: &mut Rng) -> Self {
        let (nodes, shape, first) = (rng.random_range(11..30), rng.random_range(0..5), rng.random_range(0..2));
        let mut links: Vec<[usize; 2]> = match shape {
            0 => (1..nodes).map(|leaf| [0, leaf]).collect(),
            1 => (1..nodes).map(|node| [node - 1, node]).collect(),
            _ => (1..nodes).map(|node| [rng.random_range(0..node), node]).collect(),
        };
        if shape > 2 {
            links.extend(
                (0..rng.random_range(1..3 * nodes))
                    .map(|_| [0; 2].map(|_| rng.random_range(0..nodes)))
                    .filter(|[a, b]| a < b),
            );
        }
        links.sort_unstable();
        links.dedup();
        match rng.random_range(0..4) {
            0 => links.shuffle(rng),
            1 => links.iter_mut().for_each(|link| link.reverse()),
            _ => {}
        }
        let is_worded = rng.random_bool(0.4);
        Self {
            names: (0..nodes)
                .map(|node| if is_worded { format!("gene{node}") } else { (node + first).to_string() })
                .collect(),
            links,
        }
    }

    fn rows(&self, row: impl Fn(usize, &str, &str) -> String) -> String {
        self.links.iter().enumerate().map(|(at, &[a, b])| row(at, &self.names[a], &self.names[b]) + "\n").collect()
    }

    fn by_node(&self, row: impl Fn(usize, &str) -> String) -> String {
        self.names.iter().enumerate().map(|(node, name)| row(node, name) + "\n").collect()
    }

    fn neighbours(&self, node: usize) -> Vec<usize> {
        (0..self.names.len())
            .filter(|&other| self.links.contains(&[node, other]) || self.links.contains(&[other, node]))
            .collect()
    }

    fn matrix_row(&self, node: usize, mark: &str) -> String {
        (0..self.names.len())
            .map(|other| u8::from(self.neighbours(node).contains(&other)).to_string())
            .collect::<Vec<_>>()
            .join(mark)
    }

    /// Each layout, and whether it keeps the names or numbers the nodes from 1.
    fn layouts(&self) -> Vec<(&'static str, String, bool)> {
        let (nodes, links) = (self.names.len(), self.links.len());
        let list = |node, from: usize| {
            self.neighbours(node)
                .iter()
                .filter(|&&other| other >= from)
                .map(|&other| format!(" {}", self.names[other]))
                .collect::<String>()
        };
        let numbered = |node| self.neighbours(node).iter().map(|other| format!("{} ", other + 1)).collect::<String>();
        vec![
            ("R", "\"V1\" \"V2\"\n".to_owned() + &self.rows(|at, a, b| format!("\"{}\" {a} {b}", at + 1)), true),
            ("pandas", " source target\n".to_owned() + &self.rows(|at, a, b| format!("{at} {a} {b}")), true),
            ("pandas unnamed", ",0,1\n".to_owned() + &self.rows(|at, a, b| format!("{at},{a},{b}")), true),
            ("time first", self.rows(|at, a, b| format!("{} {a} {b}", 1000 + 7 * at)), true),
            ("SIF", self.rows(|_, a, b| format!("{a}\tpp\t{b}")), true),
            ("weighted", self.rows(|at, a, b| format!("{a} {b} {}", 0.25 * (1 + at % 5) as f64)), true),
            ("joined", self.rows(|at, a, b| format!("{}{a},{b}", if at % 6 == 0 { "from,to\n" } else { "" })), true),
            ("sizes", format!("{nodes} {links}\n") + &self.rows(|_, a, b| format!("{a} {b}")), true),
            ("spaces", self.rows(|_, a, b| format!("n {a} n {b} {{}}")), true),
            ("tuples", self.rows(|_, a, b| format!("({a}, 0) ({b}, 0)")), true),
            ("lists", self.by_node(|node, name| format!("{name}{}", list(node, 0))), true),
            ("half lists", self.by_node(|node, name| format!("{name}{}", list(node, node))), true),
            (
                "named matrix",
                format!(",{}\n", self.names.join(","))
                    + &self.by_node(|node, name| format!("{name},{}", self.matrix_row(node, ","))),
                true,
            ),
            ("matrix", self.by_node(|node, _| self.matrix_row(node, " ")), false),
            ("METIS", format!("{nodes} {links}\n") + &self.by_node(|node, _| numbered(node)), false),
            (
                "DIMACS",
                format!("p edge {nodes} {links}\n")
                    + &self.links.iter().map(|[a, b]| format!("e {} {}\n", a + 1, b + 1)).collect::<String>(),
                false,
            ),
        ]
    }

    fn named(&self, keeps_names: bool) -> Named {
        let name = |node: usize| if keeps_names { self.names[node].clone() } else { (node + 1).to_string() };
        self.links.iter().map(|link| sorted(link.map(name))).collect()
    }
}

fn sorted(mut link: [String; 2]) -> [String; 2] {
    link.sort();
    link
}

fn named(read: &Contents) -> Named {
    let names = read.names.list();
    read.graph.links().iter().map(|link| sorted(link.map(|end| names[end as usize].clone()))).collect()
}

#[test]
fn other_layouts_give_the_same_graph_or_a_refusal() {
    let (mut rng, mut read_rightly) = (Rng::seed_from_u64(5), std::collections::BTreeMap::new());
    for case in (0..1000).map(|_| Case::random(&mut rng)) {
        for (layout, text, keeps_names) in case.layouts() {
            match parsed(text.clone()) {
                Ok(read) => {
                    assert!(named(&read) == case.named(keeps_names), "{layout} was misread:\n{text}");
                    *read_rightly.entry(layout).or_insert(0) += 1;
                }
                Err(error) => assert!(error.cause.contains("--"), "{layout}: {error}"),
            }
        }
    }
    println!("{read_rightly:?}");
    for layout in ["pandas unnamed", "SIF", "weighted", "joined", "lists", "named matrix", "matrix", "METIS", "DIMACS"]
    {
        assert_eq!(read_rightly[layout], 1000, "{layout}");
    }
}

#[test]
fn plain_edge_lists_are_read_with_no_question() {
    let mut rng = Rng::seed_from_u64(6);
    for case in (0..3000).map(|_| Case::random(&mut rng)) {
        for mark in [" ", "\t", ","] {
            let text = case.rows(|_, a, b| format!("{a}{mark}{b}"));
            let read = parsed(text.clone()).unwrap_or_else(|error| panic!("{error}\n{text}"));
            assert!(named(&read) == case.named(true) && read.remarks.doubts.is_empty(), "{text}");
        }
    }
}

#[test]
fn names_directions_and_modes_come_back_from_our_own_files() {
    let names = ["a b", "say \"hi\"", "#1", "x,y;z", "é&<'>", "%", "=1+1", "(0, 1)"].map(String::from);
    let graph = Graph::new(8, vec![[0, 4], [1, 4], [1, 5], [2, 6], [3, 7], [0, 7], [2, 5]]);
    for kind in [Kind::Undirected, Kind::Directed, Kind::TwoMode(4)] {
        for &format in Format::ALL.iter().filter(|format| format.is_written() && **format != Format::Mtx) {
            let mut bytes = Vec::new();
            let known = &Nodes { names: Some(names.to_vec()), ..Nodes::default() };
            Export { kind, known, ..Export::plain(&graph, String::new(), false) }
                .write_to(format, b' ', &mut bytes)
                .unwrap();
            let options = ReadOptions {
                directed: kind == Kind::Directed,
                bipartite: kind == Kind::TwoMode(4),
                ..ReadOptions::default()
            };
            let read = parse(bytes, None, &options).unwrap_or_else(|error| panic!("{format}: {error}"));
            let arcs = |graph: &Graph, names: &[String]| {
                graph
                    .links()
                    .iter()
                    .map(|link| link.map(|end| names[end as usize].clone()))
                    .map(|link| if kind == Kind::Undirected { sorted(link) } else { link })
                    .collect::<Named>()
            };
            assert_eq!((read.kind, arcs(&read.graph, &read.names.list())), (kind, arcs(&graph, &names)), "{format}");
        }
    }
}
