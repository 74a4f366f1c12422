//! What varies among some runs, and an observable's means as curves against that.

use super::{SizeSeries, Summary, series_of};
use crate::error::Result;
use crate::model::Model;
use crate::stats::Measured;

/// A number that runs may differ in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Varied {
    Nodes,
    MeanDegree,
    /// β of a power law, or Poisson's μ.
    Parameter,
}

/// One model: the runs of a series at one size.
#[derive(Debug, Clone)]
pub(crate) struct Place<'a> {
    pub summary: &'a Summary,
    /// As the series has it.
    pub mean_degree: f64,
    /// Whether that is the weights' own, or a tree's.
    pub is_natural: bool,
}

impl<'a> Place<'a> {
    pub fn all(series: &[SizeSeries<'a>]) -> Vec<Self> {
        let mut places = Vec::new();
        for series in series {
            let (mean_degree, is_natural) = (series.mean_degree(), series.density_suffix().is_empty());
            places.extend(series.best_runs().map(|summary| Self { summary, mean_degree, is_natural }));
        }
        places
    }

    /// Those that have the observable, each with its mean.
    pub fn with_means(summaries: &'a [Summary], observable: &str) -> Result<Vec<(Self, Measured)>> {
        let mut found = Vec::new();
        for series in series_of(summaries.iter().filter(|summary| summary.named(observable).is_some()))? {
            let means = series.means(observable)?.into_iter().map(|(_, mean)| mean);
            found.extend(Self::all(std::slice::from_ref(&series)).into_iter().zip(means));
        }
        Ok(found)
    }

    pub fn model(&self) -> &'a Model {
        self.summary.run.model()
    }

    pub fn along(&self, varied: Varied) -> Option<f64> {
        match varied {
            Varied::Nodes => Some(self.model().nodes() as f64),
            Varied::MeanDegree => Some(self.mean_degree),
            Varied::Parameter => self.model().weights().family().map(|(_, parameter)| parameter),
        }
    }

    /// Text that is equal for the places of one curve against `varied`.
    pub fn curve(&self, varied: Varied) -> String {
        let (model, weights) = (self.model(), self.model().weights());
        let weights = match weights.family() {
            Some((family, _)) if varied == Varied::Parameter => family,
            _ => weights.identity(),
        };
        let nodes = (varied != Varied::Nodes).then(|| model.nodes());
        let mean_degree = (varied != Varied::MeanDegree && !self.is_natural).then_some(self.mean_degree);
        format!("{} {weights} {nodes:?} {mean_degree:?}", model.ensemble())
    }
}

impl Varied {
    /// The most places on one curve against it.
    pub fn longest_curve(self, places: &[Place]) -> usize {
        let mut curves: Vec<String> = places.iter().map(|place| place.curve(self)).collect();
        curves.sort();
        let has_all = places.iter().all(|place| place.along(self).is_some());
        curves.chunk_by(|a, b| a == b).map(<[_]>::len).max().filter(|_| has_all).unwrap_or(0)
    }

    /// The one with the longest curve, if any has two places.
    pub fn among(places: &[Place]) -> Option<Self> {
        let longest = [Self::Parameter, Self::MeanDegree, Self::Nodes]
            .into_iter()
            .max_by_key(|varied| varied.longest_curve(places));
        longest.filter(|varied| varied.longest_curve(places) > 1)
    }
}
