//! Graphs that are drawn for their own sake: the copies of a network, or the pairings of some degrees. They take the pipeline's
//! first step, and are then written or returned in place of being measured.

use crate::error::Result;
use crate::graph::Graph;
use crate::monitor::Monitor;
use crate::null::blocks::{Drawing, Wanted};
use crate::null::{Drawn, Generator, Room, Setup};

/// A generator that is ready to draw.
pub(super) struct Copier {
    pub generator: Box<dyn Generator>,
    pub block_size: usize,
    /// A rough guess for one graph.
    pub seconds: f64,
    /// Adds what is to be said of the graphs' misses.
    pub on_misses: fn(&[f64], &mut Setup),
    pub threads: usize,
    pub seed: u64,
    pub task: &'static str,
}

impl Copier {
    /// What `take` makes of each of the first `count` graphs, given its number from 0.
    pub fn each<T: Send>(
        &self,
        count: usize,
        take: impl Fn(usize, Graph) -> Result<T> + Sync,
        monitor: &mut dyn Monitor,
    ) -> Result<Vec<T>> {
        self.each_in(&Wanted::all(count, self.block_size), take, monitor)
    }

    fn each_in<T: Send>(
        &self,
        blocks: &[Wanted],
        take: impl Fn(usize, Graph) -> Result<T> + Sync,
        monitor: &mut dyn Monitor,
    ) -> Result<Vec<T>> {
        let drawing = Drawing {
            generator: &*self.generator,
            measure: &|Drawn { number, graph, miss, .. }, _| Ok((take(number, graph)?, miss)),
            seconds: self.seconds,
            batch: usize::MAX,
            threads: self.threads,
            task: self.task,
        };
        let (taken, misses): (Vec<T>, Vec<Option<f64>>) = drawing.collect(blocks, monitor)?.into_iter().unzip();
        let mut said = Setup::of(Room::Wide);
        (self.on_misses)(&misses.into_iter().flatten().collect::<Vec<_>>(), &mut said);
        monitor.notes(said.notes);
        monitor.warnings(said.warnings);
        Ok(taken)
    }
}
