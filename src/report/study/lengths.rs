//! The lengths of a network's links, beside those of its nulls.

use super::style::{self, NETWORK};
use crate::error::Result;
use crate::null::{Keeper, LengthRanges, Original, Study};
use crate::observable::Observable;
use crate::report::axis::{Axis, Scale};
use crate::report::figure::{Figure, Ink, Mark, Series, Stroke, exact};
use crate::stats::Measured;
use statrs::statistics::Statistics;

pub(super) const NAME: &str = "link_lengths";

/// `None` if the nodes have no places.
pub(super) fn figure(study: &Study, network: Original, samples: &[&dyn Keeper]) -> Result<Option<Figure>> {
    let Some(places) = network.places else { return Ok(None) };
    let ranges = LengthRanges::of(places);
    let middle = |range: usize| (range as f64 + 0.5) * ranges.width;
    let own = ranges
        .shares(places, network.graph.links())
        .into_iter()
        .enumerate()
        .map(|(range, share)| (middle(range), exact(share)));
    let mut series = vec![Series::new("the network", Ink::Colour(NETWORK), Mark::Line(Stroke::Solid), own)];
    for (comparison, keeper) in study.comparisons.iter().zip(samples) {
        let extras = keeper.extras()?;
        let mut points = Vec::new();
        for range in 0..LengthRanges::COUNT {
            let shares = LengthRanges::sampled(&extras, range);
            let share = Measured { value: (&shares).mean(), error: (&shares).std_dev() };
            points.extend((share.value > 0.0).then_some((middle(range), share)));
        }
        if !points.is_empty() && !comparison.null.fixes(Some(Observable::LinkLength)) {
            series.push(style::points(&comparison.null, points).open());
        }
    }
    let axes =
        [Axis::new(Scale::FromZero, "length", "length"), Axis::new(Scale::FromZero, "share of the links", "share")];
    let caption = "In equal ranges of length. Bars show the spread of the null's samples. Where a null's links run longer than the network's, that alone gives it fewer triangles.";
    Ok(Some(Figure::new(NAME, "The lengths of the links", axes, series, caption)))
}
