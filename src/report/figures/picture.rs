//! A small stored graph of each ensemble, laid out by springs.

use super::{size_label, weights_label};
use crate::analysis::Evidence;
use crate::error::Result;
use crate::graph::Graph;
use crate::model::Ensemble;
use crate::report::figure::{Figure, Ink, Mark, Series, Stroke};
use crate::report::springs::{self, Place};
use crate::stats::Measured;
use std::collections::HashMap;

const MOST_NODES: usize = 300;
const MOST_LINKS: usize = 1000;

pub(in crate::report) fn figures(evidence: &Evidence) -> Result<Vec<Figure>> {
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
            shows_title: true,
            axes: None,
            matrix: None,
            series: drawing(&snapshot.graph),
        });
    }
    Ok(figures)
}

fn drawing(graph: &Graph) -> Vec<Series> {
    let places = springs::places(graph);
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
