//! Pajek's .net: `*Vertices`, then sections of links as pairs, lists or a matrix.

use super::builder::{Builder, Refusal};
use super::export::Export;
use super::syntax::starts_with_ignoring_case;
use crate::text::{Lines, Malformed, excerpt, malformed};
use std::io::{self, Write};

pub(super) fn recognises(text: &str) -> bool {
    let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with(['%', '#']));
    first.is_some_and(|line| ["*vertices", "*network"].iter().any(|start| starts_with_ignoring_case(line, start)))
}

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Start,
    Vertices,
    Pairs,
    Lists,
    /// With the number of values read.
    Matrix(u64),
    /// A partition or vector of a project file.
    Other,
}

struct Reader<'a> {
    network: &'a mut Builder,
    section: Section,
    /// The nodes of the first mode of a two-mode network, or 0.
    first_mode: u32,
    has_links: bool,
}

pub(super) fn read(text: &str, network: &mut Builder) -> Result<(), Malformed> {
    let mut lines = Lines::new(text);
    let mut reader = Reader { network, section: Section::Start, first_mode: 0, has_links: false };
    while let Some(line) = lines.next_line()? {
        let taken = match line.as_bytes()[0] {
            b'%' | b'#' => Ok(()),
            b'*' => reader.close_section().and_then(|()| reader.open_section(&line[1..])),
            _ => reader.row(line),
        };
        taken.or_else(|cause| malformed(lines.number, cause))?;
    }
    if !reader.has_links {
        return malformed(lines.number, "the file ends before any *Edges or *Arcs, so it may be truncated");
    }
    reader.close_section().or_else(|cause| malformed(lines.number, cause))
}

impl Reader<'_> {
    /// The rows and columns of a `*Matrix`.
    fn matrix_size(&self) -> (u64, u64) {
        let (all, first) = (u64::from(self.network.names.count), u64::from(self.first_mode));
        (if first > 0 { first } else { all }, all - first)
    }

    fn close_section(&self) -> Refusal {
        let (rows, columns) = self.matrix_size();
        match self.section {
            Section::Matrix(values) if values < rows * columns => {
                Err(format!("the matrix is truncated: it has {values} of its {} values", rows * columns))
            }
            _ => Ok(()),
        }
    }

    fn open_section(&mut self, line: &str) -> Refusal {
        let mut words = line.split_whitespace();
        let keyword = words.next().unwrap_or("").to_lowercase();
        self.section = match (keyword.as_str(), self.section) {
            ("network", Section::Start) => Section::Start,
            ("vertices", Section::Start) => {
                self.network.set_nodes(words.next().ok_or("*Vertices needs the number of nodes")?)?;
                self.first_mode = words
                    .next()
                    .and_then(|word| word.parse().ok())
                    .filter(|&first| first < self.network.names.count)
                    .unwrap_or(0);
                Section::Vertices
            }
            (_, Section::Start) => return Err("*Vertices must come first".into()),
            ("vertices", Section::Other) => Section::Other,
            ("network" | "vertices", _) => {
                return Err("a second network starts here; keep one network to a file".into());
            }
            ("edges" | "arcs", _) => Section::Pairs,
            ("edgeslist" | "arcslist", _) => Section::Lists,
            ("matrix", _) => Section::Matrix(0),
            ("partition" | "vector" | "permutation" | "cluster" | "hierarchy", _) => {
                self.network.notes.push(format!("passed over a *{keyword} section"));
                Section::Other
            }
            _ => return Err(format!("{} is no section of a Pajek network", excerpt(line))),
        };
        self.has_links |= matches!(self.section, Section::Pairs | Section::Lists | Section::Matrix(_));
        self.network.directed |= keyword.starts_with("arcs") || keyword == "matrix";
        Ok(())
    }

    fn row(&mut self, line: &str) -> Refusal {
        let (rows, columns) = self.matrix_size();
        // `2: 5 7` is the link 5–7 of relation 2.
        let mut words = line.split_whitespace().skip_while(|word| word.ends_with(':'));
        let network = &mut *self.network;
        match &mut self.section {
            Section::Start => return Err("*Vertices must come first".into()),
            Section::Other => {}
            Section::Vertices => _ = network.numbered(words.next().unwrap_or(line))?,
            Section::Pairs => {
                let (a, b) = words.next().zip(words.next()).ok_or("a link needs two nodes")?;
                network.link([network.numbered(a)?, network.numbered(b)?])?;
                network.weighted |= words.next().is_some();
            }
            Section::Lists => {
                let from = network.numbered(words.next().unwrap_or(line))?;
                words.try_for_each(|to| network.link([from, network.numbered(to.trim_start_matches('-'))?]))?;
            }
            Section::Matrix(read) => {
                for word in words {
                    let value: f64 = word.parse().map_err(|_| format!("{} is not a number", excerpt(word)))?;
                    if *read == rows * columns {
                        return Err(format!("the matrix has more than its {read} values"));
                    }
                    if value != 0.0 {
                        network.link([(*read / columns) as u32, (*read % columns) as u32 + self.first_mode])?;
                        network.weighted |= value != 1.0;
                    }
                    *read += 1;
                }
            }
        }
        Ok(())
    }
}

pub(super) fn write(export: &Export, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "% {}\n*Vertices {}", export.comment(), export.graph.nodes())?;
    (0..export.graph.nodes()).try_for_each(|node| writeln!(out, "{} \"{node}\"", node + 1))?;
    writeln!(out, "*Edges")?;
    super::export::write_pairs(export.graph.links().iter().map(|link| link.map(|end| end + 1)), b' ', out)
}
