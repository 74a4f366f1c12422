//! The quenched ensemble: the degrees are balls in boxes, redrawn until some simple graph has them, and every simple graph
//! with those degrees is then equally likely.

use super::interface::{Activity, Kernel};
use crate::model::{Histogram, is_graphical};
use crate::random::Rng;
use crate::rewire::simple_graph;
use crate::sample::checkpoint::Writer;
use std::borrow::Cow;

/// A sweep that has found no graphical degrees after this many draws keeps the old ones. The draws are reversible, so that
/// biases nothing. Models that would often come to it are refused beforehand.
const MOST_DRAWS: usize = 1000;

/// A kernel of balls in boxes, watched only on the degrees that have a simple graph.
pub(super) struct Quenched(pub Box<dyn Kernel>);

impl Kernel for Quenched {
    fn sweep(&mut self, rng: &mut Rng) -> Activity {
        let old = self.0.histogram();
        for _ in 0..MOST_DRAWS {
            let activity = self.0.sweep(rng);
            if is_graphical(&self.0.histogram()) {
                return activity;
            }
        }
        self.0.return_to(old);
        Activity { acceptance: None, accepted: Some(0) }
    }

    fn learn(&mut self, retune: bool) {
        self.0.learn(retune);
    }

    fn histogram(&self) -> Histogram {
        self.0.histogram()
    }

    fn links(&self, rng: &mut Rng) -> Cow<'_, [[u32; 2]]> {
        let degrees = self.0.histogram();
        let labels: Vec<u32> = (0..degrees.iter().map(|row| row.nodes).sum()).rev().collect();
        Cow::Owned(simple_graph(&degrees, &labels, rng))
    }

    fn save(&self, out: &mut Writer) {
        self.0.save(out);
    }
}
