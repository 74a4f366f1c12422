//! Independent graphs from a model, with no database.

use super::graphical_share::check_drawable;
use super::plan::Plan;
use super::source::{GraphSource, Lane};
use crate::error::{Error, Result};
use crate::graph::Graph;
use crate::model::Model;
use crate::monitor::{Monitor, share_of_pilot};
use std::fmt;

/// An endless source of independent, equilibrated graphs of one model.
///
/// A large graph is drawn directly where that is right, and otherwise chains give it, whose sweeps follow from the measured
/// autocorrelation. Time and memory grow about linearly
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
    source: GraphSource,
    /// Whether a quenched model can be drawn, once that is known.
    drawable: Option<Result>,
    lanes: Vec<Lane>,
    made: usize,
}

impl Sampler {
    /// A sampler of `model`. Different seeds give independent graphs.
    #[must_use]
    pub fn new(model: &Model, seed: u64) -> Self {
        Self::of(GraphSource::new(Plan::new(model.clone(), seed)))
    }

    pub(crate) fn of(source: GraphSource) -> Self {
        Self { source, drawable: None, lanes: Vec::new(), made: 0 }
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
        monitor.polled("sampling", share_of_pilot, |keep_going| {
            self.vouch(keep_going)?;
            self.next_graph(keep_going).ok_or_else(Error::interrupted)
        })?
    }

    fn vouch(&mut self, keep_going: &dyn Fn() -> bool) -> Result {
        self.source.scout(keep_going).ok_or_else(Error::interrupted)?;
        self.drawable.get_or_insert_with(|| check_drawable(&self.source.plan().model)).clone()?;
        self.source.vouch()
    }

    fn next_graph(&mut self, keep_going: &dyn Fn() -> bool) -> Option<Graph> {
        self.lanes.resize_with(self.source.lanes(1), Lane::default);
        let lane = &mut self.lanes[self.made % self.source.lanes(1)];
        let graph = self.source.graph(self.made, lane, true, keep_going)?;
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
