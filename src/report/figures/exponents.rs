//! The cut-off exponent against β.

use super::graphs;
use crate::analysis::{Scaling, predicted};
use crate::model::Ensemble::{Multi, Quenched, Simple, Tree};
use crate::report::axis::{Axis, Scale};
use crate::report::figure::{Figure, Ink, Series, Stroke};

/// Points that would cover each other are drawn this far apart in β.
const ASIDE: f64 = 0.04;
/// In γ.
const COVERING: f64 = 0.02;

pub(in crate::report) fn against_beta(fits: &[Scaling]) -> Option<Figure> {
    let aside = |fit: &Scaling| {
        let covers = |other: &&Scaling| {
            other.series.beta() == fit.series.beta() && (other.law.slope.value - fit.law.slope.value).abs() < COVERING
        };
        let place = fits.iter().filter(covers).take_while(|&other| !std::ptr::eq(other, fit)).count();
        ASIDE * (place as f64 - (fits.iter().filter(covers).count() as f64 - 1.0) / 2.0)
    };
    let mut drawn = Vec::new();
    for (index, ensemble) in [Simple, Multi, Tree, Quenched].into_iter().enumerate() {
        let own = || fits.iter().filter(|fit| fit.series.model().ensemble() == ensemble && fit.series.beta().is_some());
        let points = own().filter_map(|fit| Some((fit.series.beta()?, fit.law.quoted())));
        drawn.push(Series { asides: own().map(aside).collect(), ..Series::points(graphs(ensemble), index, points) });
    }
    let are_any_aside = drawn.iter().flat_map(|series| &series.asides).any(|&aside| aside != 0.0);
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
        "Each point is a power law through all the sizes of a series, with its total error.{} The lines are limits for infinite N: the paper and the \
         theory part only for simple graphs with β < 3.",
        if are_any_aside {
            " Points that would cover each other stand a little to either side of their β."
        } else {
            ""
        }
    );
    Some(Figure::new("gamma_against_beta", "The cut-off exponent against β", axes, drawn, caption))
}
