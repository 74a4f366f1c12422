//! Simple graphs with Poisson weights are all equally likely, so a sweep draws a new one outright.

use super::interface::{Activity, Kernel};
use crate::graph::{DegreeCounts, degrees_of, distinct_links};
use crate::model::{Ensemble, Histogram, Model};
use crate::random::{Rng, split};
use crate::sample::checkpoint::Writer;
use rand::Rng as _;
use std::borrow::Cow;

pub(super) struct ErdosRenyi {
    pub nodes: u32,
    pub links: Vec<[u32; 2]>,
}

impl ErdosRenyi {
    /// Whether the model is G(N, L), with at most half of all pairs linked, so that few draws are repeats.
    pub fn suits(model: &Model) -> bool {
        let nodes = model.nodes() as u64;
        model.ensemble() == Ensemble::Simple && model.weights().is_poisson() && 2 * model.ends() <= nodes * (nodes - 1)
    }
}

impl Kernel for ErdosRenyi {
    fn sweep(&mut self, rng: &mut Rng) -> Activity {
        let count = std::mem::take(&mut self.links).len();
        let mut node = || split(rng.next_u64(), self.nodes as usize).0;
        self.links = distinct_links(count, || [node(), node()]);
        Activity { acceptance: None, accepted: None }
    }

    fn histogram(&self) -> Histogram {
        DegreeCounts::of(degrees_of(self.nodes, &self.links)).histogram()
    }

    fn links(&self, _: &mut Rng) -> Cow<'_, [[u32; 2]]> {
        self.links.as_slice().into()
    }

    fn save(&self, out: &mut Writer) {
        out.put("links", &self.links);
    }
}
