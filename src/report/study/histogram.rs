//! A null's samples of one statistic, beside the network's value.

use super::style;
use crate::null::{NullModel, Test};
use crate::report::axis::{Axis, Scale};
use crate::report::figure::{Figure, Ink, Mark, Series, Stroke, exact};
use crate::table::short;
use statrs::statistics::Statistics;

const BARS: f64 = 20.0;
/// No bar is narrower than the way from the null to the network over this, so the bars stay visible.
const MOST_BARS_AWAY: f64 = 90.0;

/// `None` if the samples all equal the network's value.
pub(super) fn figure(null: &NullModel, test: &Test, values: &[f64]) -> Option<Figure> {
    let observed = test.column.observed;
    let values: Vec<f64> = values.iter().copied().filter(|value| value.is_finite()).collect();
    if test.is_fixed || !observed.is_finite() || !test.sd.is_finite() || values.iter().all(|&value| value == observed) {
        return None;
    }
    let low = Statistics::min(values.iter());
    let high = Statistics::max(values.iter());
    let width = ((high - low) / BARS).max((observed - test.mean).abs() / MOST_BARS_AWAY);
    let is_whole = values.iter().all(|value| value.fract() == 0.0);
    let (first, width) = if is_whole { (low - 0.5, width.ceil()) } else { (low, width * 1.000_001) };
    let mut counts = vec![0.0; ((high - first) / width) as usize + 1];
    for value in values {
        counts[((value - first) / width) as usize] += 1.0;
    }
    let tallest = Statistics::max(counts.iter());
    let bars = counts.into_iter().enumerate().map(|(bar, count)| (first + (bar as f64 + 0.5) * width, exact(count)));
    let drawn = vec![
        Series::new(format!("{null} null"), style::ink(null), Mark::Bars(width), bars),
        Series::line("the network", Ink::Colour(style::NETWORK), Stroke::Solid, [(observed, 0.0), (observed, tallest)])
            .framed(),
    ];
    let name = &test.column.name;
    let key = test.column.built_in.map_or("value", |ours| ours.name());
    let axes = [Axis::new(Scale::Linear, name, key), Axis::new(Scale::FromZero, "samples", "samples")];
    let caption = format!(
        "The network has {}; the null has {} with a spread of {}.",
        short(observed),
        short(test.mean),
        short(test.sd)
    );
    Some(Figure::new(style::stem_under(null, name), format!("{name} against the {null} null"), axes, drawn, caption))
}
