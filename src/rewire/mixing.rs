//! The pilot: how many rounds make two copies independent.
//!
//! A gap must leave a correlation below 0.02 in two things: in the links of every octave of degrees (`overlap.rs`), and in
//! S = Σ n_i n_j over the links, which can stay put while the links churn. The second needs a long series. A large sparse
//! graph cannot afford one, and is judged by its links between hubs, which are what moves its S.

use super::chain::{Chain, Partners};
use super::overlap::Overlap;
use super::problem::Problem;
use crate::random::Rng;
use crate::stats::Estimate;

/// The correlation that a gap may leave.
const MOST_CORRELATION: f64 = 0.02;
/// There are many octaves, so a correlation counts only beyond this many of its errors.
const ERRORS: f64 = 2.5;
/// After a single round no link is in its old place, which chance would not give.
const LEAST_ROUNDS: usize = 2;
/// A gap makes at least this many steps. They cost a tiny graph next to nothing, and its few links show little.
const LEAST_STEPS: usize = 256;
/// Where a gap would be longer than this, every round is followed by one between near partners.
const NEAR_FROM_ROUNDS: usize = 12;
/// The longest gap: in rounds, and in work.
const MOST_ROUNDS: usize = 1 << 16;
const MOST_GAP_WORK: u64 = 1 << 28;
/// The work that one trial of a gap may take, unless it has seen few changes.
const TRIAL_WORK: f64 = (1 << 20) as f64;
/// With fewer changed links than this, a trial goes on for up to [`LONG_TRIAL_GAPS`].
const FEW_CHANGES: u64 = 1000;
const LONG_TRIAL_GAPS: usize = 40;
/// Independent graphs differ in two links or more at least half the time, so a long trial with fewer changes than this has
/// too short a gap, though they are too few to show a correlation.
const LEAST_CHANGES: u64 = LONG_TRIAL_GAPS as u64 / 2;
/// A trial that could not resolve its correlation is taken to have had at most this one.
const MOST_UNRESOLVED: f64 = 0.6;
/// The work of a series of S: for any graph, and for one that needs near partners.
const SERIES_WORK: f64 = (1 << 22) as f64;
const SLOW_SERIES_WORK: f64 = (1 << 26) as f64;
/// A series of fewer gaps says nothing, and one of more is not needed.
const SERIES_GAPS: std::ops::RangeInclusive<usize> = 24..=200;
/// Under a coupling the series has at least this many, whatever it costs.
const COUPLED_SERIES_GAPS: usize = 100;
const SAMPLES_PER_GAP: usize = 4;

/// What lies between two copies.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Gap {
    pub rounds: usize,
    /// Whether each is followed by a round between near partners.
    pub has_near_rounds: bool,
}

impl Gap {
    /// `None` if it was told to stop.
    pub fn pass(
        self,
        chain: &mut dyn Chain,
        problem: &Problem,
        rng: &mut Rng,
        keep_going: &dyn Fn() -> bool,
    ) -> Option<()> {
        for _ in 0..self.rounds {
            keep_going().then_some(())?;
            chain.round(problem, Partners::Any, rng);
            if self.has_near_rounds {
                chain.round(problem, Partners::Near, rng);
            }
        }
        Some(())
    }
}

/// How the pilot ended.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Mixing {
    Good,
    /// Even the longest gap leaves this correlation.
    Slow(f64),
    /// Not one link changed.
    Stuck,
}

pub(super) struct Pilot<'a> {
    pub problem: &'a Problem,
    pub chain: &'a mut dyn Chain,
    pub rng: &'a mut Rng,
    pub keep_going: &'a dyn Fn() -> bool,
    /// Its share of the usual work, where a network has many problems.
    pub effort: f64,
    pub has_near_rounds: bool,
}

/// What a trial says of a gap.
struct Trial {
    /// The largest that is significant; or 0.
    correlation: f64,
    /// One error above that of all links together.
    bound: f64,
    changes: u64,
    work_per_round: f64,
}

/// The rounds after which a correlation that is `correlation` after `rounds` has fallen far enough, if it falls exponentially.
fn extrapolated(rounds: usize, correlation: f64) -> f64 {
    rounds as f64 * MOST_CORRELATION.ln() / correlation.min(0.99).ln()
}

impl Pilot<'_> {
    /// `None` if it was told to stop.
    pub fn run(mut self) -> Option<(Gap, Mixing)> {
        let least = LEAST_ROUNDS.max(LEAST_STEPS / self.problem.link_count);
        let mut gap = Gap { rounds: least, has_near_rounds: false };
        self.pass(Gap { rounds: 2 * least, ..gap })?;
        let mut overlap = Overlap::new(self.problem);
        let mut is_sampled = true;
        loop {
            let trial = self.try_gap(gap, &mut overlap, is_sampled)?;
            // A sample may miss the few links that can move.
            is_sampled &= trial.changes >= FEW_CHANGES;
            let longest =
                MOST_ROUNDS.min((MOST_GAP_WORK as f64 * self.effort.sqrt() / trial.work_per_round) as usize).max(64);
            let barely_moves = trial.changes < LEAST_CHANGES;
            if !barely_moves && trial.correlation == 0.0 {
                // A trial that could not resolve the bound is made up for.
                gap.rounds =
                    gap.rounds.max(extrapolated(gap.rounds, trial.bound.min(MOST_UNRESOLVED)).round() as usize);
                return self.allow_for_degree_correlations(gap, trial.work_per_round, longest);
            }
            let has_tried_all = gap.has_near_rounds == self.has_near_rounds && gap.rounds >= longest / LONG_TRIAL_GAPS;
            if trial.changes == 0 && has_tried_all {
                return Some((gap, Mixing::Stuck));
            } else if gap.rounds >= longest {
                return Some((gap, Mixing::Slow(if barely_moves { 1.0 } else { trial.correlation })));
            }
            let wanted = if barely_moves { f64::INFINITY } else { extrapolated(gap.rounds, trial.correlation) };
            let longer = (wanted.ceil() as usize).clamp(gap.rounds + 1, 3 * gap.rounds).min(longest);
            if longer > least + NEAR_FROM_ROUNDS && self.has_near_rounds && !gap.has_near_rounds {
                gap.has_near_rounds = true;
            } else {
                gap.rounds = longer;
            }
        }
    }

    fn pass(&mut self, gap: Gap) -> Option<()> {
        gap.pass(self.chain, self.problem, self.rng, self.keep_going)
    }

    fn try_gap(&mut self, gap: Gap, overlap: &mut Overlap, is_sampled: bool) -> Option<Trial> {
        /// No class needs a smaller error.
        const PRECISE: f64 = 0.004;
        /// Sorting a link costs as much as this many swaps of one.
        const WORK_PER_WATCHED_LINK: usize = 2;
        overlap.restart(is_sampled.then(|| self.chain.links()));
        let mut work = (WORK_PER_WATCHED_LINK * overlap.push(self.chain.links())) as f64;
        let mut chain_work = 0.0;
        for gaps in 1.. {
            let before = self.chain.work();
            self.pass(gap)?;
            chain_work += (self.chain.work() - before) as f64;
            work += (WORK_PER_WATCHED_LINK * overlap.push(self.chain.links())) as f64;
            let significant =
                overlap.classes().filter(|class| class.correlation() - ERRORS * class.error() > MOST_CORRELATION);
            let worst = significant.max_by(|a, b| a.correlation().total_cmp(&b.correlation()));
            let is_clear = match worst {
                Some(worst) => worst.error() < worst.correlation() / 8.0,
                None => overlap.all.after_one > 0 && overlap.classes().all(|class| class.error() < PRECISE),
            };
            let has_few = overlap.all.after_one < FEW_CHANGES && gaps < LONG_TRIAL_GAPS;
            if gaps >= 2 && (is_clear || (work + chain_work >= TRIAL_WORK * self.effort && !has_few)) {
                return Some(Trial {
                    correlation: worst.map_or(0.0, |worst| worst.correlation()),
                    bound: overlap.all.correlation() + overlap.all.error(),
                    changes: overlap.all.after_one,
                    work_per_round: (chain_work / (gaps * gap.rounds) as f64).max(1.0),
                });
            }
        }
        None
    }

    /// Lengthens the gap until it is also long enough for S.
    fn allow_for_degree_correlations(
        &mut self,
        mut gap: Gap,
        work_per_round: f64,
        longest: usize,
    ) -> Option<(Gap, Mixing)> {
        let budget = self.effort * if gap.has_near_rounds { SLOW_SERIES_WORK } else { SERIES_WORK };
        let affordable_gaps = |gap: Gap| {
            let gap_work = gap.rounds as f64 * work_per_round + (SAMPLES_PER_GAP * self.problem.link_count / 4) as f64;
            ((budget / gap_work) as usize).min(*SERIES_GAPS.end())
        };
        // A coupling pulls on S itself, which can then be far slower than any links.
        let least_gaps = if self.problem.coupling == 0.0 { 0 } else { COUPLED_SERIES_GAPS };
        let mut gaps = affordable_gaps(gap).max(least_gaps);
        if gaps < *SERIES_GAPS.start() {
            return Some((gap, Mixing::Good));
        }
        loop {
            let stride = Gap { rounds: gap.rounds.div_ceil(SAMPLES_PER_GAP), ..gap };
            let mut series = Vec::new();
            for _ in 0..gaps * gap.rounds / stride.rounds {
                self.pass(stride)?;
                series.push(self.problem.degree_products(self.chain.links()) as f64);
            }
            let Some(tau) = Estimate::of(&[&series]).and_then(|estimate| estimate.tau) else {
                return Some((gap, Mixing::Good));
            };
            // An exponential decay with this τ has ρ = (2τ − 1)/(2τ + 1) from one sample to the next.
            let rounds_for = |tau: f64| extrapolated(stride.rounds, ((2.0 * tau - 1.0) / (2.0 * tau + 1.0)).max(0.0));
            // Madras and Sokal's error of τ, for a window of 4τ.
            let relative_error = (2.0 * (8.0 * tau + 1.0) / series.len() as f64).sqrt();
            if rounds_for(tau / (1.0 + relative_error)) <= gap.rounds as f64 {
                return Some((Gap { rounds: gap.rounds.max(rounds_for(tau) as usize), ..gap }, Mixing::Good));
            } else if gap.rounds >= longest {
                return Some((gap, Mixing::Slow(MOST_CORRELATION.powf(gap.rounds as f64 / rounds_for(tau)))));
            }
            let longer = (rounds_for(tau).ceil() as usize).min(longest);
            // Once S is known to be slow, the series is made whatever it costs.
            gaps = (gaps * gap.rounds / longer).max(2 * SERIES_GAPS.start()).max(least_gaps);
            gap.rounds = longer;
        }
    }
}
