//! What the cells of a table hold.

use crate::formats::options::ReadOptions;
use crate::text::{Malformed, Row, decimal, excerpt, malformed};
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

/// Watches a table's numbers for one such as `1,234`, whose mark may stand for thousands.
#[derive(Default)]
pub(super) struct DecimalMarks {
    /// For the comma and for the point: the first number that could have it in either sense, with its line.
    doubtful: [Option<(usize, String)>; 2],
    /// Whether some number shows that the comma marks decimals, and that the point does.
    is_decimal: [bool; 2],
}

impl DecimalMarks {
    pub fn watch(&mut self, number: &str, line: usize) {
        let Some(at) = number.find([',', '.']) else { return };
        let mark = usize::from(number.as_bytes()[at] == b'.');
        let (before, after) = (number[..at].trim_start_matches(['-', '+']), &number[at + 1..]);
        let is_grouped = (1..=3).contains(&before.len()) && !before.starts_with('0') && after.len() == 3;
        if is_grouped && after.bytes().all(|digit| digit.is_ascii_digit()) {
            self.doubtful[mark].get_or_insert_with(|| (line, number.into()));
        } else {
            self.is_decimal[mark] = true;
        }
    }

    /// Fails if the values are needed, and one of them is in doubt. A point marks decimals unless commas do.
    pub fn refuse_doubt(&self, options: &ReadOptions) -> Result<(), Malformed> {
        let [with_comma, with_point] = &self.doubtful;
        let [has_decimal_commas, has_decimal_points] = self.is_decimal;
        let doubtful =
            if has_decimal_commas { with_point.as_ref().filter(|_| !has_decimal_points) } else { with_comma.as_ref() };
        match doubtful.filter(|_| options.needs_link_weights()) {
            Some((line, number)) => malformed(
                *line,
                format!(
                    "in {}, the mark may stand for decimals or thousands; write decimals with a point, and no thousands",
                    excerpt(number)
                ),
            ),
            None => Ok(()),
        }
    }
}
