//! Whether a table is something other than an edge list.

use super::sample::Sample;
use super::{header, lists, matrix};
use crate::formats::format::Format;
use crate::formats::options::ReadOptions;
use crate::text::{Malformed, decimal};

/// `None` for an edge list.
pub(super) fn recognise(sample: &Sample, options: &ReadOptions) -> Result<Option<Format>, Malformed> {
    if options.columns.is_some() {
        return Ok(None);
    }
    let Some(shape) = header::usual(sample) else {
        return match matrix::recognise(sample, options)? {
            None if !sample.is_frame => lists::recognise(sample),
            found => Ok(found),
        };
    };
    // A matrix's nodes may be called i and j, or u and v.
    let is_letter = |column: &usize| shape.header.is_some_and(|header| header.at(*column).len() == 1);
    let has_words_before =
        !shape.columns.contains(&0) && sample.rows[shape.skipped..].iter().all(|row| decimal(row.at(0)).is_none());
    let is_alphabet = shape.header.is_some_and(|header| header.fields.concat().to_lowercase().contains("ghij"));
    if shape.columns.iter().all(is_letter) && (has_words_before || is_alphabet) {
        matrix::recognise(sample, options)
    } else {
        Ok(None)
    }
}
