//! When a chain's burn-in and measurement end: a sequential stopping rule on the effective sample size. See "Run lengths"
//! in `docs/errors.md`.
//!
//! - The burn-in doubles until its second half is [`BURN_IN_TAUS`] autocorrelation times τ long.
//! - The measurement goes on until S sweeps are worth S/2τ ≥ [`EFFECTIVE_SAMPLES`] of every observable.
//!
//! Each chain decides from its own sweeps alone, at sweeps fixed in advance, so threads, interruptions and shards change
//! nothing.

use super::checkpoint::{Sections, Writer};
use super::method::Method;
use super::plan::{Length, Plan};
use crate::observable::{Observable, Values};
use crate::stats::Binned;
use serde::{Deserialize, Serialize};

/// The second half of an automatic burn-in must be this many τ long. A drifting series never is.
const BURN_IN_TAUS: f64 = 25.0;
/// The independent samples that a chain collects of each observable: half as many again as the warnings ask.
pub(super) const EFFECTIVE_SAMPLES: f64 = 150.0;
/// A chain aims this far below its share of `--precision`, since its estimate of the error is noisy too.
const PRECISION_MARGIN: f64 = 0.85;
/// An automatic length gives up here, and the diagnostics then say what is lacking.
const MOST_BURN_IN: u64 = 3 << 20;
const MOST_SWEEPS: u64 = 10_000_000;
/// The first check of a burn-in: its second half is then 25τ long for a τ of about one sweep. Checks fall at 3·2^k
/// and tunings at 2^k, so the tuning never changes in a burn-in's last third.
const FIRST_CHECK: u64 = 3 << 4;
/// The same where a short series could hide a long τ: under the paper's move, and in graphs so small that their
/// observables take few values.
const LATE_FIRST_CHECK: u64 = 3 << 7;
const SMALL_LINKS: usize = 256;
/// The kernel retunes at every sweep below this one, while the graph still changes fast.
const EARLY_TUNINGS: u64 = 16;
/// A chain measures for at least this many link-sweeps, about a tenth of a second, or this many sweeps if fewer.
const CHEAP_WORK: u64 = 1 << 21;
const CHEAP_SWEEPS: u64 = 4000;
/// Strided samples beyond [`EFFECTIVE_SAMPLES`], so that independent ones usually pass the first check.
const SPARE_SAMPLES: u64 = 10;
/// A chain that falls short aims this far past its estimate, so that the next check is usually the last.
const OVERSHOOT: f64 = 1.1;

/// τ of independent samples, and the least that there is.
const UNCORRELATED: f64 = 0.5;

/// A checkpoint holds the fields in this order.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Pace {
    /// Sweeps made, burn-in included.
    pub sweeps: u64,
    /// The length of the burn-in, once it is over.
    pub burn_in: Option<u64>,
    /// The slowest τ at the end of an automatic burn-in.
    pub tau: f64,
    /// The sweep of the next decision.
    next_check: u64,
    /// The latest estimate of the measured sweeps needed.
    needed: u64,
    /// A τ that is known beforehand, of a mode too slow or too rare for a burn-in to show. It is infinite where no
    /// length would be enough, and automatic lengths are then the shortest.
    #[serde(skip)]
    least_tau: f64,
    /// What was measured so far, or in the second half of the burn-in. Saved by name, each in a section of its own.
    #[serde(skip, default = "empty_series")]
    series: [Binned; Observable::COUNT],
}

fn empty_series() -> [Binned; Observable::COUNT] {
    std::array::from_fn(|_| Binned::default())
}

/// The measured sweeps before a chain first asks whether it has enough. Small graphs get more, as they cost
/// next to nothing and their rare states need time to show.
pub(super) fn fewest_sweeps(plan: &Plan) -> u64 {
    let cheap = (CHEAP_WORK / (plan.model.links() as u64 + 1)).min(CHEAP_SWEEPS);
    cheap.max(plan.measure_every.saturating_mul(EFFECTIVE_SAMPLES as u64 + SPARE_SAMPLES)).min(MOST_SWEEPS)
}

impl Pace {
    pub fn new(plan: &Plan, least_tau: f64) -> Self {
        let is_slow = plan.method == Method::Metropolis || plan.model.links() < SMALL_LINKS;
        let first_check = if is_slow { LATE_FIRST_CHECK } else { FIRST_CHECK };
        let mut pace = Self {
            sweeps: 0,
            burn_in: None,
            tau: UNCORRELATED,
            least_tau,
            next_check: plan.burn_in.unwrap_or(first_check),
            needed: 0,
            series: empty_series(),
        };
        if plan.burn_in == Some(0) {
            pace.start_measuring(plan);
        }
        pace
    }

    pub fn save(&self, out: &mut Writer) {
        out.put("pace", self);
        out.put("least tau", &self.least_tau);
        for observable in Observable::stored() {
            out.put(&format!("series/{}", observable.name()), &self.series[observable as usize]);
        }
    }

    /// An observable that is newer than the checkpoint starts an empty series.
    pub fn restore(plan: &Plan, saved: &Sections) -> Option<Self> {
        let series = Observable::ALL.map(|each| saved.get(&format!("series/{}", each.name())).unwrap_or_default());
        let mut pace = Self { series, least_tau: saved.get("least tau").unwrap_or(0.0), ..saved.get("pace")? };
        // The plan may ask for more than it did.
        pace.check_measurement(plan);
        Some(pace)
    }

    pub fn measured(&self) -> u64 {
        self.burn_in.map_or(0, |burn_in| self.sweeps - burn_in)
    }

    /// Whether the kernel may retune after the burn-in sweep just counted.
    pub fn retunes(&self) -> bool {
        let is_due = self.sweeps < EARLY_TUNINGS || self.sweeps.is_power_of_two();
        let is_in_the_last_third = 3 * self.sweeps > 2 * self.next_check;
        is_due && !is_in_the_last_third
    }

    /// Takes the values of the sweep just counted, NaN where there is none, and makes any decision that is due.
    pub fn record(&mut self, plan: &Plan, values: &Values) {
        let is_measuring = self.burn_in.is_some();
        let is_in_the_second_half = 2 * self.sweeps > self.next_check;
        if is_measuring || is_in_the_second_half {
            for observable in Observable::ALL {
                let value = values[observable as usize];
                if observable.is_physical() && !value.is_nan() {
                    self.series[observable as usize].push(value);
                }
            }
        }
        if is_measuring {
            self.check_measurement(plan);
        } else if self.sweeps == self.next_check {
            self.check_burn_in(plan);
        }
    }

    /// Whether no length would be enough, because the chains cannot pass between the model's phases.
    fn is_hopeless(&self) -> bool {
        self.least_tau.is_infinite()
    }

    /// Ends the burn-in, or doubles it.
    fn check_burn_in(&mut self, plan: &Plan) {
        self.tau = self.series.iter().filter_map(|series| series.estimate()?.tau).fold(UNCORRELATED, f64::max);
        self.series = empty_series();
        let is_long_enough = self.sweeps as f64 / 2.0 >= BURN_IN_TAUS * self.tau;
        if is_long_enough || plan.burn_in.is_some() || self.is_hopeless() || self.sweeps >= MOST_BURN_IN {
            self.start_measuring(plan);
        } else {
            self.next_check *= 2;
        }
    }

    fn start_measuring(&mut self, plan: &Plan) {
        self.burn_in = Some(self.sweeps);
        self.tau = if self.is_hopeless() { UNCORRELATED } else { self.tau.max(self.least_tau) };
        let for_enough_samples = (2.0 * self.tau * EFFECTIVE_SAMPLES) as u64;
        self.needed = fewest_sweeps(plan).max(for_enough_samples).min(MOST_SWEEPS);
        self.next_check = self.sweeps + self.needed;
    }

    /// Puts off the end of an automatic length, if a check is due and finds too little.
    fn check_measurement(&mut self, plan: &Plan) {
        let is_due = self.burn_in.is_some() && self.sweeps >= self.next_check;
        if !is_due || matches!(plan.length, Length::Sweeps(_)) {
            return;
        }
        let shortfall = self.shortfall(plan);
        let measured = self.measured();
        if shortfall > 1.0 && measured < MOST_SWEEPS && !self.is_hopeless() {
            self.needed = ((measured as f64 * shortfall * OVERSHOOT) as u64).min(MOST_SWEEPS);
            // An early estimate is rough, so the length at most doubles before the next check.
            self.next_check = self.sweeps + (self.needed - measured).min(measured);
        }
    }

    /// The sweeps that are needed, over those measured.
    fn shortfall(&self, plan: &Plan) -> f64 {
        let effective_sizes = self.series.iter().filter_map(|series| series.estimate()?.ess());
        let for_samples = effective_sizes.map(|size| EFFECTIVE_SAMPLES / size).fold(0.0, f64::max);
        let Length::Precision(relative) = plan.length else { return for_samples };
        let Some(max_degree) = self.series[Observable::MaxDegree as usize].estimate() else { return for_samples };
        // The mean of all the chains has 1/√chains of one chain's error, and an error falls as 1/√sweeps.
        let allowed_error = PRECISION_MARGIN * relative * f64::from(plan.chains).sqrt() * max_degree.mean;
        let for_precision = (max_degree.error().unwrap_or(0.0) / allowed_error).powi(2);
        for_samples.max(for_precision)
    }

    pub fn is_finished(&self, plan: &Plan) -> bool {
        match (self.burn_in, plan.length) {
            (None, _) => false,
            (_, Length::Sweeps(sweeps)) => self.measured() >= sweeps,
            // A check that finds too little has already moved on.
            (_, Length::Enough | Length::Precision(_)) => self.sweeps >= self.next_check,
        }
    }

    /// The present estimate of the chain's whole length, given a guess of the measured sweeps.
    pub fn expected(&self, plan: &Plan, guess: u64) -> u64 {
        let measured = match (plan.length, self.burn_in) {
            (Length::Sweeps(sweeps), _) => sweeps,
            (_, Some(_)) => self.needed,
            (_, None) => guess,
        };
        (self.burn_in.unwrap_or(self.next_check) + measured).max(self.sweeps)
    }
}
