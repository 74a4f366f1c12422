//! The mean-field theory of simple graphs, solved by damped fixed-point iteration.
//!
//! Nodes of degrees n and m are linked with the chance q = x_n x_m / (1 + x_n x_m), and there are C_m = N P_m nodes of
//! degree m. These are the equations of "Simple graphs" in `docs/theory.md`:
//!
//! ```text
//! (1)  n   = Σ_m C_m q
//! (2)  s_n = Σ_m C_m [ln(1 + x_n x_m) − q] − n ln(x_n Σ_m C_m x_m / n) − ½ ln(Σ_m C_m q (1 − q) / n)
//! (3)  P_n ∝ p_n exp(s_n + μ n),  with μ such that ⟨n⟩ = 2L/N
//! ```
//!
//! Each round solves (3) exactly for the present s_n. With the C_m that follow, [`Field::relax`] then takes one damped
//! step toward (1) in x_n, and one toward (2) in s_n. The rounds end when (1) and (2) both hold in
//! every bin, where a bin with less than one node counts for that much less.

use super::bins::{Bin, bins, mean_to_aim_at};
use super::field::Field;
use super::{Declined, NEGLIGIBLE_NODES, Setting};
use crate::model::{Term, Weights, centring_slope, ln_tilted_sum};

/// The degrees go up to this many √N beyond twice their mean, and to N/2 at most.
const REACH: f64 = 60.0;
/// The first guess is s_n = −c n²/2N with this c. Too weak a suppression would start with a condensate.
const FIRST_C: f64 = 4.0;
/// The residual of (1) and (2) that counts as none.
const CONVERGED: f64 = 1e-6;

/// For so many rounds, s_n moves this share of the way to (2) in each.
struct Stage {
    rounds: usize,
    step: f64,
}

/// The smaller step calms an iteration that oscillates.
const STAGES: [Stage; 2] = [Stage { rounds: 120, step: 0.35 }, Stage { rounds: 500, step: 0.1 }];

/// A solution of the three equations.
#[derive(Debug, Clone)]
pub(super) struct MeanField {
    weights: Weights,
    pub nodes: f64,
    pub bins: Vec<Bin>,
    /// By bin: ln(P_n/p_n).
    pub ln_factors: Vec<f64>,
    /// By bin: the sum of its P_n.
    pub shares: Vec<f64>,
}

impl MeanField {
    pub fn solve(setting: &Setting) -> Result<Self, Declined> {
        let nodes = setting.nodes;
        let bins = bins(setting, largest_degree(setting));
        if bins.last().is_none_or(|bin| bin.last < setting.mean_degree()) {
            return Err("the graph needs nodes that are linked to most others".into());
        }
        // 2L/N, but for the error of the bins.
        let mean_degree = mean_to_aim_at(setting, &bins);
        let mut field = Field::gaussian(bins.iter().map(|bin| bin.degree).collect(), nodes, setting.ends, FIRST_C);
        let mut solution =
            Self { weights: setting.weights.clone(), nodes, bins, ln_factors: Vec::new(), shares: Vec::new() };
        let mut mu = 0.0;
        for step in STAGES.iter().flat_map(|stage| std::iter::repeat_n(stage.step, stage.rounds)) {
            mu = solution.set_distribution(&field.suppression, mean_degree, mu);
            let counts: Vec<f64> = solution.shares.iter().map(|share| nodes * share).collect();
            let Some(residual) = field.relax(&counts, step) else { break };
            if residual < CONVERGED {
                solution.set_distribution(&field.suppression, mean_degree, mu);
                return Ok(solution);
            }
        }
        Err("its equations do not converge".into())
    }

    /// Equation (3): sets P_n from s_n, and returns μ. The search for μ begins at `last_mu`.
    fn set_distribution(&mut self, suppression: &[f64], mean_degree: f64, last_mu: f64) -> f64 {
        let suppressed = |(bin, s): (&Bin, &f64)| Term { degree: bin.degree, ln_weight: bin.ln_weight + s };
        let terms: Vec<Term> = self.bins.iter().zip(suppression).map(suppressed).collect();
        let mu = centring_slope(&terms, mean_degree, last_mu);
        let ln_norm = ln_tilted_sum(&terms, mu);
        self.ln_factors.clear();
        self.shares.clear();
        for (bin, s) in self.bins.iter().zip(suppression) {
            let ln_factor = s + mu * bin.degree - ln_norm;
            self.ln_factors.push(ln_factor);
            self.shares.push((bin.ln_weight + ln_factor).exp());
        }
        mu
    }

    pub fn second_moment(&self) -> f64 {
        self.bins.iter().zip(&self.shares).map(|(bin, share)| share * bin.degree.powi(2)).sum()
    }

    /// ⟨n_max⟩ = Σ_{n ≥ 1} [1 − (1 − T_n)^N], with the tail T_n = Σ_{m ≥ n} P_m. This takes the nodes as independent.
    pub fn max_degree(&self) -> f64 {
        let some_node_reaches = |tail: f64| -(self.nodes * (-tail.min(1.0)).ln_1p()).exp_m1();
        let mut sum = 0.0;
        let mut tail_after = 0f64;
        for (at, bin) in self.bins.iter().enumerate().rev() {
            let tail = tail_after + self.shares[at];
            // Within a bin T_n falls about geometrically, and is taken at the bin's middle.
            let middle = (bin.width() - 1.0) / (2.0 * bin.width());
            let middle_tail = tail.powf(1.0 - middle) * tail_after.powf(middle);
            // The forbidden degrees below the bin all have its T_n.
            let last_before = if at == 0 { 0.0 } else { self.bins[at - 1].last };
            let forbidden = bin.first - 1.0 - last_before;
            sum += bin.width() * some_node_reaches(middle_tail) + forbidden * some_node_reaches(tail);
            tail_after = tail;
        }
        sum
    }

    /// P_n, with ln(P_n/p_n) interpolated linearly between the bins.
    pub fn probability(&self, degree: u64) -> f64 {
        let n = degree as f64;
        let bins = &self.bins;
        if n < bins[0].first || n > bins[bins.len() - 1].last {
            return 0.0;
        }
        let above = bins.partition_point(|bin| bin.degree < n).min(bins.len() - 1);
        let ln_factor = match above.checked_sub(1) {
            Some(below) => {
                let along = (n - bins[below].degree) / (bins[above].degree - bins[below].degree);
                self.ln_factors[below] + along * (self.ln_factors[above] - self.ln_factors[below])
            }
            None => self.ln_factors[0],
        };
        (self.weights.ln_weight_at(n) + ln_factor).exp()
    }

    /// The degree beyond which there are only [`NEGLIGIBLE_NODES`].
    pub fn last_degree(&self) -> u64 {
        let mut nodes_from_here = 0.0;
        for (bin, share) in self.bins.iter().zip(&self.shares).rev() {
            nodes_from_here += share * self.nodes;
            if nodes_from_here > NEGLIGIBLE_NODES {
                return bin.last as u64;
            }
        }
        self.bins[0].last as u64
    }
}

/// The largest degree in the equations.
fn largest_degree(setting: &Setting) -> f64 {
    let allowed = setting.weights.max_degree().map_or(f64::INFINITY, f64::from);
    let reach = 2.0 * setting.mean_degree() + REACH * setting.nodes.sqrt();
    reach.min(setting.nodes / 2.0).min(allowed).floor()
}
