//! Reads a table in the one way that fits it.

use super::readings::{self, Layout};
use super::sample::Sample;
use super::{edge_list, lists, matrix};
use crate::advice::Advice;
use crate::formats::builder::{Builder, Direction, ModeRule};
use crate::formats::format::Format;
use crate::formats::question::Unread;
use crate::formats::syntax::{counted, starts_with_ignoring_case};
use crate::text::{Delimiter, excerpt};

/// Reads a table as `format`, or as its rows suggest. Returns the format taken.
pub(in crate::formats) fn read(text: &str, format: Option<Format>, network: &mut Builder) -> Result<Format, Unread> {
    let skipped = network.options.skip_lines;
    let start: usize = text.split_inclusive('\n').take(skipped).map(str::len).sum();
    let mut result = read_rows(&text[start..], format, network);
    match &mut result {
        Err(Unread::Malformed(fault)) => fault.line += skipped,
        Err(Unread::Open(question)) => question.line += skipped,
        Ok(_) => {}
    }
    result
}

fn read_rows(text: &str, format: Option<Format>, network: &mut Builder) -> Result<Format, Unread> {
    let options = network.options.clone();
    let delimiter = match options.delimiter.map_or_else(|| Delimiter::detect(text), Ok) {
        Err(_) if format == Some(Format::Csv) => Delimiter::Comma,
        // Cytoscape's own rule.
        _ if format == Some(Format::Sif) && options.delimiter.is_none() => {
            if text.contains('\t') {
                Delimiter::Tab
            } else {
                Delimiter::Space
            }
        }
        found => found?,
    };
    let mut sample = Sample::of(text, delimiter, !options.no_comments)?;
    sample.is_declared = take_declarations(&sample, network);
    let reading = readings::choose(&sample, format, &options)?;
    network.remarks.doubts.extend(reading.doubt);
    let format = match reading.layout {
        Layout::Links(ends) => {
            edge_list::read(&sample, ends, network)?;
            return Ok(format.unwrap_or(Format::EdgeList));
        }
        Layout::Matrix(format) => matrix::read(&sample, format, network)?,
        Layout::Neighbours(format) => lists::read(&sample, format, network).map(|()| format)?,
    };
    let first = network.links.first().map(|link| link.map(|end| excerpt(&network.name_of(end))));
    let first = first.map_or(String::new(), |[a, b]| format!("; its first link is {a} – {b}"));
    let (nodes, flag) = (counted(network.names.count as usize, "node"), Advice::option("input-format"));
    network.remarks.notes.insert(0, format!("took the file as {format}, with {nodes}{first} ({flag} overrules this)"));
    Ok(format)
}

/// What the comments of KONECT and SNAP say of directions and modes. Returns whether they said anything.
fn take_declarations(sample: &Sample, network: &mut Builder) -> bool {
    let Some(first) = sample.top_comments().next() else { return false };
    match first.strip_prefix('%').and_then(|rest| rest.split_whitespace().next()) {
        Some("bip") => network.modes = Some(ModeRule::Ends),
        Some("asym") => network.set_direction(Direction::Directed),
        Some("sym") => network.set_direction(Direction::Undirected),
        _ if starts_with_ignoring_case(first, "# Directed graph") => network.set_direction(Direction::Directed),
        _ => return false,
    }
    true
}
