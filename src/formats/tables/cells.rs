//! What the cells of a table hold.

use crate::formats::missing::is_a_mark;
use crate::text::{Row, decimal};
use hashbrown::HashSet;

pub(super) fn values<'a>(rows: &'a [Row], column: usize) -> HashSet<&'a str> {
    rows.iter().map(|row| row.at(column)).filter(|value| !value.is_empty()).collect()
}

pub(super) fn never_repeats(rows: &[Row], column: usize) -> bool {
    values(rows, column).len() == rows.len()
}

pub(super) fn is_words(rows: &[Row], column: usize) -> bool {
    rows.iter().all(|row| decimal(row.at(column)).is_none())
}

pub(super) fn has_fractions(rows: &[Row], column: usize) -> bool {
    rows.iter().any(|row| decimal(row.at(column)).is_some_and(|value| value.fract().abs() > 0.0))
}

/// The share of two columns' values that both have. A mark of a missing value is none.
pub(super) fn likeness(rows: &[Row], [a, b]: [usize; 2]) -> f64 {
    let (a, b) = (values(rows, a), values(rows, b));
    a.intersection(&b).filter(|value| !is_a_mark(value)).count() as f64 / a.union(&b).count().max(1) as f64
}

pub(super) fn whole(row: &Row, column: usize) -> Option<i128> {
    row.at(column).parse::<i64>().ok().map(Into::into)
}

/// Whether the cells go 0, 1, 2, … or 1, 2, 3, …
pub(super) fn counts<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    [0, 1].into_iter().any(|first: u64| (first..).zip(cells.clone()).all(|(number, cell)| cell.parse() == Ok(number)))
}

pub(super) fn counts_rows(rows: &[Row], column: usize) -> bool {
    counts(rows.iter().map(|row| row.at(column)))
}

/// Whether the column holds whole numbers, each above the last.
pub(super) fn rises(rows: &[Row], column: usize) -> bool {
    rows.windows(2).all(|pair| whole(&pair[0], column).is_some() && whole(&pair[0], column) < whole(&pair[1], column))
}

/// Spreadsheets leave 0 empty, and pandas writes truth values as words. A mark for a missing value is NaN.
pub(super) fn entry(field: &str) -> Option<f64> {
    match field {
        "" | "0" | "False" | "FALSE" => Some(0.0),
        "True" | "TRUE" => Some(1.0),
        _ => decimal(field).or_else(|| is_a_mark(field).then_some(f64::NAN)).or_else(|| with_both_marks(field)),
    }
}

/// In `1,234.5` and `1.234,5` the last mark is that of the decimals.
fn with_both_marks(field: &str) -> Option<f64> {
    let (whole, decimals) = field.split_at(field.rfind([',', '.'])?);
    let thousands = if decimals.starts_with(',') { '.' } else { ',' };
    let is_grouped = whole.split(thousands).skip(1).all(|group| group.len() == 3);
    is_grouped.then(|| decimal(&(whole.replace(thousands, "") + decimals)))?
}
