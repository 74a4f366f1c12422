//! Writes a graph in any format.

use super::export::{Export, write_lines, write_numbered};
use super::format::Format;
use super::losses::needs_quotes;
use super::{gexf, gml, graphml, json, matrix_market, pajek};
use crate::error::{Error, Result};
use std::io::{self, Write};
use std::path::Path;

impl Export<'_> {
    /// Writes a whole file or none, gzipped if its name ends in `.gz`; or to standard output for `-`.
    pub fn write(&self, path: &Path, format: Format) -> Result {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let separator = if name.ends_with(".tsv") || name.ends_with(".tsv.gz") { b'\t' } else { b' ' };
        if path == Path::new("-") {
            let mut out = io::BufWriter::new(io::stdout().lock());
            return self.write_to(format, separator, &mut out).and_then(|()| out.flush()).map_err(Error::in_output);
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

    pub(super) fn write_to(&self, format: Format, separator: u8, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::EdgeList => {
                if self.shares_names() && !self.kind.is_directed() {
                    let weights = if self.graph.link_weights().is_some() { "weighted" } else { "unweighted" };
                    writeln!(out, "% bip {weights}")?;
                }
                self.write_rows(separator, out)
            }
            Format::Csv => {
                let further: String = self.link_attribute_names().flat_map(|name| [",", name]).collect();
                writeln!(out, "source,target{further}").and_then(|()| self.write_rows(b',', out))
            }
            Format::GraphMl => graphml::write(self, out),
            Format::Gml => gml::write(self, out),
            Format::Pajek => pajek::write(self, out),
            Format::Mtx => matrix_market::write(self, out),
            Format::Gexf => gexf::write(self, out),
            Format::Json => json::write(self, out),
            _ => Err(io::Error::other(format!("{format} is only read"))),
        }
    }

    /// A link a row. A name that could be taken for anything else is quoted.
    fn write_rows(&self, separator: u8, out: &mut dyn Write) -> io::Result<()> {
        // Without directions, its column tells a name's mode.
        let names = if self.kind.is_directed() { self.distinct_names() } else { self.names().map(Into::into) };
        let Some(names) = names else { return write_numbered(self, |link| link, separator, out) };
        // One text holds them all, since the links ask for them in no order.
        let mut text = String::new();
        let mut starts = vec![0];
        for name in names.iter() {
            if needs_quotes(name, separator) {
                text += &format!("\"{}\"", name.replace('"', "\"\""));
            } else {
                text += name;
            }
            starts.push(text.len());
        }
        let name = |node: u32| &text.as_bytes()[starts[node as usize]..starts[node as usize + 1]];
        write_lines(self, separator, out, |[a, b], line| {
            line.extend_from_slice(name(a));
            line.push(separator);
            line.extend_from_slice(name(b));
        })
    }
}
