//! Tells a file's format, and reads it.

use super::builder::{Builder, Contents};
use super::format::Format;
use super::options::ReadOptions;
use super::{edge_list, gml, graphml, matrix_market, pajek, source};
use crate::error::{Result, invalid};
use crate::text::{Malformed, decode, malformed};
use std::path::Path;

/// Reads a file, or standard input for `-`, and makes a simple undirected graph of it.
pub(crate) fn read(path: &Path, options: &ReadOptions) -> Result<Contents> {
    let name = if path == Path::new("-") { "standard input".into() } else { path.display().to_string() };
    let bytes = source::bytes(path).or_else(|cause| invalid(format!("{name}: {cause}")))?;
    parse(bytes, Format::of_name(path), options).or_else(|error| invalid(format!("{name}, {error}")))
}

pub(super) fn parse(bytes: Vec<u8>, named: Option<Format>, options: &ReadOptions) -> Result<Contents, Malformed> {
    let text = decode(bytes)?;
    let found = format_of_content(&text);
    // A matrix that has lost its banner would pass for an edge list, with its size as a link.
    if options.format.is_none()
        && found == Format::EdgeList
        && let Some(named) = named.filter(|named| named.keeps_isolated_nodes())
    {
        return malformed(
            1,
            format!(
                "the name says {}, but the file does not start as one; for an edge list, add --input-format edgelist",
                named.name()
            ),
        );
    }
    let format = options.format.unwrap_or(found);
    let mut builder = Builder::default();
    match format {
        Format::EdgeList | Format::Csv => edge_list::read(&text, format == Format::Csv, options, &mut builder),
        Format::GraphMl => graphml::read(&text, &mut builder),
        Format::Gml => gml::read(&text, &mut builder),
        Format::Pajek => pajek::read(&text, &mut builder),
        Format::Mtx => matrix_market::read(&text, &mut builder),
    }?;
    drop(text);
    builder.finish(format)
}

fn format_of_content(text: &str) -> Format {
    type Test = fn(&str) -> bool;
    let tests: [(Test, Format); 4] = [
        (matrix_market::recognises, Format::Mtx),
        (graphml::recognises, Format::GraphMl),
        (pajek::recognises, Format::Pajek),
        (gml::recognises, Format::Gml),
    ];
    tests.into_iter().find(|(recognises, _)| recognises(text)).map_or(Format::EdgeList, |found| found.1)
}
