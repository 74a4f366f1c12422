//! The degrees of a large simple graph: balls in boxes, times the chance that a pairing of their ends is simple.
//!
//! With M = 2L, a = Σ n (n − 1)/M and b = Σ n (n − 1)(n − 2)/M, McKay and Wormald (Combinatorica 11, 369) give ln of that chance:
//!
//! ```text
//! F = −a/2 − a²/4 + (−a² b/2 + a⁴/4 + b²/6)/M
//! ```
//!
//! The theory's P_n holds all of it that is linear in the counts of the degrees, and more exactly than F does. So the boxes
//! take P_n as their weights, and a few Metropolis steps among their draws add the part of F that is quadratic.

use super::boxes::Boxes;
use crate::model::{DegreeCount, Ensemble, Histogram, Model, Weights, is_graphical};
use crate::random::{Rng, unit};
use crate::theory::Prediction;
use rand::Rng as _;

/// Where a varies by 1 or more, about nine steps in ten are accepted, so these leave nothing of the first draw. Where it
/// varies less, fewer do.
const MOST_METROPOLIS_STEPS: f64 = 5.0;

/// a and b, or a share in them.
#[derive(Clone, Copy, Default)]
struct Moments {
    a: f64,
    b: f64,
}

pub(in crate::sample) struct SimpleDegrees {
    boxes: Boxes,
    /// M.
    ends: f64,
    /// The theory's.
    expected: Moments,
    metropolis_steps: usize,
}

impl SimpleDegrees {
    /// `None` if the boxes cannot be drawn.
    pub fn new(model: &Model, theory: &Prediction) -> Option<Self> {
        let degrees = model.support().min..=model.support().max.min(theory.last_degree().try_into().ok()?);
        let shares: Vec<(u32, f64)> = degrees.map(|n| (n, theory.probability(n.into()))).collect();
        let weights = Weights::from_table(shares.iter().copied()).ok()?;
        let multigraphs = Model::with_links(Ensemble::Multi, weights, model.nodes(), model.links()).ok()?;
        let boxes = Boxes::new(&multigraphs, multigraphs.support().max)?;
        let mut degrees = Self { boxes, ends: model.ends() as f64, expected: Moments::default(), metropolis_steps: 0 };
        let mut most_variance_of_a = 0.0;
        for (degree, share) in shares {
            let own = degrees.share_of(degree);
            most_variance_of_a += model.nodes() as f64 * share * own.a * own.a;
            degrees.expected.a += model.nodes() as f64 * share * own.a;
            degrees.expected.b += model.nodes() as f64 * share * own.b;
        }
        degrees.metropolis_steps = (MOST_METROPOLIS_STEPS * most_variance_of_a.min(1.0).powi(2)).ceil() as usize;
        Some(degrees)
    }

    /// One node's share. F is a series in n²/M, and a rare hub beyond its reach must not rule it.
    fn share_of(&self, degree: u32) -> Moments {
        let n = f64::from(degree);
        let within_reach = n.min(self.ends.sqrt());
        Moments { a: n * (n - 1.0) / self.ends, b: n * (n - 1.0) * (within_reach - 2.0) / self.ends }
    }

    /// The second order of F about the theory's moments.
    fn quadratic(&self, change: Moments) -> f64 {
        let Moments { a, b } = self.expected;
        let of_a = -0.25 + (1.5 * a * a - 0.5 * b) / self.ends;
        of_a * change.a.powi(2) + (change.b.powi(2) / 6.0 - a * change.a * change.b) / self.ends
    }

    /// The quadratic part is a sum over pairs of different nodes, so each node's term with itself is taken off.
    fn ln_weight(&self, degrees: &[DegreeCount]) -> f64 {
        if !is_graphical(degrees) {
            return f64::NEG_INFINITY;
        }
        let mut change = Moments { a: -self.expected.a, b: -self.expected.b };
        let mut with_themselves = 0.0;
        for &DegreeCount { degree, nodes } in degrees {
            let own = self.share_of(degree);
            change.a += f64::from(nodes) * own.a;
            change.b += f64::from(nodes) * own.b;
            with_themselves += f64::from(nodes) * self.quadratic(own);
        }
        self.quadratic(change) - with_themselves + self.missed_by_the_theory(change)
    }

    /// The theory leaves out two terms of one more node: −½ x_n², since it cannot link to itself, and ½ Σ_m C_m q²/m, since it
    /// narrows the other nodes' spreads. They cancel to first order in n a/M, and this is the second.
    fn missed_by_the_theory(&self, change: Moments) -> f64 {
        let a = self.expected.a;
        a * (a * change.a - change.b) / self.ends
    }

    pub fn draw(&self, rng: &mut Rng) -> Histogram {
        let mut present = (Histogram::new(), f64::NEG_INFINITY);
        let mut steps = 0;
        while steps <= self.metropolis_steps || present.0.is_empty() {
            let degrees = self.boxes.draw(rng);
            let ln_weight = self.ln_weight(&degrees);
            if unit(rng.next_u64()) < (ln_weight - present.1).exp() {
                present = (degrees, ln_weight);
            }
            steps += 1;
        }
        present.0
    }
}
