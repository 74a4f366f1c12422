//! The largest eigenvalue of the adjacency matrix, by Lanczos's method.

use super::degrees_of;
use super::pruning::Inner;
use nalgebra::DVector;

/// An eigenvalue lies within the residual of the estimate. The error itself is usually about its square.
pub(super) const RELATIVE_RESIDUAL: f64 = 1e-6;

/// Whether a rising series of estimates has all but stopped. Where the spectrum has no gap, as in a long path, that
/// happens long before the residual is small.
pub(super) fn has_stalled(estimates: &[(usize, f64)]) -> bool {
    const FEWEST_STEPS: usize = 256;
    const RELATIVE_GAIN: f64 = 1e-8;
    let Some(&(steps, latest)) = estimates.last() else { return false };
    let (_, halfway) = estimates[estimates.partition_point(|&(step, _)| 2 * step <= steps).saturating_sub(1)];
    steps >= FEWEST_STEPS && latest - halfway <= RELATIVE_GAIN * latest
}

/// The adjacency matrix, with the m leaves of each node joined into one, whose link has the weight √m. That keeps the
/// largest eigenvalue, and most nodes of a scale-free graph are leaves.
struct Matrix {
    inner: Inner,
    /// The inner node and the weight of each joined leaf. These come after the inner nodes.
    leaves: Vec<(usize, f64)>,
}

impl Matrix {
    fn of(nodes: u32, links: &[[u32; 2]]) -> Self {
        let inner = Inner::of(links, degrees_of(nodes, links));
        let inner_degrees = degrees_of(inner.degrees.len() as u32, &inner.links);
        let mut leaves = Vec::new();
        for (node, (all, within)) in inner.degrees.iter().zip(inner_degrees).enumerate() {
            if *all > within {
                leaves.push((node, f64::from(all - within).sqrt()));
            }
        }
        Self { inner, leaves }
    }

    fn add_product(&self, x: &[f64], sum: &mut [f64]) {
        self.inner.add_product(x, sum);
        for (leaf, &(node, weight)) in (self.inner.degrees.len()..).zip(&self.leaves) {
            sum[node] += weight * x[leaf];
            sum[leaf] += weight * x[node];
        }
    }

    /// The degrees. They are positive, as the leading eigenvector is, so they cannot miss it.
    fn start(&self) -> DVector<f64> {
        let of_inner = self.inner.degrees.iter().map(|&degree| f64::from(degree));
        DVector::from_vec(of_inner.chain(self.leaves.iter().map(|&(_, weight)| weight)).collect()).normalize()
    }
}

/// The matrix in Lanczos's basis. Row i has `alpha[i]` on the diagonal, and `beta[i]` beside it toward row i + 1.
#[derive(Default)]
struct Tridiagonal {
    alpha: Vec<f64>,
    beta: Vec<f64>,
}

impl Tridiagonal {
    /// The pivots of θ − T. They are all positive exactly if θ lies above every eigenvalue.
    fn pivots(&self, theta: f64) -> impl Iterator<Item = f64> {
        let mut from_above = 0.0;
        self.alpha.iter().zip(&self.beta).map(move |(alpha, beta)| {
            let pivot = theta - alpha - from_above;
            from_above = beta * beta / pivot;
            pivot
        })
    }

    /// By bisection, from a value that is not above it.
    fn largest_eigenvalue(&self, mut low: f64) -> f64 {
        let largest = |values: &[f64]| values.iter().copied().fold(0.0, f64::max);
        let mut high = largest(&self.alpha) + 2.0 * largest(&self.beta);
        while high - low > 2.0 * f64::EPSILON * high {
            let middle = low.midpoint(high);
            if self.pivots(middle).all(|pivot| pivot > 0.0) { high = middle } else { low = middle }
        }
        high
    }

    /// ‖A x − θ x‖ for the eigenvector of the largest eigenvalue θ: the last β times its last component.
    fn residual(&self, theta: f64) -> f64 {
        let last = self.beta.len() - 1;
        let mut component = 1.0;
        let mut squares = 1.0;
        for (pivot, beta) in self.pivots(theta).zip(&self.beta[..last]) {
            component *= pivot / beta;
            squares += component * component;
        }
        self.beta[last] * component.abs() / squares.sqrt()
    }
}

/// Repeated links count, and a loop adds 2. It gives up once `keep_going` says so.
pub(crate) fn adjacency_eigenvalue(nodes: u32, links: &[[u32; 2]], keep_going: &dyn Fn() -> bool) -> f64 {
    let matrix = Matrix::of(nodes, links);
    if matrix.inner.degrees.is_empty() {
        return if links.is_empty() { 0.0 } else { 1.0 };
    }
    let mut present = matrix.start();
    let mut next = DVector::zeros(present.len());
    let mut tridiagonal = Tridiagonal::default();
    let mut estimates = vec![(0, 0.0)];
    for step in 1.. {
        matrix.add_product(present.as_slice(), next.as_mut_slice());
        let alpha = next.dot(&present);
        next.axpy(-alpha, &present, 1.0);
        let beta = next.dot(&next).sqrt();
        tridiagonal.alpha.push(alpha);
        tridiagonal.beta.push(beta);

        // A check costs as many steps as there have been, so checks grow rarer.
        let (last_check, lower) = estimates[estimates.len() - 1];
        if step > last_check + step / 32 || beta <= RELATIVE_RESIDUAL * lower {
            let theta = tridiagonal.largest_eigenvalue(lower);
            estimates.push((step, theta));
            if tridiagonal.residual(theta) <= RELATIVE_RESIDUAL * theta || has_stalled(&estimates) {
                break;
            }
        }
        if !keep_going() {
            break;
        }
        next *= beta.recip();
        present *= -beta;
        std::mem::swap(&mut present, &mut next);
    }
    estimates[estimates.len() - 1].1
}
