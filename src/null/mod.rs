//! Tests a network against null models.

mod degrees;
mod fit;
mod profile;
mod verdict;

pub(crate) use verdict::tests_table;
#[cfg(feature = "report")]
pub(crate) use {profile::degree_bin, verdict::Test};

use crate::graph::Survey;
use crate::model::DegreeCount;
use crate::monitor::Gauge;
use crate::named::named_enum;
use crate::observable::{Observable, Subject, Values};
use crate::sample::{Lane, Plan, Source};
use crate::threads;
use crate::{Ensemble, Error, Graph, Model, Weights};
pub(crate) use profile::Profile;

/// The samples are shared among this many chains, whatever the number of threads.
const CHAINS: usize = 4;

named_enum! {
    /// A null model.
    Null, "null models" {
        /// Every node keeps its degree
        Degrees = "degrees",
        /// The paper's ensemble, in which the degrees fluctuate
        Ensemble = "ensemble",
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
    /// Whether to keep the samples' curves, for a report.
    pub profiles: bool,
    /// Counts the samples, and says when to give up.
    pub gauge: &'a Gauge,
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
        let keep_going = || settings.gauge.keep_going();
        let source = Source::new(&plan, &keep_going).ok_or_else(Error::interrupted)?;
        self.warnings.extend(source.phases.doubt.iter().map(|doubt| {
            format!("the ensemble null may show only a part of its ensemble, so its z and p are unreliable: {doubt}")
        }));
        self.collect(settings, |chain, count, keep| {
            let mut lane = Lane::default();
            for number in (chain..).step_by(source.lanes(CHAINS)).take(count) {
                let Some(state) = source.graph(number, &mut lane, &keep_going) else { break };
                keep(values(&state.histogram(), &state.survey()), &|| state.graph());
            }
        });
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
                settings.gauge.tick();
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
