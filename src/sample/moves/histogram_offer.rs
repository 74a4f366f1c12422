//! The proposal of an independence sampler for balls in boxes: a whole degree histogram h_n.
//!
//! A histogram with N nodes and the sum 2L weighs N! ∏ p_n^h_n / h_n!. A proposal is a multinomial draw from the tilted
//! weights q_n ∝ p_n xⁿ, which a [`Closure`] bends to the sum 2L. [`Proposal::ln_excess`] is ln of its chance over its
//! weight, and Metropolis–Hastings accepts with the chance min[1, exp(excess of the old − excess of the new)].

use crate::model::{DegreeCount, Histogram, Model, Term, Tilted, ln_sum, tidy};
use crate::random::{Rng, unit};
use rand::Rng as _;
use rand_distr::{Binomial, Distribution};
use statrs::function::factorial::ln_binomial;

/// How a draw is made to sum to 2L.
#[derive(Debug, Clone, Copy)]
pub(in crate::sample) enum Closure {
    /// The counts of the two commonest degrees follow from N and 2L. It suits a sum of many small degrees.
    Commonest,
    /// One node takes what the others leave. It suits a heavy tail, and a condensate.
    LastNode,
}

/// The tilted weights up to a cap, ready to draw from.
pub(in crate::sample) struct Proposal {
    nodes: u64,
    ends: u64,
    /// The largest degree that it offers.
    pub cap: u32,
    /// ln x.
    pub slope: f64,
    /// ln Σ p_n xⁿ.
    ln_norm: f64,
    /// The two commonest degrees, rising, and the second's share of the two.
    common: [u32; 2],
    second_share: f64,
    /// By degree: the probability of it or a larger one, the two commonest left out. It ends with 0.
    tail: Vec<f64>,
}

fn binomial(trials: u64, p: f64, rng: &mut Rng) -> u64 {
    Binomial::new(trials, p.clamp(0.0, 1.0)).map_or(0, |binomial| binomial.sample(rng))
}

impl Proposal {
    /// `ln_weights` reaches at least `cap`, and at least two degrees up to `cap` must be allowed.
    pub fn new(model: &Model, ln_weights: &[f64], cap: u32, tilted: &Tilted) -> Self {
        /// A smaller ln q_n counts as q_n = 0.
        const LN_VANISHING: f64 = -600.0;
        let ln_q = |degree: u32| ln_weights[degree as usize] + tilted.slope * f64::from(degree) - tilted.ln_norm;
        let mut commonest = [Term { degree: 0.0, ln_weight: f64::NEG_INFINITY }; 2];
        let mut q = Vec::with_capacity(cap as usize + 2);
        for degree in 0..=cap {
            let term = Term { degree: degree.into(), ln_weight: ln_q(degree) };
            let [first, second] = commonest;
            if term.ln_weight > first.ln_weight {
                commonest = [term, first];
            } else if term.ln_weight > second.ln_weight {
                commonest = [first, term];
            }
            q.push(if term.ln_weight < LN_VANISHING { 0.0 } else { term.ln_weight.exp() });
        }
        commonest.sort_by(|a, b| a.degree.total_cmp(&b.degree));
        let [low, high] = commonest;
        let common_share: f64 = commonest.iter().map(|term| std::mem::take(&mut q[term.degree as usize])).sum();

        // The q_n of the rare degrees become their sums from above, in place.
        let mut tail = q;
        tail.truncate(tail.iter().rposition(|&q| q > 0.0).map_or(0, |last| last + 1));
        tail.push(0.0);
        tail.shrink_to_fit();
        let mut rare_share = 0.0;
        for entry in tail.iter_mut().rev() {
            rare_share += *entry;
            *entry = rare_share;
        }
        // The tilt's own norm is a coarse sum.
        let norm = rare_share + common_share;
        tail.iter_mut().for_each(|entry| *entry /= norm);
        Self {
            nodes: model.nodes() as u64,
            ends: model.ends(),
            cap,
            slope: tilted.slope,
            ln_norm: tilted.ln_norm + norm.ln(),
            common: [low.degree as u32, high.degree as u32],
            // Strictly between 0 and 1, so that both logarithms are finite.
            second_share: (1.0 / (1.0 + (low.ln_weight - high.ln_weight).exp())).clamp(1e-300, 1.0 - 1e-15),
            tail,
        }
    }

    /// A histogram with the right N and 2L, or `None` if this draw cannot be bent to one.
    pub fn draw(&self, closure: Closure, ln_weights: &[f64], rng: &mut Rng) -> Option<Histogram> {
        let drawn = self.nodes - u64::from(matches!(closure, Closure::LastNode));
        let rare = binomial(drawn, self.tail[0], rng);
        let mut histogram = self.draw_rare(rare, rng);
        let [low, high] = self.common.map(u64::from);
        let common = drawn - rare;
        let rare_ends: u64 = histogram.iter().map(|row| row.ends()).sum();
        // The ends that are left if every common node has the lower degree. Some are then raised to the higher.
        let surplus = self.ends.checked_sub(rare_ends + common * low)?;
        let raised = match closure {
            Closure::Commonest => {
                Some(surplus / (high - low)).filter(|&raised| raised <= common && surplus % (high - low) == 0)?
            }
            Closure::LastNode => {
                let raised = binomial(common, self.second_share, rng);
                let last = surplus
                    .checked_sub(raised * (high - low))
                    .filter(|&last| last <= self.cap.into() && ln_weights[last as usize].is_finite())?;
                histogram.push(DegreeCount::new(last as u32, 1));
                raised
            }
        };
        histogram.extend([
            DegreeCount::new(low as u32, (common - raised) as u32),
            DegreeCount::new(high as u32, raised as u32),
        ]);
        Some(tidy(histogram))
    }

    /// ln of the binomial chance of the split between the two commonest degrees, which [`Closure::Commonest`] does not draw.
    pub fn ln_split(&self, histogram: &[DegreeCount]) -> f64 {
        let count = |degree| histogram.iter().find(|row| row.degree == degree).map_or(0, |row| u64::from(row.nodes));
        let [low, high] = self.common.map(count);
        self.ln_chance_of_split(low, high)
    }

    fn ln_chance_of_split(&self, low: u64, high: u64) -> f64 {
        ln_binomial(low + high, high) + high as f64 * self.second_share.ln() + low as f64 * (-self.second_share).ln_1p()
    }

    /// A bound on [`Self::ln_split`] for all but one draw in 10²⁰. The likeliest split is the likelier, the fewer the nodes.
    pub fn most_ln_split(&self) -> f64 {
        const SPREADS: f64 = 10.0;
        let expected = self.nodes as f64 * (1.0 - self.tail[0]);
        let fewest = (expected - SPREADS * expected.sqrt()).max(0.0) as u64;
        let likeliest = (((fewest + 1) as f64 * self.second_share) as u64).min(fewest);
        self.ln_chance_of_split(fewest - likeliest, likeliest)
    }

    /// A multinomial draw. Think of the nodes as uniform points below `level`: a degree that expects several
    /// takes a binomial share of them, and otherwise the walk jumps to the highest point left.
    fn draw_rare(&self, mut nodes: u64, rng: &mut Rng) -> Histogram {
        let mut histogram = Vec::with_capacity(64);
        let mut degree = 0;
        let mut level = self.tail[0];
        while nodes > 0 {
            let share = 1.0 - self.tail[degree + 1] / level;
            let count = if share * nodes as f64 >= 1.0 {
                let count = binomial(nodes, share, rng);
                histogram.push(DegreeCount::new(degree as u32, count as u32));
                degree += 1;
                level = self.tail[degree];
                count
            } else {
                level = (level * (1.0 - unit(rng.next_u64())).powf(1.0 / nodes as f64)).max(f64::MIN_POSITIVE);
                // A galloping search, since the point is mostly near.
                let ahead = &self.tail[degree + 1..];
                let mut reach = 1;
                while reach < ahead.len() && ahead[reach - 1] >= level {
                    reach *= 4;
                }
                degree += ahead[..reach.min(ahead.len())].partition_point(|&q| q >= level);
                histogram.push(DegreeCount::new(degree as u32, 1));
                1
            };
            nodes -= count;
        }
        histogram
    }

    /// ln of the chance that [`Self::draw`] gives `histogram`, over the histogram's weight N! ∏ p_n^h_n / h_n!.
    pub fn ln_excess(&self, closure: Closure, ln_weights: &[f64], histogram: &[DegreeCount]) -> f64 {
        if histogram.last().is_some_and(|row| row.degree > self.cap) {
            return f64::NEG_INFINITY;
        }
        // ∏ q_n^h_n / ∏ p_n^h_n, which is the same for every histogram.
        let ln_tilt = self.slope * self.ends as f64 - self.nodes as f64 * self.ln_norm;
        match closure {
            // The split between the two commonest degrees was not drawn, so its binomial chance drops out.
            Closure::Commonest => ln_tilt - self.ln_split(histogram),
            // Any node could have been the last, and its q_n was not drawn: the factor is Σ h_n / (N q_n).
            Closure::LastNode => {
                let ln_q = |degree: u32| ln_weights[degree as usize] + self.slope * f64::from(degree) - self.ln_norm;
                let terms: Vec<f64> =
                    histogram.iter().map(|row| f64::from(row.nodes).ln() - ln_q(row.degree)).collect();
                ln_tilt + (ln_sum(terms.iter().copied()) - (self.nodes as f64).ln())
            }
        }
    }
}
