//! Independent graphs from a model, with no database.

use super::graphical_share::check_drawable;
use super::plan::Plan;
use super::source::{GraphSource, Lane};
use crate::error::{Error, Result};
use crate::graph::Graph;
use crate::model::Model;
use crate::monitor::Monitor;
use std::fmt;

/// An endless source of independent, equilibrated graphs of one model.
///
/// The sweeps before and between samples follow from the measured autocorrelation. Time and memory grow about linearly
/// with the number of links. The graphs depend only on the model, the seed and the version of this crate, and are
/// those that [`generate`](crate::generate) writes.
///
/// Some models have several phases that no chain passes between, so that no graph can be vouched for. Prefer
/// [`Self::try_sample`], which then fails; [`Self::sample`] and the iterator can only warn on standard error.
///
/// ```
/// use minifield::{Ensemble, Model, Sampler};
///
/// let model = Model::with_links(Ensemble::Multi, "poisson:4".parse()?, 50, 120)?;
/// let mut sampler = Sampler::new(&model, 7);
/// let (first, second) = (sampler.sample(), sampler.try_sample(&mut minifield::Messages::default())?);
/// assert_ne!(first, second);
/// assert_eq!(first, Sampler::new(&model, 7).sample());
/// # Ok::<(), minifield::Error>(())
/// ```
pub struct Sampler {
    plan: Plan,
    source: Option<GraphSource>,
    /// Known once there is a source.
    drawable: Result,
    lanes: Vec<Lane>,
    made: usize,
}

impl Sampler {
    /// A sampler of `model`. Different seeds give independent graphs.
    #[must_use]
    pub fn new(model: &Model, seed: u64) -> Self {
        Self::of(Plan::new(model.clone(), seed))
    }

    pub(crate) fn of(plan: Plan) -> Self {
        Self { plan, source: None, drawable: Ok(()), lanes: Vec::new(), made: 0 }
    }

    /// The next graph.
    pub fn sample(&mut self) -> Graph {
        if self.made == 0
            && let Err(doubt) = self.vouch(&|| true)
        {
            _ = std::io::Write::write_all(&mut std::io::stderr(), format!("warning: minifield {doubt}\n").as_bytes());
        }
        self.next_graph(&|| true).expect("nothing asks for a stop")
    }

    /// The next graph, if it is known to come from the whole ensemble.
    ///
    /// # Errors
    /// [`Error::Unreachable`], which names the phases, if it is not. [`Error::Interrupted`] if `monitor` asks for a
    /// stop; later graphs are then still right, but no longer those of the seed alone.
    pub fn try_sample(&mut self, monitor: &mut dyn Monitor) -> Result<Graph> {
        monitor.polled("sampling", 0.0, |keep_going| {
            self.vouch(keep_going)?;
            self.next_graph(keep_going).ok_or_else(Error::interrupted)
        })?
    }

    fn vouch(&mut self, keep_going: &dyn Fn() -> bool) -> Result {
        if self.source.is_none() {
            self.source = GraphSource::new(&self.plan, keep_going);
            self.drawable = check_drawable(&self.plan.model);
        }
        self.drawable.clone()?;
        self.source.as_ref().ok_or_else(Error::interrupted)?.vouch()
    }

    fn next_graph(&mut self, keep_going: &dyn Fn() -> bool) -> Option<Graph> {
        let source = self.source.as_ref()?;
        self.lanes.resize_with(source.lanes(1), Lane::default);
        let lane = &mut self.lanes[self.made % source.lanes(1)];
        let graph = source.graph(self.made, lane, keep_going)?.graph_with(true);
        self.made += 1;
        Some(graph)
    }
}

impl Iterator for Sampler {
    type Item = Graph;

    fn next(&mut self) -> Option<Graph> {
        Some(self.sample())
    }
}

impl fmt::Debug for Sampler {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Sampler").field("graphs", &self.made).finish_non_exhaustive()
    }
}
