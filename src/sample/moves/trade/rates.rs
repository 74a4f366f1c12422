//! How many trades a sweep makes between each two groups of nodes. Group g holds the degrees from 2^(g − 1) to 2^g − 1.
//!
//! The rates follow the groups' mean sizes during the burn-in, and are frozen after it: rates that depended
//! on the present state would bias the chain.

use crate::graph::{GROUPS, Wiring, group_of};
use crate::model::Support;
use crate::random::Rng;
use crate::sample::checkpoint::{Sections, Writer};
use crate::sample::moves::group_sizes::GroupSizes;
use rand_distr::{Distribution, weighted::WeightedAliasIndex};

pub(super) struct Rates {
    /// Trades a sweep for each ordered pair of groups; symmetric.
    rates: Vec<f64>,
    /// The pairs with a positive rate, and a draw among them by rate.
    pairs: Vec<[usize; 2]>,
    picker: WeightedAliasIndex<f64>,
    trades: usize,
    /// Since the last tuning.
    sizes: GroupSizes,
}

impl Rates {
    /// The rates for `graph` as it is now. Its degrees may range over `support`.
    pub fn new(graph: &Wiring, support: &Support) -> Self {
        let sizes: Vec<f64> = (0..GROUPS).map(|group| graph.group_size(group) as f64).collect();
        Self::of_rates(tuned(&sizes, graph.links().len(), support))
            .expect("some group is in use, and has a positive rate")
    }

    fn of_rates(rates: Vec<f64>) -> Option<Self> {
        let used = || rates.iter().copied().enumerate().filter(|&(_, rate)| rate > 0.0);
        Some(Self {
            pairs: used().map(|(at, _)| [at / GROUPS, at % GROUPS]).collect(),
            picker: WeightedAliasIndex::new(used().map(|(_, rate)| rate).collect()).ok()?,
            trades: rates.iter().sum::<f64>().ceil() as usize,
            rates,
            sizes: GroupSizes::zeros(),
        })
    }

    pub fn trades(&self) -> usize {
        self.trades
    }

    #[inline]
    pub fn groups(&self, rng: &mut Rng) -> [usize; 2] {
        self.pairs[self.picker.sample(rng)]
    }

    #[inline]
    pub fn rate(&self, a: usize, b: usize) -> f64 {
        self.rates[a * GROUPS + b]
    }

    /// Notes a burn-in sweep's group sizes, and with `retune` sets the rates from those noted.
    pub fn learn(&mut self, graph: &Wiring, support: &Support, retune: bool) {
        self.sizes.add(graph);
        if retune && let Some(rates) = Self::of_rates(tuned(&self.sizes.means(), graph.links().len(), support)) {
            *self = rates;
        }
    }

    pub fn save(&self, out: &mut Writer) {
        out.put("trade rates", &(&self.rates, &self.sizes));
    }

    pub fn restore(saved: &Sections) -> Option<Self> {
        let (rates, sizes): (Vec<f64>, GroupSizes) = saved.get("trade rates")?;
        if rates.len() != GROUPS * GROUPS {
            return None;
        }
        Some(Self { sizes, ..Self::of_rates(rates)? })
    }
}

/// Trades a sweep for each ordered pair of groups. The constants were found by scanning the cost of an
/// independent sample of scale-free graphs; it is flat within about 20 % around them.
///
/// Each node is traded once or twice a sweep, mostly with nodes of similar degree and with the lowest group.
/// Splitting and joining nodes at every scale in this way moves link ends between the leaves and the tail in
/// a few sweeps, whatever N. The few hubs get more trades, as far as they are cheap.
fn tuned(sizes: &[f64], links: usize, support: &Support) -> Vec<f64> {
    const TRADES_PER_NODE: f64 = 0.1;
    /// Trades with the lowest group are cheap up to the group of the degrees 8 to 15, and dear for the hubs.
    const LAST_CHEAP_GROUP: usize = 4;
    const CHEAP_WITH_LOWEST: f64 = 3.0;
    const DEAR_WITH_LOWEST: f64 = 1.2;
    /// The rate falls by this for each group that lies between the two.
    const PER_OCTAVE_APART: f64 = 0.75;
    let is_in_use = |&group: &usize| group_of(support.at_most(((1u64 << group) - 1) as u32)) == group;
    let used: Vec<usize> = (0..GROUPS).filter(is_in_use).collect();
    let lowest = used.iter().position(|&group| group > 0).unwrap_or(0);
    let has_more_than_leaves = used.last() > Some(&1);
    let mut rates = vec![0.0; GROUPS * GROUPS];
    for (high, &a) in used.iter().enumerate() {
        for (low, &b) in used[..=high].iter().enumerate() {
            let closeness = if low > lowest {
                PER_OCTAVE_APART.powi((high - low).saturating_sub(1) as i32)
            } else if a <= LAST_CHEAP_GROUP {
                CHEAP_WITH_LOWEST
            } else {
                DEAR_WITH_LOWEST
            };
            // Two leaves can only swap labels.
            let are_leaves = a <= 1 && a == b && has_more_than_leaves;
            let nodes = if are_leaves { 1.0 } else { boosted_size(sizes, a, links).min(boosted_size(sizes, b, links)) };
            let rate = TRADES_PER_NODE * nodes * closeness;
            rates[a * GROUPS + b] = rate;
            rates[b * GROUPS + a] = rate;
        }
    }
    let scale = scale_to_deal_every_end(&rates, sizes, links);
    rates.iter().map(|rate| rate * scale).collect()
}

/// The nodes that a group counts for: more than it has where they are few hubs, as far as their trades stay cheap.
fn boosted_size(sizes: &[f64], group: usize, links: usize) -> f64 {
    const HUB_ENDS_PER_LINK: f64 = 0.25;
    const MOST_BOOST: f64 = 12.0;
    /// No group counts for less, so that every outcome of a trade stays possible.
    const LEAST_SIZE: f64 = 0.02;
    /// In a small graph a group is often empty by chance, and extra trades cost next to nothing.
    const SMALL_GRAPH_LINKS: usize = 256;
    const LEAST_SIZE_IN_A_SMALL_GRAPH: f64 = 2.0;
    let affordable = HUB_ENDS_PER_LINK * links as f64 / (1u64 << group) as f64;
    let boosted = affordable.min(MOST_BOOST * (sizes[group] + 1.0));
    let least = if links < SMALL_GRAPH_LINKS { LEAST_SIZE_IN_A_SMALL_GRAPH } else { LEAST_SIZE };
    sizes[group].max(boosted).max(least)
}

/// Dense graphs have few groups and so few pairs of them. A sweep should still deal each end about once.
fn scale_to_deal_every_end(rates: &[f64], sizes: &[f64], links: usize) -> f64 {
    const MOST_SCALE: f64 = 20.0;
    // A pick finds a node only as often as its group has one, and then a degree in the middle of the group.
    let ends_of_a_pick = |group: usize| sizes[group].min(1.0) * 0.75 * (1u64 << group) as f64;
    let dealt: f64 = rates.iter().enumerate().map(|(at, rate)| 2.0 * rate * ends_of_a_pick(at / GROUPS)).sum();
    (2.0 * links as f64 / dealt).clamp(1.0, MOST_SCALE)
}
