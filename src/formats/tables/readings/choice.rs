//! Takes the reading that fits best, or asks.

use super::entries::Entries;
use super::reading::{Fit, Layout, Reading};
use super::{adjacency, incidence, links, neighbours};
use crate::formats::format::Format;
use crate::formats::options::ReadOptions;
use crate::formats::question::{Unread, ask};
use crate::formats::tables::{header, sample::Sample};

/// `format` is the one that the options or the file's name give.
pub fn choose(sample: &Sample, format: Option<Format>, options: &ReadOptions) -> Result<Reading, Unread> {
    if let Some(format) = format.filter(|format| !format.has_columns()) {
        return Ok(Reading::of_format(format, Fit::Stated));
    }
    let is_a_list = format.is_some() || options.columns.is_some() || sample.is_declared;
    let entries = if is_a_list { None } else { Entries::of(sample, options) };
    let mut readings = Vec::new();
    if let Some(entries) = &entries {
        readings.extend(adjacency::reading(entries));
        readings.extend(incidence::reading(entries, options));
    }
    let is_a_matrix = readings.iter().any(|reading| reading.fit > Fit::Strained);
    let shape = header::shape(sample, options)?;
    if !is_a_list && !is_a_matrix && !shape.is_named && !sample.is_frame {
        readings.extend(neighbours::reading(sample));
    }
    readings.extend(links::readings(sample, &shape, entries.as_ref(), options)?);

    let best = readings.iter().map(|reading| reading.fit).max().unwrap_or(Fit::Strained);
    let fitting: Vec<usize> = (0..readings.len()).filter(|&at| readings[at].fit == best).collect();
    if let [only] = fitting[..]
        && best > Fit::Strained
    {
        let mut reading = readings.swap_remove(only);
        if let Layout::Links(ends) = reading.layout {
            reading.doubt = links::doubt(sample, &shape, ends, entries.is_some());
        }
        return Ok(reading);
    }
    readings.sort_by_key(|reading| std::cmp::Reverse(reading.fit));
    let doubt = readings.iter().find_map(|reading| reading.doubt.clone());
    let line = sample.rows.get(shape.skipped).map_or(1, |row| row.line);
    let answers: Vec<_> = readings.into_iter().map(|reading| reading.answer).collect();
    ask(line, doubt.unwrap_or("this is a table of numbers".into()), answers)
}
