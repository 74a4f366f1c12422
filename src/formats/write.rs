//! Writes a graph in any format.

use super::export::{Export, write_pairs};
use super::format::Format;
use super::{gml, graphml, matrix_market, pajek};
use crate::error::{Error, Result};
use std::io::{self, Write};
use std::path::Path;

impl Export<'_> {
    /// Writes a whole file or none, gzipped if its name ends in `.gz`; or to standard output for `-`.
    pub fn write(&self, path: &Path, format: Format) -> Result {
        let name = path.to_string_lossy().to_lowercase();
        let separator = if name.contains(".tsv") { b'\t' } else { b' ' };
        if name == "-" {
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
}
