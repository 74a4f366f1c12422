//! Files that are rows of fields. An edge list is only one reading of them, and is taken only if it is the likeliest.

mod cells;
mod columns;
mod edge_list;
mod frame;
mod grid;
mod header;
mod lists;
mod matrix;
mod recognise;
mod sample;
mod weight_column;

pub use frame::{FrameLayout, layout_of_frame};

use super::builder::{Builder, Direction, ModeRule};
use super::format::Format;
use super::syntax::{counted, starts_with_ignoring_case};
use crate::advice::Advice;
use crate::text::{Delimiter, Malformed};
use recognise::recognise;
use sample::Sample;

/// Reads a table as `format`, or as its rows suggest. Returns the format taken.
pub(super) fn read(text: &str, format: Option<Format>, network: &mut Builder) -> Result<Format, Malformed> {
    let skipped = network.options.skip_lines;
    let start: usize = text.split_inclusive('\n').take(skipped).map(str::len).sum();
    read_rows(&text[start..], format, network).map_err(|error| Malformed { line: error.line + skipped, ..error })
}

fn read_rows(text: &str, format: Option<Format>, network: &mut Builder) -> Result<Format, Malformed> {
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
    let sample = Sample::of(text, delimiter, !options.no_comments)?;
    let is_declared = take_declarations(&sample, network);
    let found = if format.is_none() && !is_declared { recognise(&sample, &options)? } else { None };
    let format = match format.or(found).unwrap_or(Format::EdgeList) {
        format @ (Format::Matrix | Format::Incidence) => matrix::read(&sample, format, network)?,
        Format::AdjacencyList => lists::read(&sample, 1, network).map(|()| Format::AdjacencyList)?,
        Format::Sif => lists::read(&sample, 2, network).map(|()| Format::Sif)?,
        plain => return edge_list::read(&sample, is_declared, network).map(|()| plain),
    };
    let first = network.links.first().map(|link| link.map(|end| network.name_of(end)));
    let first = first.map_or(String::new(), |[a, b]| {
        format!("; its first link is {} – {}", crate::text::excerpt(&a), crate::text::excerpt(&b))
    });
    network.remarks.notes.insert(
        0,
        format!(
            "took the file as {format}, with {}{first} ({input_format} overrules this)",
            counted(network.names.count as usize, "node"),
            input_format = Advice::option("input-format")
        ),
    );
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
