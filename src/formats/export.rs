//! Writes a graph in any format.

use super::{Format, gml, graphml, matrix_market, pajek};
use crate::Graph;
use crate::failure::{Failure, Outcome};
use std::io::{self, Write};
use std::path::Path;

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

    /// The origin as one line of ASCII, which every format's comment can hold.
    pub(super) fn comment(&self) -> String {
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
pub(super) fn write_pairs(pairs: impl Iterator<Item = [u32; 2]>, separator: u8, out: &mut dyn Write) -> io::Result<()> {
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
