//! The report on a network against its null models.

use super::axis::{Axis, Scale};
use super::figure::{Figure, Ink, Mark, Series, Stroke, exact};
use super::{Folder, page::Page};
use crate::error::Result;
use crate::formats::Contents;
use crate::graph::Kind;
use crate::null::{Comparison, Null, Profile, Rule, Test, degree_bin, tests_table};
use crate::stats::Measured;
use crate::table::{Table, short};
use statrs::statistics::Statistics;

const BARS: f64 = 20.0;

pub(crate) fn write_comparison(
    name: &str,
    network: &Contents,
    comparisons: &[Comparison],
    seed: u64,
    folder: &Folder,
) -> Result {
    let mut page = Page::new(&format!("{name} against uncorrelated networks"));
    page.section("What stands out");
    let rule = Rule::of(comparisons);
    comparisons.iter().for_each(|comparison| page.paragraph(&comparison.sentence(&rule)));
    page.warnings(network.remarks.doubts.iter().chain(comparisons.iter().flat_map(|comparison| &comparison.warnings)));
    page.table(&super::tables::tests(comparisons));
    page.download("comparison", "This table as CSV", &tests_table(comparisons))?;
    page.paragraph(&format!(
        "z is the distance from the null's mean in its standard deviations. p is two-sided and counts the network as one more sample; where the \
         network lies beyond every sample, the true p may be far smaller. {}",
        rule.in_words()
    ));
    let meanings = comparisons[0]
        .statistics
        .ours
        .iter()
        .map(|observable| (format!("{}:", observable.name()), observable.meaning().into()));
    page.findings(&meanings.collect::<Vec<_>>());
    if network.kind == Kind::Undirected {
        curves(&mut page, network, comparisons)?;
    }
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
        if let Some(weights) = &comparison.fitted {
            page.download(
                "fitted_weights",
                "The fitted weights, as a file for --weights file:",
                &weights_table(weights),
            )?;
        }
    }

    page.section("The file");
    let (graph, format) = (&network.graph, network.format.map_or("a graph", |format| format.name()));
    page.paragraph(&format!(
        "Read as {format}: {} nodes and {} links. The seed was {seed}, and minifield's version {}.",
        graph.nodes(),
        graph.links().len(),
        env!("CARGO_PKG_VERSION")
    ));
    network.remarks.notes.iter().for_each(|note| page.paragraph(&format!("The reader {note}.")));
    folder.publish(page.finish("index.html"))
}

fn curves(page: &mut Page, network: &Contents, comparisons: &[Comparison]) -> Result {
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

    let keeping_degrees = comparisons.iter().find(|comparison| comparison.null == Null::Degrees);
    keeping_degrees.and_then(|comparison| rich_club(&own, comparison)).map_or(Ok(()), |figure| page.figure(&figure))
}

/// The links among the nodes of degree n or more, over their mean in the null that keeps those nodes.
fn rich_club(own: &Profile, comparison: &Comparison) -> Option<Figure> {
    const LEAST_LINKS: f64 = 3.0;
    let (mut observed, mut null) = (Vec::new(), Vec::new());
    for (bin, links) in own.rich_club.iter().enumerate() {
        let sampled = || comparison.profiles().into_iter().map(|profile| profile.rich_club[bin]);
        let (degree, mean) = (f64::from(degree_bin(bin)), sampled().mean());
        if mean >= LEAST_LINKS {
            observed.push((degree, exact(links / mean)));
            null.push((degree, Measured { value: 1.0, error: sampled().std_dev() / mean }));
        }
    }
    let drawn =
        vec![Series::points("degrees null", 0, null).open(), Series::points("the network", 1, observed).nested(1, 2)];
    let axes = [
        Axis::new(Scale::Log, "least degree, n", "degree"),
        Axis::new(Scale::Linear, "links, over the null's", "rich_club"),
    ];
    let caption = "The links among the nodes of degree n or more, over their mean in graphs with the same degrees. Above 1, the hubs link to each other more than their degrees explain. Bars show the null's spread.";
    Figure::new("rich_club", "The rich club", axes, drawn, caption).if_any()
}

/// Scaled so that the largest is 1, without those that underflow.
fn weights_table(weights: &crate::model::Weights) -> Table {
    let ln_weights = weights.ln_weights(weights.max_degree().unwrap_or(0));
    // A factor xⁿ changes no ensemble, and this one keeps a rising tail from swamping the head.
    let least = weights.range().0 as usize;
    let slope = ((ln_weights[ln_weights.len() - 1] - ln_weights[least]) / (ln_weights.len() - least) as f64).max(0.0);
    let tilted: Vec<f64> = (0u32..).zip(ln_weights).map(|(n, ln_p)| ln_p - slope * f64::from(n)).collect();
    let top = tilted.iter().copied().fold(f64::MIN, f64::max);
    let rows = (0u32..).zip(tilted).map(|(n, ln_p)| (n, (ln_p - top).exp())).filter(|row| row.1 > 1e-300);
    Table::over(rows).column("degree", |&(degree, _)| degree).column("weight", |&(_, weight)| weight).finish()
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
        let bins = comparison.profiles().iter().map(|profile| curve(profile).len()).max().unwrap_or(0);
        let points = (0..bins).filter_map(|bin| {
            let values: Vec<f64> = comparison
                .profiles()
                .iter()
                .filter_map(|profile| curve(profile).get(bin).copied().or(beyond))
                .filter(|value| !value.is_nan())
                .collect();
            let is_common = 10 * values.iter().filter(|&&value| value > 0.0).count() > comparison.profiles().len();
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
    if !test.observed.is_finite() || !test.sd.is_finite() || test.samples.iter().all(|&sample| sample == test.observed)
    {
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
    let (null, name) = (test.null.name(), test.name);
    let drawn = vec![
        Series::new(format!("{null} null"), Ink::Colour(2 * test.null as usize), Mark::Bars(width), bars),
        Series::line("the network", Ink::Colour(1), Stroke::Solid, [(test.observed, 0.0), (test.observed, tallest)])
            .framed(),
    ];
    let key = crate::observable::Observable::ALL
        .into_iter()
        .map(|known| known.name())
        .find(|known| *known == name)
        .unwrap_or("value");
    let axes = [Axis::new(Scale::Linear, name, key), Axis::new(Scale::FromZero, "samples", "samples")];
    let caption = format!(
        "The network has {}; the null has {} with a spread of {}.",
        short(test.observed),
        short(test.mean),
        short(test.sd)
    );
    Some(Figure::new(
        format!("{null}_{}", name.replace(|c: char| !c.is_ascii_alphanumeric(), "_")),
        format!("{} against the {null} null", name),
        axes,
        drawn,
        caption,
    ))
}
