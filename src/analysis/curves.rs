//! A query's rows as curves, to be fitted or drawn.

use super::trend::{Form, LEAST_SIZES, Point, Trend};
use crate::error::{Error, Result, invalid};
use crate::monitor::Monitor;
use crate::stats::Measured;
use crate::table::{Cell, Table, TableBuilder};
use crate::text::{excerpt, printable};
use std::collections::HashMap;

const MOST_CURVES: usize = 1000;
/// Squares of numbers beyond these sizes would overflow.
const LARGEST: f64 = 1e100;
const SMALLEST: f64 = 1e-100;

/// The names of the columns.
pub(crate) struct Wanted<'a> {
    pub x: &'a str,
    pub y: &'a str,
    pub error: Option<&'a str>,
    pub by: Option<&'a str>,
}

pub(crate) struct Curve {
    /// Its value in the column `by`.
    pub key: Cell,
    /// As in `ensemble = simple`; empty without `by`.
    pub label: String,
    pub points: Vec<Point>,
}

fn column_named(table: &Table, name: &str) -> Result<usize> {
    let exact = table.columns.iter().position(|column| column == name);
    match exact.or_else(|| table.columns.iter().position(|column| column.eq_ignore_ascii_case(name))) {
        Some(column) => Ok(column),
        None => invalid(format!(
            "the query has no column {}; it has {}",
            excerpt(name),
            printable(&table.columns.join(", "))
        )),
    }
}

/// NaN for NULL.
fn number_in(table: &Table, row: &[Cell], column: usize) -> Result<f64> {
    let name = || excerpt(&table.columns[column]);
    match (&row[column], row[column].number()) {
        (Cell::Null, _) => Ok(f64::NAN),
        (_, Some(value)) if value == 0.0 || (SMALLEST..LARGEST).contains(&value.abs()) => Ok(value),
        (_, Some(value)) => invalid(format!(
            "the column {} holds {value:e}, and numbers must lie from 1e-100 to 1e100 in size; scale it in the query",
            name()
        )),
        (cell, None) => invalid(format!(
            "the column {} holds the text {}, where numbers are needed",
            name(),
            excerpt(&cell.shown())
        )),
    }
}

impl Curve {
    /// One for each value of `by`, in the order in which those first come.
    pub fn all(table: &Table, wanted: &Wanted, monitor: &mut dyn Monitor) -> Result<Vec<Self>> {
        let (x_column, y_column) = (column_named(table, wanted.x)?, column_named(table, wanted.y)?);
        let error_column = wanted.error.map(|name| column_named(table, name)).transpose()?;
        let by_column = wanted.by.map(|name| column_named(table, name)).transpose()?;
        let mut curves: Vec<Self> = Vec::new();
        let mut places = HashMap::new();
        let mut incomplete = 0;
        for row in &table.rows {
            let (x, value) = (number_in(table, row, x_column)?, number_in(table, row, y_column)?);
            let error = error_column.map_or(Ok(f64::NAN), |column| number_in(table, row, column))?;
            if error < 0.0 {
                return invalid(format!("an error cannot be {error}"));
            } else if x.is_nan() || value.is_nan() {
                incomplete += 1;
                continue;
            }
            let key = by_column.map_or(Cell::Null, |column| row[column].clone());
            let identity = key.number().map_or_else(|| format!("{key:?}"), |number| number.to_string());
            let place = *places.entry(identity).or_insert(curves.len());
            if place == MOST_CURVES {
                return Err(Error::TooLarge(format!("the rows make more than the limit of {MOST_CURVES} curves")));
            } else if place == curves.len() {
                let label = match (&key, wanted.by) {
                    (_, None) => String::new(),
                    (Cell::Text(_), _) => key.shown(),
                    (_, Some(by)) => format!("{} = {}", printable(by), key.shown()),
                };
                curves.push(Self { key, label, points: Vec::new() });
            }
            curves[place].points.push(Point { x, y: Measured { value, error }, theory: None });
        }
        let (x, y) = (excerpt(wanted.x), excerpt(wanted.y));
        if curves.is_empty() {
            return invalid(format!("the query gives no row that has both {x} and {y}"));
        }
        monitor.notes(
            (incomplete > 0)
                .then(|| format!("{incomplete} of the {} rows lack {x} or {y}, and are left out", table.rows.len())),
        );
        curves.iter_mut().for_each(|curve| curve.points.sort_by(|a, b| a.x.total_cmp(&b.x)));
        if curves.iter().any(|curve| curve.points.windows(2).any(|pair| pair[0].x == pair[1].x)) {
            monitor.note(&format!("some rows of one curve share their {x}; if they are of different models or observables, select one, or part them with --by"));
        }
        Ok(curves)
    }

    /// `None`, with a warning, if it has too few points.
    pub fn fit(&self, form: Form, wanted: &Wanted, monitor: &mut dyn Monitor) -> Result<Option<Trend>> {
        let about = if self.label.is_empty() { String::new() } else { format!("{}: ", self.label) };
        let x = printable(wanted.x);
        let mut remarks = Vec::new();
        let trend = Trend::through(self.points.clone(), form, &x, &mut remarks)?;
        monitor.notes(remarks.iter().map(|remark| format!("{about}{remark}")));
        match &trend {
            None => monitor.warning(&format!("{about}a fit needs {LEAST_SIZES} different values of {x}")),
            Some(trend) if trend.is_rejected() => monitor.warning(&format!(
                "{about}{} does not fit (χ²/dof = {:.1}), so its {} is only a mean slope, to be quoted with total_error as {}",
                form.in_words(), trend.chi2_dof(), form.column(), trend.quoted()
            )),
            Some(_) => {}
        }
        Ok(trend)
    }
}

/// A table that starts with the column `by`, if there is one.
fn keyed<'a, Rest>(rows: Vec<(&'a Curve, Rest)>, by: Option<&str>) -> TableBuilder<(&'a Curve, Rest)> {
    match by {
        Some(by) => Table::over(rows).column(by, |(curve, _)| curve.key.clone()),
        None => Table::over(rows),
    }
}

pub(crate) fn curve_table(fits: Vec<(&Curve, Trend)>, form: Form, by: Option<&str>) -> Table {
    let table = keyed(fits, by)
        .column(form.column(), |(_, trend)| trend.slope.value)
        .column("error", |(_, trend)| trend.slope.error)
        .column("chi2_dof", |(_, trend)| trend.chi2_dof())
        .column("sizes", |(_, trend)| trend.sizes())
        .column("min_x", |(_, trend)| trend.range()[0])
        .column("max_x", |(_, trend)| trend.range()[1]);
    Trend::drift_columns(table, |(_, trend)| trend).column("constant", |(_, trend)| trend.constant).finish()
}

pub(crate) fn curve_slope_table(fits: &[(&Curve, Trend)], by: Option<&str>) -> Table {
    let slopes = fits.iter().flat_map(|(curve, trend)| trend.slopes.iter().map(|local| (*curve, local)));
    keyed(slopes.collect(), by)
        .column("from_x", |(_, local)| local.from)
        .column("to_x", |(_, local)| local.to)
        .column("slope", |(_, local)| local.slope.value)
        .column("error", |(_, local)| local.slope.error)
        .finish()
}
