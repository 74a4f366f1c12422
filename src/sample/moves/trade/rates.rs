//! How many trades a sweep makes between each two groups of nodes.
//!
//! The rates follow the groups' mean sizes during the burn-in, and are frozen after it: rates that depended
//! on the present state would bias the chain.

use crate::graph::{GROUPS, Wiring, group_of};
use crate::model::Support;
use crate::sample::checkpoint::{Sections, Writer};
use crate::sample::moves::group_sizes::GroupSizes;
use crate::sample::random::Rng;
use rand_distr::{Distribution, weighted::WeightedAliasIndex};

pub(super) struct Rates {
    /// Trades a sweep for each ordered pair of groups; symmetric.
    rates: Vec<f64>,
    pairs: Vec<[usize; 2]>,
    picker: WeightedAliasIndex<f64>,
    trades: usize,
    /// Since the last tuning.
    sizes: GroupSizes,
}

impl Rates {
    /// The rates for `graph` as it is now. Its degrees may range over `support`, or are fixed if there is none.
    pub fn new(graph: &Wiring, support: Option<&Support>) -> Self {
        let sizes: Vec<f64> = (0..GROUPS).map(|group| graph.group_size(group) as f64).collect();
        Self::of_rates(tuned(&sizes, graph.links().len(), support))
            .expect("some group is in use, and has a positive rate")
    }

    fn of_rates(rates: Vec<f64>) -> Option<Self> {
        let used = || rates.iter().copied().enumerate().filter(|rate| rate.1 > 0.0);
        Some(Self {
            pairs: used().map(|(at, _)| [at / GROUPS, at % GROUPS]).collect(),
            picker: WeightedAliasIndex::new(used().map(|rate| rate.1).collect()).ok()?,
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
    pub fn learn(&mut self, graph: &Wiring, support: Option<&Support>, retune: bool) {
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
fn tuned(sizes: &[f64], links: usize, support: Option<&Support>) -> Vec<f64> {
    const PER_NODE: f64 = 0.1;
    /// Trades with the lowest group are cheap for nodes below degree 16, and dear for the hubs.
    const WITH_LOWEST: [f64; 2] = [3.0, 1.2];
    const PER_OCTAVE_APART: f64 = 0.75;
    const HUB_WORK_PER_LINK: f64 = 0.25;
    const HUB_BOOST: f64 = 12.0;
    let in_use = |group: usize| match support {
        Some(support) => group_of(support.at_most(((1u64 << group) - 1) as u32)) == group,
        None => sizes[group] > 0.0,
    };
    let used: Vec<usize> = (0..GROUPS).filter(|&group| in_use(group)).collect();
    // Never zero, so that every outcome of a trade stays possible.
    let demand = |group: usize| {
        let affordable = HUB_WORK_PER_LINK * links as f64 / (1u64 << group) as f64;
        sizes[group].max(affordable.min(HUB_BOOST * (sizes[group] + 1.0))).max(if links < 256 { 2.0 } else { 0.02 })
    };
    let lowest = used.iter().position(|&group| group > 0).unwrap_or(0);
    let mut rates = vec![0.0; GROUPS * GROUPS];
    for (high, &a) in used.iter().enumerate() {
        for (low, &b) in used[..=high].iter().enumerate() {
            let closeness = match low <= lowest {
                true => WITH_LOWEST[usize::from(a > 4)],
                false => PER_OCTAVE_APART.powi((high - low).saturating_sub(1) as i32),
            };
            // Two leaves can only swap labels.
            let wanted = if a <= 1 && a == b && used.last() > Some(&1) { 1.0 } else { demand(a).min(demand(b)) };
            let rate = PER_NODE * wanted * closeness;
            (rates[a * GROUPS + b], rates[b * GROUPS + a]) = (rate, rate);
        }
    }
    // Dense graphs have few groups and so few pairs of them. A sweep should still deal each end about once.
    let typical_degree = |group: usize| sizes[group].min(1.0) * 0.75 * (1u64 << group) as f64;
    let dealt: f64 = rates.iter().enumerate().map(|(at, rate)| 2.0 * rate * typical_degree(at / GROUPS)).sum();
    let scale = (2.0 * links as f64 / dealt).clamp(1.0, 20.0);
    rates.iter().map(|rate| rate * scale).collect()
}
