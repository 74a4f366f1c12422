//! Tables of results, as aligned text, CSV or JSON.

use crate::error::{Error, Result};
use crate::named::named_enum;
use crate::text::printable;
use std::io::{self, Write};

named_enum! {
    /// How a [`Table`] is written.
    Style, "styles" {
        /// Aligned text, to six digits
        Table = "table",
        /// CSV with a header
        Csv = "csv",
        /// One array of flat objects
        Json = "json",
    }
}

/// One value of a [`Table`].
#[derive(Debug, Clone, PartialEq)]
pub enum Cell {
    /// Undefined, or not measured.
    Null,
    /// A whole number.
    Integer(i64),
    /// Never NaN.
    Real(f64),
    /// Text, which includes seeds.
    Text(String),
}

macro_rules! integer_cells {
    ($($kind:ty),*) => { $(impl From<$kind> for Cell {
        fn from(value: $kind) -> Self {
            i64::try_from(value).map_or_else(|_| Self::Text(value.to_string()), Self::Integer)
        }
    })* };
}
integer_cells!(i64, u32, u64, usize);

impl From<f64> for Cell {
    fn from(value: f64) -> Self {
        if value.is_nan() { Self::Null } else { Self::Real(value) }
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl<T: Into<Self>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

/// A number to six significant digits, without trailing zeros.
pub(crate) fn short(value: f64) -> String {
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    match value.abs() {
        0.0 => "0".into(),
        1e-4..1e6 => rounded.to_string(),
        1e6..1e15 => format!("{value:.0}"),
        _ => format!("{rounded:e}"),
    }
}

/// A positive number to two significant digits, so that a small one never shows as 0.
pub(crate) fn two_digits(value: f64) -> String {
    short(format!("{value:.1e}").parse().unwrap_or(value))
}

/// A number to so many decimals. One that rounds to zero has no sign.
pub(crate) fn fixed(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    text.strip_prefix('-')
        .filter(|digits| digits.bytes().all(|digit| b"0.".contains(&digit)))
        .map_or(text.clone(), String::from)
}

impl Cell {
    /// The number in it, if it holds one.
    #[must_use]
    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Integer(value) => Some(value as f64),
            Self::Real(value) => Some(value),
            Self::Null | Self::Text(_) => None,
        }
    }

    /// About the memory that a row takes.
    pub(crate) fn bytes_of(row: &[Self]) -> u64 {
        let text: usize = row.iter().map(|cell| if let Self::Text(text) = cell { text.len() } else { 0 }).sum();
        (size_of::<Vec<Self>>() + size_of_val(row) + text) as u64
    }

    /// The cell as people read it.
    pub(crate) fn shown(&self) -> String {
        match self {
            Self::Null => "-".into(),
            Self::Integer(value) => value.to_string(),
            Self::Real(value) => short(*value),
            Self::Text(text) => printable(text),
        }
    }

    fn in_csv(&self) -> String {
        match self {
            Self::Null => String::new(),
            Self::Integer(value) => value.to_string(),
            Self::Real(value) => format!("{value:?}"),
            Self::Text(text) => inert(text),
        }
    }

    fn in_json(&self) -> serde_json::Value {
        match self {
            Self::Null => serde_json::Value::Null,
            Self::Integer(value) => (*value).into(),
            Self::Real(value) => (*value).into(),
            Self::Text(text) => text.as_str().into(),
        }
    }
}

/// Text that a spreadsheet would run as a formula gets an apostrophe in front.
fn inert(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']) && text.parse::<f64>().is_err();
    if is_formula || text.starts_with(['\t', '\r']) { format!("'{text}") } else { text.into() }
}

/// A result, with the columns of the command that prints it. Later versions may add columns, so find them by name.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Table {
    /// The columns' names.
    pub columns: Vec<String>,
    /// Each row has one cell for each column.
    pub rows: Vec<Vec<Cell>>,
}

impl Table {
    /// Begins a table with one row for each of these, to which [`TableBuilder::column`] adds the columns.
    pub(crate) fn over<Row>(rows: impl IntoIterator<Item = Row>) -> TableBuilder<Row> {
        let sources: Vec<Row> = rows.into_iter().collect();
        TableBuilder { table: Self { columns: Vec::new(), rows: vec![Vec::new(); sources.len()] }, sources }
    }

    /// The cell in this row, counted from 0, and the column of this name.
    #[must_use]
    pub fn get(&self, row: usize, column: &str) -> Option<&Cell> {
        self.rows.get(row)?.get(self.columns.iter().position(|name| name == column)?)
    }

    /// Writes it as the commands do.
    ///
    /// # Errors
    /// [`Error::Io`] if `out` fails.
    pub fn write(&self, style: Style, out: impl Write) -> Result {
        self.write_to(style, out).map_err(Error::in_output)
    }

    pub(crate) fn write_to(&self, style: Style, out: impl Write) -> io::Result<()> {
        write_rows(&self.columns, self.rows.iter().cloned(), style, out)
    }

    /// Whether a column holds text, and so is set flush left.
    pub(crate) fn is_text(&self, column: usize) -> bool {
        self.rows.iter().any(|row| matches!(row[column], Cell::Text(_)))
    }
}

/// A [`Table`] that gets its columns one at a time.
#[must_use]
pub(crate) struct TableBuilder<Row> {
    sources: Vec<Row>,
    table: Table,
}

impl<Row> TableBuilder<Row> {
    pub fn column<Value: Into<Cell>>(mut self, name: &str, value: impl Fn(&Row) -> Value) -> Self {
        self.table.columns.push(name.into());
        for (cells, source) in self.table.rows.iter_mut().zip(&self.sources) {
            cells.push(value(source).into());
        }
        self
    }

    pub fn finish(self) -> Table {
        self.table
    }
}

/// Writes rows as they come; only [`Style::Table`] holds them all.
pub(crate) fn write_rows(
    columns: &[String],
    rows: impl Iterator<Item = Vec<Cell>>,
    style: Style,
    out: impl Write,
) -> io::Result<()> {
    let mut out = io::BufWriter::new(out);
    match style {
        Style::Table => write_aligned(&Table { columns: columns.to_vec(), rows: rows.collect() }, &mut out)?,
        Style::Csv => {
            let plain = |error: csv::Error| match error.into_kind() {
                csv::ErrorKind::Io(error) => error,
                other => io::Error::other(format!("{other:?}")),
            };
            let mut csv = csv::Writer::from_writer(&mut out);
            csv.write_record(columns.iter().map(|name| inert(name))).map_err(plain)?;
            for row in rows {
                csv.write_record(row.iter().map(Cell::in_csv)).map_err(plain)?;
            }
            csv.flush()?;
        }
        Style::Json => {
            // A repeated name would hide a column.
            let key = |(at, name): (usize, &String)| {
                if columns[..at].contains(name) { format!("{name}:{}", at + 1) } else { name.clone() }
            };
            let keys: Vec<String> = columns.iter().enumerate().map(key).collect();
            out.write_all(b"[")?;
            for (at, row) in rows.enumerate() {
                out.write_all(if at == 0 { b"\n" } else { b",\n" })?;
                let object: serde_json::Map<_, _> = keys.iter().cloned().zip(row.iter().map(Cell::in_json)).collect();
                serde_json::to_writer(&mut out, &object)?;
            }
            out.write_all(b"\n]\n")?;
        }
    }
    out.flush()
}

fn write_aligned(table: &Table, out: &mut impl Write) -> io::Result<()> {
    /// A longer cell sticks out rather than widen every row.
    const WIDEST: usize = 120;
    let header = table.columns.iter().map(|name| printable(name)).collect();
    let lines: Vec<Vec<String>> =
        [header].into_iter().chain(table.rows.iter().map(|row| row.iter().map(Cell::shown).collect())).collect();
    let width = |column: usize| lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0).min(WIDEST);
    let layout: Vec<_> = (0..table.columns.len()).map(|column| (width(column), table.is_text(column))).collect();
    for line in &lines {
        let pad = |(cell, &(width, left)): (&String, &(usize, bool))| {
            if left { format!("{cell:<width$}") } else { format!("{cell:>width$}") }
        };
        writeln!(out, "{}", line.iter().zip(&layout).map(pad).collect::<Vec<_>>().join("  ").trim_end())?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_style_keeps_text_as_text_and_marks_missing_values() {
        let table = Table::over([("=1+1", 0.123_456_789), ("a,\"b\"\x1b", f64::NAN)])
            .column("name", |&(name, _)| name)
            .column("x", |&(_, x)| x)
            .finish();
        let written = |style| {
            let mut bytes = Vec::new();
            table.write(style, &mut bytes).unwrap();
            String::from_utf8(bytes).unwrap()
        };
        assert_eq!(written(Style::Table), "name           x\n=1+1    0.123457\na,\"b\"          -\n");
        assert_eq!(written(Style::Csv), "name,x\n'=1+1,0.123456789\n\"a,\"\"b\"\"\x1b\",\n");
        assert!(written(Style::Json).ends_with("{\"name\":\"a,\\\"b\\\"\\u001b\",\"x\":null}\n]\n"));
    }
}
