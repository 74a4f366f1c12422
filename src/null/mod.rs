//! Tests a network against null models.

mod degrees;
mod fit;
mod profile;
mod threads;
mod verdict;

pub(crate) use profile::{Profile, degree_bin};
pub(crate) use verdict::{Test, tests_table};

use crate::graph::Survey;
use crate::model::DegreeCount;
use crate::observable::{Observable, Subject, Values};
use crate::sample::Plan;
use crate::{Ensemble, Error, Graph, Model, Sampler, Weights};

/// The samples are shared among this many chains, whatever the number of threads.
const CHAINS: usize = 4;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
pub(crate) enum Null {
    /// Every node keeps its degree
    Degrees,
    /// The paper's ensemble, in which the degrees fluctuate
    Ensemble,
}

impl Null {
    pub fn name(self) -> &'static str {
        if self == Self::Degrees { "degrees" } else { "ensemble" }
    }
}

/// What is compared, for one graph.
fn values(histogram: &[DegreeCount], graph: &Survey) -> Values {
    Subject { histogram, graph: Some(graph), acceptance: None }.measure(Observable::is_compared)
}

/// How to sample.
pub(crate) struct Settings<'a> {
    pub samples: usize,
    pub seed: u64,
    pub threads: usize,
    /// The ensemble's weights, if they are not to be fitted.
    pub weights: Option<Weights>,
    /// Whether to keep each sample's [`Profile`].
    pub profiles: bool,
    /// Called after each sample.
    pub sampled: &'a (dyn Fn() + Sync),
}

/// A network beside the samples of one null model.
pub(crate) struct Comparison {
    pub null: Null,
    observed: Values,
    samples: Vec<Values>,
    pub profiles: Vec<Profile>,
    /// Whether the null holds the network itself and nothing else.
    is_unique: bool,
    /// How the null was set up and sampled, in words.
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

/// The model that `--weights` gives for this network, if it has a graph.
pub(crate) fn model_for(graph: &Graph, weights: Weights) -> Result<Model, Error> {
    Model::with_links(Ensemble::Simple, weights, graph.nodes(), graph.links().len())
}

impl Comparison {
    /// `graph` must be simple.
    pub fn new(graph: &Graph, null: Null, settings: &Settings) -> Result<Self, Error> {
        let observed = values(&graph.histogram(), &Survey::new(graph.nodes() as u32, graph.links()));
        let mut comparison = Self {
            null,
            observed,
            samples: Vec::new(),
            profiles: Vec::new(),
            is_unique: false,
            notes: Vec::new(),
            warnings: Vec::new(),
        };
        match null {
            Null::Degrees => comparison.sample_degrees(graph, settings),
            Null::Ensemble => comparison.sample_ensemble(graph, settings)?,
        }
        Ok(comparison)
    }

    fn sample_ensemble(&mut self, graph: &Graph, settings: &Settings) -> Result<(), Error> {
        let model = match &settings.weights {
            Some(weights) => {
                self.notes.push(format!("the ensemble's weights are {weights}, as given"));
                model_for(graph, weights.clone())?
            }
            None => {
                let fit = fit::fit(graph, settings)?;
                self.notes.push(fit.description);
                self.warnings.extend(fit.warning);
                fit.model
            }
        };
        let plan = Plan::new(model, settings.seed);
        let gaps = self.collect(settings, |chain, count, keep| {
            let mut sampler = Sampler::of_plan(&plan, chain as u32);
            for _ in 0..count {
                let state = sampler.step(&|| true);
                keep(values(&state.histogram(), &state.survey()), &|| state.graph());
            }
            sampler.gap()
        });
        self.notes.push(format!(
            "ensemble samples are up to {} sweeps apart, at least 6τ as each chain measured it",
            gaps.into_iter().max().unwrap_or(0)
        ));
        Ok(())
    }

    /// Runs `sample(chain, count, keep)` for each chain, and gathers what they keep in the order of the chains.
    fn collect<T: Send>(
        &mut self,
        settings: &Settings,
        sample: impl Fn(usize, usize, &mut dyn FnMut(Values, &dyn Fn() -> Graph)) -> T + Sync,
    ) -> Vec<T> {
        let chains = threads::map(CHAINS.min(settings.samples), settings.threads, |chain| {
            let (mut samples, mut profiles) = (Vec::new(), Vec::new());
            let result = sample(chain, (settings.samples - chain).div_ceil(CHAINS), &mut |values, graph| {
                samples.push(values);
                profiles.extend(settings.profiles.then(|| Profile::of(&graph())));
                (settings.sampled)();
            });
            (result, samples, profiles)
        });
        let gather = |(result, samples, profiles)| {
            self.samples.extend::<Vec<_>>(samples);
            self.profiles.extend::<Vec<_>>(profiles);
            result
        };
        chains.into_iter().map(gather).collect()
    }
}
