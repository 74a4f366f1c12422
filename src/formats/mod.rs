//! Network files: one module per format, each with `read` and `write`.

mod edge_list;
mod gml;
mod graphml;
mod layout;
mod matrix_market;
mod network;
mod pajek;
mod source;
#[cfg(test)]
mod tests;

pub(crate) use layout::Layout;
pub(crate) use network::Network;

use crate::Graph;
use crate::failure::{Failure, Outcome, usage};
use crate::text::{Malformed, decode, malformed};
use network::Builder;
use std::io::{self, Write};
use std::path::Path;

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

/// A graph on its way to a file.
pub(crate) struct Export<'a> {
    pub graph: &'a Graph,
    /// Where it came from, for the formats that have comments.
    pub origin: String,
    /// Whether it may have repeated links, which some readers must be told.
    pub is_multi: bool,
}

impl Export<'_> {
    /// Writes a whole file or none, gzipped if its name ends in `.gz`; or to standard output for `-`.
    pub fn write(&self, path: &Path, format: Format) -> Outcome {
        let name = path.to_string_lossy().to_lowercase();
        let separator = if name.contains(".tsv") { b'\t' } else { b' ' };
        if name == "-" {
            let mut out = io::BufWriter::new(io::stdout().lock());
            return self.write_to(format, separator, &mut out).and_then(|()| out.flush()).map_err(Failure::from);
        }
        crate::files::write_whole(path, |out| {
            if !name.ends_with(".gz") {
                return self.write_to(format, separator, out);
            }
            let mut packer = io::BufWriter::new(flate2::write::GzEncoder::new(out, flate2::Compression::fast()));
            self.write_to(format, separator, &mut packer)?;
            packer.into_inner()?.finish().map(drop)
        })
    }

    fn write_to(&self, format: Format, separator: u8, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::EdgeList => write_pairs(self.graph.links().iter().copied(), separator, out),
            Format::Csv => out
                .write_all(b"source,target\n")
                .and_then(|()| write_pairs(self.graph.links().iter().copied(), b',', out)),
            Format::GraphMl => graphml::write(self, out),
            Format::Gml => gml::write(self, out),
            Format::Pajek => pajek::write(self, out),
            Format::Mtx => matrix_market::write(self, out),
        }
    }

    /// The origin as one line of ASCII, which every format's comment can hold.
    fn comment(&self) -> String {
        self.origin
            .chars()
            .take(900)
            .map(|c| {
                if c.is_ascii_graphic() {
                    c
                } else if c.is_ascii() {
                    ' '
                } else {
                    '?'
                }
            })
            .collect()
    }
}

/// Two numbers a line.
fn write_pairs(pairs: impl Iterator<Item = [u32; 2]>, separator: u8, out: &mut dyn Write) -> io::Result<()> {
    let (mut lines, mut digits) = (Vec::new(), itoa::Buffer::new());
    for [a, b] in pairs {
        for (number, after) in [(a, separator), (b, b'\n')] {
            lines.extend_from_slice(digits.format(number).as_bytes());
            lines.push(after);
        }
        if lines.len() >= 1 << 16 {
            out.write_all(&lines)?;
            lines.clear();
        }
    }
    out.write_all(&lines)
}
