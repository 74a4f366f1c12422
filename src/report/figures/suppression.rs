//! The suppression factor against n²/2N, and its constant c.

use super::{colour_rank, series_label, size_label, spread};
use crate::analysis::{Estimator, Evidence, SizeSeries, Suppression};
use crate::report::axis::{Axis, Scale};
use crate::report::figure::{Figure, Ink, Series, Stroke};

const MOST_FIGURES: usize = 12;
/// The factor is drawn down to exp(−this).
const DEPTH: f64 = 7.0;

/// Each series of multi runs, with its fits.
fn families<'e, 'a>(evidence: &'e Evidence<'a>) -> Vec<(&'e SizeSeries<'a>, Vec<&'e Suppression<'a>>)> {
    let fits_of = |series: &SizeSeries| {
        let fits = series
            .best_runs()
            .flat_map(|multi| evidence.suppressions.fits.iter().filter(move |fit| fit.multi.run.id == multi.run.id));
        fits.collect::<Vec<_>>()
    };
    let mut families: Vec<_> =
        evidence.series.iter().map(|series| (series, fits_of(series))).filter(|family| !family.1.is_empty()).collect();
    // A lone size shows no collapse, so it is drawn only where there is nothing else.
    if families.iter().any(|family| family.0.by_size().count() > 1) {
        families.retain(|family| family.0.by_size().count() > 1);
    }
    families.truncate(MOST_FIGURES);
    families
}

pub(in crate::report) fn factors(evidence: &Evidence) -> Vec<Figure> {
    let figure = |(number, (series, fits)): (usize, (&SizeSeries, Vec<&Suppression>))| {
        let sizes: Vec<&[&Suppression]> = fits.chunk_by(|a, b| a.multi.run.id == b.multi.run.id).collect();
        let mut drawn = Vec::new();
        for (index, size) in spread(&sizes, 3).into_iter().enumerate() {
            for (estimator, stroke) in [(Estimator::CleanShare, Stroke::Solid), (Estimator::Ratio, Stroke::Dotted)] {
                let Some(fit) = size
                    .iter()
                    .filter(|fit| fit.estimator == estimator)
                    .max_by_key(|fit| fit.run.run.measured_sweeps())
                else {
                    continue;
                };
                let label = format!("{}, {}", size_label(fit.run.run.model().nodes()), estimator.name());
                let bins = fit
                    .bins
                    .iter()
                    .filter(|bin| fit.c.value * bin.x < DEPTH && bin.factor.value > 2.0 * bin.factor.error);
                let points =
                    Series::points(format!("{label}: c = {}", fit.c), index, bins.map(|bin| (bin.x, bin.factor)));
                let line = [0.0, points.points.iter().map(|point| point.0).fold(0.0, f64::max)]
                    .map(|x| (x, (-fit.c.value * x).exp()));
                drawn.push(if estimator == Estimator::Ratio { points.open() } else { points });
                drawn.push(Series::line(format!("{label}: fit"), Ink::Colour(index), stroke, line).unlisted());
            }
        }
        let reach = 1.1 * drawn.iter().flat_map(|series| &series.points).map(|point| point.0).fold(0.0, f64::max);
        drawn.push(Series::line("paper: c = 1", Ink::Black, Stroke::Dashed, [(0.0, 1.0), (reach, (-reach).exp())]));
        let axes =
            [Axis::new(Scale::Linear, "n²/2N", "n2_over_2n"), Axis::new(Scale::Log, "suppression factor", "factor")];
        let caption = "Filled markers and solid fits: the share of a multigraph's nodes with no loop or repeated link, against n(n − 1)/2N. Open markers and \
            dotted fits: Pₙ of simple graphs over Pₙ of multigraphs, with the fitted A exp(bn) divided out. The sizes fall on one curve as far as c does not depend on N.";
        Figure::new(
            format!("suppression_{number}"),
            format!("The suppression ratio, {}", series_label(series)),
            axes,
            drawn,
            caption,
        )
        .if_any()
    };
    // Where the two estimators differ severalfold, one frame would squash one of them.
    let apart = families(evidence).into_iter().flat_map(|(series, fits)| {
        let steepest =
            |estimator| fits.iter().filter(|fit| fit.estimator == estimator).map(|fit| fit.c.value).reduce(f64::max);
        if steepest(Estimator::Ratio).is_none_or(|ratio| steepest(Estimator::CleanShare) < Some(3.0 * ratio)) {
            return vec![(series, fits)];
        }
        let (clean_shares, ratios) = fits.iter().partition(|fit| fit.estimator == Estimator::CleanShare);
        vec![(series, clean_shares), (series, ratios)]
    });
    (1..).zip(apart).filter_map(figure).collect()
}

pub(in crate::report) fn constants(evidence: &Evidence) -> Option<Figure> {
    let mut drawn = Vec::new();
    let mut families = families(evidence);
    families.sort_by_key(|family| colour_rank(family.0));
    for (index, (series, fits)) in families.into_iter().enumerate() {
        for estimator in [Estimator::CleanShare, Estimator::Ratio] {
            let points =
                fits.iter().filter(|fit| fit.estimator == estimator).filter_map(|fit| Some((fit.c_moments()?, fit.c)));
            let series = Series::points(format!("{}, {}", series_label(series), estimator.name()), index, points);
            drawn.push(if estimator == Estimator::Ratio { series.open() } else { series });
        }
    }
    drawn.retain(|series| !series.points.is_empty());
    let top = drawn.iter().flat_map(|series| &series.points).map(|point| point.0).reduce(f64::max)?;
    drawn.push(Series::line("c = c_moments", Ink::Black, Stroke::Solid, [(0.5, 0.5), (2.0 * top, 2.0 * top)]));
    drawn.push(Series::line("paper: c = 1", Ink::Black, Stroke::Dashed, [(1.0, 1.0), (top, 1.0)]).framed());
    let axes = [Axis::new(Scale::Log, "c_moments = ⟨n²⟩/⟨n⟩²", "c_moments"), Axis::new(Scale::Log, "fitted c", "c")];
    let caption = "One point for each size and estimator; the moments are those of the multigraphs for clean_share, and of the simple graphs for the ratio. The paper's count takes the other degrees as equal, which gives c = 1. Unequal degrees raise it to about ⟨n²⟩/⟨n⟩², unless a few hubs dominate ⟨n²⟩.";
    Some(Figure::new("suppression_constant", "The suppression constant", axes, drawn, caption))
}
