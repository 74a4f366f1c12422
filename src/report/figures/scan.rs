//! Each observable against whatever varies among the runs, and each distribution over its parts.

use super::{graphs, size_label, spread, weights_label};
use crate::analysis::{Evidence, Place, Summary, Varied};
use crate::error::Result;
use crate::observable::{Observable, statistic_of};
use crate::report::axis::{Axis, Scale};
use crate::report::figure::{Figure, Ink, Series, Stroke, exact};
use crate::stats::Measured;
use crate::table::short;

const MOST_CURVES: usize = 12;
const MOST_DISTRIBUTIONS: usize = 6;

pub(in crate::report) struct Scan<'e, 'a> {
    evidence: &'e Evidence<'a>,
    pub places: Vec<Place<'a>>,
    /// `None` if the runs differ only in their ensembles, or in weights of different kinds.
    pub varied: Option<Varied>,
}

impl<'e, 'a> Scan<'e, 'a> {
    pub fn of(evidence: &'e Evidence<'a>) -> Self {
        let places = Place::all(&evidence.series);
        Self { evidence, varied: Varied::among(&places), places }
    }

    /// Whether the runs make so many series that a figure for each would swamp the page.
    pub fn is_wide(&self) -> bool {
        const MANY_SERIES: usize = 8;
        let longest = |varied: Varied| varied.longest_curve(&self.places);
        longest(Varied::MeanDegree) > 1 || longest(Varied::Parameter) > 3 || self.evidence.series.len() > MANY_SERIES
    }

    /// As in "against the mean degree".
    pub fn against(&self) -> String {
        match self.varied {
            Some(Varied::Nodes) => "against N".into(),
            Some(Varied::MeanDegree) => "against the mean degree".into(),
            Some(Varied::Parameter) => format!("against {}", self.letter()),
            None => "in each model".into(),
        }
    }

    fn letter(&self) -> &'static str {
        match self.places.iter().filter(|place| place.model().weights().is_poisson()).count() {
            0 => "β",
            all if all == self.places.len() => "μ",
            _ => "β or μ",
        }
    }

    /// The ensemble, weights, mean degree and size of a place, but for what lies `along` the axis.
    fn traits(&self, place: &Place, along: Option<Varied>) -> [String; 4] {
        let model = place.model();
        let weights = match model.weights().family() {
            Some((family, _)) if along == Some(Varied::Parameter) => family,
            _ => weights_label(model.weights()),
        };
        let is_sibling = |other: &&Place| other.curve(Varied::MeanDegree) == place.curve(Varied::MeanDegree);
        let has_own_density = !place.is_natural || self.places.iter().filter(is_sibling).any(|other| !other.is_natural);
        let mean_degree = (has_own_density && along != Some(Varied::MeanDegree))
            .then(|| format!("2L/N = {}", short(place.mean_degree)));
        let nodes = (along != Some(Varied::Nodes)).then(|| size_label(model.nodes()));
        [graphs(model.ensemble()).into(), weights, mean_degree.unwrap_or_default(), nodes.unwrap_or_default()]
    }

    /// A name for each place from the traits in which they differ, and the traits that they share.
    pub fn names(&self, places: &[&Place], along: Option<Varied>) -> (Vec<String>, String) {
        let all: Vec<[String; 4]> = places.iter().map(|place| self.traits(place, along)).collect();
        let joined = |traits: &[String; 4], are_shared: bool| {
            let is_wanted =
                |&at: &usize| !traits[at].is_empty() && all.iter().all(|other| other[at] == traits[at]) == are_shared;
            (0..traits.len()).filter(is_wanted).map(|at| traits[at].as_str()).collect::<Vec<_>>().join(", ")
        };
        (
            all.iter().map(|traits| joined(traits, false)).collect(),
            all.first().map_or(String::new(), |first| joined(first, true)),
        )
    }

    /// The statistics that any of the runs has: those that were asked for, and then those that every run measures.
    pub fn statistics(&self) -> Vec<&'a str> {
        let summaries = self.evidence.summaries.iter().filter(|summary| summary.is_complete());
        let further = summaries.flat_map(Summary::further).map(|further| statistic_of(&further.name));
        let mut names = Vec::new();
        for name in further
            .chain(Observable::stored().filter(|column| column.is_physical()).map(|column| -> &str { column.name() }))
        {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }

    /// `None` if it has nothing to vary with. `number` tells apart names that a file cannot have.
    pub fn figure(&self, statistic: &str, number: usize) -> Result<Option<Figure>> {
        let is_plain = statistic.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '_');
        let stem = if is_plain { statistic.into() } else { format!("statistic_{number}") };
        let means = Place::with_means(self.evidence.summaries, statistic)?;
        let mut figure =
            if means.is_empty() { self.distribution(statistic)? } else { self.of_means(statistic, &means) };
        if let Some(figure) = &mut figure {
            figure.name = format!("{stem}_{}", figure.name);
            figure.caption = format!("{} {}", self.meaning(statistic), figure.caption).trim().into();
        }
        Ok(figure.and_then(Figure::if_any))
    }

    fn meaning(&self, statistic: &str) -> String {
        let further =
            self.evidence.summaries.iter().flat_map(Summary::further).filter(|further| further.name == statistic);
        let mut aggregates: Vec<&str> = further.filter_map(|further| further.aggregate.as_deref()).collect();
        aggregates.sort_unstable();
        aggregates.dedup();
        match Observable::named(statistic) {
            Some(observable) => observable.meaning().into(),
            None if aggregates.is_empty() => "Your own statistic.".into(),
            None => format!("It is `{}` over each run's sweeps.", aggregates.join("` or `")),
        }
    }

    fn of_means(&self, statistic: &str, means: &[(Place, Measured)]) -> Option<Figure> {
        if means.iter().all(|(_, mean)| mean.value == means[0].1.value) {
            return None;
        }
        let (labels, shared) = self.names(&means.iter().map(|(place, _)| place).collect::<Vec<_>>(), self.varied);
        let mut curves: Vec<(String, Vec<(f64, Measured)>)> = Vec::new();
        for (number, ((place, mean), label)) in (1..).zip(means.iter().zip(labels)) {
            let point = (self.varied.and_then(|varied| place.along(varied)).unwrap_or(f64::from(number)), *mean);
            match curves.iter_mut().find(|(known, _)| *known == label) {
                Some((_, points)) => points.push(point),
                None => curves.push((label, vec![point])),
            }
        }
        let mut drawn = Vec::new();
        for (colour, (label, mut points)) in spread(&curves, MOST_CURVES).into_iter().enumerate() {
            points.sort_by(|a, b| a.0.total_cmp(&b.0));
            let marks = Series::points(if label.is_empty() { &shared } else { &label }, colour, points)
                .nested(colour, curves.len().min(MOST_CURVES));
            drawn.push(Series { listed: curves.len() > 1, is_joined: true, ..marks });
        }
        let (x, name) = match self.varied {
            Some(Varied::Nodes) => (Axis::nodes(), "against_nodes"),
            Some(Varied::MeanDegree) => {
                (Axis::new(Scale::Linear, "mean degree, 2L/N", "mean_degree"), "against_mean_degree")
            }
            Some(Varied::Parameter) => {
                (Axis::new(Scale::Linear, &format!("{} of the weights", self.letter()), "parameter"), "against_weights")
            }
            None => (Axis::new(Scale::Unmarked, "model", "place"), "by_model"),
        };
        let values = || means.iter().map(|(_, mean)| mean.value);
        let (least, most) = (values().fold(f64::INFINITY, f64::min), values().fold(0.0, f64::max));
        // The ratio of the values from which a logarithmic axis shows more. A share is best seen as it is.
        let wide = match self.varied {
            Some(Varied::Nodes) => 1.5,
            _ if most <= 1.0 => 1000.0,
            _ => 30.0,
        };
        let y = Axis::new(
            if least > 0.0 && most > wide * least { Scale::Log } else { Scale::Linear },
            statistic,
            statistic,
        );
        let caption = format!("{}{}", for_all(&shared), some_of(curves.len(), MOST_CURVES, "curves"));
        Some(Figure::new(name, format!("{statistic} {}", self.against()), [x, y], drawn, caption))
    }

    /// Of a statistic whose parts are numbers.
    fn distribution(&self, statistic: &str) -> Result<Option<Figure>> {
        let points_of = |summary: &Summary| {
            let mut points = Vec::new();
            for (name, reading) in summary.readings().filter(|(name, _)| statistic_of(name) == statistic) {
                let part =
                    name[statistic.len()..].trim_matches(['[', ']']).parse().ok().filter(|part: &f64| part.is_finite());
                points.extend(
                    part.map(|part| {
                        (part, Measured { error: reading.error.unwrap_or(f64::NAN), ..exact(reading.mean) })
                    }),
                );
            }
            points
        };
        let having = self.evidence.summaries.iter().filter(|summary| !points_of(summary).is_empty());
        let mut places = Place::all(&crate::analysis::series_of(having)?);
        let models = places.len();
        if models > MOST_DISTRIBUTIONS && self.varied != Some(Varied::Nodes) {
            let largest = places.iter().map(|place| place.model().nodes()).max();
            places.retain(|place| Some(place.model().nodes()) == largest);
        }
        if let Some(varied) = self.varied {
            places.sort_by(|a, b| {
                a.curve(varied)
                    .cmp(&b.curve(varied))
                    .then(a.along(varied).unwrap_or(0.0).total_cmp(&b.along(varied).unwrap_or(0.0)))
            });
        }
        let shown = spread(&places.iter().collect::<Vec<_>>(), MOST_DISTRIBUTIONS);
        let (labels, shared) = self.names(&shown, None);
        let mut drawn = Vec::new();
        for (colour, (place, label)) in shown.iter().zip(&labels).enumerate() {
            const MOST_MARKERS: usize = 60;
            let (label, points) = (if label.is_empty() { &shared } else { label }, points_of(place.summary));
            let series = match points.len() > MOST_MARKERS {
                true => Series { points, ..Series::line(label, Ink::Colour(colour), Stroke::Solid, []).framed() },
                false => {
                    Series { is_joined: true, ..Series::points(label, colour, points).nested(colour, shown.len()) }
                }
            };
            drawn.push(Series { listed: shown.len() > 1, ..series });
        }
        let parts = || drawn.iter().flat_map(|series| &series.points).map(|point| point.0);
        let is_by_octave = Scale::logarithmic_for(parts()) == Scale::Octaves && parts().any(|part| part > 2.0);
        let x = Axis::new(if is_by_octave { Scale::Octaves } else { Scale::Linear }, "part", "part");
        let axes = [x, Axis::new(Scale::Linear, statistic, statistic)];
        let caption = format!("{}{}", for_all(&shared), some_of(models, shown.len(), "models"));
        Ok(Some(Figure::new("by_part", format!("{statistic}, part by part"), axes, drawn, caption)))
    }
}

fn for_all(shared: &str) -> String {
    if shared.is_empty() { String::new() } else { format!("For {shared}.") }
}

pub(super) fn some_of(all: usize, most: usize, things: &str) -> String {
    if all > most { format!(" Of the {all} {things}, only the {most} in the legend are drawn.") } else { String::new() }
}
