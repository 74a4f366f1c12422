//! The kernel of the paper's move alone, L attempts a sweep.

use super::balls_in_boxes::random_links;
use super::interface::{Activity, Kernel};
use crate::graph::{Graph, Kind, LinkList, havel_hakimi};
use crate::model::{Ensemble, Histogram, Model};
use crate::random::Rng;
use crate::rewire::{Rule, rewired};
use crate::sample::checkpoint::Writer;
use crate::sample::moves::paper::{PaperMove, acceptance};
use std::borrow::Cow;

/// Rounds at fixed degrees that scramble the orderly first graph for the paper's move, which may be
/// too slow, or unable, to do so itself.
const SCRAMBLES: usize = 24;

pub(super) struct PaperAlone {
    graph: LinkList,
    paper: PaperMove,
}

impl PaperAlone {
    pub fn start(model: &Model, degrees: &Histogram, rng: &mut Rng) -> Self {
        let links = if model.ensemble() == Ensemble::Simple {
            let orderly = Graph::new(model.node_count(), havel_hakimi(degrees));
            rewired(Rule::degrees(&orderly, Kind::Undirected), SCRAMBLES, rng)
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

impl Kernel for PaperAlone {
    fn sweep(&mut self, rng: &mut Rng) -> Activity {
        let attempts = self.graph.links().len();
        let accepted = self.paper.run(&mut self.graph, attempts, rng);
        Activity { acceptance: acceptance(accepted, attempts), accepted: Some(accepted) }
    }

    fn histogram(&self) -> Histogram {
        self.graph.histogram()
    }

    fn links(&self, _: &mut Rng) -> Cow<'_, [[u32; 2]]> {
        self.graph.links().into()
    }

    fn save(&self, out: &mut Writer) {
        out.put("links", self.graph.links());
    }
}
