//! The weights that a network's ensemble null is fitted among, and their fit by the theory.
//!
//! Each low degree has a weight of its own. The rest follow a power law, which may bend down by a factor exp(−b n²) or
//! end. It may not bend up, or it would absorb the hubs that the test is about. At the best weights, the ensemble's mean
//! of each *feature* equals the network's: the counts of the low degrees, and the tail's count, Σ ln n and Σ n².
//!
//! So this is maximum likelihood in an exponential family, P_n ∝ exp(s_n + parameters · features(n)), where s_n is the
//! suppression of `docs/theory.md`. Newton's method finds the parameters for the present s_n, the theory's iteration
//! moves s_n toward the P_n that they give, and the two alternate until neither changes.

use crate::model::{DegreeCount, FittedTail, Weights, ln_sum};
use crate::theory::Field;
use nalgebra::{DMatrix, DVector};

/// The tail starts here, or three above the least degree.
const TAIL_FROM: u32 = 8;
/// A tail with fewer degrees than this has no shape to fit, and joins the head.
const SHORT_TAIL: u32 = 4;
/// A degree of the head that the network lacks gets this mean count, so that the weights have no gap.
const ABSENT: f64 = 0.1;
/// The tail may bend only if it has this many nodes.
const BENDING_NODES: f64 = 20.0;
/// Pulls each parameter toward 0 this weakly, for tails whose few degrees leave it open.
const PRIOR: f64 = 1e-6;
const MOST_ROUNDS: usize = 200;

#[derive(Clone)]
pub(super) struct Family {
    /// The degrees that have a weight of their own.
    pub head: std::ops::Range<u32>,
    /// The last degree of the tail.
    pub max: u32,
    /// A typical degree of the tail, from which its terms are measured.
    centre: f64,
    nodes: f64,
    ends: f64,
    /// Whether it has a tail, and the network lacks a degree of the head.
    pub has_a_gap: bool,
}

/// The best weights, and the degrees that the theory then gives.
pub(super) struct Solved {
    pub weights: Weights,
    pub counts: Vec<BinCount>,
    pub tail: FittedTail,
}

impl Solved {
    /// Whether it has next to no nodes at a degree where the `other` has some.
    pub fn has_lost_a_degree_of(&self, other: &Self) -> bool {
        const SOME: f64 = 0.3;
        const NEXT_TO_NONE: f64 = 0.1;
        self.counts
            .iter()
            .zip(&other.counts)
            .any(|(own, other)| other.nodes > SOME && own.nodes < NEXT_TO_NONE * other.nodes)
    }
}

/// The mean number of nodes with a degree in `first..=last`.
pub(super) struct BinCount {
    pub first: u32,
    pub last: u32,
    pub nodes: f64,
}

impl BinCount {
    pub fn width(&self) -> f64 {
        f64::from(self.last - self.first + 1)
    }
}

/// The places of the features that follow the head's counts, with u = n / centre.
struct Places {
    /// 1 in the tail.
    tail_count: usize,
    /// ln u in the tail.
    logarithm: usize,
    /// u, at every degree. It fixes the number of links.
    linear: usize,
    /// −u² in the tail.
    bend: usize,
}

impl Family {
    pub fn new(histogram: &[DegreeCount]) -> Self {
        let least = histogram[0].degree;
        let largest = histogram[histogram.len() - 1].degree;
        let nodes: u32 = histogram.iter().map(|row| row.nodes).sum();
        let tail_from = Some(TAIL_FROM.max(least + 3)).filter(|from| largest + 1 >= from + SHORT_TAIL);
        // Without a tail, the centre is the mean of all the degrees.
        let tail = || histogram.iter().filter(|row| row.degree >= tail_from.unwrap_or(0));
        let tail_ends: f64 = tail().map(|row| row.ends() as f64).sum();
        let tail_nodes: f64 = tail().map(|row| f64::from(row.nodes)).sum();
        let in_the_head = |from: u32| histogram.iter().filter(|row| row.degree < from).count() as u32;
        Self {
            has_a_gap: tail_from.is_some_and(|from| in_the_head(from) < from - least),
            head: least..tail_from.unwrap_or(largest + 1),
            max: if tail_from.is_some() { nodes - 1 } else { largest },
            centre: tail_ends / tail_nodes,
            nodes: nodes.into(),
            ends: histogram.iter().map(|row| row.ends() as f64).sum(),
        }
    }

    pub fn has_tail(&self) -> bool {
        self.max >= self.head.end
    }

    /// Within an octave, the tail's features are nearly proportional. A small change of their aim can then ask for the impossible.
    pub fn has_a_narrow_tail(&self, largest: u32) -> bool {
        self.has_tail() && largest < 2 * self.head.end
    }

    fn places(&self) -> Places {
        let first = self.head.len();
        Places { tail_count: first, logarithm: first + 1, linear: first + 2, bend: first + 3 }
    }

    fn features_of(&self, degree: f64) -> DVector<f64> {
        let places = self.places();
        let u = degree / self.centre;
        let mut features = DVector::zeros(places.bend + 1);
        features[places.linear] = u;
        if degree < self.head.end.into() {
            features[degree as usize - self.head.start as usize] = 1.0;
        } else {
            features[places.tail_count] = 1.0;
            features[places.logarithm] = u.ln();
            features[places.bend] = -u * u;
        }
        features
    }

    /// The features, summed over the nodes.
    pub fn features(&self, histogram: &[DegreeCount]) -> DVector<f64> {
        histogram.iter().map(|row| self.features_of(row.degree.into()) * f64::from(row.nodes)).sum()
    }

    /// How many features, from the first, a fit matches.
    pub fn matched(&self, bends: bool) -> usize {
        self.places().bend + usize::from(bends)
    }

    /// Whether this feature is a number of nodes.
    pub fn is_count(&self, feature: usize) -> bool {
        feature <= self.places().tail_count
    }

    /// The weights whose features the theory makes equal to `target`. `None` if its equations diverge.
    pub fn solve(&self, histogram: &[DegreeCount], target: DVector<f64>) -> Option<Solved> {
        /// The rounds that settle the suppression on the network's own degrees.
        const FIRST_ROUNDS: usize = 30;
        const STEP: f64 = 0.3;
        const CONVERGED: f64 = 1e-4;
        let target = self.without_gaps(target);
        let mut bins = self.bins(histogram);
        let degrees: Vec<f64> = bins.iter().map(|bin| f64::from(bin.first).midpoint(bin.last.into())).collect();
        let features: Vec<DVector<f64>> = degrees.iter().map(|&degree| self.features_of(degree)).collect();
        let mut counts: Vec<f64> = bins.iter().map(|bin| bin.nodes).collect();
        let mut field = Field::gaussian(degrees, self.nodes, self.ends, 1.0);
        for _ in 0..FIRST_ROUNDS {
            field.relax(&counts, 1.0)?;
        }

        let places = self.places();
        let may_bend = target[places.tail_count] >= BENDING_NODES;
        let mut parameters = DVector::zeros(target.len());
        for _ in 0..MOST_ROUNDS {
            let base = bins.iter().zip(&field.suppression).map(|(bin, s)| s + bin.width().ln()).collect();
            let likelihood = Likelihood { base, features: &features, target: &target, nodes: self.nodes };
            counts = likelihood.maximise(&mut parameters, self.matched(may_bend))?;
            if parameters[places.bend] < 0.0 {
                parameters.fill(0.0);
                counts = likelihood.maximise(&mut parameters, self.matched(false))?;
            }
            if field.relax(&counts, STEP)? < CONVERGED {
                break;
            }
        }
        for (bin, count) in bins.iter_mut().zip(counts) {
            bin.nodes = count;
        }
        Some(Solved { weights: self.weights(&parameters), counts: bins, tail: self.tail(&parameters) })
    }

    /// Gives every degree of the head some nodes, which come from the fullest count.
    fn without_gaps(&self, given: DVector<f64>) -> DVector<f64> {
        let places = self.places();
        let mut target = given.clone();
        target.rows_mut(0, self.head.len()).apply(|count| *count = count.max(ABSENT));
        let counts = target.rows(0, places.tail_count + 1);
        let missing = self.nodes - counts.sum();
        let fullest = counts.imax();
        target[fullest] += missing;
        if self.has_a_gap {
            // The nodes that move take their terms of the sums along. Otherwise no degrees at all might have these features,
            // and the fit would collapse onto a few.
            let linear_of_head = |features: &DVector<f64>| -> f64 {
                self.head.clone().zip(features).map(|(degree, count)| count * f64::from(degree) / self.centre).sum()
            };
            let kept_of_tail = target[places.tail_count] / given[places.tail_count];
            let linear_of_tail = given[places.linear] - linear_of_head(&given);
            target[places.linear] = linear_of_head(&target) + kept_of_tail * linear_of_tail;
            target[places.logarithm] *= kept_of_tail;
            target[places.bend] *= kept_of_tail;
        }
        target
    }

    /// Single degrees in the head and bins 1 % wide in the tail, with the network's own nodes.
    fn bins(&self, histogram: &[DegreeCount]) -> Vec<BinCount> {
        let mut bins = Vec::new();
        let mut first = self.head.start;
        while first <= self.max {
            let last = if first < self.head.end { first } else { (first + first / 100).min(self.max) };
            bins.push(BinCount { first, last, nodes: 0.0 });
            first = last + 1;
        }
        for row in histogram {
            let at = bins.partition_point(|bin| bin.last < row.degree);
            bins[at].nodes += f64::from(row.nodes);
        }
        bins
    }

    fn tail(&self, parameters: &DVector<f64>) -> FittedTail {
        let places = self.places();
        let exponent = parameters[places.logarithm];
        FittedTail {
            level: parameters[places.tail_count] - exponent * self.centre.ln(),
            exponent,
            bend: parameters[places.bend] / (self.centre * self.centre),
        }
    }

    /// The factor xⁿ changes no ensemble, but keeps the weights near the network's own shares, and so within range.
    fn weights(&self, parameters: &DVector<f64>) -> Weights {
        let head = &parameters.as_slice()[..self.head.len()];
        Weights::fitted(
            self.head.start..=self.max,
            head,
            self.tail(parameters),
            parameters[self.places().linear] / self.centre,
        )
    }

    /// Each degree at the network's own count, and nothing beyond: for where the theory fails.
    pub fn plain(histogram: &[DegreeCount]) -> Weights {
        let least = histogram[0].degree;
        let largest = histogram[histogram.len() - 1].degree;
        let mut head = vec![ABSENT.ln(); (largest - least + 1) as usize];
        for row in histogram {
            head[(row.degree - least) as usize] = f64::from(row.nodes).ln();
        }
        Weights::fitted(least..=largest, &head, FittedTail::default(), 0.0)
    }
}

/// Of independent nodes whose bins have the chances exp(`base` + parameters · `features`).
struct Likelihood<'a> {
    base: Vec<f64>,
    features: &'a [DVector<f64>],
    target: &'a DVector<f64>,
    nodes: f64,
}

impl Likelihood<'_> {
    fn ln_weights(&self, parameters: &DVector<f64>) -> Vec<f64> {
        self.base.iter().zip(self.features).map(|(base, features)| base + parameters.dot(features)).collect()
    }

    /// −ln L, with the prior.
    fn cost(&self, parameters: &DVector<f64>) -> f64 {
        self.nodes * ln_sum(self.ln_weights(parameters).iter().copied()) - parameters.dot(self.target)
            + PRIOR * parameters.norm_squared() / 2.0
    }

    /// Newton's method on the first `free` parameters, with steps halved until they gain. Returns the bins' mean counts.
    fn maximise(&self, parameters: &mut DVector<f64>, free: usize) -> Option<Vec<f64>> {
        const MOST_STEPS: usize = 200;
        /// Twice the gain in ln L that is not worth a step.
        const CONVERGED: f64 = 1e-6;
        let mut counts = Vec::new();
        for _ in 0..MOST_STEPS {
            let ln_weights = self.ln_weights(parameters);
            let ln_norm = ln_sum(ln_weights.iter().copied());
            counts = ln_weights.iter().map(|ln| self.nodes * (ln - ln_norm).exp()).collect();
            let sums: DVector<f64> = self.features.iter().zip(&counts).map(|(features, count)| features * *count).sum();
            // N times the covariance of the features.
            let mut curvature = DMatrix::identity(free, free) * (PRIOR + 1e-12 * self.nodes);
            for (features, &count) in self.features.iter().zip(&counts).filter(|(_, count)| **count > 1e-30) {
                let offset = (features - &sums / self.nodes).rows(0, free).into_owned();
                curvature.ger(count, &offset, &offset, 1.0);
            }
            let gradient = (self.target - sums - &*parameters * PRIOR).rows(0, free).into_owned();
            let step = curvature.cholesky()?.solve(&gradient);
            if step.dot(&gradient) < CONVERGED {
                break;
            }
            let mut step = step.resize_vertically(parameters.len(), 0.0);
            let before = self.cost(parameters);
            while self.cost(&(&*parameters + &step)) > before && step.amax() > 1e-12 {
                step /= 2.0;
            }
            *parameters += step;
        }
        counts.iter().all(|count| count.is_finite()).then_some(counts)
    }
}
