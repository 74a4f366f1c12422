//! The cut-off exponent against β.

use super::graphs;
use crate::analysis::{Scaling, predicted};
use crate::model::Ensemble::{Multi, Quenched, Simple, Tree};
use crate::report::axis::{Axis, Scale};
use crate::report::figure::{Figure, Ink, Series, Stroke};

/// Multigraphs and trees have nearly the same γ, so they stand this far to either side of their β.
const ASIDE: f64 = 0.03;

pub(in crate::report) fn against_beta(fits: &[Scaling]) -> Option<Figure> {
    let points = |ensemble, shift: f64| {
        let own = fits.iter().filter(move |fit| fit.series.model().ensemble() == ensemble);
        own.filter_map(move |fit| Some((fit.series.beta()? + shift, fit.law.quoted())))
    };
    let mut drawn = vec![
        Series::points(graphs(Simple), 0, points(Simple, 0.0)),
        Series::points(graphs(Multi), 1, points(Multi, -ASIDE)),
        Series::points(graphs(Tree), 2, points(Tree, ASIDE)),
        Series::points(graphs(Quenched), 3, points(Quenched, 2.0 * ASIDE)),
    ];
    drawn.retain(|series| !series.points.is_empty());
    let last = drawn.iter().flat_map(|series| &series.points).map(|point| point.0).reduce(f64::max)?.max(4.0);
    let curve =
        (0..=80).map(|step| 2.0 + (last - 2.0) * f64::from(step) / 80.0).map(|beta| (beta, predicted(Multi, beta)));
    let below_three = (0..=20).map(|step| 2.0 + f64::from(step) / 20.0).map(|beta| (beta, 1.0 / (5.0 - beta)));
    drawn.push(Series::line("1/(β − 1)", Ink::Black, Stroke::Solid, curve).framed());
    drawn.push(Series::line("theory: 1/(5 − β)", Ink::Colour(0), Stroke::Solid, below_three).framed());
    drawn.push(Series::line("paper: 1/2", Ink::Colour(0), Stroke::Dashed, [(2.0, 0.5), (3.0, 0.5)]));
    let axes = [
        Axis::new(Scale::Linear, "exponent of the weights, β", "beta"),
        Axis::new(Scale::Linear, "cut-off exponent, γ", "gamma"),
    ];
    let caption = format!(
        "Each point is a power law through all the sizes of a series, with its total error. Multigraphs and trees stand {ASIDE} to the left and \
         right of their β. The lines are limits for infinite N: the paper and the theory part only for simple graphs with β < 3."
    );
    Some(Figure::new("gamma_against_beta", "The cut-off exponent against β", axes, drawn, caption))
}
