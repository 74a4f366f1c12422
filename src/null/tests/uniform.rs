//! Each null against the full list of its graphs. A copy that is not in the list fails the test too.

use crate::graph::{Graph, Kind, degrees_of, split_mutual};
use crate::monitor::Gauge;
use crate::null::{Drawn, Null, Original, Piloted, Request, Room};
use crate::rewire::tests::lists::{Links, all_like, assert_drawn_by_weight, sorted};
use std::panic::catch_unwind;

const COPIES: usize = 32_000;

pub(super) fn simple(nodes: u32, links: &[[u32; 2]], kind: Kind) -> Graph {
    let mut graph = Graph::new(nodes, links.to_vec());
    graph.make_simple(kind.is_directed());
    graph
}

fn piloted(network: Original, null: Null) -> Piloted {
    (null.definition().pilot)(&Request::plain(network, 1, &Gauge::default())).unwrap()
}

pub(super) fn copies(network: Original, null: Null, count: usize) -> Vec<Graph> {
    let Piloted { generator, setup } = piloted(network, null);
    assert!(setup.warnings.iter().all(|warning| !warning.contains("even after")));
    let size = null.definition().block;
    let of_block = |block| {
        let mut graphs = Vec::new();
        let mut keep = |copy: Drawn| {
            graphs.push(copy.graph);
            Ok(())
        };
        generator.each_of_block(block, size, &|| true, &mut keep).unwrap();
        graphs
    };
    crate::jobs::threads::map(count / size, 2, of_block).concat()
}

/// What each node, or the graph, must keep, as a sorted list.
fn kept(null: Null, network: Original, links: &[[u32; 2]]) -> Vec<[u32; 2]> {
    let nodes = network.graph.nodes() as u32;
    let degrees = degrees_of(nodes, links);
    let group = |node: u32| network.groups.map_or(0, |groups| groups[node as usize]);
    let offset = if network.kind.is_directed() { nodes } else { 0 };
    let mut kept: Vec<[u32; 2]> = match null {
        Null::Joint if network.kind == Kind::Undirected => {
            links.iter().map(|link| link.map(|end| degrees[end as usize])).map(|[a, b]| [a.min(b), a.max(b)]).collect()
        }
        Null::Joint => links.iter().map(|link| link.map(|end| degrees[end as usize])).collect(),
        Null::Groups => links.iter().flat_map(|&[a, b]| [[a, group(b)], [b + offset, group(a)]]).collect(),
        Null::Mutual => split_mutual(links).mutual.into_iter().flatten().map(|node| [node, 0]).collect(),
        _ => Vec::new(),
    };
    kept.sort_unstable();
    kept
}

/// The copies are uniform over the graphs that keep what the null says. Those of the degrees null are the control.
fn assert_uniform(null: Null, nodes: u32, links: &[[u32; 2]], kind: Kind, groups: Option<&[u32]>) {
    let graph = simple(nodes, links, kind);
    let network = Original { graph: &graph, kind, groups, places: None };
    let mut list = all_like(&graph, kind);
    let with_these_degrees = list.len();
    list.retain(|links| kept(null, network, links) == kept(null, network, graph.links()));
    let case = format!("{null} of {links:?}, {} graphs of {with_these_degrees}", list.len());
    let weights: Vec<(Links, f64)> = list.into_iter().map(|links| (links, 1.0)).collect();
    let drawn = |null, count| copies(network, null, count).into_iter().map(sorted).collect::<Vec<_>>();
    assert_drawn_by_weight(drawn(null, COPIES), weights.clone(), &case);
    if null != Null::Degrees {
        let control = drawn(Null::Degrees, COPIES / 10);
        assert!(control.iter().any(|links| weights.iter().all(|(listed, _)| listed != links)), "{case}");
    }
}

const UNEVEN: [[u32; 2]; 10] = [[0, 1], [0, 2], [0, 3], [0, 4], [1, 2], [1, 5], [2, 6], [3, 5], [4, 7], [3, 6]];
const TWO_MODES: [[u32; 2]; 9] = [[0, 4], [0, 5], [0, 6], [1, 4], [1, 7], [2, 5], [2, 4], [3, 6], [3, 8]];
const BOTH: [[u32; 2]; 9] = [[0, 3], [3, 0], [1, 4], [4, 1], [0, 4], [1, 5], [2, 3], [5, 2], [5, 0]];

#[test]
fn joint_copies_are_uniform() {
    assert_uniform(Null::Joint, 8, &UNEVEN, Kind::Undirected, None);
    assert_uniform(Null::Joint, 9, &TWO_MODES, Kind::TwoMode(4), None);
    // A hexagon or two triangles, which no permutation of the nodes turns into each other.
    assert_uniform(Null::Joint, 8, &[[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3], [6, 7]], Kind::Undirected, None);
}

#[test]
fn so_are_those_whose_degrees_force_links() {
    // Two triangles, all joined to two hubs, each of which has a leaf.
    let mut links = vec![[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3], [6, 7], [6, 8], [7, 9]];
    links.extend((0..6).flat_map(|node| [[node, 6], [node, 7]]));
    let graph = simple(10, &links, Kind::Undirected);
    let network = Original { graph: &graph, kind: Kind::Undirected, groups: None, places: None };
    assert_eq!((Null::Joint.definition().version)(network), 2);
    let all = all_like(&graph, Kind::Undirected).into_iter().map(|links| (links, 1.0));
    assert_drawn_by_weight(copies(network, Null::Joint, 2 * COPIES).into_iter().map(sorted).collect(), all, "joint");
}

#[test]
fn so_are_those_of_dense_networks_whose_missing_links_move() {
    for (nodes, links, kind) in [(8, &UNEVEN[..], Kind::Undirected), (9, &TWO_MODES, Kind::TwoMode(4))] {
        let dense = crate::null::models::joint::complement(&simple(nodes, links, kind), kind);
        assert!(dense.links().len() > links.len());
        assert_uniform(Null::Joint, nodes, dense.links(), kind, None);
    }
}

#[test]
fn copies_by_groups_are_uniform() {
    assert_uniform(Null::Groups, 8, &UNEVEN, Kind::Undirected, Some(&[0, 0, 1, 1, 0, 1, 1, 0]));
    assert_uniform(Null::Groups, 9, &TWO_MODES, Kind::TwoMode(4), Some(&[0, 0, 0, 1, 0, 1, 0, 1, 0]));
    let directed = [[0, 1], [1, 2], [2, 0], [0, 3], [1, 4], [3, 1], [5, 2], [4, 5], [2, 4]];
    assert_uniform(Null::Groups, 6, &directed, Kind::Directed, Some(&[0, 0, 0, 1, 1, 1]));
}

#[test]
fn directed_copies_of_two_modes_are_uniform() {
    assert_uniform(Null::Degrees, 6, &BOTH, Kind::DirectedTwoMode(3), None);
}

#[test]
fn mutual_copies_are_uniform() {
    let links = [[0, 1], [1, 0], [2, 3], [3, 2], [0, 2], [2, 4], [4, 0], [1, 5], [5, 3], [0, 5]];
    assert_uniform(Null::Mutual, 6, &links, Kind::Directed, None);
    assert_uniform(Null::Mutual, 6, &BOTH, Kind::DirectedTwoMode(3), None);
    // Every pair is linked, so only the reversal of cycles moves it.
    let full = [[0, 1], [1, 0], [0, 2], [2, 1], [1, 3], [3, 0], [2, 3], [4, 0], [1, 4], [4, 2], [3, 4]];
    assert_uniform(Null::Mutual, 5, &full, Kind::Directed, None);
    // Here too, and its mutual pairs move only by trading places with one-way links.
    let mutual = [[0, 3], [1, 2], [0, 4]].into_iter().flat_map(|[a, b]| [[a, b], [b, a]]);
    let full: Links = [[0, 1], [2, 3], [2, 0], [3, 1], [4, 1], [2, 4], [3, 4]].into_iter().chain(mutual).collect();
    assert_uniform(Null::Mutual, 5, &full, Kind::Directed, None);
}

#[test]
fn link_weights_are_permuted_uniformly() {
    let path = simple(5, &[[0, 1], [1, 2], [2, 3], [3, 4]], Kind::Undirected);
    let graph = path.clone().with_link_weights(vec![0.0, 1.0, 2.0, 3.0]).unwrap();
    let network = Original { graph: &graph, kind: Kind::Undirected, groups: None, places: None };
    // An order of the weights is spelt as pairs of a place and a weight.
    let order = |weights: &[f64]| (0..).zip(weights).map(|(place, &weight)| [place, weight as u32]).collect::<Links>();
    let codes = (0..256u32).map(|code| [0, 2, 4, 6].map(|shift| f64::from(code >> shift & 3)));
    let all: Vec<_> =
        codes.filter(|code| (0..4).all(|n| code.contains(&n.into()))).map(|code| (order(&code), 1.0)).collect();
    let copies = copies(network, Null::Links, COPIES);
    assert!(all.len() == 24 && copies.iter().all(|copy| copy.links() == path.links()));
    let drawn: Vec<Links> = copies.iter().map(|copy| order(copy.link_weights().unwrap())).collect();
    assert_drawn_by_weight(drawn.clone(), all.clone(), "links");
    // Sattolo's slip in a shuffle leaves no weight in its place.
    let control: Vec<Links> =
        drawn.into_iter().filter(|order| order.iter().all(|[place, weight]| place != weight)).collect();
    assert!(catch_unwind(|| assert_drawn_by_weight(control, all, "the control")).is_err());
}

#[test]
fn annealed_copies_keep_their_degrees_and_link_weights_and_tell_their_true_error() {
    use rand::RngExt;
    let mut rng = crate::random::stream(1, "weighted");
    for kind in [Kind::Undirected, Kind::Directed, Kind::TwoMode(15)] {
        let mut link = |_| match kind.first_mode() {
            Some(first) => [rng.random_range(0..first), rng.random_range(first..40)],
            None => [0; 2].map(|_| rng.random_range(0..40)),
        };
        let bare = simple(40, &(0..500).map(&mut link).collect::<Vec<_>>(), kind);
        let weights = bare.links().iter().map(|&[a, _]| 1e50 * rng.random_range(0.0..f64::from(20 + a))).collect();
        let graph = bare.with_link_weights(weights).unwrap();
        let strengths = |graph: &Graph| {
            let mut strengths = vec![0.0; 80];
            for (&[a, b], weight) in graph.links().iter().zip(graph.link_weights().unwrap()) {
                strengths[a as usize] += weight;
                strengths[b as usize + if kind.is_directed() { 40 } else { 0 }] += weight;
            }
            strengths.retain(|&strength| strength > 0.0);
            strengths
        };
        let error = |copy: &Graph| {
            let squares: f64 =
                strengths(copy).iter().zip(strengths(&graph)).map(|(new, old)| (new - old).powi(2)).sum();
            let own = strengths(&graph);
            (squares / own.len() as f64).sqrt() / statrs::statistics::Statistics::population_std_dev(own)
        };
        let rising = |graph: &Graph| {
            let mut weights = graph.link_weights().unwrap().to_vec();
            weights.sort_by(f64::total_cmp);
            weights
        };
        let network = Original { graph: &graph, kind, groups: None, places: None };
        let mut check = |copy: Drawn| {
            assert!(copy.graph.degrees() == graph.degrees() && rising(&copy.graph) == rising(&graph));
            let told = copy.miss.unwrap();
            assert!(told < 0.01 && (error(&copy.graph) / told - 1.0).abs() < 1e-6, "{kind:?}: {told}");
            Ok(())
        };
        piloted(network, Null::Strengths).generator.each_of_block(0, 4, &|| true, &mut check).unwrap();
        assert!(error(&copies(network, Null::Degrees, 8)[0]) > 0.2);
    }
}

#[test]
fn each_null_says_how_little_it_leaves_to_chance() {
    let room =
        |graph: &Graph, kind, groups, null| piloted(Original { graph, kind, groups, places: None }, null).setup.room;
    let kind = Kind::Undirected;
    let ring = simple(60, &(0..60).map(|node| [node, (node + 1) % 60]).collect::<Vec<_>>(), kind);
    let star = simple(4, &[[0, 1], [0, 2], [0, 3]], kind);
    let weighted = |weights: [f64; 3]| star.clone().with_link_weights(weights.into()).unwrap();
    let each_alone: Vec<u32> = (0..60).collect();
    assert_eq!(room(&ring, kind, None, Null::Joint), Room::Wide);
    assert_eq!(room(&ring, kind, Some(&each_alone), Null::Groups), Room::None);
    assert_eq!(room(&simple(8, &UNEVEN[..5], kind), kind, None, Null::Degrees), Room::None);
    assert_eq!(room(&simple(4, &[[0, 1], [2, 3]], kind), kind, None, Null::Joint), Room::Narrow);
    assert_eq!(room(&weighted([1.0, 2.0, 3.0]), kind, None, Null::Degrees), Room::WeightsOnly);
    assert_eq!(room(&weighted([2.0; 3]), kind, None, Null::Links), Room::None);
    assert_eq!(room(&star, Kind::TwoMode(1), None, Null::Labels), Room::None);
    assert_eq!(room(&star, kind, None, Null::Labels), Room::Wide);
    let blocked = simple(4, &[[0, 1], [2, 3], [0, 3], [3, 0], [0, 2]], Kind::Directed);
    assert!(!room(&blocked, Kind::Directed, None, Null::Mutual).has_other_graphs());
}

#[test]
fn names_are_dealt_uniformly_within_each_mode() {
    // The link weights leave these graphs no symmetry, so each permutation gives a graph of its own.
    for (links, kind, permutations) in [
        ([[0, 1], [1, 2], [2, 3], [3, 4]], Kind::Undirected, 120),
        ([[0, 1], [2, 1], [2, 3], [4, 2]], Kind::Directed, 120),
        ([[0, 2], [0, 3], [1, 3], [1, 4]], Kind::TwoMode(2), 12),
    ] {
        let graph = simple(5, &links, kind).with_link_weights(vec![1.0, 2.0, 3.0, 4.0]).unwrap();
        let by_weight = |graph: &Graph| {
            let mut weighted: Vec<_> = graph.link_weights().unwrap().iter().zip(graph.links()).collect();
            weighted.sort_by(|a, b| a.0.total_cmp(b.0));
            weighted.into_iter().map(|(_, &link)| link).collect::<Links>()
        };
        let mode = |node: u32| kind.first_mode().is_some_and(|first| node >= first);
        let mut all = Vec::new();
        for code in 0..5u32.pow(5) {
            let labels = [0, 1, 2, 3, 4].map(|node| code / 5u32.pow(node) % 5);
            if (0..5).all(|node| labels.contains(&node) && mode(labels[node as usize]) == mode(node)) {
                let ends = by_weight(&graph).into_iter().map(|link| link.map(|end| labels[end as usize]));
                all.push((
                    ends.map(|[a, b]| if kind.is_directed() { [a, b] } else { [a.min(b), a.max(b)] }).collect(),
                    1.0,
                ));
            }
        }
        assert_eq!(all.len(), permutations);
        let network = Original { graph: &graph, kind, groups: None, places: None };
        let drawn: Vec<Links> = copies(network, Null::Labels, COPIES).iter().map(by_weight).collect();
        assert_drawn_by_weight(drawn.clone(), all.clone(), "labels");
        // A shuffle that never leaves the lightest link in its place.
        let control: Vec<Links> = drawn.into_iter().filter(|links| links[0] != by_weight(&graph)[0]).collect();
        assert!(catch_unwind(|| assert_drawn_by_weight(control, all, "the control")).is_err());
    }
}

/// Each link weight must stay in its class, and the orders within the classes must be equally likely.
#[test]
fn link_weights_are_dealt_uniformly_within_the_classes_that_a_null_keeps() {
    let groups = [0, 0, 0, 1, 1, 1];
    // Each network has two links of one class, and three of another.
    for (null, kind, links) in [
        (Null::Groups, Kind::Undirected, [[0, 1], [1, 2], [0, 3], [1, 4], [2, 5]]),
        (Null::Joint, Kind::Undirected, [[0, 1], [2, 3], [4, 5], [4, 6], [4, 7]]),
        (Null::Mutual, Kind::Directed, [[0, 1], [1, 0], [2, 3], [3, 4], [4, 5]]),
        (Null::Degrees, Kind::DirectedTwoMode(3), [[3, 0], [4, 1], [0, 4], [1, 5], [2, 3]]),
    ] {
        let nodes = if null == Null::Joint { 8 } else { 6 };
        let mut graph = Graph::new(nodes, links.to_vec()).with_link_weights(vec![0.0, 1.0, 2.0, 3.0, 4.0]).unwrap();
        graph.make_simple(kind.is_directed());
        let network = Original { graph: &graph, kind, groups: (null == Null::Groups).then_some(&groups), places: None };
        let degrees = graph.degrees();
        let is_of_the_pair = |links: &[[u32; 2]], [a, b]: [u32; 2]| match null {
            Null::Groups => groups[a as usize] == groups[b as usize],
            Null::Joint => degrees[a as usize] == degrees[b as usize],
            Null::Mutual => links.contains(&[b, a]),
            _ => a >= 3,
        };
        let order = |copy: &Graph| {
            let mut weighted: Vec<_> = copy.links().iter().copied().zip(copy.link_weights().unwrap()).collect();
            weighted.sort_by_key(|&(link, _)| (!is_of_the_pair(copy.links(), link), link));
            (0..).zip(weighted).map(|(place, (_, &weight))| [place, weight as u32]).collect::<Links>()
        };
        let mut all = Vec::new();
        for pair in [[0, 1], [1, 0]] {
            for three in [[2, 3, 4], [2, 4, 3], [3, 2, 4], [3, 4, 2], [4, 2, 3], [4, 3, 2]] {
                all.push((
                    (0..).zip(pair.into_iter().chain(three)).map(|(place, weight)| [place, weight]).collect(),
                    1.0,
                ));
            }
        }
        assert_drawn_by_weight(copies(network, null, COPIES / 2).iter().map(order).collect(), all, null.name());
    }
}
