//! Power laws in N, by weighted least squares on the logarithms. See "`fit cutoff`" in `docs/errors.md`.
//!
//! With x = ln N and y = ln(mean) taken from their weighted means, and the weights w = (mean/error)², the exponent is
//! Σ w x y / Σ w x², and its variance 1 / Σ w x².

use super::frames::{collect, ln, rows, square, weighted};
use crate::error::Result;
use crate::stats::Measured;
use polars::prelude::*;

/// Two sizes always lie on a power law, so a fit needs three.
pub(super) const LEAST_SIZES: usize = 3;

#[derive(Debug, Clone)]
pub(crate) struct PowerLaw {
    /// With its statistical error.
    pub exponent: Measured,
    /// The error that also allows for the misfit, and for the drift over the sizes.
    pub total_error: f64,
    pub chi2: f64,
    pub freedom: usize,
    /// The same fit through the theory's values, if it has one at every size.
    pub theory: Option<f64>,
    pub slopes: Vec<LocalSlope>,
}

/// The slope between two neighbouring sizes.
#[derive(Debug, Clone, Copy)]
pub(crate) struct LocalSlope {
    pub from: usize,
    pub to: usize,
    pub slope: Measured,
    pub theory: Option<f64>,
}

impl PowerLaw {
    /// `sizes` has the columns `nodes`, `mean`, `error` and `theory`, for three or more rising sizes.
    pub(super) fn through(sizes: LazyFrame) -> Result<Self> {
        let logarithms = sizes.with_columns([
            ln(col("nodes").cast(DataType::Float64)).alias("x"),
            ln(col("mean")).alias("y"),
            ln(col("theory")).alias("theory"),
            square(col("mean") / col("error")).alias("weight"),
        ]);
        let logarithms = collect(logarithms)?;
        let count = logarithms.height();
        let part = |sizes: std::ops::Range<usize>| logarithms.slice(sizes.start as i64, sizes.len()).lazy();
        let whole = Line::through(part(0..count))?;
        // The two halves share their middle sizes.
        let lower = Line::through(part(0..count / 2 + 1))?;
        let upper = Line::through(part((count - 1) / 2..count))?;
        // Half the change from the smaller sizes to the larger, less what chance alone would give.
        let drift_squared = ((upper.slope - lower.slope).powi(2) - upper.variance - lower.variance).max(0.0) / 4.0;
        let freedom = count - 2;
        let misfit = (whole.chi2 / freedom as f64).max(1.0);
        Ok(Self {
            exponent: Measured { value: whole.slope, error: whole.variance.sqrt() },
            total_error: (whole.variance * misfit + drift_squared).sqrt(),
            chi2: whole.chi2,
            freedom,
            theory: whole.theory_slope,
            slopes: local_slopes(part(0..count))?,
        })
    }

    pub fn chi2_dof(&self) -> f64 {
        self.chi2 / self.freedom as f64
    }

    /// The exponent as it may be quoted: with its total error.
    pub fn quoted(&self) -> Measured {
        Measured { error: self.total_error, ..self.exponent }
    }
}

/// The weighted least-squares line of `y` against `x`.
struct Line {
    slope: f64,
    variance: f64,
    chi2: f64,
    /// The slope of `theory` with the same weights, if every size has one.
    theory_slope: Option<f64>,
}

impl Line {
    fn through(points: LazyFrame) -> Result<Self> {
        let centred =
            points.with_columns(["x", "y", "theory"].map(|name| (col(name) - weighted(col(name))).alias(name)));
        let spread = || (col("weight") * square(col("x"))).sum();
        let slope_of = |name: &str| (col("weight") * col("x") * col(name)).sum() / spread();
        let fit = centred.select([
            slope_of("y").alias("slope"),
            (lit(1.0) / spread()).alias("variance"),
            (col("weight") * square(col("y") - slope_of("y") * col("x"))).sum().alias("chi2"),
            slope_of("theory").alias("theory"),
            col("theory").null_count().alias("without_theory"),
        ]);
        let [slope, variance, chi2, theory, without_theory] =
            rows(fit, ["slope", "variance", "chi2", "theory", "without_theory"])?[0];
        Ok(Self { slope, variance, chi2, theory_slope: (without_theory == 0.0).then_some(theory) })
    }
}

fn local_slopes(points: LazyFrame) -> Result<Vec<LocalSlope>> {
    let before = |name: &str| col(name).shift(lit(1));
    let step = |name: &str| col(name) - before(name);
    let pairs = points.select([
        before("nodes").alias("from"),
        col("nodes").alias("to"),
        (step("y") / step("x")).alias("slope"),
        ((lit(1.0) / col("weight") + lit(1.0) / before("weight")).sqrt() / step("x")).alias("error"),
        (step("theory") / step("x")).alias("theory"),
    ]);
    let slope = |&[from, to, value, error, theory]: &[f64; 5]| LocalSlope {
        from: from as usize,
        to: to as usize,
        slope: Measured { value, error },
        theory: Some(theory).filter(|theory| !theory.is_nan()),
    };
    Ok(rows(pairs, ["from", "to", "slope", "error", "theory"])?[1..].iter().map(slope).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn three_bent_points_give_the_fit_worked_out_by_hand() {
        // x = 0, 1, 2 and y = 1, 4, 5 ± 1/2, in units of ln 2.
        let (mean, theory) = ([2.0, 16.0, 32.0], [3.0, 6.0, 12.0]);
        let error = mean.map(|mean| mean * 2f64.ln() / 2.0);
        let sizes = df!("nodes" => [1u32, 2, 4], "mean" => mean, "error" => error, "theory" => theory).unwrap();
        let fit = PowerLaw::through(sizes.lazy()).unwrap();
        let found = [
            fit.exponent.value,
            fit.exponent.error,
            fit.chi2,
            fit.total_error,
            fit.theory.unwrap(),
            fit.slopes[0].slope.value,
        ];
        let right = [2.0, 0.125f64.sqrt(), 8.0 / 3.0, (1.0f64 / 3.0 + 0.75).sqrt(), 1.0, 3.0];
        assert!(found.iter().zip(right).all(|(a, b)| (a - b).abs() < 1e-12), "{fit:?}");
    }
}
