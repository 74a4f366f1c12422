//! What the cells of a table hold.

use crate::text::{Row, decimal};
use hashbrown::HashSet;

pub(super) fn values<'a>(rows: &'a [Row], column: usize) -> HashSet<&'a str> {
    rows.iter().map(|row| row.at(column)).filter(|value| !value.is_empty()).collect()
}

/// The share of two columns' values that both have.
pub(super) fn likeness(rows: &[Row], a: usize, b: usize) -> f64 {
    let (a, b) = (values(rows, a), values(rows, b));
    a.intersection(&b).count() as f64 / a.union(&b).count().max(1) as f64
}

pub(super) fn whole(row: &Row, column: usize) -> Option<i128> {
    row.at(column).parse::<i64>().ok().map(Into::into)
}

/// Whether the column goes 0, 1, 2, … or 1, 2, 3, …
pub(super) fn counts_rows(rows: &[Row], column: usize) -> bool {
    [0, 1].into_iter().any(|first| (first..).zip(rows).all(|(number, row)| whole(row, column) == Some(number)))
}

/// Spreadsheets leave 0 empty, and pandas writes truth values as words. A mark for a missing value is NaN.
pub(super) fn entry(field: &str) -> Option<f64> {
    match field {
        "" | "False" | "FALSE" => Some(0.0),
        "True" | "TRUE" => Some(1.0),
        "NA" | "NaN" | "nan" | "N/A" | "n/a" | "#N/A" | "-" | "–" | "—" | "." => Some(f64::NAN),
        _ => decimal(field).filter(|value| value.is_finite()),
    }
}
