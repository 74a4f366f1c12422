//! Independent graphs, straight to files.

use super::limits::{self, within};
use super::{Destination, Resources, seed::Seed};
use crate::error::{Error, Result, invalid};
use crate::sample::Plan;
use crate::{Method, Model, Monitor, Sampler};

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

/// Writes independent, equilibrated graphs of `model`.
///
/// # Errors
/// If the method cannot sample the model, the memory is too small, a file cannot be written, or a stop is asked for.
pub fn generate(model: &Model, out: &Destination, options: &GenerateOptions, monitor: &mut dyn Monitor) -> Result {
    let count = options.count;
    within("count", Some(count), limits::GRAPHS)?;
    out.must_hold(count)?;
    let seed = Seed::given_or_drawn(options.seed)?;
    let plan = Plan::new(model.clone(), seed.value).using(options.method)?;
    if plan.method == Method::Metropolis && model.support().min == model.support().max {
        return invalid("the degrees are forced, so the paper's move cannot move; use --method auto");
    }
    options.resources.fitting([&plan])?;
    seed.show(monitor);
    let note = monitor.watch("sampling", count, |gauge| {
        let (mut sampler, mut note) = (Sampler::of_plan(&plan, 0), None);
        for number in 1..=count {
            let state = sampler.step(&|| gauge.keep_going());
            if !gauge.keep_going() {
                return Err(Error::Interrupted(format!("interrupted after {} of {count} graphs", number - 1)));
            }
            let graph = state.graph_with(true);
            note = out.numbered(number, count).write_sample(&graph, &plan, &format!("graph {number}"))?.or(note);
            gauge.tick();
        }
        Ok(note)
    })?;
    monitor.notes(note);
    Ok(())
}
