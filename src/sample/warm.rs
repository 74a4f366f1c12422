//! Starts so near equilibrium that a few τ finish them: degrees from the theory's P_n, on a nearly uniform wiring.

use super::kernels::{self, KernelKind, random_links};
use super::landscape::mixes_at_any_size;
use crate::graph::untangled;
use crate::model::{Ensemble, Model, Weights, is_graphical};
use crate::random::Rng;
use crate::sample::Method;
use crate::theory::{Prediction, Setting};

/// A start that cannot be wired is drawn again, up to this many times.
const MOST_DRAWS: usize = 20;

/// Multigraphs whose weights are the theory's P_n of some simple graphs.
pub(super) struct WarmStarts(Model);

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
        Model::with_links(Ensemble::Multi, weights, model.nodes(), model.links()).ok().map(Self)
    }

    /// The links of a simple graph.
    pub fn draw(&self, rng: &mut Rng) -> Option<Vec<[u32; 2]>> {
        (0..MOST_DRAWS).find_map(|_| {
            let degrees = Some(kernels::drawn_degrees(&self.0, rng))
                .filter(|degrees| is_graphical(degrees) && degrees != self.0.flat_degrees())?;
            untangled(self.0.node_count(), random_links(&degrees, false, rng), rng)
        })
    }
}
