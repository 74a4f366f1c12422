//! The mean largest degree of balls in boxes: ⟨n_max⟩ = Σ_{m ≥ 0} P(n_max > m).
//!
//! P(n_max ≤ m) is Z_N(2L) with the weights cut at m, over the uncut one. Each term so costs a convolution, and the sum
//! is done by adaptive Simpson's rule, an octave of degrees at a time.

use std::collections::HashMap;

/// With fewer nodes than this beyond a degree, two are too rare to count.
const SINGLE_NODE: f64 = 1e-4;
/// A chance this near to 1 counts as 1.
const NEARLY_CERTAIN: f64 = 1.0 - 1e-7;
/// The error allowed in the sum over one stretch of degrees, over its first degree.
const TOLERANCE: f64 = 3e-5;
/// Shorter stretches are summed term by term.
const SHORT_STRETCH: usize = 8;

/// `p` are the weights and `total` the sum of the degrees. `nodes_beyond[m]` is the mean number of nodes above the degree
/// m, and `none_above(m)` is P(n_max ≤ m).
pub(super) fn mean_largest(p: &[f64], total: usize, nodes_beyond: &[f64], none_above: impl FnMut(usize) -> f64) -> f64 {
    // Where at most one node can lie beyond m, P(n_max > m) is their mean number. No two hold more than half each.
    let mut end = nodes_beyond.partition_point(|&nodes| nodes > SINGLE_NODE).min(total / 2);
    let mut sum: f64 = nodes_beyond[end..].iter().sum();
    let mut tail = TailSum { p, none_above, known: HashMap::new() };
    while end > 0 && tail.exceeds(end) < NEARLY_CERTAIN {
        sum += tail.sum(end / 2, end);
        end /= 2;
    }
    // Each term below is 1.
    sum + end as f64
}

struct TailSum<'a, F> {
    p: &'a [f64],
    none_above: F,
    /// [`Self::exceeds`], by allowed degree.
    known: HashMap<usize, f64>,
}

impl<F: FnMut(usize) -> f64> TailSum<'_, F> {
    /// P(n_max > `degree`).
    fn exceeds(&mut self, degree: usize) -> f64 {
        let allowed = self.p[..=degree].iter().rposition(|&p| p > 0.0).unwrap_or(0);
        *self.known.entry(allowed).or_insert_with(|| 1.0 - (self.none_above)(allowed))
    }

    /// Of [`Self::exceeds`] over the degrees `from..to`.
    fn sum(&mut self, from: usize, to: usize) -> f64 {
        if to - from < SHORT_STRETCH {
            return (from..to).map(|degree| self.exceeds(degree)).sum();
        }
        let allowed_error = TOLERANCE * from as f64;
        let width = (to - from) as f64;
        // The terms only fall, so those at the two ends bound the sum.
        let fall = self.exceeds(from) - self.exceeds(to);
        if fall * width < allowed_error {
            return width * self.exceeds(from).midpoint(self.exceeds(to));
        }
        let middle = from.midpoint(to);
        let is_smooth = !self.p[from..to].contains(&0.0);
        if is_smooth {
            let rough = self.simpson(from, to);
            let fine = self.simpson(from, middle) + self.simpson(middle, to);
            if (fine - rough).abs() < 4.0 * allowed_error {
                // Richardson's extrapolation.
                return fine + (fine - rough) / 15.0;
            }
        }
        self.sum(from, middle) + self.sum(middle, to)
    }

    /// The same sum over the parabola through both ends and the middle.
    fn simpson(&mut self, from: usize, to: usize) -> f64 {
        let middle = from.midpoint(to);
        let [first, centre, last] = [from, middle, to].map(|degree| self.exceeds(degree));
        let width = (to - from) as f64;
        let along = (middle - from) as f64;
        let curvature = (first + (last - first) * along / width - centre) / (along * (width - along));
        width * first + (last - first) * (width - 1.0) / 2.0 - curvature * width * (width * width - 1.0) / 6.0
    }
}
