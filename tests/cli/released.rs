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
            // `python/tests/test_released.py` holds these.
            ("python" | "attributes", _) => continue,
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
#[allow(clippy::type_complexity)]
fn so_do_the_calls_of_formats_2_and_3() {
    use minifield::*;
    use std::path::PathBuf;
    type Outcome<T = ()> = Result<T, Error>;
    type Listener<'a> = &'a mut dyn Monitor;

    let _: fn(&Database, &RunOptions, Listener) -> Outcome<Table> = Database::run;
    let _: fn(&Database, &ResumeOptions, Listener) -> Outcome<Table> = Database::resume;
    let _: fn(&Database, &[i64], Length, Resources, Listener) -> Outcome<Table> = Database::extend;
    let _: fn(&Database, &[i64], usize, Resources, Listener) -> Outcome<Findings> = Database::extend_comparisons;
    let _: fn(&Database, &[&Network], &CompareOptions, Option<Shard>, Listener) -> Outcome<Findings> =
        Database::compare;
    let _: [fn(&Database, Listener) -> Outcome<Table>; 3] = [Database::runs, Database::comparisons, Database::tables];
    let _: [fn(&Database, &[i64], Listener) -> Outcome; 2] = [Database::delete, Database::delete_comparisons];
    let _: fn(&Database, &[i64], Listener) -> Outcome<Table> = Database::summary;
    let _: fn(&Database, &CutoffOptions, Listener) -> Outcome<Table> = Database::fit_cutoff;
    let _: fn(&Database, &SuppressionOptions, Listener) -> Outcome<Table> = Database::fit_suppression;
    let _: fn(&Database, &str, &QueryOptions, Listener) -> Outcome<Table> = Database::query;
    let _: fn(&Database, PathBuf, &ReportOptions, Listener) -> Outcome<PathBuf> = Database::report;
    let _: fn(&Database, PathBuf, &ReproduceOptions, Listener) -> Outcome<Option<PathBuf>> = Database::reproduce;
    let _: fn(&Database, &[PathBuf], Listener) -> Outcome = Database::merge;
    let _: fn(&Database, i64, Listener) -> Outcome<Snapshots> = Database::snapshots;
    let _: fn(&Database, Listener) -> Outcome<Checked> = Database::check;
    let _: fn(PathBuf, &ReadOptions, Listener) -> Outcome<Network> = Network::read;
    let _: fn(Graph, Kind, Option<Vec<String>>, Listener) -> Outcome<Network> = Network::from_graph;
    let _: fn(&[u32], Option<Vec<String>>, bool) -> Outcome<Network> = Network::with_degrees;
    let _: fn(&Network, &RandomiseOptions, Listener) -> Outcome<Vec<Graph>> = Network::randomise;
    let _: fn(&Network, &Destination, &RandomiseOptions, Listener) -> Outcome = Network::write_randomised;
    let _: fn(&Network, &CompareOptions, Listener) -> Outcome<Findings> = Network::compare;
    let _: fn(&[&Network], &CompareOptions, Listener) -> Outcome<Findings> = compare;
    let _: fn(&Pairing, &RandomiseOptions, Listener) -> Outcome<Vec<Graph>> = Pairing::sample;
    let _: fn(&Model, &Destination, &GenerateOptions, Listener) -> Outcome = generate;
    let _: fn(&PredictOptions, Listener) -> Outcome<Table> = predict;

    fn shared<T: Clone + Debug + Send + Sync + 'static>() {}
    _ = [
        shared::<CompareOptions>,
        shared::<RandomiseOptions>,
        shared::<Statistic>,
        shared::<Network>,
        shared::<Findings>,
    ];
    let nulls = [Null::Degrees, Null::Ensemble, Null::Joint, Null::Groups, Null::Mutual, Null::Links, Null::Strengths];
    assert_eq!(nulls.map(|null| null as u8), [0, 1, 2, 3, 4, 5, 6]);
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
