//! The largest eigenvalue of Hashimoto's matrix.
//!
//! By the formula of Ihara and Bass it is the largest λ at which H(λ) = λ² − λ A + (D − 1) is singular, on the 2-core. H is
//! symmetric, so for any vector x the larger root of xᵀ H(λ) x = 0 is a lower bound, and the best x gives λ itself. Each step
//! takes the best combination of x, its residual and the last step, as in Knyazev's LOBPCG (SIAM J. Sci. Comput. 23, 517).

use super::lanczos::{RELATIVE_RESIDUAL, has_stalled};
use super::pruning::{Inner, prune};
use nalgebra::{Matrix3, Vector3};

/// The places of x, its residual and the last step among the three vectors.
const X: usize = 0;
const RESIDUAL: usize = 1;
const STEP: usize = 2;

/// The three vectors, and A times each.
struct Basis {
    vectors: [Vec<f64>; 3],
    products: [Vec<f64>; 3],
    /// D − 1.
    excess: Vec<f64>,
}

/// The three terms of H between the three vectors.
struct Forms {
    identity: Matrix3<f64>,
    adjacency: Matrix3<f64>,
    excess: Matrix3<f64>,
}

impl Basis {
    /// With x = 1, whose bound is the mean degree less 1.
    fn start(core: &Inner) -> Self {
        let degrees: Vec<f64> = core.degrees.iter().map(|&degree| degree.into()).collect();
        let filled = |value| vec![value; degrees.len()];
        Self {
            excess: degrees.iter().map(|degree| degree - 1.0).collect(),
            vectors: [filled(1.0), filled(0.0), filled(0.0)],
            products: [degrees.clone(), filled(0.0), filled(0.0)],
        }
    }

    /// Takes H(λ) x, over the diagonal of H, as the second vector. Returns ‖H(λ) x‖.
    fn renew_residual(&mut self, lambda: f64, core: &Inner) -> f64 {
        let [x, residual, _] = &mut self.vectors;
        let mut squares = 0.0;
        for (node, excess) in self.excess.iter().enumerate() {
            let diagonal = lambda * lambda + excess;
            let value = diagonal * x[node] - lambda * self.products[X][node];
            squares += value * value;
            residual[node] = value / diagonal;
        }
        self.products[RESIDUAL].fill(0.0);
        core.add_product(residual, &mut self.products[RESIDUAL]);
        squares.sqrt()
    }

    fn forms(&self) -> Forms {
        const PAIRS: [(usize, usize); 6] = [(0, 0), (0, 1), (0, 2), (1, 1), (1, 2), (2, 2)];
        let mut sums = [[0.0; PAIRS.len()]; 3];
        let [vectors, products] =
            [&self.vectors, &self.products].map(|three| three.each_ref().map(|one| &one[..self.excess.len()]));
        for (node, excess) in self.excess.iter().enumerate() {
            for (pair, (i, j)) in PAIRS.into_iter().enumerate() {
                let product = vectors[i][node] * vectors[j][node];
                sums[0][pair] += product;
                sums[1][pair] += vectors[i][node] * products[j][node];
                sums[2][pair] += excess * product;
            }
        }
        let [identity, adjacency, excess] = sums.map(|[a, b, c, d, e, f]| Matrix3::new(a, b, c, b, d, e, c, e, f));
        Forms { identity, adjacency, excess }
    }

    /// Makes this combination the new x.
    fn go_to(&mut self, combination: Vector3<f64>) {
        for [x, residual, step] in [&mut self.vectors, &mut self.products] {
            for ((x, residual), step) in x.iter_mut().zip(residual).zip(step) {
                *step = combination[RESIDUAL] * *residual + combination[STEP] * *step;
                *x = combination[X] * *x + *step;
            }
        }
    }
}

impl Forms {
    /// The combination of length 1 that makes xᵀ H(λ) x least.
    fn best_combination(&self, lambda: f64) -> Vector3<f64> {
        /// A direction in which the vectors, each of length 1, have less than this squared length is only rounding.
        const LEAST_SQUARE: f64 = 1e-10;
        let to_unit = Matrix3::from_diagonal(
            &self.identity.diagonal().map(|square| if square > 0.0 { square.sqrt().recip() } else { 0.0 }),
        );
        let overlaps = (to_unit * self.identity * to_unit).symmetric_eigen();
        let scales = overlaps.eigenvalues.map(|square| if square > LEAST_SQUARE { square.sqrt().recip() } else { 0.0 });
        let orthonormal = to_unit * overlaps.eigenvectors * Matrix3::from_diagonal(&scales);
        // H less λ², which puts the directions that were dropped at 0, far above the least.
        let lowered = orthonormal.transpose() * (self.excess - self.adjacency * lambda) * orthonormal;
        let modes = lowered.symmetric_eigen();
        orthonormal * modes.eigenvectors.column(modes.eigenvalues.imin())
    }

    /// The larger root of xᵀ H(λ) x = 0 for a combination x, and the slope in λ there.
    fn bound(&self, x: Vector3<f64>) -> (f64, f64) {
        let [square, adjacency, excess] = [self.identity, self.adjacency, self.excess].map(|form| x.dot(&(form * x)));
        let slope = (adjacency * adjacency - 4.0 * square * excess).max(0.0).sqrt();
        ((adjacency + slope) / (2.0 * square), slope)
    }
}

/// It is 0 for a forest, and 1 where no component has two cycles. It gives up once `keep_going` says so.
pub(crate) fn nonbacktracking_eigenvalue(nodes: u32, links: &[[u32; 2]], keep_going: &dyn Fn() -> bool) -> f64 {
    let core = Inner::of(links, prune(nodes, links, |_, _| {}));
    if core.links.is_empty() {
        return 0.0;
    }
    let mut lambda = 2.0 * core.links.len() as f64 / core.degrees.len() as f64 - 1.0;
    let mut basis = Basis::start(&core);
    // ‖x‖ times the slope of x's Rayleigh quotient in λ: a residual over this is an error in λ.
    let mut sensitivity = (lambda - 1.0) * (core.degrees.len() as f64).sqrt();
    let mut estimates = Vec::new();
    while basis.renew_residual(lambda, &core) > RELATIVE_RESIDUAL * lambda * sensitivity
        && !has_stalled(&estimates)
        && keep_going()
    {
        let forms = basis.forms();
        let combination = forms.best_combination(lambda);
        basis.go_to(combination);
        (lambda, sensitivity) = forms.bound(combination);
        estimates.push((estimates.len() + 1, lambda));
    }
    lambda
}
