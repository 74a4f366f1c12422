//! The figures of z: each statistic under each null, and the triads' profile.

use super::style;
use crate::null::{Comparison, NullModel, Study, Test};
use crate::observable::Observable;
use crate::report::axis::{Axis, Scale};
use crate::report::figure::{Figure, Ink, Mark, Series, Stroke, exact};

/// Of more statistics, those with the largest |z| are drawn.
const MOST_ROWS: usize = 40;
/// Of markers. So many networks can be told apart.
const SHAPES: usize = 5;

/// One point.
struct Score<'a> {
    null: &'a NullModel,
    /// Its place and its name, where a few networks are told apart.
    network: Option<(usize, &'a str)>,
    row: &'a str,
    value: f64,
    stands_out: bool,
}

pub(super) fn z_scores(studies: &[Study]) -> Option<Figure> {
    let mut scores = Vec::new();
    let names = distinct(studies.iter().map(|study| study.origin.name.as_str()), SHAPES + 1);
    for study in studies {
        let network = names.iter().copied().enumerate().find(|(_, name)| *name == study.origin.name);
        let network = network.filter(|_| (2..=SHAPES).contains(&names.len()));
        for comparison in &study.comparisons {
            for test in study.distinct_tests(comparison).filter(|test| comparison.is_a_test(test)) {
                let Test { z, stands_out, ref column, .. } = *test;
                let score = |value| Score { null: &comparison.null, network, row: &column.name, value, stands_out };
                scores.extend(z.filter(|z| z.is_finite()).map(score));
            }
        }
    }
    let mut largest_first: Vec<&Score> = scores.iter().collect();
    largest_first.sort_by(|a, b| b.value.abs().total_cmp(&a.value.abs()));
    // The many parts of one statistic must not crowd out the others.
    largest_first.sort_by_key(|score| score.row.ends_with(']'));
    let shown = distinct(largest_first.into_iter().map(|score| score.row), MOST_ROWS);
    let all = scores.len();
    scores.retain(|score| shown.contains(&score.row));

    let mut caption = String::from(
        "A filled point stands out, and an open one does not. The scale is linear near 0 and logarithmic far from it. A row that is no test, or the same in every sample, has no point.",
    );
    if names.len() > SHAPES {
        caption += " Each network has its own points, and the table's CSV file says which.";
    }
    if scores.len() < all {
        caption +=
            &format!(" Only {MOST_ROWS} rows are drawn, and of the parts of a statistic those with the largest |z|.");
    }
    let x = Axis::new(Scale::Symmetric, "z: the network, in spreads from the null's mean", "z");
    figure("z_scores", "Which null explains what", x, &scores, &caption)
}

/// The significance profile of Milo et al. (Science 303, 1538).
pub(super) fn triad_profile(study: &Study) -> Option<Figure> {
    let mut scores = Vec::new();
    for comparison @ Comparison { null, .. } in &study.comparisons {
        let triads =
            || study.distinct_tests(comparison).filter(|test| test.column.built_in == Some(Observable::Triads));
        let length = triads().filter_map(|test| test.z).map(|z| z * z).sum::<f64>().sqrt();
        for test in triads() {
            let class = test.column.name.trim_start_matches("triads[").trim_end_matches(']');
            scores.extend(test.z.filter(|_| length > 0.0).map(|z| Score {
                null,
                network: None,
                row: class,
                value: z / length,
                stands_out: test.stands_out,
            }));
        }
    }
    let caption = "Each class's z, over the root of the sum of their squares. That lets networks of different sizes be compared, but hides whether any z is large: only the filled points stand out. 030T is the feed-forward loop, and 030C the cycle.";
    figure(
        "triad_profile",
        "The triads' profile",
        Axis::new(Scale::Linear, "z, normalised", "profile"),
        &scores,
        caption,
    )
}

/// The first `most` different ones.
fn distinct<T: PartialEq>(all: impl Iterator<Item = T>, most: usize) -> Vec<T> {
    let mut found = Vec::new();
    for each in all {
        if found.len() < most && !found.contains(&each) {
            found.push(each);
        }
    }
    found
}

/// A row for each name, with the nulls a little apart in it.
fn figure(name: &str, title: &str, x: Axis, scores: &[Score], caption: &str) -> Option<Figure> {
    /// The share of a row that its nulls are spread over.
    const SPREAD: f64 = 0.6;
    let mut rows = distinct(scores.iter().map(|score| score.row), MOST_ROWS);
    // Several networks may have different parts, and those that are numbers go in their order.
    let statistics = distinct(rows.iter().map(|row| row.split('[').next()), MOST_ROWS);
    let part = |row: &str| row.split_once('[')?.1.trim_end_matches(']').parse::<u32>().ok();
    let statistic = |row: &str| statistics.iter().position(|name| *name == row.split('[').next());
    // Other parts, such as the triads' classes, keep theirs, though some of them look like numbers.
    let worded: Vec<_> = rows.iter().filter(|row| part(row).is_none()).map(|row| statistic(row)).collect();
    rows.sort_by_key(|row| (statistic(row), part(row).filter(|_| !worded.contains(&statistic(row)))));
    let nulls = distinct(scores.iter().map(|score| score.null), usize::MAX);
    let last_row = -(rows.len().checked_sub(1)? as f64);
    let zero = Series::line("zero", Ink::Grey, Stroke::Thin, [(0.0, 0.49), (0.0, last_row - 0.49)]);

    let mut series = vec![zero.framed().unlisted()];
    for (at, &null) in nulls.iter().enumerate() {
        let offset = SPREAD * (0.5 - (at as f64 + 0.5) / nulls.len() as f64);
        let place =
            |score: &Score| Some((score.value, exact(offset - rows.iter().position(|row| *row == score.row)? as f64)));
        let of_null = || scores.iter().filter(|score| score.null == null);
        for network in distinct(of_null().map(|score| score.network), SHAPES) {
            let points = |stands_out: bool| {
                let chosen = of_null().filter(|score| score.network == network && score.stands_out == stands_out);
                let mut points = style::points(null, chosen.filter_map(place));
                if let Some((shape, name)) = network {
                    points.label = format!("{null}: {name}");
                    points.mark = Mark::Points { shape, filled: true };
                }
                points
            };
            let (filled, open) = (points(true), points(false).open());
            // The legend has each once.
            series.extend(if filled.points.is_empty() { vec![open] } else { vec![filled, open.unlisted()] });
        }
    }
    let y = Axis::of_names("statistic", rows.into_iter().map(String::from).collect());
    Some(Figure::new(name, title, [x, y], series, caption))
}
