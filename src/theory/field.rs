//! The mean field that the nodes of a simple graph put on one of them: equations (1) and (2) of `mean_field.rs`.

use super::pair_sums::{Class, Partners};

/// Keeps the powers of x_n finite where a degree cannot be met. Such a node is linked to nearly all others anyway.
const LARGEST_X: f64 = 1e6;

/// Each list has one entry for each bin of degrees.
pub(crate) struct Field {
    degrees: Vec<f64>,
    /// The fugacity x_n, which sets the chance of a link.
    x: Vec<f64>,
    /// s_n. exp(s_n) is the chance that a node of degree n brings no loop and no repeated link to a random pairing.
    pub suppression: Vec<f64>,
}

impl Field {
    /// A first guess, right for sparse graphs: x_n = n/√(2L), and s_n = −c n²/2N. `ends` is 2L.
    pub fn gaussian(degrees: Vec<f64>, nodes: f64, ends: f64, c: f64) -> Self {
        let x = degrees.iter().map(|n| n / ends.sqrt()).collect();
        let suppression = degrees.iter().map(|n| -c * n * n / (2.0 * nodes)).collect();
        Self { degrees, x, suppression }
    }

    /// One round with the numbers of nodes C_m in `counts`. Every sum is taken with the x_m from before the round. x_n
    /// makes half a Newton step toward (1), and s_n moves the share `step` of the way to (2).
    ///
    /// Returns the largest residual of the two equations before the round, or `None` if they have diverged.
    pub fn relax(&mut self, counts: &[f64], step: f64) -> Option<f64> {
        let partners = Partners::new(self.x.iter().zip(counts).map(|(&x, &nodes)| Class { x, nodes }));
        let mut largest_residual = 0f64;
        for (at, &n) in self.degrees.iter().enumerate() {
            if n == 0.0 {
                continue;
            }
            let sums = partners.sums(self.x[at]);

            // Equation (2), with Σ q in place of n inside the logarithms. The two are equal once (1) holds, and this
            // way each logarithm is that of 1 plus a small sum, which keeps its digits at large N.
            let s = sums.entropy - n * (sums.y_less_q / sums.q).ln_1p() - 0.5 * (-sums.q_squared / sums.q).ln_1p();
            let s_residual = s - self.suppression[at];
            self.suppression[at] += step * s_residual;

            // Equation (1) in logarithms, where d ln Σ q / d ln x_n = Σ q (1 − q) / Σ q. The step is halved because the
            // partners take theirs too.
            let degree_residual = (n / sums.q).ln();
            let ln_change = 0.5 * degree_residual * sums.q / (sums.q - sums.q_squared);
            self.x[at] = (self.x[at] * ln_change.clamp(-1.0, 1.0).exp()).min(LARGEST_X);

            // A bin with less than one node counts for that much less.
            let residual = degree_residual.abs() + s_residual.abs() / (1.0 + s.abs());
            largest_residual = largest_residual.max(counts[at].min(1.0) * residual);
        }
        self.suppression.iter().all(|s| s.is_finite()).then_some(largest_residual)
    }
}
