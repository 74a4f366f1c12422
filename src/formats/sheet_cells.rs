//! The cells of a sheet that are not what they seem: errors, formulas with no value, and dates among names or numbers.

use super::remarks::Remarks;
use calamine::{CellErrorType, Data};
use std::collections::BTreeMap;

/// What stands in the place of a formula that has no value. It is no number.
pub(super) const NO_VALUE: &str = "(formula)";

/// The cells of one column.
#[derive(Default)]
struct Tally {
    dates: usize,
    others: usize,
}

#[derive(Default)]
pub(super) struct OddCells {
    /// The row and column of the first error, and of the first formula with no value.
    error: Option<((u32, u32), String)>,
    formula: Option<(u32, u32)>,
    /// By column, with the row of its first date that is not in a row of dates.
    columns: BTreeMap<u32, (Tally, Option<u32>)>,
    /// The present row, and the columns in which it has dates.
    row: u32,
    dates_in_row: Vec<u32>,
}

/// As a spreadsheet calls it, such as B3.
fn address((row, column): (u32, u32)) -> String {
    let (mut letters, mut rest) = (String::new(), u64::from(column) + 1);
    while rest > 0 {
        letters.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
        rest = (rest - 1) / 26;
    }
    format!("{letters}{}", u64::from(row) + 1)
}

impl OddCells {
    /// The cells must come row by row.
    pub fn watch(&mut self, (row, column): (u32, u32), value: &Data) {
        if row != self.row {
            self.close_row();
            self.row = row;
        }
        match value {
            Data::DateTime(_) | Data::DateTimeIso(_) => return self.dates_in_row.push(column),
            Data::Error(error) if *error != CellErrorType::NA => {
                self.error.get_or_insert_with(|| ((row, column), error.to_string()));
            }
            Data::String(text) if text == NO_VALUE => _ = self.formula.get_or_insert((row, column)),
            _ => {}
        }
        self.columns.entry(column).or_default().0.others += 1;
    }

    fn close_row(&mut self) {
        /// So many dates in a row are the headings of its columns.
        const HEADINGS: usize = 3;
        let are_headings = self.dates_in_row.len() >= HEADINGS;
        for column in self.dates_in_row.drain(..) {
            let (tally, first) = self.columns.entry(column).or_default();
            tally.dates += 1;
            *first = first.or((!are_headings).then_some(self.row));
        }
    }

    pub fn tell(mut self, remarks: &mut Remarks) {
        self.close_row();
        if let Some((place, error)) = self.error {
            remarks.doubt(format!("the cell {} holds the error {error}", address(place)));
        }
        if let Some(place) = self.formula {
            remarks.doubt(format!(
                "the cell {} is a formula that was never worked out; open the workbook and save it again",
                address(place)
            ));
        }
        // One of the others may be the heading.
        let mut strays = self.columns.iter().filter(|(_, (tally, _))| tally.others > tally.dates.max(1));
        if let Some(place) = strays.find_map(|(&column, (_, row))| Some(((*row)?, column))) {
            remarks.doubt(format!(
                "the cell {} is a date, unlike most of its column, and was read as a number of days. A name such as SEPT2 or a number may have become that date; type it again as text",
                address(place)
            ));
        }
    }
}
