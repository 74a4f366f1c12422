//! Matrix Market. Each entry other than zero is a link. A matrix that is not square has two modes, its rows and columns.

use super::builder::{Builder, Direction, ModeRule, Refusal};
use super::export::{Export, write_numbered};
use super::format::Format;
use super::link_weights::Numbers;
use super::syntax::{counted, starts_with_ignoring_case};
use crate::graph::{Components, Kind};
use crate::text::{Lines, Malformed, decimal, excerpt, malformed};
use std::io::{self, Write};

/// Our comment that marks two modes of the same size.
const TWO_MODES: &str = "% two modes: the rows and the columns";

pub(super) fn recognises(text: &str) -> bool {
    let text = text.trim_start();
    text.starts_with('%') && starts_with_ignoring_case(text.trim_start_matches(['%', ' ']), "matrixmarket")
}

struct MatrixMarketReader<'a> {
    network: &'a mut Builder,
    is_dense: bool,
    is_general: bool,
    is_skew: bool,
    has_two_modes: bool,
    /// The numbers that an entry has after its place.
    values: usize,
    /// The rows, the columns and the entries, from the size line on.
    size: Option<(u32, u32, u64)>,
    entries: u64,
    zeros: usize,
    /// The place of an array's next value: down the columns, and only below the diagonal if it is symmetric.
    next: [u32; 2],
}

pub(super) fn read(text: &str, network: &mut Builder) -> Result<(), Malformed> {
    let mut lines = Lines::new(text);
    let banner = if recognises(text) { lines.next_line()?.unwrap_or("") } else { "matrixmarket matrix coordinate" }
        .to_lowercase();
    let says = |word: &str| banner.split_whitespace().any(|said| said == word);
    let (is_dense, is_skew) = (says("array"), says("skew-symmetric"));
    if !says("matrix") || !(is_dense || says("coordinate")) {
        return malformed(lines.number, "the banner must go on with `matrix coordinate` or `matrix array`");
    }
    let is_general = !(says("symmetric") || says("hermitian") || is_skew);
    let has_values = is_dense || ["real", "integer", "unsigned-integer", "double"].into_iter().any(says);
    let values = if says("complex") { 2 } else { usize::from(has_values) };
    if network.options.needs_link_weights() && (values == 2 || is_skew) {
        return malformed(
            lines.number,
            "the entries of a complex or skew-symmetric matrix are no link weights; write their absolute values",
        );
    }
    network.set_direction(Direction::said(is_general));
    let is_incidence = network.options.format == Some(Format::Incidence);
    let wants_two_modes = is_incidence || (network.options.bipartite && !network.options.directed);
    let has_two_modes = is_general && wants_two_modes;
    let mut reader = MatrixMarketReader {
        network,
        is_dense,
        is_general,
        is_skew,
        has_two_modes,
        values,
        size: None,
        entries: 0,
        zeros: 0,
        next: [is_skew.into(), 0],
    };
    let mut words = Vec::new();
    while let Some(line) = lines.next_line()? {
        reader.has_two_modes |= line == TWO_MODES && reader.size.is_none();
        if reader.size.is_none() && !is_dense && is_commented_size(line, text) {
            let size: Vec<&str> = line[1..].split_whitespace().collect();
            reader.take_size(&size).or_else(|cause| malformed(lines.number, cause))?;
            reader.network.remarks.note(format!("took the matrix's size from the comment on line {}", lines.number));
        } else if !line.starts_with('%') {
            words.clear();
            words.extend(line.split_whitespace());
            let taken =
                if let Some(size) = reader.size { reader.entry(&words, size) } else { reader.take_size(&words) };
            taken.or_else(|cause| malformed(lines.number, cause))?;
        }
    }
    if reader.zeros > 0 {
        reader.network.remarks.note(format!("dropped {} with the value 0", counted(reader.zeros, "link")));
    }
    match reader.size {
        None => malformed(lines.number, "the file ends before its size line"),
        Some((.., promised)) if reader.entries < promised => malformed(
            lines.number,
            format!("the file is truncated: it has {} of its {promised} entries", reader.entries),
        ),
        Some(_) if is_general => Ok(()),
        Some(_) => {
            // SciPy calls any matrix symmetric that happens to be so, and lists one half of it.
            let has_two_sides = || !is_incidence && !Components::of(network.names.count, &network.links).has_odd_cycle;
            let has_loops = network.links.iter().any(|[a, b]| a == b);
            let is_a_table = wants_two_modes && (has_loops || !has_two_sides());
            if is_a_table || network.options.directed {
                network.add_ways_back();
                network.set_direction_of_all(Direction::Directed);
                network.remarks.note("the matrix is symmetric, so each entry also stands for its mirror image");
            }
            if is_a_table {
                let rows = network.names.count;
                network.links.iter_mut().for_each(|link| link[1] += rows);
                network.modes = Some(ModeRule::First(rows));
                network.set_nodes(&(2 * rows).to_string()).or_else(|cause| malformed(lines.number, cause))?;
            }
            Ok(())
        }
    }
}

/// Whether this line of the text is its size line behind a `%`, as the Network Repository has it: it then counts all the
/// lines that are no comments.
fn is_commented_size(line: &str, text: &str) -> bool {
    /// Only a line this near the top is tried, so that the text is not counted again and again.
    const TOP_LINES: usize = 50;
    let Some(comment) = line.strip_prefix('%') else { return false };
    let numbers: Option<Vec<usize>> = comment.split_whitespace().take(4).map(|word| word.parse().ok()).collect();
    let Some(&[_, _, entries]) = numbers.as_deref() else { return false };
    let lines = || text.lines().map(str::trim).filter(|line| !line.is_empty());
    lines().take(TOP_LINES).any(|top| std::ptr::eq(top, line))
        && lines().filter(|line| !line.starts_with('%')).count() == entries
}

impl MatrixMarketReader<'_> {
    fn take_size(&mut self, words: &[&str]) -> Refusal {
        if words.len() != if self.is_dense { 2 } else { 3 } {
            return Err(format!("expected the matrix's size, not {}", excerpt(&words.join(" "))));
        }
        let mut count = |word| self.network.set_nodes(word).map(|()| self.network.names.count);
        let (rows, columns) = (count(words[0])?, count(words[1])?);
        if rows != columns && self.network.options.format == Some(Format::Matrix) {
            return Err(format!("an adjacency matrix is square, but this has {rows} rows and {columns} columns"));
        }
        self.has_two_modes |= rows != columns;
        if self.has_two_modes {
            if !self.is_general {
                return Err(format!(
                    "a symmetric matrix is square, but this one has {rows} rows and {columns} columns"
                ));
            }
            self.network.set_nodes(&(rows + columns).to_string())?;
            self.network.modes = Some(ModeRule::First(rows));
        }
        let n = u64::from(rows);
        let entries = match (self.is_dense, self.is_general) {
            (false, _) => {
                words[2].parse().map_err(|_| format!("expected the number of entries, not {}", excerpt(words[2])))?
            }
            (true, true) => n * u64::from(columns),
            (true, false) => n * (n + 1) / 2 - n * u64::from(self.is_skew),
        };
        self.size = Some((rows, columns, entries));
        Ok(())
    }

    fn entry(&mut self, words: &[&str], (rows, columns, promised): (u32, u32, u64)) -> Refusal {
        self.entries += 1;
        let places = if self.is_dense { 0 } else { 2 };
        if self.entries > promised {
            return Err(format!("there are more entries than the {promised} that the size line gives"));
        }
        if words.len() < places + self.values {
            return Err(format!(
                "an entry needs {} numbers, but this is {}",
                places + self.values,
                excerpt(&words.join(" "))
            ));
        }
        let index = |word: &str, count: u32| {
            let index = word.parse::<u32>().ok().filter(|index| (1..=count).contains(index));
            index
                .map(|index| index - 1)
                .ok_or_else(|| format!("expected a node from 1 to {count}, not {}", excerpt(word)))
        };
        let [row, column] = if self.is_dense { self.next } else { [index(words[0], rows)?, index(words[1], columns)?] };
        self.next = if row + 1 < rows {
            [row + 1, column]
        } else {
            [if self.is_general { 0 } else { column + 1 + u32::from(self.is_skew) }, column + 1]
        };
        let number = |word: &&str| {
            decimal(&word.replace(['d', 'D'], "e")).ok_or_else(|| format!("{} is not a number", excerpt(word)))
        };
        let value = match &words[places..places + self.values] {
            [real] => Some(number(real)?),
            [real, imaginary] => Some(number(real)?.hypot(number(imaginary)?)),
            _ => None,
        };
        if value == Some(0.0) {
            self.zeros += usize::from(!self.is_dense);
            return Ok(());
        }
        self.network.link([row, column + if self.has_two_modes { rows } else { 0 }])?;
        if let Some(value) = value {
            self.network.weigh(value, Numbers::Entries);
        }
        Ok(())
    }
}

/// Of an undirected graph, the lower triangle. A repeated link is a repeated entry, which readers add up.
pub(super) fn write(export: &Export, out: &mut dyn Write) -> io::Result<()> {
    let (nodes, links) = (export.graph.nodes() as u32, export.graph.links());
    let symmetry = if export.kind == Kind::Undirected { "symmetric" } else { "general" };
    let field = if export.graph.link_weights().is_some() { "real" } else { "pattern" };
    writeln!(out, "%%MatrixMarket matrix coordinate {field} {symmetry}\n% {}", export.comment())?;
    match export.kind {
        Kind::TwoMode(first) => writeln!(out, "{TWO_MODES}\n{first} {} {}", nodes - first, links.len())?,
        _ => writeln!(out, "{nodes} {nodes} {}", links.len())?,
    }
    let place = |[a, b]: [u32; 2]| match export.kind {
        Kind::Undirected => [a.max(b) + 1, a.min(b) + 1],
        Kind::Directed | Kind::DirectedTwoMode(_) => [a + 1, b + 1],
        Kind::TwoMode(first) => [a + 1, b - first + 1],
    };
    write_numbered(export, place, b' ', out)
}
