//! The nulls `counts` and `lengths` against the full lists of their graphs.

use super::uniform::{copies, simple};
use crate::graph::{Graph, Kind, Places};
use crate::monitor::Gauge;
use crate::null::{Null, Original, Request};
use crate::random::stream;
use crate::rewire::tests::lists::{Links, all_like, assert_drawn_by_weight, sorted};
use rand::RngExt;
use std::collections::BTreeSet;
use std::sync::Arc;

/// Each link as often as its count.
fn visits(table: &Graph) -> Links {
    let counted = table.links().iter().zip(table.link_weights().unwrap());
    let mut visits: Links = counted.flat_map(|(&link, &count)| std::iter::repeat_n(link, count as usize)).collect();
    visits.sort_unstable();
    visits
}

/// Of three columns.
fn table(cells: &[u32]) -> Graph {
    let rows = cells.len() as u32 / 3;
    let filled = || (0u32..).zip(cells).filter(|(_, count)| **count > 0);
    let graph = Graph::new(rows + 3, filled().map(|(at, _)| [at / 3, rows + at % 3]).collect());
    graph.with_link_weights(filled().map(|(_, &count)| count.into()).collect()).unwrap()
}

/// With the weight 1/∏ a_ij! of each, up to a factor.
fn all_tables(rows: &[u32], columns: [u32; 3], cells: &mut Vec<u32>, found: &mut Vec<(Links, f64)>) {
    let Some((&total, later)) = rows.split_first() else {
        let ln_weight: f64 = cells.iter().map(|&count| -statrs::function::factorial::ln_factorial(count.into())).sum();
        return found.push((visits(&table(cells)), ln_weight.exp()));
    };
    for first in 0..=columns[0].min(total) {
        for second in (0..=columns[1].min(total - first)).filter(|second| total - first - second <= columns[2]) {
            let third = total - first - second;
            cells.extend([first, second, third]);
            all_tables(later, [columns[0] - first, columns[1] - second, columns[2] - third], cells, found);
            cells.truncate(cells.len() - 3);
        }
    }
}

#[test]
fn tables_of_counts_have_their_exact_weights() {
    // The first is shuffled, and the second has so many counts that it is drawn cell by cell.
    for cells in [&[2, 0, 1, 0, 2, 0, 1, 0, 1][..], &[2, 0, 58, 1, 3, 66]] {
        let graph = table(cells);
        let rows: Vec<u32> = cells.chunks(3).map(|row| row.iter().sum()).collect();
        let columns = [0, 1, 2].map(|column| cells.iter().skip(column).step_by(3).sum());
        let mut weights = Vec::new();
        all_tables(&rows, columns, &mut Vec::new(), &mut weights);
        let network = Original { graph: &graph, kind: Kind::TwoMode(rows.len() as u32), groups: None, places: None };
        assert_drawn_by_weight(
            copies(network, Null::Counts, 40_000).iter().map(visits).collect(),
            weights,
            &format!("{cells:?}"),
        );
    }
}

/// The bin of each link, by the manual's rule.
fn bin_rule<'a>(places: &'a Places, network: &Graph, bins: usize) -> impl Fn(&[u32; 2]) -> usize + 'a {
    let mut lengths: Vec<f64> = network.links().iter().map(|&link| places.distance(link)).collect();
    lengths.sort_by(f64::total_cmp);
    let edges: Vec<f64> = (1..bins).map(|k| lengths[k * lengths.len() / bins]).collect();
    move |&link| edges.iter().filter(|&&edge| places.distance(link) >= edge).count()
}

/// Two graphs of the same degrees that differ in two links are one swap apart.
fn reached_by_swaps(network: &Graph, bin_of: &impl Fn(&[u32; 2]) -> usize) -> Vec<Links> {
    let bins = |links: &[[u32; 2]]| links.iter().fold(0u64, |counts, link| counts + (1 << (8 * bin_of(link))));
    let mut others = all_like(network, Kind::Undirected);
    others.retain(|links| bins(links) == bins(network.links()) && links != network.links());
    let mut reached = vec![network.links().to_vec()];
    let mut done = 0;
    while let Some(from) = reached.get(done).cloned() {
        reached.extend(others.extract_if(.., |links| links.iter().filter(|link| !from.contains(link)).count() == 2));
        done += 1;
    }
    reached
}

fn with_bins(network: Original, bins: usize, count: usize) -> Vec<Graph> {
    let gauge = Gauge::default();
    let piloted =
        (Null::Lengths.definition().pilot)(&Request { length_bins: Some(bins), ..Request::plain(network, 1, &gauge) })
            .unwrap();
    let mut graphs = Vec::new();
    for block in 0..count / 8 {
        let mut keep = |copy: crate::null::Drawn| {
            graphs.push(copy.graph);
            Ok(())
        };
        piloted.generator.each_of_block(block, 8, &|| true, &mut keep).unwrap();
    }
    graphs
}

#[test]
fn copies_that_keep_lengths_are_uniform_over_what_swaps_reach() {
    let graph = simple(8, &[[0, 1], [0, 2], [0, 3], [1, 2], [1, 5], [2, 6], [3, 5], [4, 7], [3, 6]], Kind::Undirected);
    let mut rng = stream(1, "places");
    let mut tested = 0;
    while tested < 4 {
        // Points of a grid have many equal distances.
        let points = (0..8).map(|_| [rng.random_range(0..6).into(), rng.random_range(0..6).into(), 0.0]).collect();
        let places = Arc::new(Places::Positions(points));
        let bins = 2 + tested;
        let reached = reached_by_swaps(&graph, &bin_rule(&places, &graph, bins));
        if (6..60).contains(&reached.len()) {
            tested += 1;
            let network = Original { graph: &graph, kind: Kind::Undirected, groups: None, places: Some(&places) };
            let drawn = with_bins(network, bins, 16_000).into_iter().map(sorted).collect();
            assert_drawn_by_weight(drawn, reached.into_iter().map(|links| (links, 1.0)), &format!("{places:?}"));
        }
    }
}

/// It has too many nodes for a table of their bins.
#[test]
fn a_large_copy_keeps_its_degrees_and_each_bins_link_weights() {
    let mut rng = stream(1, "large");
    let places = Arc::new(Places::Positions((0..1500).map(|_| [rng.random(), rng.random(), 0.0]).collect()));
    let pairs = (0..1500).flat_map(|a| (a + 1..1500).map(move |b| [a, b]));
    let links: Links =
        pairs.filter(|&pair| rng.random::<f64>() < 0.5 * (-places.distance(pair) / 0.035).exp()).collect();
    let weights = (0..links.len()).map(|at| at as f64).collect();
    let graph = Graph::new(1500, links).with_link_weights(weights).unwrap();
    let bin_of = bin_rule(&places, &graph, 10);
    let by_bin = |graph: &Graph| {
        graph
            .links()
            .iter()
            .zip(graph.link_weights().unwrap())
            .map(|(link, &weight)| (bin_of(link), weight as u32))
            .collect::<BTreeSet<_>>()
    };
    for mut copy in
        with_bins(Original { graph: &graph, kind: Kind::Undirected, groups: None, places: Some(&places) }, 10, 8)
    {
        assert!(copy.degrees() == graph.degrees() && by_bin(&copy) == by_bin(&graph));
        assert_eq!(copy.simplify(), (0, 0));
        let kept = copy.links().iter().filter(|link| graph.links().binary_search(link).is_ok()).count();
        assert!(2 * kept < graph.links().len(), "{kept}");
    }
}
