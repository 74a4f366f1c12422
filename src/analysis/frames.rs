//! Between polars' frames and plain numbers.

use crate::error::Result;
use polars::prelude::*;

pub(super) fn ln(value: Expr) -> Expr {
    value.log(lit(std::f64::consts::E))
}

pub(super) fn square(value: Expr) -> Expr {
    value.clone() * value
}

/// The mean of `value` with the column `weight`.
pub(super) fn weighted(value: Expr) -> Expr {
    (value * col("weight")).sum() / col("weight").sum()
}

/// The rows of some numeric columns, with NaN for null.
pub(super) fn rows<const N: usize>(frame: LazyFrame, columns: [&str; N]) -> Result<Vec<[f64; N]>> {
    let frame = frame.select(columns.map(|name| col(name).cast(DataType::Float64))).collect()?;
    let mut rows = vec![[f64::NAN; N]; frame.height()];
    for (at, name) in columns.into_iter().enumerate() {
        for (row, value) in rows.iter_mut().zip(frame[name].f64()?.iter()) {
            row[at] = value.unwrap_or(f64::NAN);
        }
    }
    Ok(rows)
}
