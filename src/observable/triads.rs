//! The triad census of Holland and Leinhardt, without its three unconnected classes.

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks, Parts};
use super::extent::Extent;
use crate::graph::{Survey, each_triangle, split_mutual};

pub(super) const DEFINITION: Definition = Definition {
    meaning: "The triples of nodes of each connected class. A name counts the mutual, one-way and unlinked pairs, in that order: 030T is a→b→c with a→c, 030C a cycle, and 300 three mutual pairs. The manual's page on null models spells out each.",
    measure: Measure::Parts(Parts {
        keys: |_| (0..NAMES.len() as u32).collect(),
        keys_in_runs: |_| Vec::new(),
        absent: f64::NAN,
        why_none: "",
        label: |key| NAMES[key as usize].into(),
        measure,
        remarks: |_, _| Vec::new(),
    }),
    reads: Aspect::Links,
    stored: false,
    compared: Compared::WhenNamed(22, seconds),
    networks: Networks::Directed,
};

const NAMES: [&str; 13] =
    ["021D", "021U", "021C", "111D", "111U", "030T", "030C", "201", "120D", "120U", "120C", "210", "300"];

/// How a node is tied to another. 0 is no tie.
type Tie = u8;
const OUT: Tie = 1;
const IN: Tie = 2;
const MUTUAL: Tie = 3;
const TIES: [Tie; 3] = [OUT, IN, MUTUAL];

/// The same tie, seen from its other end.
fn reversed(tie: Tie) -> Tie {
    match tie {
        OUT => IN,
        IN => OUT,
        other => other,
    }
}

/// The class of a path, by the two ties of its middle node.
fn open_class(ties: [Tie; 2]) -> &'static str {
    match ties {
        [OUT, OUT] => "021D",
        [IN, IN] => "021U",
        [OUT, IN] | [IN, OUT] => "021C",
        [MUTUAL, IN] | [IN, MUTUAL] => "111D",
        [MUTUAL, OUT] | [OUT, MUTUAL] => "111U",
        _ => "201",
    }
}

/// The class of a triangle, by the two ties of each corner.
fn closed_class(corners: [[Tie; 2]; 3]) -> &'static str {
    let mutual_pairs = corners.as_flattened().iter().filter(|&&tie| tie == MUTUAL).count() / 2;
    let has_source = corners.contains(&[OUT, OUT]);
    let has_sink = corners.contains(&[IN, IN]);
    match mutual_pairs {
        0 if has_source => "030T",
        0 => "030C",
        1 if has_source => "120D",
        1 if has_sink => "120U",
        1 => "120C",
        2 => "210",
        _ => "300",
    }
}

fn seconds(graph: Extent) -> f64 {
    const SECONDS_PER_STEP: f64 = 3e-10;
    SECONDS_PER_STEP * graph.links.powf(1.5)
}

/// The triangles are listed. The paths follow from each node's numbers of ties, less the corners of the triangles.
fn measure(graph: &Survey, keys: &[u32]) -> Vec<f64> {
    let layers = split_mutual(&graph.links);
    let one_way = layers.one_way.len();
    let pairs = [layers.one_way, layers.mutual].concat();
    let tie_of = |pair: usize, is_reversed: bool| match (pair < one_way, is_reversed) {
        (true, false) => OUT,
        (true, true) => IN,
        (false, _) => MUTUAL,
    };
    let mut census = [0i64; NAMES.len()];
    let mut add = |class: &str, count: i64| {
        census[NAMES.iter().position(|name| *name == class).expect("every class has a name")] += count;
    };

    let mut ties_by_node = vec![[0i64; 4]; graph.nodes as usize];
    for (pair, &[a, b]) in pairs.iter().enumerate() {
        ties_by_node[a as usize][usize::from(tie_of(pair, false))] += 1;
        ties_by_node[b as usize][usize::from(tie_of(pair, true))] += 1;
    }
    for (at, first) in TIES.into_iter().enumerate() {
        for second in TIES.into_iter().skip(at) {
            let paths = |ties: &[i64; 4]| {
                let (n, m) = (ties[usize::from(first)], ties[usize::from(second)]);
                if first == second { n * (n - 1) / 2 } else { n * m }
            };
            add(open_class([first, second]), ties_by_node.iter().map(paths).sum());
        }
    }

    let mut triangles = [[[0i64; 4]; 4]; 4];
    each_triangle(graph.nodes, &pairs, tie_of, graph.keep_going, |_, [ab, ac, bc]| {
        triangles[usize::from(ab)][usize::from(ac)][usize::from(bc)] += 1;
    });
    for ab in TIES {
        for ac in TIES {
            for bc in TIES {
                let count = triangles[usize::from(ab)][usize::from(ac)][usize::from(bc)];
                let corners = [[ab, ac], [reversed(ab), bc], [reversed(ac), reversed(bc)]];
                add(closed_class(corners), count);
                for corner in corners {
                    add(open_class(corner), -count);
                }
            }
        }
    }
    keys.iter().map(|&key| census[key as usize] as f64).collect()
}
