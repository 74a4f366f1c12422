//! Graphs that are drawn for their own sake: the copies of a network, or the pairings of some degrees. They take the pipeline's
//! first step, and are then written or returned in place of being measured.

use super::resources::Resources;
use crate::error::Result;
use crate::graph::Graph;
use crate::monitor::Monitor;
use crate::null::blocks::{Drawing, Wanted};
use crate::null::{Drawn, Generator, Room, Setup};
use std::collections::VecDeque;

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

/// Refuses to return more graphs like this one than the memory holds.
pub(super) fn must_fit(count: usize, like: &Graph, resources: Resources) -> Result {
    let bytes = size_of::<Graph>() + size_of_val(like.links()) + like.link_weights().map_or(0, size_of_val);
    resources.must_hold(&format!("a list of {count} such graphs"), (count as u64).saturating_mul(bytes as u64))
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

/// Graphs without end, in constant memory. They are those that any `count` would give. Only the Python package calls this.
pub struct Stream {
    copier: Copier,
    /// The graphs that were drawn so far.
    drawn: usize,
    ready: VecDeque<Graph>,
}

impl Stream {
    pub(super) fn new(copier: Copier) -> Self {
        Self { copier, drawn: 0, ready: VecDeque::new() }
    }

    /// The next graph, if it is drawn already.
    pub fn take_ready(&mut self) -> Option<Graph> {
        self.ready.pop_front()
    }

    /// Draws some more. After a stop, nothing is lost or passed over.
    pub fn draw(&mut self, monitor: &mut dyn Monitor) -> Result {
        const BATCH_SECONDS: f64 = 0.02;
        const MOST_BLOCKS: usize = 64;
        let Copier { block_size, seconds, threads, .. } = self.copier;
        let first = self.drawn / block_size;
        let wanted: Vec<Wanted> = if self.drawn == 0 {
            // A caller who wants only one should not wait for a whole block.
            vec![Wanted { number: 0, count: 1 }]
        } else {
            let blocks = ((BATCH_SECONDS / seconds) as usize / block_size).min(MOST_BLOCKS).max(threads);
            (first..first + blocks).map(|number| Wanted { number, count: block_size }).collect()
        };
        let graphs = self.copier.each_in(&wanted, |_, graph| Ok(graph), monitor)?;
        let given_before = self.drawn % block_size;
        self.drawn += graphs.len() - given_before;
        self.ready.extend(graphs.into_iter().skip(given_before));
        Ok(())
    }
}
