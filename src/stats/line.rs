//! Values with errors, and the straight line through them.

use statrs::distribution::{ChiSquared, ContinuousCDF};

/// A value with its standard error.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Measured {
    pub value: f64,
    pub error: f64,
}

impl Measured {
    /// The logarithm, with its error to first order.
    pub fn ln(self) -> Self {
        Self { value: self.value.ln(), error: self.error / self.value }
    }

    /// Divided by an exact, positive number.
    pub fn over(self, scale: f64) -> Self {
        Self { value: self.value / scale, error: self.error / scale }
    }

    /// Divided by an independent value.
    pub fn ratio(self, below: Self) -> Self {
        let value = self.value / below.value;
        Self { value, error: value.abs() * self.ln().error.hypot(below.ln().error) }
    }
}

/// As in `0.391(12)`: the error, to two digits or one, in units of the last digit shown.
impl std::fmt::Display for Measured {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if !self.error.is_normal() {
            return write!(out, "{}", self.value);
        }
        let decimals = (-(self.error / 2.5).log10().floor()).clamp(0.0, 15.0);
        write!(out, "{:.*}({:.0})", decimals as usize, self.value, self.error * 10f64.powf(decimals))
    }
}

/// A weighted least-squares line.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Line {
    pub slope: Measured,
    pub intercept: f64,
    pub chi2: f64,
    pub freedom: usize,
}

impl Line {
    /// Fits two or more independent points with distinct x and positive errors.
    pub fn through(points: &[(f64, Measured)]) -> Self {
        let sum = |term: &dyn Fn(f64, f64) -> f64| {
            points.iter().map(|(x, y)| term(*x, y.value) / y.error.powi(2)).sum::<f64>()
        };
        let weight = sum(&|_, _| 1.0);
        let (x0, y0) = (sum(&|x, _| x) / weight, sum(&|_, y| y) / weight);
        let spread = sum(&|x, _| (x - x0).powi(2));
        let slope = sum(&|x, y| (x - x0) * (y - y0)) / spread;
        Self {
            slope: Measured { value: slope, error: spread.sqrt().recip() },
            intercept: y0 - slope * x0,
            chi2: sum(&|x, y| (y - y0 - slope * (x - x0)).powi(2)),
            freedom: points.len() - 2,
        }
    }
}

/// The probability of a χ² at least this large.
pub(crate) fn chi2_tail(chi2: f64, freedom: usize) -> f64 {
    ChiSquared::new(freedom as f64).map_or(1.0, |distribution| distribution.sf(chi2))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn errors_are_written_in_the_last_digits() {
        let shown = [(0.391_26, 0.001_2), (0.391_26, 0.004), (1234.5, 130.0)]
            .map(|(value, error)| Measured { value, error }.to_string());
        assert_eq!(shown, ["0.3913(12)", "0.391(4)", "1234(130)"]);
    }

    #[test]
    fn a_line_through_three_points() {
        let line =
            Line::through(&[(0.0, 1.0), (1.0, 4.0), (2.0, 5.0)].map(|(x, value)| (x, Measured { value, error: 0.5 })));
        let found = [line.slope.value, line.slope.error, line.intercept, line.chi2];
        assert!(
            found.iter().zip([2.0, 0.125f64.sqrt(), 4.0 / 3.0, 8.0 / 3.0]).all(|(a, b)| (a - b).abs() < 1e-12),
            "{line:?}"
        );
    }
}
