//! An undirected network's curves against the degree, beside those of its nulls.

use super::style::{self, NETWORK};
use crate::null::{Bin, NullModel, Original, Profile, degree_bin, profile_of};
use crate::observable::Aspect;
use crate::report::axis::{Axis, Scale};
use crate::report::figure::{Figure, Series, exact};
use crate::stats::Measured;
use statrs::statistics::Statistics;

/// Of the figures.
pub(super) const NAMES: [&str; 4] = ["degree_distribution", "neighbour_degree", "clustering_by_degree", "rich_club"];

const BARS: &str =
    "Averaged over bins that widen with n. Bars show the spread of the null's samples, not the error of their mean.";

/// A null, with the curves of its samples.
type Sampled<'a> = (&'a NullModel, &'a [Profile]);

pub(super) fn figures(network: Original, sampled: &[Sampled]) -> Vec<Figure> {
    let survey = network.survey(network.graph);
    survey.structure();
    let own = profile_of(&survey);
    // The nulls that keep only the degrees all have the same links, so one stands for them.
    let keeping_degrees = sampled.iter().copied().find(|(null, _)| null.keeps_only_degrees());
    let others = sampled.iter().copied().filter(|(null, _)| !null.keeps_only_degrees() && !null.keeps(Aspect::Links));
    let rewired: Vec<Sampled> = keeping_degrees.into_iter().chain(others).collect();
    let changing = |aspect| rewired.iter().copied().filter(|(null, _)| !null.keeps(aspect)).collect::<Vec<_>>();
    let axes = |label, key| [Axis::new(Scale::Log, "degree, n", "degree"), Axis::new(Scale::Log, label, key)];

    let mut figures = vec![Figure::new(
        "degree_distribution",
        "The degree distribution",
        axes("Pₙ", "probability"),
        series(&own, &changing(Aspect::Degrees), |bin| bin.probability, Some(0.0)),
        BARS,
    )];
    figures.push(Figure::new(
        "neighbour_degree",
        "The neighbours' mean degree",
        axes("mean degree of a neighbour", "neighbour_degree"),
        series(&own, &changing(Aspect::JointDegrees), |bin| bin.neighbour_degree, None),
        format!("{BARS} Even a null falls at large n, since a simple graph has too few hubs to link them all."),
    ));
    let has_clustering = |(_, profiles): &Sampled| profiles.iter().flatten().any(|bin| !bin.local_clustering.is_nan());
    if rewired.iter().any(has_clustering) {
        let figure = Figure::new(
            "clustering_by_degree",
            "The clustering by degree",
            axes("mean local clustering", "local_clustering"),
            series(&own, &rewired, |bin| bin.local_clustering, None),
            format!("{BARS} A bin without triangles has no point."),
        );
        figures.extend(figure.if_any());
    }
    figures.extend(keeping_degrees.and_then(|sampled| rich_club(&own, sampled)));
    figures
}

/// The links among the nodes of degree n or more, over their mean in a null that keeps those nodes.
fn rich_club(own: &Profile, (null, profiles): Sampled) -> Option<Figure> {
    const LEAST_LINKS: f64 = 3.0;
    let mut observed = Vec::new();
    let mut expected = Vec::new();
    for (at, bin) in own.iter().enumerate() {
        let sampled = || profiles.iter().filter_map(|profile| Some(profile.get(at)?.rich_club));
        let degree = f64::from(degree_bin(at));
        let mean = sampled().mean();
        if mean >= LEAST_LINKS {
            observed.push((degree, exact(bin.rich_club / mean)));
            expected.push((degree, Measured { value: 1.0, error: sampled().std_dev() / mean }));
        }
    }
    let drawn =
        vec![style::points(null, expected).open(), Series::points("the network", NETWORK, observed).nested(1, 2)];
    let axes = [
        Axis::new(Scale::Log, "least degree, n", "degree"),
        Axis::new(Scale::Linear, "links, over the null's", "rich_club"),
    ];
    let caption = "The links among the nodes of degree n or more, over their mean in graphs with the same degrees. Above 1, the hubs link to each other more than their degrees explain. Bars show the null's spread; `--statistics rich_club` gives p.";
    Figure::new("rich_club", "The rich club", axes, drawn, caption).if_any()
}

/// Each null's mean and spread, and the network's curve. A sample too short for a bin counts as `beyond` there.
fn series(own: &Profile, sampled: &[Sampled], curve: fn(&Bin) -> f64, beyond: Option<f64>) -> Vec<Series> {
    /// A null has a point in a bin where at least one sample in this many is above 0.
    const RAREST: usize = 10;
    let degree = |bin: usize| (f64::from(degree_bin(bin)) * f64::from(degree_bin(bin + 1) - 1)).sqrt();
    let mut drawn = Vec::new();
    for &(null, profiles) in sampled {
        let mut points = Vec::new();
        for bin in 0..profiles.iter().map(Vec::len).max().unwrap_or(0) {
            let values = profiles.iter().filter_map(|profile| profile.get(bin).map(curve).or(beyond));
            let values: Vec<f64> = values.filter(|value| !value.is_nan()).collect();
            if RAREST * values.iter().filter(|&&value| value > 0.0).count() > profiles.len() {
                points.push((degree(bin), Measured { value: values.iter().mean(), error: values.iter().std_dev() }));
            }
        }
        drawn.push(style::points(null, points).open());
    }
    let observed = own.iter().map(curve).enumerate().filter(|&(_, value)| value > 0.0);
    drawn.push(Series::points("the network", NETWORK, observed.map(|(bin, value)| (degree(bin), exact(value)))));
    drawn
}
