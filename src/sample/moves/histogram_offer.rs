//! Whole degree histograms, drawn from the tilted weights and then bent to the sum 2L.

use crate::model::{DegreeCount, Histogram, Model, Tilted, ln_sum, tidy};
use crate::sample::random::{Rng, unit};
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
    pub cap: u32,
    pub slope: f64,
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
        let mut best = [(f64::NEG_INFINITY, 0); 2];
        let mut tail = Vec::with_capacity(cap as usize + 2);
        for (degree, ln_p) in (0..=cap).zip(ln_weights) {
            let ln_q = ln_p + tilted.slope * f64::from(degree) - tilted.ln_norm;
            if ln_q > best[1].0 {
                best = if ln_q > best[0].0 { [(ln_q, degree), best[0]] } else { [best[0], (ln_q, degree)] };
            }
            tail.push(if ln_q < -600.0 { 0.0 } else { ln_q.exp() });
        }
        best.sort_by_key(|entry| entry.1);
        let pair: f64 = best.iter().map(|entry| std::mem::take(&mut tail[entry.1 as usize])).sum();
        tail.truncate(tail.iter().rposition(|&q| q > 0.0).map_or(0, |last| last + 1));
        tail.push(0.0);
        tail.shrink_to_fit();
        let mut sum = 0.0;
        for q in tail.iter_mut().rev() {
            sum += *q;
            *q = sum;
        }
        let norm = sum + pair;
        tail.iter_mut().for_each(|q| *q /= norm);
        Self {
            nodes: model.nodes() as u64,
            ends: model.ends(),
            cap,
            slope: tilted.slope,
            ln_norm: tilted.ln_norm + norm.ln(),
            common: best.map(|entry| entry.1),
            second_share: (1.0 / (1.0 + (best[0].0 - best[1].0).exp())).clamp(1e-300, 1.0 - 1e-15),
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

    /// A multinomial draw. Think of the nodes as uniform points below `level`: a degree that expects several
    /// takes a binomial share of them, and otherwise the walk jumps to the highest point left.
    fn draw_rare(&self, mut nodes: u64, rng: &mut Rng) -> Histogram {
        let mut histogram = Vec::with_capacity(64);
        let (mut degree, mut level) = (0, self.tail[0]);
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
        let multinomial = self.slope * self.ends as f64 - self.nodes as f64 * self.ln_norm;
        multinomial
            + match closure {
                Closure::Commonest => {
                    let [low, high] = self.common.map(|degree| {
                        histogram.iter().find(|row| row.degree == degree).map_or(0, |row| u64::from(row.nodes))
                    });
                    -(ln_binomial(low + high, high)
                        + high as f64 * self.second_share.ln()
                        + low as f64 * (-self.second_share).ln_1p())
                }
                // Any node could have been the last.
                Closure::LastNode => {
                    let ln_q =
                        |degree: u32| ln_weights[degree as usize] + self.slope * f64::from(degree) - self.ln_norm;
                    let terms: Vec<f64> =
                        histogram.iter().map(|row| f64::from(row.nodes).ln() - ln_q(row.degree)).collect();
                    ln_sum(terms.iter().copied()) - (self.nodes as f64).ln()
                }
            }
    }
}
