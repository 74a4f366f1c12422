//! Randomised copies of a network, and tests against them.

pub(crate) mod copies;
mod family;
mod fit;
mod profile;
mod rewiring;
mod settings;
mod statistic;
#[cfg(test)]
mod tests;
mod unique;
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
use crate::random::stream;
use crate::sample::{GraphSource, Lane, Plan};
use crate::stats::Estimate;
use copies::{Copies, LANES};

/// Samples count as correlated when their τ is above ½ by this, and by more than chance gives their number.
const MOST_EXCESS_TAU: f64 = 0.15;
/// Such samples are drawn again with gaps this many times longer, up to this many times.
const LONGER: usize = 4;
const MOST_RETRIES: usize = 2;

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
    /// A number that follows the links themselves, to show whether they mix.
    fingerprint: f64,
}

/// A network beside the samples of one null model.
pub(crate) struct Comparison {
    pub null: Null,
    pub statistics: Statistics,
    observed: Vec<f64>,
    /// By lane.
    samples: Vec<Vec<Sample>>,
    pub profiles: Vec<profile::Profile>,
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
            profiles: Vec::new(),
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
        let mut copies = Copies::new(graph, settings.kind, settings.is_connected, settings.seed, settings.gauge)?;
        self.is_unique = copies.is_unique;
        for retries in 0.. {
            self.collect(graph, settings, LANES, |index, count, keep| {
                let mut lane = copies.lane(index);
                (0..count).try_for_each(|_| keep(lane.next(settings.gauge)?.graph()))
            })?;
            if self.slowest().is_none() || retries == MOST_RETRIES || !copies.lengthen(graph, LONGER) {
                break;
            }
        }
        self.notes.extend(
            (!self.is_unique).then(|| {
                format!("degrees samples are {} sweeps apart, which renews the links that can move", copies.gap)
            }),
        );
        self.warnings.extend(
            copies::two_mode_warning(graph, settings.kind, &copies, settings.gauge)?.into_iter().chain(copies.warning),
        );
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
        self.collect(graph, settings, lanes, |first, count, keep| {
            let mut lane = Lane::default();
            let mut numbers = (first..).step_by(lanes).take(count);
            numbers.try_for_each(|number| {
                keep(
                    source
                        .graph(number, &mut lane, &keep_going)
                        .ok_or_else(Error::interrupted)?
                        .graph_with(settings.statistics.may_read_labels()),
                )
            })
        })
    }

    /// Runs `sample(lane, count, keep)` for each lane, and takes what they keep in place of any earlier samples.
    fn collect(
        &mut self,
        network: &Graph,
        settings: &Settings,
        lanes: usize,
        sample: impl Fn(usize, usize, &mut dyn FnMut(Graph) -> Result) -> Result + Sync,
    ) -> Result {
        let outcomes = threads::map(lanes.min(settings.samples), settings.threads, |lane| {
            let (mut samples, mut profiles) = (Vec::new(), Vec::new());
            let outcome = sample(lane, (settings.samples - lane).div_ceil(lanes), &mut |mut graph| {
                let index = lane + lanes * samples.len();
                graph.deal_link_weights_of(network, &mut stream(settings.seed, &format!("link weights {index}")));
                let graph = &graph;
                samples.push(Sample {
                    values: settings.statistics.measure(graph)?,
                    fingerprint: copies::fingerprint(graph),
                });
                profiles.extend(settings.profiles.then(|| profile::Profile::of(graph)));
                settings.gauge.tick();
                Ok(())
            });
            outcome.inspect_err(|_| settings.gauge.give_up()).map(|()| (samples, profiles))
        });
        // The lanes that were only told to stop must not hide the one that failed.
        if let Some(error) = outcomes
            .iter()
            .filter_map(|outcome| outcome.as_ref().err())
            .min_by_key(|error| matches!(error, Error::Interrupted(_)))
        {
            return Err(error.clone());
        }
        let (samples, profiles): (Vec<_>, Vec<Vec<_>>) = outcomes.into_iter().flatten().unzip();
        (self.samples, self.profiles) = (samples, profiles.into_iter().flatten().collect());
        Ok(())
    }

    /// The quantity in which the samples are most clearly correlated, or the lanes disagree, with its τ.
    fn slowest(&self) -> Option<(&str, f64)> {
        let mut correlated = Vec::new();
        for (statistic, name) in self.statistics.names().enumerate() {
            correlated.extend(self.excessive_tau(|sample| sample.values[statistic]).map(|tau| (name, tau)));
        }
        // A node's number means nothing in the ensemble, and nor does a fingerprint.
        if self.null == Null::Degrees {
            correlated.extend(self.excessive_tau(|sample| sample.fingerprint).map(|tau| ("the links", tau)));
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
