//! The odds of a rare phase, by umbrella sampling.
//!
//! Multiplying p_n by K for every hub multiplies the odds of one hub more by exactly K, and those of one fewer by 1/K. So
//! a scout with such weights visits a phase that a run would have to wait for, and the odds that it sees, over K, are the
//! true ones. K starts large, and falls until the scout spends most of its time in the usual phase.

use super::hubs::Neighbour;
use super::scout::count_from;
use crate::model::{Model, Weights};
use crate::sample::plan::Plan;

/// The values of K. A phase that stays unseen under the first has odds of about 10⁻⁶ or less, and counts as absent.
const BIASES: [f64; 5] = [4096.0, 512.0, 64.0, 8.0, 1.0];
/// A scout's first stretch: this many sweeps, or this many of the phase's lifetimes.
const LEAST_SWEEPS: u64 = 256;
const LEAST_LIFETIMES: u64 = 16;
/// It then doubles its sweeps until it has entered the phase this often.
const ENOUGH_VISITS: u64 = 12;

/// How seldom a chain of the true weights is in a phase.
#[derive(Debug, Clone, Copy)]
pub(super) enum Rarity {
    Absent,
    Measured {
        /// Its probability over that of the usual phase.
        odds: f64,
        /// At most about this many sweeps pass between two visits.
        wait: f64,
    },
    /// Under one K the scout never left it, and under the next it never came back to it.
    Unknown {
        most_odds: f64,
    },
}

/// What a biased scout has done since it first reached the usual phase.
#[derive(Default)]
struct Census {
    sweeps_in_usual: u64,
    sweeps_in_rare: u64,
    visits: u64,
}

impl Rarity {
    /// `lifetime` is the phase's own, in sweeps. `None` if it was told to stop.
    pub fn of(
        neighbour: &Neighbour,
        plan: &Plan,
        lifetime: u64,
        most_sweeps: u64,
        keep_going: &dyn Fn() -> bool,
    ) -> Option<Self> {
        let first_sweeps = LEAST_SWEEPS.max(LEAST_LIFETIMES * lifetime).min(most_sweeps);
        'biases: for bias in BIASES {
            let factor = if neighbour.hubs > neighbour.usual_hubs { bias } else { bias.recip() };
            // Weights that span more than a double holds leave no room for so slight a phase.
            let Some(model) = biased(&plan.model, neighbour.threshold, factor) else { return Some(Self::Absent) };
            let mut chain = neighbour.scout(&Plan { model, ..plan.clone() }, &format!(" under {bias}")).chain;
            let mut census = Census::default();
            let mut was_usual = false;
            let mut sweeps = first_sweeps;
            loop {
                while chain.sweeps() < sweeps {
                    if !keep_going() {
                        return None;
                    }
                    chain.advance();
                    let hubs = count_from(&chain.histogram(), neighbour.threshold);
                    let is_usual = hubs == neighbour.usual_hubs;
                    if hubs == neighbour.hubs && census.sweeps_in_usual > 0 {
                        census.sweeps_in_rare += 1;
                        census.visits += u64::from(was_usual);
                    }
                    census.sweeps_in_usual += u64::from(is_usual);
                    was_usual = is_usual;
                    let is_overpowered = chain.sweeps() - census.sweeps_in_usual > sweeps / 2;
                    if is_overpowered && bias > 1.0 {
                        continue 'biases;
                    }
                }
                let is_unseen_at_the_top = census.visits == 0 && bias == BIASES[0];
                if is_unseen_at_the_top {
                    return Some(Self::Absent);
                }
                if census.visits >= ENOUGH_VISITS || 2 * sweeps > most_sweeps {
                    return Some(census.rarity(bias, lifetime));
                }
                sweeps *= 2;
            }
        }
        unreachable!("the last bias is 1, which is never left")
    }
}

impl Census {
    fn rarity(&self, bias: f64, lifetime: u64) -> Rarity {
        let usual = self.sweeps_in_usual.max(1) as f64;
        if self.visits == 0 {
            // Three visits were expected at most, with 95 % confidence.
            return Rarity::Unknown { most_odds: 3.0 * lifetime.max(1) as f64 / usual / bias };
        }
        // The bias speeds the way into the phase by K at most.
        Rarity::Measured { odds: self.sweeps_in_rare as f64 / usual / bias, wait: bias * usual / self.visits as f64 }
    }
}

/// The model with p_n multiplied by `factor` from the degree `threshold` on, unless some weight would underflow.
fn biased(model: &Model, threshold: u32, factor: f64) -> Option<Model> {
    let support = model.support();
    let degrees: Vec<u32> = std::iter::successors(Some(support.min), |&n| support.above(n)).collect();
    let ln_weight = |n: u32| model.weights().ln_weight(n) + if n >= threshold { factor.ln() } else { 0.0 };
    // Centred, so that both ends have the most room.
    let highest = degrees.iter().map(|&n| ln_weight(n)).fold(f64::NEG_INFINITY, f64::max);
    let lowest = degrees.iter().map(|&n| ln_weight(n)).fold(f64::INFINITY, f64::min);
    let rows: Vec<(u32, f64)> = degrees.iter().map(|&n| (n, (ln_weight(n) - highest.midpoint(lowest)).exp())).collect();
    let weights = Weights::from_table(rows).ok()?;
    Model::with_links(model.ensemble(), weights, model.nodes(), model.links())
        .ok()
        .filter(|biased| biased.support() == support)
}
