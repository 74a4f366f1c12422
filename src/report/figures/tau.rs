//! The autocorrelation time of the largest degree against N, by method.

use super::{against_size, over_sizes, series_label};
use crate::analysis::{Evidence, Quantity};
use crate::model::Ensemble;
use crate::report::axis::{Axis, Scale};
use crate::report::figure::{Figure, Ink, Mark, Series, Stroke};
use crate::sample::Method;

pub(in crate::report) fn figure(evidence: &Evidence) -> Option<Figure> {
    let mut drawn = Vec::new();
    let all = over_sizes(&evidence.series, Ensemble::Simple);
    for (at, &(index, series)) in all.iter().enumerate() {
        let label = series_label(series);
        let claims = evidence
            .claims
            .iter()
            .filter(|claim| claim.quantity == Quantity::Tau && claim.is_about(series) && evidence.tests_the_paper);
        let published = claims.filter_map(|claim| Some((claim.nodes? as f64, claim.published?)));
        drawn.push(
            Series::points(format!("{label}, auto"), index, against_size(&series.taus(Method::Auto)))
                .nested(at, all.len()),
        );
        drawn.push(
            Series::points(format!("{label}, metropolis"), index, against_size(&series.taus(Method::Metropolis)))
                .open(),
        );
        drawn.push(
            Series::line(format!("{label}, in the paper"), Ink::Colour(index), Stroke::Dashed, published).framed(),
        );
    }
    drawn.retain(|series| !series.points.is_empty());
    let axes = [Axis::nodes(), Axis::new(Scale::Log, "τ of the largest degree, in sweeps", "tau")];
    let has_published = drawn.iter().any(|series| matches!(series.mark, Mark::Line(_)));
    let published = if has_published {
        " Dashed lines join the paper's values for its own move; it does not define its τ."
    } else {
        ""
    };
    let caption = format!(
        "τ is ½ for independent samples.{published} A sweep of `auto` costs several times more than one of `metropolis`."
    );
    Figure::new("autocorrelation_time", "The autocorrelation time in simple graphs", axes, drawn, caption).if_any()
}
