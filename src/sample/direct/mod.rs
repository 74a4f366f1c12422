//! A large graph without a chain: its degrees are drawn, and then wired. See "Independent graphs" in `docs/ensembles.md`.

mod boxes;
mod simple_degrees;

pub(super) use boxes::Boxes;

use super::graphical_share::are_all_graphical;
use super::kernels::random_links;
use super::landscape::has_one_phase;
use super::method::Method;
use crate::graph::{DegreeCounts, Graph, degrees_of, pairing, random_pairs};
use crate::model::{Ensemble, Histogram, Model};
use crate::random::Rng;
use crate::rewire::{MOST_REPAIRED_DENSITY, simple_graph};
use crate::theory::{Prediction, Setting};
use rand::seq::SliceRandom;
use simple_degrees::SimpleDegrees;

/// From this size on the theory is close enough, and a chain is slow enough to matter.
pub(crate) const LEAST_DIRECT_NODES: usize = 1 << 13;
/// The theory knows the chance of one more hub, as long as that leaves the other nodes as they are. A hub that is linked to
/// more than this share of them may not.
const MOST_HUB_SHARE: f64 = 1.0 / 16.0;

/// Why a model takes chains.
#[derive(Debug, Clone)]
pub(crate) enum Indirect {
    /// They were asked for, or are as quick.
    NoLoss,
    /// As a clause.
    Because(String),
}

enum Degrees {
    /// Those of G(N, L), which come with its links.
    OfRandomPairs,
    Boxes(Boxes),
    Simple(SimpleDegrees),
}

pub(crate) struct Direct {
    model: Model,
    degrees: Degrees,
    /// Whether the theory has nodes at every scale of degrees up to the largest.
    pub(super) has_no_parted_hubs: bool,
}

impl Direct {
    pub fn of(model: &Model, method: Method) -> Result<Self, Indirect> {
        if method != Method::Auto || model.nodes() < LEAST_DIRECT_NODES {
            return Err(Indirect::NoLoss);
        }
        let (weights, support) = (model.weights(), model.support());
        let because = |cause: &str| Indirect::Because(cause.into());
        let uneven = || because("a few nodes hold so much of the links that its degrees cannot be drawn at one go");
        let direct = |degrees| Self { model: model.clone(), degrees, has_no_parted_hubs: false };
        let has_forced_degrees = support.above(support.min).is_none_or(|second| second == support.max);
        if model.ensemble() != Ensemble::Simple || has_forced_degrees {
            // A chain of the degrees alone is quick, unless it has to be scouted.
            let is_scouted = !has_one_phase(model);
            let cap =
                if weights.is_poisson() { support.max.min(poisson_reach(model.mean_degree())) } else { support.max };
            let needs_no_test = !model.ensemble().needs_graphical_degrees()
                || has_forced_degrees
                || are_all_graphical(cap.into(), model.ends() as f64);
            let is_worth_trying = weights.max_degree().is_some() || weights.is_poisson();
            return match (is_worth_trying && needs_no_test).then(|| Boxes::new(model, cap)).flatten() {
                Some(boxes) => Ok(direct(Degrees::Boxes(boxes))),
                None if is_scouted => Err(uneven()),
                None => Err(Indirect::NoLoss),
            };
        } else if model.mean_degree() > MOST_REPAIRED_DENSITY * model.nodes() as f64 {
            return Err(if weights.is_poisson() {
                Indirect::NoLoss
            } else {
                because("more than one pair in 32 is linked")
            });
        } else if weights.is_poisson() {
            return Ok(direct(Degrees::OfRandomPairs));
        }
        let setting = Setting::of(model);
        let (theory, doubt) = Prediction::of_independent_nodes(&setting).map_err(Indirect::Because)?;
        // Where no two nodes expect more than one link, the theory is only a small correction, and cannot fail.
        let has_no_hubs = u64::from(support.max).pow(2) <= model.ends();
        let may_hide_a_star = || f64::from(support.max) > MOST_HUB_SHARE * setting.nodes && !has_one_phase(model);
        match &doubt {
            _ if has_no_hubs => {}
            Some(doubt) => return Err(because(doubt)),
            None if may_hide_a_star() => {
                return Err(because("its weights allow a hub that is linked to much of the graph"));
            }
            None => {}
        }
        let degrees = SimpleDegrees::new(model, &theory).ok_or_else(uneven)?;
        Ok(Self { has_no_parted_hubs: doubt.is_none(), ..direct(Degrees::Simple(degrees)) })
    }

    /// An upper estimate of the bytes that one graph needs.
    pub fn memory(&self) -> u64 {
        const FIXED_BYTES: u64 = 16 << 20;
        const BYTES_PER_LINK: u64 = 24;
        let bytes_per_node = if self.model.ensemble() == Ensemble::Tree { 12 } else { 4 };
        FIXED_BYTES + BYTES_PER_LINK * self.model.links() as u64 + bytes_per_node * self.model.nodes() as u64
    }

    pub fn degrees(&self, rng: &mut Rng) -> Histogram {
        match &self.degrees {
            Degrees::OfRandomPairs => {
                DegreeCounts::of(degrees_of(self.model.node_count(), self.graph(rng).links())).histogram()
            }
            Degrees::Boxes(boxes) => boxes.draw(rng),
            Degrees::Simple(degrees) => degrees.draw(rng),
        }
    }

    pub fn graph(&self, rng: &mut Rng) -> Graph {
        let nodes = self.model.node_count();
        if let Degrees::OfRandomPairs = self.degrees {
            return Graph::new(nodes, random_pairs(nodes, self.model.links(), rng));
        }
        let degrees = self.degrees(rng);
        let mut labels: Vec<u32> = (0..nodes).collect();
        if degrees.len() > 1 {
            labels.shuffle(rng);
        }
        match self.model.ensemble() {
            Ensemble::Simple | Ensemble::Quenched => Graph::new(nodes, simple_graph(&degrees, &labels, rng)),
            Ensemble::Multi => Graph::new(nodes, pairing(&degrees, &labels, rng)),
            Ensemble::Tree => {
                let mut tree = Graph::new(nodes, random_links(&degrees, true, rng));
                tree.relabel(&labels);
                tree
            }
        }
    }
}

/// Beyond this degree, Poisson's weights of this mean are below 10⁻⁵⁰.
fn poisson_reach(mean: f64) -> u32 {
    (mean + 20.0 * mean.sqrt() + 50.0) as u32
}

#[cfg(test)]
mod tests;
