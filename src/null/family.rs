//! The weights that a network's ensemble null is fitted among, and their fit by the theory.
//!
//! Each low degree has a weight of its own. The rest follow a power law, which may bend down by a factor exp(−b n²) or
//! end. It may not bend up, or it would absorb the hubs that the test is about. At the best weights, the ensemble's mean
//! of each *feature* equals the network's: the counts of the low degrees, and the tail's count, Σ ln n and Σ n².

use crate::model::{DegreeCount, Weights, ln_sum};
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
    pub head: std::ops::Range<u32>,
    pub max: u32,
    /// A typical degree of the tail, from which its terms are measured.
    centre: f64,
    nodes: f64,
    ends: f64,
}

/// The best weights, and the mean number of nodes that the theory then gives to each (first degree, last degree).
pub(super) struct Solved {
    pub weights: Weights,
    pub counts: Vec<(u32, u32, f64)>,
    pub bends: bool,
}

impl Family {
    pub fn new(histogram: &[DegreeCount]) -> Self {
        let (least, largest) = (histogram[0].degree, histogram[histogram.len() - 1].degree);
        let nodes: u32 = histogram.iter().map(|row| row.nodes).sum();
        let tail_from = Some(TAIL_FROM.max(least + 3)).filter(|from| largest + 1 >= from + SHORT_TAIL);
        let tail = || histogram.iter().filter(|row| Some(row.degree) >= tail_from);
        Self {
            head: least..tail_from.unwrap_or(largest + 1),
            max: if tail_from.is_some() { nodes - 1 } else { largest },
            centre: tail().map(|row| row.ends() as f64).sum::<f64>()
                / tail().map(|row| f64::from(row.nodes)).sum::<f64>(),
            nodes: nodes.into(),
            ends: histogram.iter().map(|row| row.ends() as f64).sum(),
        }
    }

    pub fn has_tail(&self) -> bool {
        self.max >= self.head.end
    }

    /// The places of the features after the head's counts: the tail's count, its ln n, n itself, and its −n².
    fn tail(&self) -> [usize; 4] {
        [0, 1, 2, 3].map(|at| self.head.len() + at)
    }

    fn features_of(&self, degree: f64) -> DVector<f64> {
        let ([count, ln, linear, bend], mut features) = (self.tail(), DVector::zeros(self.head.len() + 4));
        let scaled = degree / self.centre;
        features[linear] = scaled;
        if degree < self.head.end.into() {
            features[degree as usize - self.head.start as usize] = 1.0;
        } else {
            (features[count], features[ln], features[bend]) = (1.0, scaled.ln(), -scaled * scaled);
        }
        features
    }

    pub fn features(&self, histogram: &[DegreeCount]) -> DVector<f64> {
        histogram.iter().map(|row| self.features_of(row.degree.into()) * f64::from(row.nodes)).sum()
    }

    /// The features that a fit matches.
    pub fn matched(&self, bends: bool) -> usize {
        self.head.len() + if bends { 4 } else { 3 }
    }

    /// The weights whose features the theory makes equal to `target`. `None` if its equations diverge.
    pub fn solve(&self, histogram: &[DegreeCount], mut target: DVector<f64>) -> Option<Solved> {
        target.rows_mut(0, self.head.len()).apply(|count| *count = count.max(ABSENT));
        let missing = self.nodes - target.rows(0, self.head.len() + 1).sum();
        let fullest = target.rows(0, self.head.len() + 1).imax();
        target[fullest] += missing;
        let last_from = |first: u32| if first < self.head.end { first } else { (first + first / 100).min(self.max) };
        let firsts = std::iter::successors(Some(self.head.start), |&first| {
            Some(last_from(first) + 1).filter(|&next| next <= self.max)
        });
        let bins: Vec<(u32, u32)> = firsts.map(|first| (first, last_from(first))).collect();
        let degrees: Vec<f64> = bins.iter().map(|&(first, last)| f64::from(first).midpoint(last.into())).collect();
        let features: Vec<DVector<f64>> = degrees.iter().map(|&degree| self.features_of(degree)).collect();
        let mut field = Field::gaussian(degrees, self.nodes, self.ends, 1.0);
        // The network's own degrees give the first suppression.
        let mut counts = vec![0.0; bins.len()];
        histogram.iter().for_each(|row| counts[bins.partition_point(|bin| bin.1 < row.degree)] += f64::from(row.nodes));
        (0..30).try_for_each(|_| field.relax(&counts, 1.0).map(drop))?;
        let mut parameters = DVector::zeros(target.len());
        let bend = self.tail()[3];
        for _ in 0..MOST_ROUNDS {
            let base: Vec<f64> =
                bins.iter().zip(&field.suppression).map(|(bin, s)| s + f64::from(bin.1 - bin.0 + 1).ln()).collect();
            let likelihood = Likelihood { base, features: &features, target: &target, nodes: self.nodes };
            let may_bend = target[self.tail()[0]] >= BENDING_NODES;
            counts = likelihood.maximise(&mut parameters, self.matched(may_bend))?;
            if parameters[bend] < 0.0 {
                parameters.fill(0.0);
                counts = likelihood.maximise(&mut parameters, self.matched(false))?;
            }
            if field.relax(&counts, 0.3)? < 1e-4 {
                break;
            }
        }
        let counts = bins.iter().zip(counts).map(|(bin, count)| (bin.0, bin.1, count)).collect();
        Some(Solved { weights: self.weights(&parameters), counts, bends: parameters[bend] > 0.0 })
    }

    /// The factor xⁿ changes no ensemble, but keeps the weights near the network's own shares, and so within range.
    fn weights(&self, parameters: &DVector<f64>) -> Weights {
        let [count, ln, linear, bend] = self.tail().map(|at| parameters[at]);
        let (head, centre) = (&parameters.as_slice()[..self.head.len()], self.centre);
        Weights::fitted(
            self.head.start,
            self.max,
            head,
            [count - ln * centre.ln(), ln, linear / centre, bend / (centre * centre)],
        )
    }

    /// Each degree at the network's own count, and nothing beyond: for where the theory fails.
    pub fn plain(histogram: &[DegreeCount]) -> Weights {
        let (least, largest) = (histogram[0].degree, histogram[histogram.len() - 1].degree);
        let mut head = vec![ABSENT.ln(); (largest - least + 1) as usize];
        histogram.iter().for_each(|row| head[(row.degree - least) as usize] = f64::from(row.nodes).ln());
        Weights::fitted(least, largest, &head, [0.0; 4])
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

    fn cost(&self, parameters: &DVector<f64>) -> f64 {
        self.nodes * ln_sum(self.ln_weights(parameters).iter().copied()) - parameters.dot(self.target)
            + PRIOR * parameters.norm_squared() / 2.0
    }

    /// Newton's method on the first `free` parameters. Returns the bins' mean counts.
    fn maximise(&self, parameters: &mut DVector<f64>, free: usize) -> Option<Vec<f64>> {
        let mut counts = Vec::new();
        for _ in 0..200 {
            let ln_weights = self.ln_weights(parameters);
            let ln_norm = ln_sum(ln_weights.iter().copied());
            counts = ln_weights.iter().map(|ln| self.nodes * (ln - ln_norm).exp()).collect();
            let sums: DVector<f64> = self.features.iter().zip(&counts).map(|(features, count)| features * *count).sum();
            let mut curvature = DMatrix::identity(free, free) * (PRIOR + 1e-12 * self.nodes);
            for (features, &count) in self.features.iter().zip(&counts).filter(|(_, count)| **count > 1e-30) {
                let offset = (features - &sums / self.nodes).rows(0, free).into_owned();
                curvature.ger(count, &offset, &offset, 1.0);
            }
            let gradient = (self.target - sums - &*parameters * PRIOR).rows(0, free).into_owned();
            let step = curvature.cholesky()?.solve(&gradient);
            if step.dot(&gradient) < 1e-6 {
                break;
            }
            let (mut step, before) = (step.resize_vertically(parameters.len(), 0.0), self.cost(parameters));
            while self.cost(&(&*parameters + &step)) > before && step.amax() > 1e-12 {
                step /= 2.0;
            }
            *parameters += step;
        }
        counts.iter().all(|count| count.is_finite()).then_some(counts)
    }
}
