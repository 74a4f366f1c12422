//! The suppression factor against n²/2N, by the two estimators that need multigraphs.

use super::{series_label, size_label, spread};
use crate::analysis::{Estimator, Evidence, SizeSeries, Suppression};
use crate::report::axis::{Axis, Scale};
use crate::report::figure::{Figure, Ink, Series, Stroke};

const MOST_FIGURES: usize = 16;
/// The factor is drawn down to exp(−this).
const DEPTH: f64 = 7.0;

/// One figure for each series and estimator.
pub(in crate::report) fn factors(evidence: &Evidence) -> Vec<Figure> {
    let mut families = Vec::new();
    for series in &evidence.series {
        for estimator in [Estimator::CleanShare, Estimator::Ratio] {
            let fits: Vec<_> =
                series.best_runs().filter_map(|summary| evidence.suppression_of(summary, estimator)).collect();
            families.extend((!fits.is_empty()).then_some((series, fits)));
        }
    }
    // A lone size shows no collapse, so it is drawn only where there is nothing else.
    if families.iter().any(|(_, fits)| fits.len() > 1) {
        families.retain(|(_, fits)| fits.len() > 1);
    }
    (1..)
        .zip(families)
        .take(MOST_FIGURES)
        .filter_map(|(number, (series, fits))| figure(number, series, &spread(&fits, 3), evidence.tests_the_paper))
        .collect()
}

fn figure(number: usize, series: &SizeSeries, fits: &[&Suppression], tests_the_paper: bool) -> Option<Figure> {
    let mut drawn = Vec::new();
    // Where there is no Gaussian, the sizes share no scale but a logarithmic one.
    let has_no_c = fits.iter().any(|fit| fit.is_plainly_wrong());
    for (index, fit) in fits.iter().enumerate() {
        let label = size_label(fit.run.run.model().nodes());
        let bins =
            fit.bins.iter().filter(|bin| fit.c.value * bin.x < DEPTH && bin.factor.value > 2.0 * bin.factor.error);
        let named = if fit.is_plainly_wrong() {
            format!("{label}: not Gaussian")
        } else {
            format!("{label}: c = {}", fit.quoted())
        };
        let points = Series::points(named, index, bins.map(|bin| (bin.x, bin.factor))).nested(index, fits.len());
        let line: Vec<_> = points.points.iter().map(|&(x, _)| (x, (-fit.c.value * x).exp())).collect();
        drawn.push(points);
        drawn.extend(
            (!fit.is_plainly_wrong())
                .then(|| Series::line(format!("{label}: fit"), Ink::Colour(index), Stroke::Solid, line).unlisted()),
        );
    }
    let reach = 1.1 * drawn.iter().flat_map(|series| &series.points).map(|point| point.0).fold(0.0, f64::max);
    if !has_no_c && tests_the_paper {
        drawn.push(Series::line("paper: c = 1", Ink::Black, Stroke::Dashed, [(0.0, 1.0), (reach, (-reach).exp())]));
    }
    let (title, x, caption) = match fits[0].estimator {
        Estimator::CleanShare => {
            ("Clean nodes of multigraphs", "n(n − 1)/2N", "The share of the nodes with no loop and no repeated link.")
        }
        _ => {
            ("Simple graphs over multigraphs", "n²/2N", "The ratio of their Pₙ, with the fitted A exp(bn) divided out.")
        }
    };
    let axes = [
        Axis::new(if has_no_c { Scale::Log } else { Scale::Linear }, x, "n2_over_2n"),
        Axis::new(Scale::Log, "suppression factor", "factor"),
    ];
    let caption = format!("{caption} Solid lines are the fits, and c has its total error.");
    Figure::new(format!("suppression_{number}"), format!("{title}, {}", series_label(series)), axes, drawn, caption)
        .if_any()
}
