//! Where a table has the entries of a matrix, and where the names of its rows and columns.

use super::cells::entry;
use super::header;
use super::sample::Sample;
use crate::text::Row;
use hashbrown::HashSet;

/// Where the entries are.
pub(super) struct Grid<'a> {
    /// Rows of title and header.
    pub skipped: usize,
    /// The columns' names.
    pub header: Option<&'a [std::borrow::Cow<'a, str>]>,
    /// Whether each row opens with its name.
    pub has_labels: bool,
    /// Whether the cell above those names is empty, or missing.
    pub has_corner: bool,
    pub has_empty_diagonal: bool,
    pub columns: usize,
}

impl<'a> Grid<'a> {
    pub fn of(sample: &'a Sample, has_header: Option<bool>) -> Option<Self> {
        let titles = header::titles(sample);
        let (first, below) = sample.rows[titles..].split_first()?;
        let width = below.iter().map(|row| row.fields.len()).max().unwrap_or(first.fields.len());
        let opens_with_a_word = |row: &Row| entry(row.at(0)).is_none();
        // A bare matrix whose diagonal is left empty has an empty corner too, but no names beside it or below it.
        let has_empty_diagonal = has_header != Some(true)
            && !sample.is_frame
            && are_entries(&first.fields[1..])
            && if sample.is_whole { below.len() + 1 == first.fields.len() } else { below.len() < first.fields.len() }
            && below.iter().all(|row| !opens_with_a_word(row))
            && first.at(0).is_empty();
        let has_corner = first.at(0).is_empty()
            && !has_empty_diagonal
            && !below.is_empty()
            && below.iter().all(|row| !row.at(0).is_empty());
        let is_one_short = first.fields.len() + 1 == width
            && below.iter().all(|row| row.fields.len() == width)
            && first.fields.iter().collect::<HashSet<_>>().len() == width - 1;
        // pandas numbers the columns, and a square matrix then has a row too many.
        let is_counting = sample.is_whole
            && below.len() == width
            && (0..).zip(&first.fields).all(|(number, field): (u32, _)| *field == number.to_string())
            && width > 2;
        let has_words = first.fields[1..].iter().any(|field| entry(field).is_none());
        // Columns that are named by numbers, such as years, under a word in the corner.
        let has_named_corner =
            opens_with_a_word(first) && below.iter().all(|row| !opens_with_a_word(row)) && !below.is_empty();
        let has_header =
            has_header.unwrap_or(has_corner || is_one_short || is_counting || has_words || has_named_corner);
        let body = if has_header { below } else { &sample.rows[titles..] };
        let repeats_header = has_header && body.iter().zip(&first.fields[1..]).all(|(row, name)| row.at(0) == name);
        let has_labels = (has_header && (has_corner || is_one_short || repeats_header))
            || body.iter().any(opens_with_a_word)
            || (has_named_corner && !has_words);
        let header = has_header.then(|| &first.fields[usize::from(has_labels && !is_one_short)..]);
        let columns = header.map_or(width.max(first.fields.len()) - usize::from(has_labels), <[_]>::len);
        Some(Self {
            skipped: titles + usize::from(has_header),
            header,
            has_labels,
            has_corner: has_corner || is_one_short,
            has_empty_diagonal,
            columns,
        })
    }

    pub fn entries(&self, fields: &[std::borrow::Cow<str>]) -> Option<Vec<f64>> {
        let given = &fields[usize::from(self.has_labels)..];
        let padded = given.iter().map(|field| entry(field)).chain(std::iter::repeat(Some(0.0)));
        (given.len() <= self.columns).then(|| padded.take(self.columns).collect())?
    }
}

/// Whether these cells are numbers that would make no names: some are fractions, or equal.
fn are_entries(cells: &[std::borrow::Cow<str>]) -> bool {
    let Some(values) = cells.iter().map(|cell| entry(cell)).collect::<Option<Vec<f64>>>() else { return false };
    let has_fractions = values.iter().any(|value| value.fract().abs() > 0.0);
    values.len() > 2 && (has_fractions || cells.iter().collect::<HashSet<_>>().len() < cells.len())
}
