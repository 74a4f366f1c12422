//! Places a small graph's nodes in the plane.

use crate::graph::Graph;
use nalgebra::{DMatrix, Vector2};

pub(super) type Place = Vector2<f64>;

/// Each pair of nodes is pulled toward its distance in the graph, with ever smaller steps. Separate components
/// only keep each other at arm's length, and a weak pull toward the centre gathers them.
pub(super) fn places(graph: &Graph) -> Vec<Place> {
    const ROUNDS: i32 = 200;
    const APART: f64 = 1.3;
    let n = graph.nodes();
    let mut distance = DMatrix::from_fn(n, n, |a, b| if a == b { 0.0 } else { f64::INFINITY });
    for &[a, b] in graph.links().iter().filter(|[a, b]| a != b) {
        (distance[(a as usize, b as usize)], distance[(b as usize, a as usize)]) = (1.0, 1.0);
    }
    for (via, a) in (0..n).flat_map(|via| (0..n).map(move |a| (via, a))) {
        (0..n).for_each(|b| distance[(b, a)] = distance[(b, a)].min(distance[(b, via)] + distance[(via, a)]));
    }
    // Small components start far out, so that they settle around the large one.
    let start = |node: usize| {
        let reach = distance.column(node).iter().filter(|steps| steps.is_finite()).count();
        let angle = 2.4 * distance.column(node).iter().position(|steps| steps.is_finite()).unwrap_or(0) as f64;
        let jitter = Place::new((2.4 * node as f64).cos(), (2.4 * node as f64).sin()) * (1.0 + node as f64 / n as f64);
        jitter + Place::new(angle.cos(), angle.sin()) * if 4 * reach > n { 0.0 } else { 14.0 }
    };
    let mut places: Vec<Place> = (0..n).map(start).collect();
    for round in 0..ROUNDS {
        let heat = 30.0 * 0.963f64.powi(round);
        for (a, b) in (1..n).flat_map(|gap| (0..n - gap).map(move |a| (a, a + gap))) {
            let (wanted, apart) = (distance[(a, b)], places[a] - places[b]);
            let length = apart.norm().max(1e-9);
            let pull = if wanted.is_finite() {
                (heat / (wanted * wanted)).min(1.0) * (length - wanted)
            } else {
                heat.min(0.5) * (length - APART).min(0.0)
            };
            places[a] -= apart * (pull / length / 2.0);
            places[b] += apart * (pull / length / 2.0);
        }
        let gravity = 1.0 - 0.012 * heat.min(1.0);
        places.iter_mut().for_each(|place| *place *= gravity);
    }
    places
}
