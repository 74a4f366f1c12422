//! A table's numbers, in which a comma or a point may stand for decimals or for thousands.

use super::cells::entry;
use crate::formats::options::{DecimalMark, ReadOptions};
use crate::formats::question::{Answer, Flag, Unread, ask};
use crate::text::{Delimiter, excerpt};

/// Reads the numbers as they pass, and watches for one such as `1,234`.
pub(super) struct NumberReader {
    given: Option<DecimalMark>,
    /// Whether their values matter, and not only which are 0.
    is_needed: bool,
    /// Semicolons part the columns where commas mark decimals.
    has_semicolons: bool,
    /// For the comma and for the point: the first number that could have it in either sense, with its line.
    doubtful: [Option<(usize, String)>; 2],
    /// Whether some number shows that the comma marks decimals, and that the point does.
    is_decimal: [bool; 2],
    /// Whether some number other than 0 has no mark, and whether a doubtful one ends in 0. No rounding gives both.
    has_whole_numbers: bool,
    has_final_zeros: bool,
}

impl NumberReader {
    pub fn new(delimiter: Delimiter, options: &ReadOptions) -> Self {
        Self {
            given: options.decimal,
            is_needed: options.needs_link_weights(),
            has_semicolons: delimiter == Delimiter::Semicolon,
            doubtful: [None, None],
            is_decimal: [false; 2],
            has_whole_numbers: false,
            has_final_zeros: false,
        }
    }

    /// As [`entry`].
    #[inline]
    pub fn read(&mut self, cell: &str, line: usize) -> Option<f64> {
        let thousands = match self.given {
            Some(DecimalMark::Point) => ',',
            Some(DecimalMark::Comma) => '.',
            None => {
                let value = entry(cell)?;
                if self.is_needed && value != 0.0 && value.is_finite() {
                    self.watch(cell, line);
                }
                return Some(value);
            }
        };
        let digits = |group: &str| group.bytes().take_while(u8::is_ascii_digit).count();
        match cell.split(thousands).skip(1).all(|group| digits(group) == 3) {
            true => entry(&cell.replace(thousands, "")),
            false => entry(cell).filter(|value| value.is_nan()),
        }
    }

    fn watch(&mut self, number: &str, line: usize) {
        let Some(at) = number.bytes().rposition(|byte| byte == b',' || byte == b'.') else {
            self.has_whole_numbers = true;
            return;
        };
        let mark = usize::from(number.as_bytes()[at] == b'.');
        let (before, after) = (number[..at].trim_start_matches(['-', '+']), &number[at + 1..]);
        let is_grouped = (1..=3).contains(&before.len()) && !before.starts_with('0') && after.len() == 3;
        if is_grouped && after.bytes().all(|digit| digit.is_ascii_digit()) {
            self.doubtful[mark].get_or_insert_with(|| (line, number.into()));
            self.has_final_zeros |= after.ends_with('0');
        } else {
            self.is_decimal[mark] = true;
        }
    }

    /// Asks if one of the numbers is in doubt.
    pub fn settle(&self) -> Result<(), Unread> {
        let [with_comma, with_point] = &self.doubtful;
        let [has_decimal_commas, has_decimal_points] = self.is_decimal;
        let points_may_group =
            has_decimal_commas || (self.has_whole_numbers && (self.has_semicolons || self.has_final_zeros));
        let doubtful_comma = with_comma.as_ref().filter(|_| !has_decimal_commas);
        let doubtful_point = with_point.as_ref().filter(|_| !has_decimal_points && points_may_group);
        let Some((line, number)) = doubtful_comma.or(doubtful_point) else { return Ok(()) };
        let answers = [
            Answer::new("with decimal points", Flag::Decimal(DecimalMark::Point)),
            Answer::new("with decimal commas", Flag::Decimal(DecimalMark::Comma)),
        ];
        ask(*line, format!("in {}, the mark may stand for decimals or thousands", excerpt(number)), answers)
    }
}
