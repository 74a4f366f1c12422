//! The suppression of simple graphs by the estimator `weights`: its collapse onto one curve, and its constant c.

use super::{coloured, key, series_label, theory_over_sizes};
use crate::analysis::{Estimator, Evidence, SizeSeries, Suppression};
use crate::model::Ensemble;
use crate::report::axis::{Axis, Scale};
use crate::report::figure::{Figure, Ink, Series, Stroke};

const MOST_SERIES: usize = 6;
/// The factor is drawn as far as this x, and where it is known to this share of itself.
const REACH: f64 = 4.0;
const KNOWN: f64 = 0.2;

/// The series of simple graphs, each with its colour and the fits that have a c to quote.
fn families<'e, 'a>(evidence: &'e Evidence<'a>) -> Vec<(usize, &'e SizeSeries<'a>, Vec<&'e Suppression<'a>>)> {
    let fits_of = |series: &SizeSeries| {
        let fits = series.best_runs().filter_map(|summary| evidence.suppression_of(summary, Estimator::Weights));
        fits.filter(|fit| !fit.is_plainly_wrong() && fit.c.value > 3.0 * fit.quoted().error).collect::<Vec<_>>()
    };
    let mut chosen: Vec<_> = evidence
        .series
        .iter()
        .filter(|series| series.model().ensemble() == Ensemble::Simple && !fits_of(series).is_empty())
        .collect();
    // A lone size, or weights that end before the factor falls, only where there is nothing else.
    let is_telling = |series: &&SizeSeries| series.by_size().count() > 1 && series.model().weights().beta().is_some();
    if chosen.iter().any(is_telling) {
        chosen.retain(is_telling);
    }
    chosen.truncate(MOST_SERIES);
    coloured(chosen).into_iter().map(|(colour, series)| (colour, series, fits_of(series))).collect()
}

pub(in crate::report) fn factor(evidence: &Evidence) -> Option<Figure> {
    let (families, mut drawn) = (families(evidence), Vec::new());
    for (index, (colour, series, fits)) in families.iter().enumerate() {
        let points =
            fits.iter().flat_map(|fit| fit.bins.iter().map(|bin| ((2.0 * fit.c.value * bin.x).sqrt(), bin.factor)));
        let points = points.filter(|(x, factor)| *x < REACH && factor.error < KNOWN * factor.value);
        drawn.push(Series::points(series_label(series), *colour, points).nested(index, families.len()));
    }
    let gaussian = (0..=80).map(|step| REACH * f64::from(step) / 80.0).map(|x| (x, (-x * x / 2.0).exp()));
    drawn.push(Series::line("exp(−x²/2)", Ink::Black, Stroke::Solid, gaussian));
    let axes = [Axis::new(Scale::Linear, "x = n √(c/N)", "x"), Axis::new(Scale::Log, "suppression factor", "factor")];
    let caption = "Pₙ of simple graphs over their weights pₙ, with the fitted A exp(bn) divided out, for every size. Each run has its own c.";
    Figure::new("suppression_collapse", "The suppression of large degrees, at every size", axes, drawn, caption)
        .if_any()
}

pub(in crate::report) fn constant(evidence: &Evidence) -> Option<Figure> {
    let mut drawn = Vec::new();
    for (colour, series, fits) in families(evidence) {
        let label = series_label(series);
        drawn.push(Series::points(
            &label,
            colour,
            fits.iter().map(|fit| (fit.run.run.model().nodes() as f64, fit.quoted())),
        ));
        let theory = theory_over_sizes(series, |summary| evidence.suppression_of(summary, Estimator::Weights)?.theory);
        drawn.push(Series::line(format!("{label}: theory"), Ink::Colour(colour), Stroke::Solid, theory).unlisted());
    }
    let sizes = || drawn.iter().flat_map(|series| &series.points).map(|point| point.0);
    let ends = [sizes().reduce(f64::min)?, sizes().reduce(f64::max)?];
    drawn.push(key("theory", Stroke::Solid));
    let mut caption = "By the estimator `weights`, with total errors.".to_owned();
    if evidence.tests_the_paper {
        drawn.push(Series::line("paper: c = 1", Ink::Black, Stroke::Dashed, ends.map(|nodes| (nodes, 1.0))).framed());
        caption += " The paper's count takes the other degrees as equal, which gives c = 1. Unequal degrees \
            raise it to about ⟨n²⟩/⟨n⟩², which grows without end for β ≤ 3.";
    }
    let axes = [Axis::nodes(), Axis::new(Scale::Log, "c", "c")];
    (ends[0] < ends[1])
        .then(|| Figure::new("suppression_constant", "The suppression constant of simple graphs", axes, drawn, caption))
}
