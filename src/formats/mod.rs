//! Network files: one module per format, each with `read` and `write`.

mod edge_list;
mod export;
mod gml;
mod graphml;
mod layout;
mod matrix_market;
mod names;
mod network;
mod pajek;
mod source;
#[cfg(test)]
mod tests;

pub(crate) use export::Export;
pub(crate) use layout::Layout;
pub(crate) use network::Network;

use crate::failure::{Outcome, usage};
use crate::text::{Malformed, decode, malformed};
use network::Builder;
use std::path::Path;

/// The deepest nesting of GML lists and of XML elements.
const MAX_DEPTH: usize = 100;

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// Two names a line
    #[value(name = "edgelist")]
    EdgeList,
    /// The same with commas and a header
    Csv,
    /// GraphML
    #[value(name = "graphml")]
    GraphMl,
    /// GML
    Gml,
    /// Pajek .net
    Pajek,
    /// Matrix Market
    Mtx,
}

impl Format {
    pub fn name(self) -> String {
        clap::ValueEnum::to_possible_value(&self).map_or_else(String::new, |value| value.get_name().into())
    }

    /// The format that a file's name asks for, whatever its letter case and a final `.gz`.
    pub fn of_name(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy().to_lowercase();
        Some(match name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.')?.1 {
            "txt" | "edgelist" | "edges" | "el" | "dat" | "ncol" | "tsv" => Self::EdgeList,
            "csv" => Self::Csv,
            "graphml" | "xml" => Self::GraphMl,
            "gml" => Self::Gml,
            "net" | "pajek" | "paj" => Self::Pajek,
            "mtx" | "mm" => Self::Mtx,
            _ => return None,
        })
    }

    fn of_content(text: &str) -> Self {
        type Test = fn(&str) -> bool;
        let tests: [(Test, Self); 4] = [
            (matrix_market::recognises, Self::Mtx),
            (graphml::recognises, Self::GraphMl),
            (pajek::recognises, Self::Pajek),
            (gml::recognises, Self::Gml),
        ];
        tests.into_iter().find(|(recognises, _)| recognises(text)).map_or(Self::EdgeList, |found| found.1)
    }

    pub fn keeps_isolated_nodes(self) -> bool {
        !matches!(self, Self::EdgeList | Self::Csv)
    }
}

fn starts_with_ignoring_case(text: &str, start: &str) -> bool {
    text.get(..start.len()).is_some_and(|head| head.eq_ignore_ascii_case(start))
}

/// Reads a file, or standard input for `-`, and makes a simple undirected graph of it.
pub(crate) fn read(path: &Path, format: Option<Format>, layout: &Layout) -> Outcome<Network> {
    let name = if path == Path::new("-") { "standard input".into() } else { path.display().to_string() };
    let bytes = source::bytes(path).or_else(|cause| usage(format!("{name}: {cause}")))?;
    parse(bytes, format, Format::of_name(path), layout).or_else(|error| usage(format!("{name}, {error}")))
}

fn parse(bytes: Vec<u8>, format: Option<Format>, named: Option<Format>, layout: &Layout) -> Result<Network, Malformed> {
    let text = decode(bytes)?;
    let found = Format::of_content(&text);
    // A matrix that has lost its banner would pass for an edge list, with its size as a link.
    if format.is_none()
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
    let format = format.unwrap_or(found);
    let mut builder = Builder::default();
    match format {
        Format::EdgeList | Format::Csv => edge_list::read(&text, format == Format::Csv, layout, &mut builder),
        Format::GraphMl => graphml::read(&text, &mut builder),
        Format::Gml => gml::read(&text, &mut builder),
        Format::Pajek => pajek::read(&text, &mut builder),
        Format::Mtx => matrix_market::read(&text, &mut builder),
    }?;
    drop(text);
    builder.finish(format)
}
