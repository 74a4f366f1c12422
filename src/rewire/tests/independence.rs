//! Copies of the networks on which swaps are slow.

use super::*;
use crate::formats::ReadOptions;
use rand::RngExt;

fn input(name: &str, directed: bool) -> crate::formats::Contents {
    let path = format!("{}/tests/data/inputs/{name}", env!("CARGO_MANIFEST_DIR"));
    crate::formats::read(path.as_ref(), &ReadOptions { directed, ..ReadOptions::default() }).unwrap()
}

/// A threshold graph of density 0.88, with the pairs near its threshold linked at random.
fn nested(nodes: u32) -> Graph {
    let mut rng = crate::random::stream(1, "nested");
    let pairs = (0..nodes).flat_map(|b| (0..b).map(move |a| [a, b]));
    Graph::new(nodes, pairs.filter(|&[a, b]| a + b + rng.random_range(0..nodes / 25) > nodes / 2).collect())
}

/// The largest correlation between copies up to two blocks apart, in units of its error.
fn worst_correlation(values: &[f64]) -> f64 {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    let covariance = |lag: usize| {
        values.iter().zip(&values[lag..]).map(|(a, b)| (a - mean) * (b - mean)).sum::<f64>()
            / (values.len() - lag) as f64
    };
    let worst = (1..=2 * BLOCK).map(|lag| (covariance(lag) / covariance(0)).abs()).fold(0.0, f64::max);
    worst * (values.len() as f64).sqrt()
}

#[test]
fn the_assortativities_of_dense_and_nested_copies_are_uncorrelated() {
    let of_file = |name| (name, input(name, false).graph);
    for (name, graph) in
        [of_file("nearly-complete.txt.gz"), of_file("nested-dense.txt.gz"), ("600 nested nodes", nested(600))]
    {
        let copies = copies_on(None, &graph, Rule::degrees(&graph, Kind::Undirected), 1);
        let degrees = graph.degrees();
        let products = |copy: Graph| {
            copy.links().iter().map(|&[a, b]| f64::from(degrees[a as usize] * degrees[b as usize])).sum::<f64>()
        };
        let values = each(&copies, 800, products);
        assert!(
            copies.warning().is_none() && worst_correlation(&values) < 4.0,
            "{name}: {}",
            worst_correlation(&values)
        );
        let smoothed: Vec<f64> = values.windows(2).map(|pair| pair[1] + 0.3 * pair[0]).collect();
        assert!(worst_correlation(&smoothed) > 4.0, "{name}: the control passed");
    }
}

#[test]
fn a_triangle_that_no_swap_breaks_points_either_way_in_each_copy() {
    let hierarchy = input("hierarchy.txt.gz", true);
    let names = hierarchy.names.list();
    let link = ["40", "41"].map(|wanted| names.iter().position(|name| name == wanted).unwrap() as u32);
    for seed in 1..=3 {
        let copies = copies_on(None, &hierarchy.graph, Rule::degrees(&hierarchy.graph, Kind::Directed), seed);
        let has_it = each(&copies, 400, |copy| f64::from(copy.links().contains(&link)));
        assert!((has_it.iter().sum::<f64>() - 200.0).abs() < 40.0 && worst_correlation(&has_it) < 4.0, "seed {seed}");
    }
}
