//! The report on a network against its null models.

use super::axis::{Axis, Scale};
use super::figure::{Figure, Ink, Mark, Series, Stroke, exact};
use super::page::Page;
use crate::error::Result;
use crate::formats::Contents;
use crate::null::{Comparison, Null, Profile, Test, degree_bin, tests_table};
use crate::observable::Observable;
use crate::stats::Measured;
use crate::table::short;
use statrs::statistics::Statistics;
use std::path::Path;

const BARS: f64 = 20.0;

pub(crate) fn write_comparison(
    name: &str,
    network: &Contents,
    comparisons: &[Comparison],
    seed: u64,
    folder: &Path,
) -> Result {
    let mut page = Page::new(folder, &format!("{name} against uncorrelated networks"))?;
    page.section("What stands out");
    comparisons.iter().for_each(|comparison| page.paragraph(&comparison.sentence()));
    page.warnings(network.doubts.iter().chain(comparisons.iter().flat_map(|comparison| &comparison.warnings)));
    page.table_with_csv("comparison", &tests_table(comparisons))?;
    page.paragraph(
        "z is the distance from the null's mean in its standard deviations. p is two-sided and counts the network as one more sample, so it is \
         never 0. An observable stands out when |z| > 3 and p ≤ 0.01 (with fewer than 199 samples, the least p that they allow).",
    );

    for observable in Observable::compared() {
        page.paragraph(&format!("`{}`: {}", observable.name(), observable.meaning()));
    }

    page.section("Degrees");
    let own = Profile::of(&network.graph);
    let caption = "Averaged over bins that widen with n. Bars show the spread of the null's samples, not the error of their mean.";
    let with_new_degrees: Vec<&Comparison> =
        comparisons.iter().filter(|comparison| comparison.null == Null::Ensemble).collect();
    let drawn = profile_series(&own, with_new_degrees, |profile| &profile.probability, Some(0.0));
    let axes = |label, key| [Axis::new(Scale::Log, "degree, n", "degree"), Axis::new(Scale::Log, label, key)];
    page.figure(&Figure::new(
        "degree_distribution",
        "The degree distribution",
        axes("Pₙ", "probability"),
        drawn,
        caption,
    ))?;
    let drawn = profile_series(&own, comparisons, |profile| &profile.neighbour_degree, None);
    let caption =
        format!("{caption} Even a null falls at large n, since a simple graph has too few hubs to link them all.");
    page.figure(&Figure::new(
        "neighbour_degree",
        "The neighbours' mean degree",
        axes("mean degree of a neighbour", "neighbour_degree"),
        drawn,
        caption,
    ))?;

    for comparison in comparisons {
        let null = comparison.null.name();
        page.section(&format!("The {null} null"));
        comparison
            .notes
            .iter()
            .for_each(|note| page.paragraph(&format!("{}{}.", note[..1].to_uppercase(), &note[1..])));
        page.side_by_side("pair", |page| {
            comparison.tests().iter().filter_map(histogram).try_for_each(|figure| page.figure(&figure))
        })?;
        page.download(&format!("{null}_samples"), "Every sample, as CSV", &comparison.samples_table())?;
    }

    page.section("The file");
    let (graph, format) = (&network.graph, network.format.map_or("a graph", |format| format.name()));
    page.paragraph(&format!(
        "Read as {format}: {} nodes and {} links. The seed was {seed}, and minifield's version {}.",
        graph.nodes(),
        graph.links().len(),
        env!("CARGO_PKG_VERSION")
    ));
    network.notes.iter().for_each(|note| page.paragraph(&format!("The reader {note}.")));
    page.finish("index.html")
}

/// The network's curve, and each null's mean and spread. A sample too short for a bin counts as `beyond` there.
fn profile_series<'a>(
    own: &Profile,
    comparisons: impl IntoIterator<Item = &'a Comparison>,
    curve: fn(&Profile) -> &Vec<f64>,
    beyond: Option<f64>,
) -> Vec<Series> {
    let degree = |bin: usize| (f64::from(degree_bin(bin)) * f64::from(degree_bin(bin + 1) - 1)).sqrt();
    let null_series = |comparison: &Comparison| {
        let bins = comparison.profiles.iter().map(|profile| curve(profile).len()).max().unwrap_or(0);
        let points = (0..bins).filter_map(|bin| {
            let values: Vec<f64> = comparison
                .profiles
                .iter()
                .filter_map(|profile| curve(profile).get(bin).copied().or(beyond))
                .filter(|value| !value.is_nan())
                .collect();
            let is_common = 10 * values.iter().filter(|&&value| value > 0.0).count() > comparison.profiles.len();
            is_common.then(|| (degree(bin), Measured { value: values.iter().mean(), error: values.iter().std_dev() }))
        });
        Series::points(format!("{} null", comparison.null.name()), 2 * comparison.null as usize, points).open()
    };
    let observed = curve(own)
        .iter()
        .enumerate()
        .filter(|(_, value)| **value > 0.0)
        .map(|(bin, &value)| (degree(bin), exact(value)));
    comparisons.into_iter().map(null_series).chain([Series::points("the network", 1, observed)]).collect()
}

/// The null's samples of one observable, unless they all equal the network's value.
fn histogram(test: &Test) -> Option<Figure> {
    if test.observed.is_nan() || test.samples.iter().all(|&sample| sample == test.observed) {
        return None;
    }
    let (low, high) = (Statistics::min(test.samples.iter()), Statistics::max(test.samples.iter()));
    // Bars stay visible when the network lies far out.
    let width = ((high - low) / BARS).max((test.observed - test.mean).abs() / 90.0);
    let is_whole = test.samples.iter().all(|sample| sample.fract() == 0.0);
    let (first, width) = if is_whole { (low - 0.5, width.ceil()) } else { (low, width * 1.000_001) };
    let mut counts = vec![0.0; ((high - first) / width) as usize + 1];
    test.samples.iter().for_each(|sample| counts[((sample - first) / width) as usize] += 1.0);
    let tallest = Statistics::max(counts.iter());
    let bars = counts.into_iter().enumerate().map(|(bar, count)| (first + (bar as f64 + 0.5) * width, exact(count)));
    let (null, name) = (test.null.name(), test.observable.name());
    let drawn = vec![
        Series::new(format!("{null} null"), Ink::Colour(2 * test.null as usize), Mark::Bars(width), bars),
        Series::line("the network", Ink::Colour(1), Stroke::Solid, [(test.observed, 0.0), (test.observed, tallest)])
            .framed(),
    ];
    let axes = [Axis::new(Scale::Linear, name, name), Axis::new(Scale::FromZero, "samples", "samples")];
    let caption = format!(
        "The network has {}; the null has {} with a spread of {}.",
        short(test.observed),
        short(test.mean),
        short(test.sd)
    );
    Some(Figure::new(format!("{null}_{}", name), format!("{} against the {null} null", name), axes, drawn, caption))
}
