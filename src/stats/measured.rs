//! Values with errors.

use statrs::distribution::{ChiSquared, ContinuousCDF};

/// A value with its standard error.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Measured {
    pub value: f64,
    pub error: f64,
}

impl Measured {
    /// The decimals that its error leaves worth showing, if it has an error.
    pub fn decimals(self) -> Option<usize> {
        self.error.is_normal().then(|| (-(self.error / 2.5).log10().floor()).clamp(0.0, 15.0) as usize)
    }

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
        let Some(decimals) = self.decimals() else { return write!(out, "{}", crate::table::short(self.value)) };
        write!(out, "{}({:.0})", crate::table::fixed(self.value, decimals), self.error * 10f64.powi(decimals as i32))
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
}
