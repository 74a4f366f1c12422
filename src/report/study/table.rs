//! The page's table of tests, with values rounded to their spreads. The CSV file keeps every digit.

use crate::null::{LocalRow, LocalRows, NullModel, Study, Test};
use crate::stats::Measured;
use crate::table::{Cell, Table, fixed, two_digits};

/// The tests that their null fixes, or the others.
pub(super) fn tests(study: &Study, are_fixed: bool) -> Table {
    let mut rows: Vec<(&NullModel, &Test)> = Vec::new();
    for comparison in &study.comparisons {
        rows.extend(
            study
                .distinct_tests(comparison)
                .filter(|test| test.is_fixed == are_fixed)
                .map(|test| (&comparison.null, test)),
        );
    }
    let table = Table::over(rows)
        .column("statistic", |(_, test)| test.column.name.as_str())
        .column("null", |(null, _)| null.name())
        .column("network", |(_, test)| own_value(test.column.observed, test.sd));
    if are_fixed {
        return table.column("why", |(_, test)| test.note.as_deref()).finish();
    }
    table
        .column("null's mean", |(_, test)| like_the_spread(test.mean, test.sd))
        .column("spread", |(_, test)| like_the_spread(test.sd, test.sd))
        .column("ratio", |(_, test)| test.meaningful_ratio().map(shown_ratio))
        .column("z", |(_, test)| test.z.map(|z| fixed(z, 1)))
        .column("p", |(_, test)| {
            test.p.map(|p| format!("{}{}", if test.is_at_the_floor() { "≤ " } else { "" }, two_digits(p)))
        })
        .column("q", |(_, test)| test.q.map(two_digits))
        .column("stands out", |(_, test)| if test.stands_out { "yes" } else { "no" })
        // The ≤ before p says that already.
        .column("note", |(_, test)| {
            test.note.as_deref().map_or("", |note| note.trim_end_matches(Test::AT_THE_FLOOR).trim_end_matches("; "))
        })
        .finish()
}

pub(super) fn shown_ratio(ratio: f64) -> String {
    if ratio < 0.1 { two_digits(ratio) } else { fixed(ratio, 2) }
}

pub(super) fn local_rows(shown: Vec<LocalRow>, rows: &LocalRows) -> Table {
    let defined = |value: f64| Some(value).filter(|value| !value.is_nan());
    Table::over(shown)
        .column(rows.per.name(), |row| rows.name_of(row.ends))
        .column("statistic", |row| row.statistic)
        .column("network", |row| own_value(row.observed, row.sd))
        .column("null's mean", |row| like_the_spread(row.mean, row.sd))
        .column("spread", |row| like_the_spread(row.sd, row.sd))
        .column("z", |row| defined(row.z()).map(|z| fixed(z, 1)))
        .column("p", |row| defined(row.p).map(two_digits))
        .column("q", |row| defined(row.q).map(two_digits))
        .column("stands out", |row| if row.stands_out() { "yes" } else { "no" })
        .finish()
}

/// A count has no decimals, whatever the null's spread.
fn own_value(value: f64, spread: f64) -> Cell {
    if value.fract() == 0.0 && value.abs() < 1e15 { fixed(value, 0).into() } else { like_the_spread(value, spread) }
}

fn like_the_spread(value: f64, spread: f64) -> Cell {
    match (Measured { value, error: spread }).decimals() {
        Some(decimals) if value.is_finite() => fixed(value, decimals).into(),
        _ => value.into(),
    }
}
