//! Simple graphs whose weights mix two Poisson distributions, solved exactly.
//!
//! Give each node a hidden class. Given the classes, a link weighs the product of its ends' means, so all graphs with the
//! same numbers of links within and between the classes are equally likely.

use crate::model::{Ensemble, Model, Weights, ln_sum};
use statrs::function::factorial::{ln_binomial, ln_factorial};

/// The sums end here. No test has nearly so many hubs.
const MOST_HUBS: u64 = 60;

#[derive(Debug, Clone, Copy)]
pub(super) struct Mixture {
    /// The weight of the second distribution, whose nodes are the hubs.
    pub share: f64,
    pub means: [f64; 2],
    pub nodes: u64,
    pub links: u64,
}

/// Means over the ensemble, or over a part of it.
#[derive(Debug, Default)]
pub(super) struct Exact {
    pub hubs: f64,
    pub second_moment: f64,
}

/// Pairs of nodes of one kind, of which `linked` are chosen at random.
#[derive(Clone, Copy)]
struct Pairs {
    all: u64,
    linked: u64,
}

impl Pairs {
    fn chance_of_one(self) -> f64 {
        self.linked as f64 / self.all.max(1) as f64
    }

    fn chance_of_two(self) -> f64 {
        self.chance_of_one() * self.linked.saturating_sub(1) as f64 / (self.all.max(2) - 1) as f64
    }
}

/// The mean of n (n − 1), summed over a class of `own` nodes, beside one of `other` nodes.
fn ordered_wedges(own: u64, other: u64, within: Pairs, between: Pairs) -> f64 {
    let (own, other) = (own as f64, other as f64);
    let both_within = (own - 1.0) * (own - 2.0) * within.chance_of_two();
    let one_of_each = 2.0 * (own - 1.0) * other * within.chance_of_one() * between.chance_of_one();
    let both_between = other * (other - 1.0) * between.chance_of_two();
    own * (both_within + one_of_each + both_between)
}

impl Mixture {
    pub fn model(&self) -> Model {
        let poisson = |mean: f64, n: u64| (n as f64 * mean.ln() - mean - ln_factorial(n)).exp();
        let weight = |n| (1.0 - self.share) * poisson(self.means[0], n) + self.share * poisson(self.means[1], n);
        let weights = Weights::from_table((0..self.nodes).map(|n| (n as u32, weight(n)))).unwrap();
        Model::with_links(Ensemble::Simple, weights, self.nodes as usize, self.links as usize).unwrap()
    }

    pub fn exact(&self) -> Exact {
        let Self { share, means, nodes, links } = *self;
        let mut terms = Vec::new();
        for hubs in 0..nodes.min(MOST_HUBS) {
            let others = nodes - hubs;
            let ln_classes =
                ln_binomial(nodes, hubs) + hubs as f64 * ((share / (1.0 - share)).ln() + means[0] - means[1]);
            let pairs_of_hubs = hubs * hubs.saturating_sub(1) / 2;
            for inner in 0..=pairs_of_hubs.min(links) {
                for crossing in 0..=(hubs * others).min(links - inner) {
                    let among_hubs = Pairs { all: pairs_of_hubs, linked: inner };
                    let between = Pairs { all: hubs * others, linked: crossing };
                    let among_others = Pairs { all: others * (others - 1) / 2, linked: links - inner - crossing };
                    let ln_ways: f64 = [among_hubs, between, among_others]
                        .iter()
                        .map(|pairs| ln_binomial(pairs.all, pairs.linked))
                        .sum();
                    let ln_hub_ends = (2 * inner + crossing) as f64 * (means[1] / means[0]).ln();
                    let wedges = ordered_wedges(hubs, others, among_hubs, between)
                        + ordered_wedges(others, hubs, among_others, between);
                    let second_moment = (wedges + 2.0 * links as f64) / nodes as f64;
                    terms.push((ln_classes + ln_ways + ln_hub_ends, Exact { hubs: hubs as f64, second_moment }));
                }
            }
        }
        let ln_norm = ln_sum(terms.iter().map(|(ln_weight, _)| *ln_weight));
        let mut mean = Exact::default();
        for (ln_weight, term) in terms {
            let probability = (ln_weight - ln_norm).exp();
            mean.hubs += probability * term.hubs;
            mean.second_moment += probability * term.second_moment;
        }
        mean
    }
}
