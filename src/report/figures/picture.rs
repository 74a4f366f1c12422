//! A small stored graph of each ensemble, laid out by springs.

use super::{size_label, weights_label};
use crate::analysis::Evidence;
use crate::failure::Outcome;
use crate::report::figure::{Figure, Ink, Mark, Series, Stroke};
use crate::stats::Measured;
use crate::{Ensemble, Graph};
use nalgebra::{DMatrix, Vector2};
use std::collections::HashMap;

const MOST_NODES: usize = 300;
const MOST_LINKS: usize = 1000;

type Place = Vector2<f64>;

pub(in crate::report) fn figures(evidence: &Evidence) -> Outcome<Vec<Figure>> {
    let mut figures = Vec::new();
    for (ensemble, noun) in
        [(Ensemble::Simple, "simple graph"), (Ensemble::Multi, "multigraph"), (Ensemble::Tree, "tree")]
    {
        let runs = evidence.summaries.iter().filter(|summary| summary.is_complete()).map(|summary| &summary.run);
        let small = runs.filter(|run| {
            run.model().ensemble() == ensemble && run.model().nodes() <= MOST_NODES && run.model().links() <= MOST_LINKS
        });
        // Sparse graphs make the clearest pictures.
        let Some(run) =
            small.min_by_key(|run| (run.model().mean_degree().round() as u32, run.model().nodes().abs_diff(150)))
        else {
            continue;
        };
        let Some(snapshot) = evidence.store.snapshot(run, None, None)? else { continue };
        let marked = if ensemble == Ensemble::Multi { " Loops and repeated links are orange." } else { "" };
        figures.push(Figure {
            name: format!("graph_{ensemble}"),
            title: format!("A {noun}, {}, {}", weights_label(run.model().weights()), size_label(run.model().nodes())),
            caption: format!(
                "The last graph of chain {} of run {}. A node's size shows its degree.{marked}",
                snapshot.chain, run.id
            ),
            axes: None,
            series: drawing(&snapshot.graph),
        });
    }
    Ok(figures)
}

fn drawing(graph: &Graph) -> Vec<Series> {
    let places = layout(graph);
    let (mut plain, mut unclean, mut seen) = (Vec::new(), Vec::new(), HashMap::new());
    for &[a, b] in graph.links() {
        let (a, b) = (a.min(b) as usize, a.max(b) as usize);
        let earlier: u32 = *seen.entry((a, b)).and_modify(|count| *count += 1).or_default();
        let (from, along) = (places[a], places[b] - places[a]);
        let steps = (0..=16).map(|step| f64::from(step) / 16.0);
        if a == b {
            let turn = |t: f64| Place::new((std::f64::consts::TAU * t).sin(), 1.0 - (std::f64::consts::TAU * t).cos());
            unclean.extend(
                steps.map(|t| from + turn(t) * (0.3 + 0.1 * f64::from(earlier))).chain([Place::repeat(f64::NAN)]),
            );
        } else if earlier > 0 {
            let bow = Place::new(-along.y, along.x)
                * 0.7
                * f64::from(earlier.div_ceil(2))
                * if earlier % 2 == 1 { 1.0 } else { -1.0 };
            unclean.extend(steps.map(|t| from + along * t + bow * t * (1.0 - t)).chain([Place::repeat(f64::NAN)]));
        } else {
            plain.extend([from, places[b], Place::repeat(f64::NAN)]);
        }
    }
    let line = |label, ink, stroke, places: Vec<Place>| {
        Series::line(label, ink, stroke, places.iter().map(|place| (place.x, place.y))).unlisted()
    };
    let nodes = places
        .iter()
        .zip(graph.degrees())
        .map(|(place, degree)| (place.x, Measured { value: place.y, error: degree.into() }));
    vec![
        line("link", Ink::Grey, Stroke::Thin, plain),
        line("loop or repeat", Ink::Colour(1), Stroke::Solid, unclean),
        Series::new("node", Ink::Colour(0), Mark::Nodes, nodes).unlisted(),
    ]
}

/// Each pair of nodes is pulled toward its distance in the graph, with ever smaller steps. Separate components
/// only keep each other at arm's length, and a weak pull toward the centre gathers them.
fn layout(graph: &Graph) -> Vec<Place> {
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
