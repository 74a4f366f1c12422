//! The kernel of the paper's move alone, L attempts a sweep.

use super::kernel::{Kernel, Moves, share};
use super::{boxes::random_links, codec::put, fixed_degrees::FixedDegrees, paper_move::PaperMove, random::Rng};
use crate::graph::{LinkList, havel_hakimi};
use crate::model::Histogram;
use crate::{Ensemble, Model};
use rand::Rng as _;
use std::borrow::Cow;

/// Sweeps of degree-keeping trades that scramble the orderly first graph for the paper's move, which may be
/// too slow, or unable, to do so itself.
const SCRAMBLES: usize = 24;

pub(super) struct Metropolis {
    graph: LinkList,
    paper: PaperMove,
}

impl Metropolis {
    pub fn start(model: &Model, degrees: &Histogram, rng: &mut Rng) -> Self {
        let links = if model.ensemble() == Ensemble::Simple {
            let mut scrambler = FixedDegrees::new(model.node_count(), havel_hakimi(degrees), rng.next_u64(), 0);
            (0..SCRAMBLES).for_each(|_| scrambler.sweep());
            scrambler.links().to_vec()
        } else {
            random_links(degrees, model.ensemble() == Ensemble::Tree, rng)
        };
        Self::new(model, links)
    }

    pub fn new(model: &Model, links: Vec<[u32; 2]>) -> Self {
        Self {
            graph: LinkList::new(model.node_count(), links, model.ensemble() == Ensemble::Simple),
            paper: PaperMove::new(model),
        }
    }
}

impl Kernel for Metropolis {
    fn sweep(&mut self, rng: &mut Rng) -> Moves {
        let attempts = self.graph.links().len();
        let accepted = self.paper.run(&mut self.graph, attempts, rng);
        Moves { acceptance: share(accepted, attempts), accepted: Some(accepted) }
    }

    fn histogram(&self) -> Histogram {
        self.graph.histogram()
    }

    fn links(&self, _: &mut Rng) -> Cow<'_, [[u32; 2]]> {
        self.graph.links().into()
    }

    fn save(&self, out: &mut Vec<u8>) {
        put(out, self.graph.links());
    }
}
