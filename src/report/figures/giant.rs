//! The giant component's shares against N.

use super::{against_size, over_sizes, series_label};
use crate::analysis::{Evidence, Quantity};
use crate::error::Result;
use crate::model::Ensemble;
use crate::observable::Observable::{GiantLinks, GiantNodes};
use crate::report::axis::{Axis, Scale};
use crate::report::figure::{Figure, Ink, Mark, Series};
use crate::stats::Measured;

pub(in crate::report) fn figure(evidence: &Evidence) -> Result<Option<Figure>> {
    let (mut drawn, mut published) = (Vec::new(), Vec::new());
    for (index, series) in over_sizes(&evidence.series, Ensemble::Simple) {
        let label = series_label(series);
        drawn.push(Series::points(format!("{label}, nodes"), index, against_size(&series.means(GiantNodes.name())?)));
        drawn.push(
            Series::points(format!("{label}, links"), index, against_size(&series.means(GiantLinks.name())?)).open(),
        );
        let claims = evidence.claims.iter().filter(|claim| {
            matches!(claim.quantity, Quantity::GiantNodes | Quantity::GiantLinks) && claim.is_about(series)
        });
        let claims = claims.filter(|claim| claim.nodes <= Some(series.model().nodes()));
        // Set a little to the right, so that they hide no measurement.
        published.extend(claims.filter_map(|claim| {
            Some((claim.nodes? as f64 * 1.15, Measured { value: claim.published?, error: claim.allowance? }))
        }));
    }
    if published.is_empty() && !evidence.is_reproduction {
        return Ok(None);
    } else if !published.is_empty() {
        drawn.push(Series::new(
            "paper, with its rounding",
            Ink::Black,
            Mark::Points { shape: 4, filled: false },
            published,
        ));
    }
    let axes = [Axis::nodes(), Axis::new(Scale::Linear, "share in the giant component", "share")];
    let caption = "The largest component's share of the nodes (filled) and of the links (open). The paper's values are drawn at 1.15 times their N, beside the measurements.";
    Ok(Figure::new("giant_component", "The giant component of simple graphs", axes, drawn, caption).if_any())
}
