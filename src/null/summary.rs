//! One statistic's samples in a few numbers.

use super::ranks::ROUNDING;
use statrs::statistics::Statistics;

/// The network's value and the samples', fit to be compared: infinite ones are undefined, and all are in a unit in which no square
/// overflows. That unit is a power of two, so it changes no digit.
pub(super) struct Scaled {
    pub observed: f64,
    pub samples: Vec<f64>,
    pub unit: f64,
}

impl Scaled {
    pub fn new(observed: f64, samples: &[f64]) -> Self {
        const EXPONENT_BITS: u64 = 0x7ff << 52;
        let finite = samples.iter().chain([&observed]).filter(|value| value.is_finite());
        let largest = finite.fold(f64::MIN_POSITIVE, |largest, value| value.abs().max(largest));
        let unit = f64::from_bits(largest.to_bits() & EXPONENT_BITS);
        let scaled = |value: f64| if value.is_finite() { value / unit } else { f64::NAN };
        Self { observed: scaled(observed), samples: samples.iter().copied().map(scaled).collect(), unit }
    }

    pub fn defined(&self) -> impl Iterator<Item = f64> {
        self.samples.iter().copied().filter(|value| !value.is_nan())
    }
}

/// Over the samples in which the statistic is defined, in its own unit.
pub(super) struct Summary {
    pub samples: usize,
    pub mean: f64,
    pub sd: f64,
    /// `None` if the samples are all equal, or there are none, or the network has no value.
    pub z: Option<f64>,
    /// Two-sided. The network counts as one more sample, so it is never 0.
    pub p: Option<f64>,
}

impl Summary {
    pub fn of(values: &Scaled) -> Self {
        let observed = values.observed;
        let first = values.defined().next();
        let is_constant =
            values.defined().all(|value| first.is_some_and(|first| (value - first).abs() <= ROUNDING * value.abs()));
        let (mean, sd) = match first {
            Some(only) if is_constant => (only, 0.0),
            _ => (values.defined().mean(), values.defined().std_dev()),
        };
        let samples = values.defined().count();
        let slack = ROUNDING * observed.abs();
        let above = values.defined().filter(|&value| value >= observed - slack).count();
        let below = values.defined().filter(|&value| value <= observed + slack).count();
        let p = (2.0 * (1 + above.min(below)) as f64 / (1 + samples) as f64).min(1.0);
        Self {
            samples,
            mean: mean * values.unit,
            sd: sd * values.unit,
            z: (!is_constant && !observed.is_nan()).then(|| (observed - mean) / sd),
            p: (!observed.is_nan()).then_some(p),
        }
    }
}
