//! The factor xⁿ that gives the weights the model's mean degree. It changes no ensemble, only how well a
//! sampler's proposals fit, so approximate sums will do.

use super::{Model, ln_sum};

/// The weights up to a cap, multiplied by xⁿ and normalised.
#[derive(Debug, Clone)]
pub(crate) struct Tilted {
    /// ln x.
    pub slope: f64,
    /// ln Σ p_n xⁿ.
    pub ln_norm: f64,
    pub variance: f64,
    /// Pairs of a degree and the probability around it.
    shares: Vec<(f64, f64)>,
}

impl Tilted {
    /// Tilts the degrees up to `cap`. The search starts at `slope`, and keeps it if the sum of N degrees
    /// is then within one standard deviation of 2L.
    pub fn new(model: &Model, cap: u32, mut slope: f64) -> Self {
        let grid = model.support().grid(cap).into_iter();
        let grid: Vec<(f64, f64)> =
            grid.map(|(n, width)| (n.into(), model.weights().ln_weight(n) + f64::from(width).ln())).collect();
        let (nodes, mean) = (f64::from(model.node_count()), model.mean_degree());
        let (mut too_low, mut too_high) = (-2e4f64, 2e4f64);
        let scale = f64::from(cap.max(1));
        let mut tolerance = 1.0;
        for round in 0.. {
            let ln_norm = ln_sum(grid.iter().map(|(n, ln_p)| ln_p + n * slope));
            let shares: Vec<_> = grid.iter().map(|(n, ln_p)| (*n, (ln_p + n * slope - ln_norm).exp())).collect();
            let excess: f64 = shares.iter().map(|(n, p)| p * (n - mean)).sum();
            let variance: f64 = shares.iter().map(|(n, p)| p * (n - mean - excess).powi(2)).sum();
            if excess.abs() * nodes <= (tolerance * (variance * nodes).sqrt()).max(0.01) || round == 60 {
                return Self { slope, ln_norm, variance, shares };
            }
            tolerance = 0.1;
            *(if excess < 0.0 { &mut too_low } else { &mut too_high }) = slope;
            slope = between(too_low, too_high, scale);
        }
        unreachable!("the search returns by its last round")
    }

    /// p_n xⁿ, normalised.
    pub fn probability(&self, model: &Model, degree: u32) -> f64 {
        (model.weights().ln_weight(degree) + self.slope * f64::from(degree) - self.ln_norm).exp()
    }

    /// Whether the weights rise and then fall, with no valley deeper than a factor of two for a degree to cross.
    pub fn has_one_peak(&self) -> bool {
        let peak = (0..self.shares.len()).max_by(|&a, &b| self.shares[a].1.total_cmp(&self.shares[b].1)).unwrap_or(0);
        fn rises<'a>(mut side: impl Iterator<Item = &'a (f64, f64)>) -> bool {
            side.try_fold(1e-12, |highest: f64, (_, p)| {
                (highest <= 1e-12 || 2.0 * p >= highest).then(|| highest.max(*p))
            })
            .is_some()
        }
        rises(self.shares[..peak].iter()) && rises(self.shares[peak..].iter().rev())
    }

    /// The degree that about one of `nodes` independent draws reaches.
    pub fn natural_cutoff(&self, nodes: u32) -> u32 {
        let mut expected = 0.0;
        let reached = self.shares.iter().rev().find(|(_, p)| {
            expected += p * f64::from(nodes);
            expected >= 0.5
        });
        reached.map_or(0, |(n, _)| *n as u32)
    }
}

/// A degree, or a bin of degrees, in a sum over weights.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Term {
    pub degree: f64,
    pub ln_weight: f64,
}

impl Term {
    /// ln(p_n xⁿ), where `slope` is ln x.
    pub fn ln_tilted(&self, slope: f64) -> f64 {
        self.ln_weight + slope * self.degree
    }
}

/// ln Σ p_n xⁿ, where `slope` is ln x.
pub(crate) fn ln_tilted_sum(terms: &[Term], slope: f64) -> f64 {
    ln_sum(terms.iter().map(|term| term.ln_tilted(slope)))
}

/// The ln x at which the weights times xⁿ have this mean, to rounding: Newton's method, kept within a bracket. The
/// terms come by rising degree.
pub(crate) fn centring_slope(terms: &[Term], mean: f64, guess: f64) -> f64 {
    /// Enough to leave one degree alone, whatever the weights.
    const STEEPEST: f64 = 2e4;
    let scale = terms.last().map_or(1.0, |term| term.degree.max(1.0));
    let mut too_low = -STEEPEST;
    let mut too_high = STEEPEST;
    let mut slope = guess;
    for round in 0..300 {
        let ln_largest = terms.iter().map(|term| term.ln_tilted(slope)).fold(f64::NEG_INFINITY, f64::max);
        // The moments of n − mean, not normalised.
        let mut total = 0.0;
        let mut first = 0.0;
        let mut second = 0.0;
        for term in terms {
            let weight = (term.ln_tilted(slope) - ln_largest).exp();
            total += weight;
            first += weight * (term.degree - mean);
            second += weight * (term.degree - mean).powi(2);
        }
        if first.abs() <= 1e-14 * mean.max(1e-3) * total {
            break;
        }
        if first < 0.0 {
            too_low = slope;
        } else {
            too_high = slope;
        }
        let newton = slope - first / (second - first * first / total);
        if (newton - slope).abs() * scale < 1e-9 {
            return newton;
        }
        // Newton's steps crawl down an exponential, so after a few, every other step halves the bracket.
        let trusts_newton = too_low < newton && newton < too_high && (round < 6 || round % 2 == 0);
        slope = if trusts_newton { newton } else { between(too_low, too_high, scale) };
    }
    slope
}

/// The middle of two slopes in asinh(slope · scale). Bisecting that finds slopes of any size, from 1/scale up.
fn between(low: f64, high: f64, scale: f64) -> f64 {
    (low * scale).asinh().midpoint((high * scale).asinh()).sinh() / scale
}
