//! Independent graphs, straight to files.

use super::limits::{self, within};
use super::{Destination, Resources, seed::Seed};
use crate::error::{Error, Result, invalid};
use crate::model::Model;
use crate::monitor::{Monitor, share_of_pilot};
use crate::sample::{GraphSource, Lane, Method, Plan, Sampler, check_drawable};

/// The options of [`generate`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct GenerateOptions {
    /// The number of graphs, 1 by default. Several are numbered, as in `graph-01.gml`.
    pub count: usize,
    /// The sampler.
    pub method: Method,
    /// By default one is drawn, and told in a note.
    pub seed: Option<u64>,
    /// The threads and memory.
    pub resources: Resources,
}

impl Default for GenerateOptions {
    fn default() -> Self {
        Self { count: 1, method: Method::Auto, seed: None, resources: Resources::default() }
    }
}

impl GenerateOptions {
    /// The source, and the threads that fit in the memory.
    fn source(&self, model: &Model, monitor: &mut dyn Monitor) -> Result<(GraphSource, usize)> {
        let seed = Seed::given_or_drawn(self.seed)?;
        let plan = Plan::new(model.clone(), seed.value).using(self.method)?;
        if plan.method == Method::Metropolis && model.support().min == model.support().max {
            return invalid("the degrees are forced, so the paper's move cannot move; use --method auto");
        }
        let source = GraphSource::new(plan);
        self.resources.must_hold(&format!("one graph of {model}"), source.memory())?;
        check_drawable(model)?;
        let budget = self.resources.budget()?;
        let threads = budget.threads.min((budget.memory / source.memory()) as usize).max(1);
        monitor.notes(model.weights().note());
        seed.show(monitor);
        monitor.notes(super::hints::own_histogram(model));
        monitor.warnings(model.missed_mean_degree());
        monitor.notes(source.note());
        Ok((source, threads))
    }
}

impl Sampler {
    /// The graphs that [`generate`] writes with these options, but without end.
    ///
    /// # Errors
    /// If the method cannot sample the model, or the memory is too small.
    pub fn with_options(model: &Model, options: &GenerateOptions, monitor: &mut dyn Monitor) -> Result<Self> {
        Ok(Self::of(options.source(model, monitor)?.0))
    }
}

/// Writes independent, equilibrated graphs of `model`.
///
/// # Errors
/// If the method cannot sample the model or its phases do not meet, the memory is too small, a file cannot be written, or a stop is asked for.
pub fn generate(model: &Model, out: &Destination, options: &GenerateOptions, monitor: &mut dyn Monitor) -> Result {
    let count = options.count;
    within("count", Some(count), limits::GRAPHS)?;
    out.must_hold(count, model.weights().file().as_slice())?;
    let (mut source, threads) = options.source(model, monitor)?;
    monitor.polled("looking for phases", share_of_pilot, |keep_going| source.scout(keep_going))?;
    source.vouch()?;
    let notes = monitor.watch("sampling", count, |gauge| {
        let keep_going = || gauge.keep_going();
        let interrupted = || Error::Interrupted(format!("interrupted after {} of {count} graphs", gauge.done()));
        let lanes = source.lanes(threads).min(count);
        let write_lane = |first: usize| {
            let (mut lane, mut note) = (Lane::default(), Vec::new());
            for index in (first..count).step_by(lanes) {
                let Some(graph) = source.graph(index, &mut lane, true, &keep_going) else { break };
                let file = out.numbered(index + 1, count);
                let written = file.write_sample(&graph, source.plan(), &format!("graph {}", index + 1));
                note = written.inspect_err(|_| gauge.give_up())?.max(note);
                gauge.tick();
            }
            Ok(note)
        };
        let notes = crate::jobs::threads::map(lanes, threads, write_lane).into_iter().collect::<Result<Vec<_>>>()?;
        if keep_going() { Ok(notes) } else { Err(interrupted()) }
    })?;
    monitor.notes(notes.into_iter().flatten().collect::<std::collections::BTreeSet<_>>());
    Ok(())
}
