//! Fits the ensemble's weights to a network by maximum likelihood.
//!
//! The network's own histogram will not do: it is already suppressed, and sampling would suppress it again.
//! Each low degree gets a weight of its own, and the rest a power law. At the best weights the ensemble's mean
//! counts of those degrees, and its Σ ln n over the tail, equal the network's. Newton's method finds them, with
//! the covariance of sampled histograms as its Hessian.

use super::{Settings, model_for};
use crate::model::{DegreeCount, Histogram, ln_sum};
use crate::sample::{Chain, Plan};
use crate::threads;
use crate::{Error, Graph, Model, Weights};
use nalgebra::{DMatrix, DVector};

/// The tail starts here, or three above the least degree.
const TAIL_FROM: u32 = 8;
/// A degree that the network lacks may keep this mean count, so that the weights have no gap.
const ABSENT: f64 = 0.25;
/// Added to the Hessian, which is singular since N and L are fixed.
const RIDGE: f64 = 0.1;
/// The fit is done when the squared distance from the network, in the ensemble's spreads, is below this.
const CLOSE: f64 = 0.5;
const MOST_STEPS: u64 = 30;
const BURN_IN: u64 = 64;
const SWEEPS: usize = 200;

pub(super) struct Fit {
    pub model: Model,
    pub description: String,
    pub warning: Option<String>,
}

/// The parameters are ln p_n of each degree of the head, then the tail's level and its exponent.
struct Family {
    head: std::ops::Range<u32>,
    max: u32,
}

impl Family {
    fn features(&self, histogram: &[DegreeCount]) -> DVector<f64> {
        let mut features = DVector::zeros(self.head.len() + 2);
        for &DegreeCount { degree, nodes } in histogram {
            features[(degree.min(self.head.end) - self.head.start) as usize] += f64::from(nodes);
            features[self.head.len() + 1] +=
                f64::from(nodes) * (f64::from(degree) / f64::from(self.head.end)).max(1.0).ln();
        }
        features
    }

    fn weights(&self, parameters: &DVector<f64>) -> Weights {
        let (head, tail) = parameters.as_slice().split_at(self.head.len());
        Weights::fitted(self.head.start, self.max, head, tail[0] - tail[1] * f64::from(self.head.end).ln(), tail[1])
    }

    /// The histogram itself in the head. Hill's exponent for a wide tail; a gamma distribution for a narrow one.
    fn first_guess(&self, histogram: &Histogram) -> DVector<f64> {
        let moment =
            |power| histogram.iter().map(|row| f64::from(row.degree).powi(power) * f64::from(row.nodes)).sum::<f64>();
        let mean = moment(1) / moment(0);
        let variance = (moment(2) / moment(0) - mean * mean).max(0.25);
        let (features, size, from) = (self.features(histogram), self.head.len(), f64::from(self.head.end));
        let (tilt, exponent) = if variance < mean * mean {
            (-mean / variance, mean * mean / variance - 1.0)
        } else {
            (0.0, -1.0 - features[size] / (features[size + 1] + features[size].max(1.0) * (from / (from - 0.5)).ln()))
        };
        let tail = ln_sum(
            (self.head.end..=self.max.max(self.head.end))
                .map(|n| exponent * (f64::from(n) / from).ln() + tilt * f64::from(n)),
        );
        let head =
            self.head.clone().zip(features.iter()).map(|(n, count)| count.max(ABSENT / 2.0).ln() - tilt * f64::from(n));
        DVector::from_vec(head.chain([features[size].max(ABSENT).ln() - tail, exponent]).collect())
    }
}

pub(super) fn fit(graph: &Graph, settings: &Settings) -> Result<Fit, Error> {
    let histogram = graph.histogram();
    let (least, largest) = (histogram[0].degree, histogram[histogram.len() - 1].degree);
    let tail_from = TAIL_FROM.max(least + 3);
    let has_tail = largest >= tail_from;
    let family = Family {
        head: least..tail_from.min(largest + 1),
        max: if has_tail { graph.nodes() as u32 - 1 } else { largest },
    };
    let (target, size) = (family.features(&histogram), family.head.len());
    let mut parameters = family.first_guess(&histogram);
    let keep_going = || settings.gauge.keep_going();
    let (mut distance, mut steps, mut boldness) = (f64::INFINITY, 0, 1.0f64);
    while distance >= CLOSE && steps < MOST_STEPS && keep_going() {
        steps += 1;
        let plan = Plan {
            burn_in: Some(BURN_IN),
            ..Plan::new(model_for(graph, family.weights(&parameters))?, settings.seed.wrapping_add(steps))
        };
        // Both chains start from flat degrees, where no hubs can be stuck.
        let chains = threads::map(2, settings.threads, |index| {
            let mut chain = Chain::start(&plan, 100 + 2 * index as u32);
            chain.equilibrate(&keep_going);
            let sample = |_| {
                chain.skip(1, &keep_going);
                family.features(&chain.histogram())
            };
            (0..SWEEPS).map(sample).collect::<Vec<_>>()
        });
        let mut samples = DMatrix::from_columns(&chains.concat());
        let mean = samples.column_mean();
        samples.column_iter_mut().for_each(|mut sample| sample -= &mean);
        // The product is written out: a matrix library's may differ in its last bits from machine to machine.
        let covariance = |a: usize, b: usize| {
            samples.row(a).dot(&samples.row(b)) / samples.ncols() as f64 + if a == b { RIDGE } else { 0.0 }
        };
        let gradient =
            target.zip_map(&mean, |target, mean| if target > 0.0 { target - mean } else { (ABSENT - mean).min(0.0) });
        let Some(hessian) = DMatrix::from_fn(size + 2, size + 2, covariance).cholesky() else { break };
        let step = hessian.solve(&gradient);
        let before = std::mem::replace(&mut distance, step.dot(&gradient));
        boldness = if distance < 1.2 * before { (1.3 * boldness).min(20.0) } else { (boldness / 3.0).max(0.3) };
        // Far from the answer the response is not linear, and a long step could condense the graph. So
        // steps are limited, and the limit grows while they help.
        let reach =
            (step.rows(0, size + 1).amax() / 1.5).max(step[size + 1].abs() / (0.2 + 0.05 * parameters[size + 1].abs()));
        parameters += step * (boldness / reach).min(boldness.min(1.0));
    }
    let tail = if has_tail {
        "and the rest share a power law"
    } else {
        "and none is allowed above, as the network has no tail"
    };
    Ok(Fit {
        model: model_for(graph, family.weights(&parameters))?,
        description: format!(
            "the ensemble's weights were fitted to the network (Newton steps: {steps}): each degree up to {} has its own, {tail}. \
             A fitted null is conservative: it absorbs part of any anomaly in the degrees",
            family.head.end - 1
        ),
        warning: (distance >= 4.0 * CLOSE).then(|| {
            format!("the fit of the ensemble's weights did not converge ({:.1} spreads away), so its z and p are unreliable; give --weights instead", distance.sqrt())
        }),
    })
}
