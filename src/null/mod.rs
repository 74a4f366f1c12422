//! Randomised copies of a network, and tests against them.

pub(crate) mod copies;
mod family;
mod fit;
mod profile;
mod settings;
mod statistic;
#[cfg(test)]
mod tests;
mod verdict;

pub(crate) use profile::{Profile, degree_bin};
pub(crate) use settings::{Settings, model_for};
pub use statistic::Statistic;
pub(crate) use statistic::Statistics;
pub(crate) use verdict::Test;
pub(crate) use verdict::{Rule, tests_table};

use crate::error::{Error, Result};
use crate::graph::Graph;
use crate::jobs::threads;
use crate::model::Weights;
use crate::named::named_enum;
use crate::rewire::Freedom;
use crate::sample::{GraphSource, Lane, Plan};
use crate::stats::Estimate;
use copies::{NetworkCopies, deal_link_weights};

/// Samples count as correlated when their τ is above ½ by this, and by more than chance gives their number.
const MOST_EXCESS_TAU: f64 = 0.15;
/// The ensemble's samples are dealt to this many lanes, unless it has fewer chains.
const LANES: usize = 8;

named_enum! {
    /// A null model.
    Null, "null models" {
        /// Every node keeps its degree
        Degrees = "degrees",
        /// The paper's ensemble, in which the degrees fluctuate
        Ensemble = "ensemble",
    }
}

/// What was measured on one graph of a null.
struct Sample {
    /// By statistic.
    values: Vec<f64>,
    profile: Option<Profile>,
}

impl Sample {
    fn of(graph: &Graph, settings: &Settings) -> Result<Self> {
        Ok(Self { values: settings.statistics.measure(graph)?, profile: settings.profiles.then(|| Profile::of(graph)) })
    }
}

/// A network beside the samples of one null model.
pub(crate) struct Comparison {
    pub null: Null,
    pub statistics: Statistics,
    observed: Vec<f64>,
    /// By block, or by chain.
    samples: Vec<Vec<Sample>>,
    /// The ensemble's weights, if they were fitted.
    pub fitted: Option<Weights>,
    /// Whether the null holds the network itself and nothing else.
    is_unique: bool,
    /// How the null was set up and sampled, in words.
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

impl Comparison {
    /// `graph` must be simple.
    pub fn new(graph: &Graph, null: Null, settings: &Settings) -> Result<Self> {
        let mut comparison = Self {
            null,
            statistics: settings.statistics.clone(),
            observed: settings.statistics.measure(graph)?,
            samples: Vec::new(),
            fitted: None,
            is_unique: false,
            notes: Vec::new(),
            warnings: Vec::new(),
        };
        match null {
            Null::Degrees => comparison.sample_degrees(graph, settings)?,
            Null::Ensemble => comparison.sample_ensemble(graph, settings)?,
        }
        if let Some((name, tau)) = comparison.slowest() {
            comparison.warnings.push(format!(
                "the chains of the {null} null disagree or barely move (τ = {tau:.1} samples in {name}), so its z and p are unreliable"
            ));
        }
        Ok(comparison)
    }

    fn sample_degrees(&mut self, graph: &Graph, settings: &Settings) -> Result {
        let copies = NetworkCopies::new(graph, settings.kind, settings.is_connected, settings.seed, settings.gauge)?;
        self.is_unique = copies.copies.freedom != Freedom::Some;
        self.samples =
            copies.map(settings.samples, settings.threads, settings.gauge, |_, copy| Sample::of(&copy, settings))?;
        if !self.is_unique {
            self.notes.push(format!(
                "degrees samples are {} rounds apart, which renews the links that can move",
                copies.copies.rounds()
            ));
        }
        self.warnings.extend(copies.two_mode_warning(settings.gauge)?.into_iter().chain(copies.copies.warning()));
        Ok(())
    }

    fn sample_ensemble(&mut self, graph: &Graph, settings: &Settings) -> Result {
        let model = match &settings.weights {
            Some(weights) => {
                self.notes.push(format!("the ensemble's weights are {weights}, as given"));
                model_for(graph, weights.clone())?
            }
            None => {
                let fit = fit::fit(graph, settings)?;
                self.notes.push(fit.description);
                self.warnings.extend(fit.warnings);
                self.fitted = Some(fit.model.weights().clone());
                fit.model
            }
        };
        let keep_going = || settings.gauge.keep_going();
        let source = GraphSource::new(&Plan::new(model, settings.seed), &keep_going).ok_or_else(Error::interrupted)?;
        let doubt = |doubt| {
            format!("the ensemble null may show only a part of its ensemble, so its z and p are unreliable: {doubt}")
        };
        self.warnings.extend(source.phases.doubt.iter().map(doubt));
        let lanes = source.lanes(LANES);
        self.samples = threads::try_map(lanes.min(settings.samples), settings.threads, settings.gauge, |first| {
            let mut lane = Lane::default();
            let mut samples = Vec::new();
            for number in (first..settings.samples).step_by(lanes) {
                let chain = source.graph(number, &mut lane, &keep_going).ok_or_else(Error::interrupted)?;
                let mut sample = chain.graph_with(settings.statistics.may_read_labels());
                deal_link_weights(graph, &mut sample, settings.seed, number);
                samples.push(Sample::of(&sample, settings)?);
                settings.gauge.tick();
            }
            Ok(samples)
        })?;
        Ok(())
    }

    /// The samples' curves, if they were kept.
    pub fn profiles(&self) -> Vec<&Profile> {
        self.samples.iter().flatten().filter_map(|sample| sample.profile.as_ref()).collect()
    }

    /// The quantity in which the samples are most clearly correlated, or the lanes disagree, with its τ.
    fn slowest(&self) -> Option<(&str, f64)> {
        let mut correlated = Vec::new();
        for (statistic, name) in self.statistics.names().enumerate() {
            correlated.extend(self.excessive_tau(|sample| sample.values[statistic]).map(|tau| (name, tau)));
        }
        correlated.into_iter().max_by(|(_, a), (_, b)| a.total_cmp(b))
    }

    /// τ of a quantity, in samples, if it is clearly above the ½ of independent ones.
    fn excessive_tau(&self, quantity: impl Fn(&Sample) -> f64) -> Option<f64> {
        let finite_values = |lane: &Vec<Sample>| lane.iter().map(&quantity).filter(|value| value.is_finite()).collect();
        let lanes: Vec<Vec<f64>> = self.samples.iter().map(finite_values).collect();
        let estimate = Estimate::of(&lanes)?;
        // A value that comes only a few times may come twice in a row by chance.
        let distance = |value: &f64| (value - estimate.mean).abs();
        let usual = lanes.iter().flatten().min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        let unusual = lanes.iter().flatten().filter(|&value| value != usual).count() as f64;
        estimate.tau.filter(|&tau| tau > 0.5 + MOST_EXCESS_TAU + 10.0 / unusual.sqrt())
    }
}
