//! The suppression s_n that the nodes of a simple graph put on a node of degree n.

use super::pair_sums::Others;

pub(crate) struct Field {
    degrees: Vec<f64>,
    /// x_n, which sets the chance of a link.
    x: Vec<f64>,
    /// s_n.
    pub suppression: Vec<f64>,
}

impl Field {
    /// A first guess: the Gaussian with this `c`.
    pub fn new(degrees: Vec<f64>, nodes: f64, ends: f64, c: f64) -> Self {
        let x = degrees.iter().map(|degree| degree / ends.sqrt()).collect();
        Self { suppression: degrees.iter().map(|degree| -c * degree * degree / (2.0 * nodes)).collect(), x, degrees }
    }

    /// Moves s_n the share `step` of the way to what these numbers of nodes give. Returns how far it was from there,
    /// where there are nodes, unless it has diverged.
    pub fn relax(&mut self, counts: Vec<f64>, step: f64) -> Option<f64> {
        let (others, mut change) = (Others::new(self.x.iter().copied().zip(counts.iter().copied())), 0f64);
        for (at, &degree) in self.degrees.iter().enumerate().filter(|(_, degree)| **degree > 0.0) {
            let (x, s) = (&mut self.x[at], &mut self.suppression[at]);
            let sums = others.sums(*x);
            let wanted =
                sums.entropy - degree * (sums.lost / sums.degree).ln_1p() - 0.5 * (-sums.squares / sums.degree).ln_1p();
            let miss = (degree / sums.degree).ln();
            // Half of Newton's step, since the other nodes take theirs too.
            *x = (*x * (0.5 * miss * sums.degree / (sums.degree - sums.squares)).clamp(-1.0, 1.0).exp()).min(1e6);
            change = change.max(counts[at].min(1.0) * (miss.abs() + (wanted - *s).abs() / (1.0 + wanted.abs())));
            *s += step * (wanted - *s);
        }
        self.suppression.iter().all(|s| s.is_finite()).then_some(change)
    }
}
