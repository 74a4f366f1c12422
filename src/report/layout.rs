//! Where the parts of a figure go. The legend stands beside the frame, so it never covers data.

use super::axis::{Scale, Span};
use super::figure::{Figure, Mark, Matrix, Series};
use crate::text::printable;
use plotters::style::{FontStyle, IntoFont};
use std::collections::HashMap;

/// plotters has whole-number coordinates, so it gets this many to each unit of the layout.
pub(super) const ZOOM: f64 = 4.0;
pub(super) const FAMILY: &str = "sans-serif";
pub(super) const TEXT: f64 = 17.0;
pub(super) const LEGEND_TEXT: f64 = 15.0;
pub(super) const LEGEND_ROW: f64 = 22.0;
const LONGEST_LABEL: usize = 44;
/// Of an axis that lists things.
const NAMED_ROW: f64 = 27.0;
const LONGEST_NAME: usize = 28;

const MATRIX_SIDE: f64 = 660.0;

pub(super) type Point = (f64, f64);

/// The size of a figure's frame.
#[derive(Clone, Copy)]
pub(super) enum Size {
    Full,
    Small,
}

pub(super) struct Layout {
    /// The frame's top left corner and its size, and the size of the whole.
    pub corner: Point,
    pub frame: Point,
    pub whole: Point,
    pub spans: [Span; 2],
    /// By axis. Minor ones have no label.
    pub ticks: [Vec<(f64, Option<String>)>; 2],
}

/// It keeps both ends, since names mostly differ at one of them.
pub(super) fn shortened(label: &str, longest: usize) -> String {
    let letters: Vec<char> = printable(label).chars().collect();
    if letters.len() <= longest {
        return letters.into_iter().collect();
    }
    let tail = longest / 2;
    letters[..longest - tail - 1].iter().chain(&['…']).chain(&letters[letters.len() - tail..]).collect()
}

/// The same for labels that stand together. Those that would then read alike are numbered.
fn told_apart<'a>(labels: impl Iterator<Item = &'a String>, longest: usize) -> Vec<String> {
    let mut originals = HashMap::<String, Vec<&String>>::new();
    let mut shown = Vec::new();
    for label in labels {
        let text = shortened(label, longest);
        let alike = originals.entry(text.clone()).or_default();
        if !alike.contains(&label) {
            alike.push(label);
        }
        let place = alike.iter().position(|other| *other == label).unwrap_or(0);
        shown.push(if place == 0 { text } else { format!("{text} ({})", place + 1) });
    }
    shown
}

/// Each series that is listed, with its text.
pub(super) fn legend(figure: &Figure) -> Vec<(&Series, String)> {
    let listed = || figure.series.iter().filter(|series| series.listed);
    let labelled = listed().zip(told_apart(listed().map(|series| &series.label), LONGEST_LABEL));
    labelled
        .map(|(series, label)| {
            (series, series.remark.as_ref().map_or(label.clone(), |remark| format!("{label}: {remark}")))
        })
        .collect()
}

/// Whether our font has it, and needs no shaping for it: Latin, Greek, Cyrillic and symbols. A browser can draw the rest.
pub(super) fn is_drawable(letter: char) -> bool {
    matches!(letter, '\0'..='\u{52f}' | '\u{1d00}'..='\u{2bff}')
}

pub(super) fn row_names(matrix: &Matrix) -> Vec<String> {
    told_apart(matrix.names.iter(), LONGEST_NAME)
}

/// The size of those names.
pub(super) fn row_text(matrix: &Matrix) -> f64 {
    (1.1 * MATRIX_SIDE / matrix.names.len() as f64).min(LEGEND_TEXT)
}

pub(super) fn text_width(text: &str, size: f64) -> f64 {
    static FONT: std::sync::Once = std::sync::Once::new();
    FONT.call_once(|| _ = plotters::style::register_font(FAMILY, FontStyle::Normal, dejavu::sans::regular()));
    let (ours, others): (String, String) = text.chars().partition(|&letter| is_drawable(letter));
    f64::from((FAMILY, size * ZOOM).into_font().box_size(&ours).map_or(0, |size| size.0)) / ZOOM
        + size * others.chars().count() as f64
}

impl Layout {
    pub fn of(figure: &Figure, size: Size) -> Self {
        let framing = || figure.series.iter().filter(|series| series.frames);
        let scale = |axis: usize| figure.axes.as_ref().map_or(Scale::Linear, |axes| axes[axis].scale);
        let xs = framing().flat_map(|series| {
            let half = if let Mark::Bars(width) = series.mark { width / 2.0 } else { 0.0 };
            series.points.iter().flat_map(move |(x, _)| [x - half, x + half])
        });
        // An error bar that nearly reaches zero would stretch a logarithmic axis without end.
        let ys = framing().flat_map(|series| &series.points).flat_map(|(_, y)| {
            let error = if figure.axes.is_some() { y.error } else { 0.0 };
            [
                y.value,
                y.value + error,
                if scale(1) == Scale::Log && error > y.value / 2.0 { y.value / 2.0 } else { y.value - error },
            ]
        });
        let spans = [Span::around(scale(0), xs), Span::around(scale(1), ys)];
        let names = figure.axes.as_ref().map_or(&[][..], |[_, y]| &y.names);
        let mut ticks = spans.map(|span| span.ticks());
        if !names.is_empty() {
            ticks[1] = (0..)
                .zip(told_apart(names.iter(), LONGEST_NAME))
                .map(|(row, name)| (-f64::from(row), Some(name)))
                .collect();
        }
        let frame: Point = match (size, &figure.axes) {
            _ if figure.matrix.is_some() => (MATRIX_SIDE, MATRIX_SIDE),
            (_, None) => (420.0, 420.0),
            _ if !names.is_empty() => (520.0, NAMED_ROW * (names.len() + 1) as f64),
            (Size::Full, _) => (520.0, 370.0),
            (Size::Small, _) => (380.0, 200.0),
        };
        let (title, above) = if figure.shows_title {
            (text_width(&shortened(&figure.title, 90), TEXT + 1.0), 40.0)
        } else {
            (0.0, 12.0)
        };
        let widest_tick =
            ticks[1].iter().filter_map(|tick| tick.1.as_ref()).map(|label| text_width(label, TEXT)).fold(0.0, f64::max);
        let (left, below): Point = if figure.axes.is_some() {
            (widest_tick + if names.is_empty() { 48.0 } else { 20.0 }, 62.0)
        } else {
            let widths = figure
                .matrix
                .iter()
                .flat_map(|matrix| row_names(matrix).into_iter().map(|name| text_width(&name, row_text(matrix))));
            (12.0 + widths.fold(0.0, f64::max), 12.0)
        };
        let listed = legend(figure);
        let legend = listed.iter().map(|(_, text)| 62.0 + text_width(text, LEGEND_TEXT)).fold(24.0, f64::max);
        let height = (frame.1 + below).max(listed.len() as f64 * LEGEND_ROW + 12.0);
        Self {
            corner: (left.ceil(), above),
            frame,
            whole: ((left + (frame.0 + legend).max(title + 12.0)).ceil(), (above + height).ceil()),
            spans,
            ticks,
        }
    }

    pub fn pixels(&self) -> (u32, u32) {
        ((self.whole.0 * ZOOM) as u32, (self.whole.1 * ZOOM) as u32)
    }

    /// A place in the frame, from (0, 0) at its bottom left to (1, 1).
    pub fn at(&self, (x, y): Point) -> Point {
        (self.corner.0 + x * self.frame.0, self.corner.1 + (1.0 - y) * self.frame.1)
    }

    pub fn place(&self, x: f64, y: f64) -> Point {
        (self.spans[0].place(x), self.spans[1].place(y))
    }
}

/// The part of a segment inside the frame. plotters would draw the rest on its border.
pub(super) fn clipped(from: Point, to: Point) -> Option<[Point; 2]> {
    let (mut enter, mut leave) = (0f64, 1f64);
    for (start, step) in [(from.0, to.0 - from.0), (from.1, to.1 - from.1)] {
        if !step.is_finite() || (step == 0.0 && !(0.0..=1.0).contains(&start)) {
            return None;
        }
        if step != 0.0 {
            let (a, b) = (-start / step, (1.0 - start) / step);
            (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
        }
    }
    let along = |t: f64| if t == 1.0 { to } else { (from.0 + t * (to.0 - from.0), from.1 + t * (to.1 - from.1)) };
    (enter < leave).then(|| [along(enter), along(leave)])
}
