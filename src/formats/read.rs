//! Tells a file's format, and reads it.

use super::builder::Builder;
use super::{Contents, Format, ReadOptions, dimacs, foreign, gml, json, matrix_market, metis, pajek, tables, xml};
use crate::error::{Result, invalid};
use crate::text::{Malformed, decode, malformed, source};
use std::path::Path;

/// The most bytes of a file, after unpacking.
pub(super) const MAX_BYTES: usize = 4 << 30;

/// Reads a file, or standard input for `-`, and makes a simple graph of it.
pub(crate) fn read(path: &Path, options: &ReadOptions) -> Result<Contents> {
    if options.directed && options.bipartite {
        return invalid("a network is taken as directed or as two-mode, not both");
    }
    let name = if path == Path::new("-") { "standard input".into() } else { path.display().to_string() };
    let bytes = source::bytes(path, MAX_BYTES).or_else(|cause| invalid(format!("{name}: {cause}")))?;
    parse(bytes, Format::of_name(path), options).or_else(|error| invalid(format!("{name}, {error}")))
}

/// `named` is the format that the file's name suggests.
pub(super) fn parse(bytes: Vec<u8>, named: Option<Format>, options: &ReadOptions) -> Result<Contents, Malformed> {
    let text = decode(bytes)?;
    let mut builder = Builder::new(options);
    let format = match options.format.map_or_else(|| format_of(&text, named, options), |format| Ok(Some(format)))? {
        Some(format @ (Format::GraphMl | Format::Gexf)) => xml::read(&text, format, &mut builder)?,
        Some(Format::Gml) => gml::read(&text, &mut builder).map(|()| Format::Gml)?,
        Some(Format::Pajek) => pajek::read(&text, &mut builder).map(|()| Format::Pajek)?,
        Some(Format::Mtx) => matrix_market::read(&text, &mut builder).map(|()| Format::Mtx)?,
        Some(Format::Json) => json::read(&text, &mut builder).map(|()| Format::Json)?,
        Some(Format::Metis) => metis::read(&text, &mut builder).map(|()| Format::Metis)?,
        Some(Format::Dimacs) => dimacs::read(&text, &mut builder).map(|()| Format::Dimacs)?,
        table => tables::read(&text, table, &mut builder)?,
    };
    drop(text);
    builder.finish(format)
}

/// `None` for a table, whose rows must tell what it holds.
fn format_of(text: &str, named: Option<Format>, options: &ReadOptions) -> Result<Option<Format>, Malformed> {
    type Recogniser = fn(&str) -> bool;
    let by_syntax: [(Recogniser, Format); 4] = [
        (matrix_market::recognises, Format::Mtx),
        (xml::recognises, Format::GraphMl),
        (pajek::recognises, Format::Pajek),
        (gml::recognises, Format::Gml),
    ];
    if let Some((_, format)) = by_syntax.into_iter().find(|(recognises, _)| recognises(text)) {
        return Ok(Some(format));
    }
    // These flags say that it is a table.
    if options.columns.is_none() && options.skip_lines == 0 {
        foreign::refuse(text, options)?;
        let by_content: [(Recogniser, Format); 3] = [
            (json::recognises, Format::Json),
            (dimacs::recognises, Format::Dimacs),
            (metis::recognises, Format::Metis),
        ];
        if let Some((_, format)) = by_content.into_iter().find(|(recognises, _)| recognises(text)) {
            return Ok(Some(format));
        }
    }
    match named {
        // A matrix that has lost its banner would pass for an edge list, with its size as a link.
        Some(named) if named.has_own_syntax() => malformed(
            1,
            format!(
                "the name says {named}, but the file does not start as one; for an edge list, add --input-format edgelist"
            ),
        ),
        Some(Format::Sif | Format::AdjacencyList) if options.columns.is_none() => Ok(named),
        // The extension is used for edge lists too. A damaged METIS file still has a line for each node.
        Some(Format::Metis) if options.columns.is_none() && metis::has_the_shape(text) => Ok(named),
        _ => Ok(None),
    }
}
