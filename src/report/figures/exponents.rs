//! The cut-off exponent: against β, and locally against N.

use super::{colour_rank, graphs, series_label};
use crate::Ensemble::{Multi, Simple, Tree};
use crate::analysis::{Cutoff, predicted};
use crate::report::axis::{Axis, Scale};
use crate::report::figure::{Figure, Ink, Series, Stroke};

pub(in crate::report) fn against_beta(fits: &[Cutoff]) -> Option<Figure> {
    let points = |ensemble| {
        fits.iter()
            .filter(move |fit| fit.series.model().ensemble() == ensemble)
            .filter_map(|fit| Some((fit.series.beta()?, fit.line.slope)))
    };
    let mut drawn = vec![
        Series::points(graphs(Simple), 0, points(Simple)),
        Series::points(graphs(Multi), 1, points(Multi)),
        Series::points(graphs(Tree), 2, points(Tree)).open(),
    ];
    drawn.retain(|series| !series.points.is_empty());
    let last = drawn.iter().flat_map(|series| &series.points).map(|point| point.0).reduce(f64::max)?.max(4.0);
    let curve = |ensemble| {
        (0..=80)
            .map(move |step| 2.0 + (last - 2.0) * f64::from(step) / 80.0)
            .map(move |beta| (beta, predicted(ensemble, beta)))
    };
    drawn.push(Series::line("min[1/2, 1/(β − 1)]", Ink::Colour(0), Stroke::Solid, curve(Simple)).framed());
    drawn.push(Series::line("1/(β − 1)", Ink::Black, Stroke::Dashed, curve(Multi)).framed());
    let axes = [
        Axis::new(Scale::Linear, "exponent of the weights, β", "beta"),
        Axis::new(Scale::Linear, "cut-off exponent, γ", "gamma"),
    ];
    let caption = "Each point is a power law fitted to all the sizes of a series. The lines are the paper's limits for large N: solid for simple graphs, dashed for multigraphs and trees.";
    Some(Figure::new("gamma_against_beta", "The cut-off exponent in the three ensembles", axes, drawn, caption))
}

pub(in crate::report) fn local_slopes(fits: &[Cutoff]) -> Option<Figure> {
    let mut chosen: Vec<&Cutoff> =
        fits.iter().filter(|fit| fit.series.model().ensemble() == Simple && fit.series.beta().is_some()).collect();
    chosen.sort_by_key(|fit| colour_rank(&fit.series));
    let sizes = || chosen.iter().flat_map(|fit| &fit.points).map(|point| point.0 as f64);
    let ends = [sizes().reduce(f64::min)?, sizes().reduce(f64::max)?];
    let level = |label: String, ink, stroke, gamma: f64| {
        Series::line(label, ink, stroke, ends.map(|nodes| (nodes, gamma))).framed()
    };
    let mut drawn = vec![level("paper, β ≤ 3: 1/2".into(), Ink::Black, Stroke::Dashed, 0.5)];
    for (index, fit) in chosen.iter().enumerate() {
        let slopes = fit.slopes().into_iter().map(|local| ((local.from as f64 * local.to as f64).sqrt(), local.slope));
        drawn.push(Series::points(series_label(&fit.series), index, slopes));
        match fit.series.beta() {
            Some(beta) if beta < 3.0 => drawn.push(level(
                format!("1/(5 − β) = {:.3}", 1.0 / (5.0 - beta)),
                Ink::Colour(index),
                Stroke::Dotted,
                1.0 / (5.0 - beta),
            )),
            Some(beta) if beta > 3.0 => drawn.push(level(
                format!("paper: 1/(β − 1) = {:.3}", predicted(Simple, beta)),
                Ink::Colour(index),
                Stroke::Dashed,
                predicted(Simple, beta),
            )),
            _ => {}
        }
    }
    let caption = "The slope between neighbouring sizes, drawn at their geometric mean; neighbouring points share a size, so their errors are anticorrelated. \
        Dashed lines are the paper's limits. Dotted lines are 1/(5 − β), which would follow if c of the suppression factor grows like ⟨n²⟩; that is a conjecture.";
    let axes = [Axis::nodes(), Axis::new(Scale::Linear, "d ln⟨nₘₐₓ⟩ / d ln N", "slope")];
    Some(Figure::new("local_slopes", "The local slope of the cut-off in simple graphs", axes, drawn, caption))
}
