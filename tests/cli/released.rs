//! What a release offered keeps working: its commands, flags, output columns, SQL names and Rust items.

use crate::harness::*;
use minifield::{Ensemble, Error, Graph, Model, Sampler, Weights};
use std::fmt::{Debug, Display};
use std::{hash::Hash, str::FromStr};

#[test]
fn the_commands_flags_columns_and_sql_names_are_still_there() {
    let lab = Lab::new();
    lab.ok("generate --weights poisson:4 --nodes 50 --seed 1 --format edgelist --threads 1 --out graph.txt");
    for line in include_str!("../data/released.txt").lines().filter(|line| !line.starts_with('#')) {
        let (subject, names) = line.rsplit_once(": ").unwrap();
        let names: Vec<&str> = names.split(' ').collect();
        let command = match subject.split_once(' ').unwrap() {
            ("flags", command) => {
                let help = lab.ok(&format!("{command} --help")).out;
                for flag in names {
                    let is_listed = help.split_whitespace().any(|word| word == flag);
                    // A flag may be hidden, and still be accepted.
                    let is_accepted = || lab.shell(&format!("minifield {command} {flag} x --help")).status == Some(0);
                    assert!(is_listed || is_accepted(), "{command} has lost {flag}");
                }
                continue;
            }
            ("columns", command) => command.to_owned(),
            (_, table) => format!("query 'SELECT * FROM {table} LIMIT 0'"),
        };
        // New columns come after the old, for the scripts that count them.
        let printed = lab.ok(&format!("{command} --format csv")).out;
        let columns: Vec<&str> = printed.lines().next().unwrap().split(',').collect();
        assert!(columns.starts_with(&names), "{command}: {columns:?}");
    }
    lab.ok("query --schema");
    for command in
        ["generate --weights poisson:4 --nodes 50 --out -", "inspect graph.txt", "compare graph.txt --samples 10"]
    {
        assert_eq!(lab.ok(&format!("{command} --help")).out.contains("--db"), command.starts_with("compare"));
        lab.ok(&format!("{command} --db unused.db"));
        lab.ok(&format!("--db unused.db {command}"));
    }
}

#[test]
fn the_rust_items_keep_their_signatures_and_traits() {
    fn value<T: Clone + Debug + PartialEq + Send + Sync + Unpin + 'static>() {}
    fn named<T: Display + FromStr<Err = Error>>() {}
    fn key<T: Copy + Ord + Hash>() {}
    fn error<T: std::error::Error + Eq>() {}
    fn source<T: Iterator<Item = Graph> + Debug + Send + Sync + 'static>() {}
    _ = [value::<Weights>, value::<Ensemble>, value::<Model>, value::<Graph>, value::<Error>];
    _ = [named::<Weights>, named::<Ensemble>, key::<Ensemble>, error::<Error>, source::<Sampler>];
    _ = [Error::Invalid, Error::Impossible, Error::Unreachable, Error::TooLarge].map(|variant| variant(String::new()));

    let weights: Result<Weights, Error> = Weights::from_table([(1u32, 2.0f64), (2, 1.0), (3, 1.0)]);
    let new: fn(Ensemble, Weights, usize) -> Result<Model, Error> = Model::new;
    let with_links: fn(Ensemble, Weights, usize, usize) -> Result<Model, Error> = Model::with_links;
    let sampler: fn(&Model, u64) -> Sampler = Sampler::new;
    for ensemble in [Ensemble::Simple, Ensemble::Multi, Ensemble::Tree] {
        let model = with_links(ensemble, weights.clone().unwrap(), 20, 19).unwrap();
        let _: (&Weights, String) = (model.weights(), model.to_string());
        assert_eq!((model.ensemble(), model.nodes(), model.links()), (ensemble, 20usize, 19usize));
        let graph: Graph = sampler(&model, 1).sample();
        let (nodes, links, degrees): (usize, &[[u32; 2]], Vec<u32>) = (graph.nodes(), graph.links(), graph.degrees());
        assert_eq!((nodes, links.len(), degrees.iter().sum()), (20, 19, 38));
        assert!(new(ensemble, model.weights().clone(), 20).is_ok());
    }
}

#[test]
fn the_crate_the_wheel_and_the_citation_have_one_version() {
    let version = env!("CARGO_PKG_VERSION");
    assert!(include_str!("../../python/Cargo.toml").contains(&format!("\nversion = \"{version}\"\n")));
    assert!(include_str!("../../CITATION.cff").contains(&format!("\nversion: {version}\n")));
    let lab = Lab::new();
    lab.ok("run --weights poisson:4 --nodes 20 --sweeps 10");
    assert_eq!(lab.json("runs")[0]["version"], version);
    assert_ne!(version, "0.1.0", "that is what the releases of formats 1 to 3 call themselves");
}
