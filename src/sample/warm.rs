//! Starts so near equilibrium that a few τ finish them: degrees from the theory's P_n, on a nearly uniform wiring.

use super::kernels::{self, KernelKind, random_links};
use super::landscape::mixes_at_any_size;
use crate::graph::untangled;
use crate::model::{Ensemble, Histogram, Model, Weights, is_graphical, mean_over_nodes};
use crate::random::Rng;
use crate::sample::Method;
use crate::theory::{Prediction, Setting};
use rand::RngExt;

/// A start that is not kept, or cannot be wired, is drawn again, up to this many times.
const MOST_DRAWS: usize = 50;

pub(super) struct WarmStarts {
    /// Multigraphs whose weights are the theory's P_n of the simple graphs.
    boxes: Model,
    /// The theory's ⟨n²⟩.
    second_moment: f64,
}

impl WarmStarts {
    /// `None` unless the theory holds, and a chain is known to mend what it misses as quickly at this size as at any.
    pub fn new(model: &Model) -> Option<Self> {
        if !matches!(KernelKind::of(model, Method::Auto), KernelKind::AllMoves | KernelKind::PaperAlone)
            || !mixes_at_any_size(model)
        {
            return None;
        }
        let theory = Prediction::of_one_phase(&Setting::of(model))?;
        let degrees = model.support().min..=model.support().max.min(theory.last_degree().try_into().ok()?);
        let weights = Weights::from_table(degrees.map(|n| (n, theory.probability(n.into())))).ok()?;
        let boxes = Model::with_links(Ensemble::Multi, weights, model.nodes(), model.links()).ok()?;
        Some(Self { boxes, second_moment: theory.second_moment })
    }

    /// The chance to keep a draw. A pairing is simple with a chance near exp(−ν/2 − ν²/4), where ν = ⟨n(n − 1)⟩/⟨n⟩. The
    /// theory's P_n holds the part of that which is linear about its own ν, and this is the rest. Without it, ⟨n²⟩ scatters
    /// up to 30 % too widely.
    fn chance_to_keep(&self, degrees: &Histogram) -> f64 {
        let excess_nu = (mean_over_nodes(degrees, |n| n * n) - self.second_moment) / self.boxes.mean_degree();
        (-excess_nu * excess_nu / 4.0).exp()
    }

    /// The links of a simple graph.
    pub fn draw(&self, rng: &mut Rng) -> Option<Vec<[u32; 2]>> {
        (0..MOST_DRAWS).find_map(|_| {
            let degrees = Some(kernels::drawn_degrees(&self.boxes, rng))
                .filter(|degrees| is_graphical(degrees) && degrees != self.boxes.flat_degrees())
                .filter(|degrees| rng.random::<f64>() < self.chance_to_keep(degrees))?;
            untangled(self.boxes.node_count(), random_links(&degrees, false, rng), rng)
        })
    }
}
