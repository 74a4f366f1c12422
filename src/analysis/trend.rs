//! Power laws and logarithmic laws, by weighted least squares. See "Fits against N" in `docs/errors.md`.
//!
//! Both are lines against x = ln N: of y = ln(mean) with the weights w = (mean/error)², or of y = mean with w = 1/error².
//! With x and y taken from their weighted means, the slope is Σ w x y / Σ w x², and its variance 1 / Σ w x².

use super::frames::{collect, ln, rows, square, weighted};
use crate::error::Result;
use crate::named::named_enum;
use crate::stats::{Measured, chi2_tail};
use crate::table::{TableBuilder, short};
use polars::prelude::*;

/// Two sizes always lie on a line, so a fit needs three.
pub(super) const LEAST_SIZES: usize = 3;

named_enum! {
    /// What a fit takes y to be.
    #[derive(Default)]
    Form, "forms" {
        /// A power law, a x^b; b is the `exponent`
        #[default]
        Power = "power",
        /// a + b ln x; b is the `slope`
        Log = "log",
    }
}

impl Form {
    /// The name of its b.
    pub(crate) fn column(self) -> &'static str {
        if self == Self::Power { "exponent" } else { "slope" }
    }

    pub(crate) fn in_words(self) -> &'static str {
        if self == Self::Power { "a pure power law" } else { "a + b ln x" }
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Point {
    pub x: f64,
    /// An error of NaN means that there is none.
    pub y: Measured,
    pub theory: Option<f64>,
}

impl Point {
    fn has_error(&self) -> bool {
        /// An error of this share of its value is the rounding of a constant.
        const ROUNDING: f64 = 1e-13;
        self.y.error > ROUNDING * self.y.value.abs()
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Trend {
    pub form: Form,
    /// b, with its statistical error. Where the points have no errors, their scatter gives that.
    pub slope: Measured,
    /// a.
    pub constant: f64,
    /// The error that also allows for the misfit, and for the drift over the sizes.
    pub total_error: f64,
    /// NaN where the points have no errors.
    pub chi2: f64,
    pub freedom: usize,
    /// The same fit through the theory's values, if it has one at every size.
    pub theory: Option<f64>,
    pub slopes: Vec<LocalSlope>,
}

/// The slope between two neighbouring sizes.
#[derive(Debug, Clone, Copy)]
pub(crate) struct LocalSlope {
    pub from: f64,
    pub to: f64,
    pub slope: Measured,
    pub theory: Option<f64>,
}

impl Trend {
    /// `None` if fewer than three different x are left. `remarks` gets what was done with any odd points.
    pub fn through(
        mut points: Vec<Point>,
        form: Form,
        x_name: &str,
        remarks: &mut Vec<String>,
    ) -> Result<Option<Self>> {
        points.sort_by(|a, b| a.x.total_cmp(&b.x));
        let sign = keep_usable(&mut points, form, x_name, remarks);
        if points.chunk_by(|a, b| a.x == b.x).count() < LEAST_SIZES {
            return Ok(None);
        }
        let has_errors = points.iter().any(Point::has_error);
        let all = collect(as_line(&points, form, sign)?)?;
        let pooled = [col("x").first(), weighted(col("y")).alias("y"), col("weight").sum(), col("theory").first()];
        let sizes = collect(all.clone().lazy().group_by_stable([col("size")]).agg(pooled))?;
        let count = sizes.height();
        let part = |range: std::ops::Range<usize>| sizes.slice(range.start as i64, range.len()).lazy();
        let whole = Line::through(all.lazy())?;
        // The two halves share their middle sizes.
        let lower = Line::through(part(0..count / 2 + 1))?;
        let upper = Line::through(part((count - 1) / 2..count))?;
        let freedom = points.len() - 2;
        let (scale, misfit) = match has_errors {
            true => (1.0, (whole.chi2 / freedom as f64).max(1.0)),
            false => (whole.chi2 / freedom as f64, 1.0),
        };
        // Half the change from the smaller sizes to the larger, less what chance alone would give.
        let drift_squared =
            ((upper.slope - lower.slope).powi(2) - scale * (upper.variance + lower.variance)).max(0.0) / 4.0;
        let mut slopes = local_slopes(part(0..count))?;
        if !has_errors {
            slopes.iter_mut().for_each(|local| local.slope.error = f64::NAN);
        }
        Ok(Some(Self {
            form,
            slope: Measured { value: whole.slope, error: (scale * whole.variance).sqrt() },
            constant: if form == Form::Power { sign * whole.intercept.exp() } else { whole.intercept },
            total_error: (scale * whole.variance * misfit + drift_squared).sqrt(),
            chi2: if has_errors { whole.chi2 } else { f64::NAN },
            freedom,
            theory: whole.theory_slope,
            slopes,
        }))
    }

    pub fn chi2_dof(&self) -> f64 {
        self.chi2 / self.freedom as f64
    }

    pub fn is_rejected(&self) -> bool {
        /// A χ² less likely than this rejects the form.
        const REJECTING: f64 = 0.01;
        !self.chi2.is_nan() && chi2_tail(self.chi2, self.freedom) < REJECTING
    }

    /// The slope as it may be quoted: with its total error.
    pub fn quoted(&self) -> Measured {
        Measured { error: self.total_error, ..self.slope }
    }

    /// The least and the greatest x.
    pub fn range(&self) -> [f64; 2] {
        [self.slopes[0].from, self.slopes[self.slopes.len() - 1].to]
    }

    pub fn sizes(&self) -> usize {
        self.slopes.len() + 1
    }

    /// The fitted y.
    pub fn at(&self, x: f64) -> f64 {
        match self.form {
            Form::Power => self.constant * x.powf(self.slope.value),
            Form::Log => self.constant + self.slope.value * x.ln(),
        }
    }

    /// Adds the columns that show how the slope changes over the range.
    pub(super) fn drift_columns<Row>(table: TableBuilder<Row>, of: impl Fn(&Row) -> &Self) -> TableBuilder<Row> {
        table
            .column("first_slope", |row| of(row).slopes.first().map(|first| first.slope.value))
            .column("last_slope", |row| of(row).slopes.last().map(|last| last.slope.value))
            .column("total_error", |row| of(row).total_error)
    }
}

/// Drops the points that the form cannot take, and says which. Returns the sign of a power law.
fn keep_usable(points: &mut Vec<Point>, form: Form, x_name: &str, remarks: &mut Vec<String>) -> f64 {
    const MOST_NAMED: usize = 8;
    let mut remark = |points: &[Point], is_meant: &dyn Fn(&Point) -> bool, text: &str| {
        let mut places: Vec<String> =
            points.iter().filter(|point| is_meant(point)).map(|point| short(point.x)).collect();
        places.dedup();
        if places.len() > MOST_NAMED {
            places.splice(MOST_NAMED - 1..places.len() - 1, ["…".into()]);
        }
        remarks.extend((!places.is_empty()).then(|| format!("at {x_name} = {} {text}", places.join(", "))));
    };
    remark(points, &|point| point.x <= 0.0, "there is no logarithm, so the fit leaves that out");
    points.retain(|point| point.x > 0.0);
    let sign = if points.iter().all(|point| point.y.value <= 0.0) && form == Form::Power { -1.0 } else { 1.0 };
    if form == Form::Power {
        let text = if sign > 0.0 {
            "the value is not above 0, so the power law leaves it out"
        } else {
            "the value is 0, so the power law leaves it out"
        };
        remark(points, &|point| sign * point.y.value <= 0.0, text);
        points.retain(|point| sign * point.y.value > 0.0);
    }
    if points.iter().any(Point::has_error) {
        remark(points, &|point| point.y.error.is_nan(), "there is no error, so the fit leaves that out");
        points.retain(|point| !point.y.error.is_nan());
        remark(
            points,
            &|point| !point.has_error(),
            "the error is 0, so the fit weighs that as the most precise of the others",
        );
    }
    sign
}

/// The columns `size`, `x`, `y`, `theory` and `weight` of the line.
fn as_line(points: &[Point], form: Form, sign: f64) -> Result<LazyFrame> {
    let column = |value: &dyn Fn(&Point) -> Option<f64>| points.iter().map(value).collect::<Vec<_>>();
    let frame = df!(
        "size" => column(&|point| Some(point.x)),
        "mean" => column(&|point| Some(sign * point.y.value)),
        "error" => column(&|point| point.has_error().then_some(point.y.error)),
        "theory" => column(&|point| point.theory),
    )?;
    let [y, theory, weight] = match form {
        Form::Power => [ln(col("mean")), ln(col("theory")), square(col("mean") / col("error"))],
        Form::Log => [col("mean"), col("theory"), lit(1.0) / square(col("error"))],
    };
    let weight = weight.clone().fill_null(weight.max()).fill_null(lit(1.0));
    Ok(frame.lazy().with_columns([
        ln(col("size")).alias("x"),
        y.alias("y"),
        theory.alias("theory"),
        weight.alias("weight"),
    ]))
}

/// The weighted least-squares line of `y` against `x`.
struct Line {
    slope: f64,
    intercept: f64,
    variance: f64,
    chi2: f64,
    /// The slope of `theory` with the same weights, if every size has one.
    theory_slope: Option<f64>,
}

impl Line {
    fn through(points: LazyFrame) -> Result<Self> {
        let centred = points
            .with_columns([weighted(col("x")).alias("mean_x"), weighted(col("y")).alias("mean_y")])
            .with_columns(["x", "y", "theory"].map(|name| (col(name) - weighted(col(name))).alias(name)));
        let spread = || (col("weight") * square(col("x"))).sum();
        let slope_of = |name: &str| (col("weight") * col("x") * col(name)).sum() / spread();
        let fit = centred.select([
            slope_of("y").alias("slope"),
            (col("mean_y").first() - slope_of("y") * col("mean_x").first()).alias("intercept"),
            (lit(1.0) / spread()).alias("variance"),
            (col("weight") * square(col("y") - slope_of("y") * col("x"))).sum().alias("chi2"),
            slope_of("theory").alias("theory"),
            col("theory").null_count().alias("without_theory"),
        ]);
        let [slope, intercept, variance, chi2, theory, without_theory] =
            rows(fit, ["slope", "intercept", "variance", "chi2", "theory", "without_theory"])?[0];
        Ok(Self { slope, intercept, variance, chi2, theory_slope: (without_theory == 0.0).then_some(theory) })
    }
}

fn local_slopes(points: LazyFrame) -> Result<Vec<LocalSlope>> {
    let before = |name: &str| col(name).shift(lit(1));
    let step = |name: &str| col(name) - before(name);
    let pairs = points.select([
        before("size").alias("from"),
        col("size").alias("to"),
        (step("y") / step("x")).alias("slope"),
        ((lit(1.0) / col("weight") + lit(1.0) / before("weight")).sqrt() / step("x")).alias("error"),
        (step("theory") / step("x")).alias("theory"),
    ]);
    let slope = |&[from, to, value, error, theory]: &[f64; 5]| LocalSlope {
        from,
        to,
        slope: Measured { value, error },
        theory: Some(theory).filter(|theory| !theory.is_nan()),
    };
    Ok(rows(pairs, ["from", "to", "slope", "error", "theory"])?[1..].iter().map(slope).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fitted(points: &[[f64; 3]], form: Form) -> (Trend, Vec<String>) {
        let point = |&[x, value, error]: &[f64; 3]| Point { x, y: Measured { value, error }, theory: Some(3.0 * x) };
        let mut remarks = Vec::new();
        (Trend::through(points.iter().map(point).collect(), form, "N", &mut remarks).unwrap().unwrap(), remarks)
    }

    fn assert_near<const N: usize>(found: [f64; N], right: [f64; N]) {
        assert!(found.iter().zip(right).all(|(a, b)| (a - b).abs() < 1e-12), "{found:?}");
    }

    #[test]
    fn three_bent_points_give_the_fit_worked_out_by_hand() {
        // x = 0, 1, 2 and y = 1, 4, 5 ± 1/2, in units of ln 2.
        let (fit, _) =
            fitted(&[[1.0, 2.0], [2.0, 16.0], [4.0, 32.0]].map(|[x, y]| [x, y, y * 2f64.ln() / 2.0]), Form::Power);
        assert_near(
            [
                fit.slope.value,
                fit.slope.error,
                fit.chi2,
                fit.total_error,
                fit.theory.unwrap(),
                fit.slopes[0].slope.value,
            ],
            [2.0, 0.125f64.sqrt(), 8.0 / 3.0, (1.0f64 / 3.0 + 0.75).sqrt(), 1.0, 3.0],
        );
    }

    #[test]
    fn without_errors_the_scatter_gives_them() {
        let (fit, _) = fitted(&[[0.0, 1.0], [1.0, 4.0], [2.0, 5.0f64]].map(|[x, y]| [x.exp(), y, f64::NAN]), Form::Log);
        assert_near([fit.slope.value, fit.constant, fit.slope.error], [2.0, 4.0 / 3.0, (1.0f64 / 3.0).sqrt()]);
        assert!(fit.chi2.is_nan());
    }

    #[test]
    fn odd_points_are_used_or_named() {
        let points = [[1.0, -8.0, 0.1], [2.0, -4.0, 0.1], [4.0, -2.0, 0.0], [8.0, 0.0, 0.1], [16.0, -9.0, f64::NAN]];
        let (fit, remarks) = fitted(&points, Form::Power);
        assert_near([fit.slope.value, fit.constant, fit.range()[1]], [-1.0, -8.0, 4.0]);
        assert_eq!(
            remarks.iter().map(|remark| remark.split(' ').nth(3).unwrap()).collect::<Vec<_>>(),
            ["8", "16", "4"]
        );
    }
}
