//! Matrix Market. A square matrix is an adjacency matrix: each entry other than zero is a link.

use super::builder::{Builder, counted};
use super::export::Export;
use super::syntax::starts_with_ignoring_case;
use crate::text::{Lines, Malformed, decimal, excerpt, malformed};
use std::io::{self, Write};

pub(super) fn recognises(text: &str) -> bool {
    let text = text.trim_start();
    text.starts_with('%') && starts_with_ignoring_case(text.trim_start_matches(['%', ' ']), "matrixmarket")
}

pub(super) fn read(text: &str, network: &mut Builder) -> Result<(), Malformed> {
    let mut lines = Lines::new(text);
    let banner = if recognises(text) { lines.next_line()?.unwrap_or("") } else { "matrixmarket matrix coordinate" }
        .to_lowercase();
    let says = |word: &str| banner.split_whitespace().any(|said| said == word);
    let is_dense = says("array");
    if !says("matrix") || !(is_dense || says("coordinate")) {
        return malformed(lines.number, "the banner must go on with `matrix coordinate` or `matrix array`");
    }
    let is_skew = says("skew-symmetric");
    network.directed = !(says("symmetric") || says("hermitian") || is_skew);
    let values =
        if says("complex") { 2 } else { usize::from(says("real") || says("integer") || says("double") || is_dense) };
    network.weighted = values > 0;

    let mut promised = None;
    let (mut entries, mut zeros) = (0u64, 0);
    // The place of an array's next value: down the columns, and only below the diagonal if it is symmetric.
    let (mut row, mut column) = (u32::from(is_skew), 0);
    let mut words = Vec::new();
    while let Some(line) = lines.next_line()? {
        if line.starts_with('%') {
            continue;
        }
        words.clear();
        words.extend(line.split_whitespace());
        let mut take = || -> Result<(), String> {
            let Some(promised) = promised else {
                promised = Some(size(&words, is_dense, is_skew, network)?);
                return Ok(());
            };
            entries += 1;
            let places = if is_dense { 0 } else { 2 };
            if entries > promised {
                return Err(format!("there are more entries than the {promised} that the size line gives"));
            }
            if words.len() < places + values {
                return Err(format!("an entry needs {} numbers, but this is {}", places + values, excerpt(line)));
            }
            let ends =
                if is_dense { [row, column] } else { [network.numbered(words[0])?, network.numbered(words[1])?] };
            row += 1;
            if is_dense && row == network.names.count {
                column += 1;
                row = if network.directed { 0 } else { column + u32::from(is_skew) };
            }
            let mut is_zero = values > 0;
            for word in &words[places..places + values] {
                is_zero &= decimal(&word.replace(['d', 'D'], "e"))
                    .ok_or_else(|| format!("{} is not a number", excerpt(word)))?
                    == 0.0;
            }
            zeros += usize::from(is_zero && !is_dense);
            if is_zero { Ok(()) } else { network.link(ends) }
        };
        take().or_else(|cause| malformed(lines.number, cause))?;
    }
    if zeros > 0 {
        network.notes.push(format!("dropped {} with the value 0", counted(zeros, "link")));
    }
    match promised {
        None => malformed(lines.number, "the file ends before its size line"),
        Some(promised) if entries < promised => {
            malformed(lines.number, format!("the file is truncated: it has {entries} of its {promised} entries"))
        }
        Some(_) => Ok(()),
    }
}

/// Takes the size line, and returns the number of entries that follow.
fn size(words: &[&str], is_dense: bool, is_skew: bool, network: &mut Builder) -> Result<u64, String> {
    if words.len() != if is_dense { 2 } else { 3 } {
        return Err(format!("expected the matrix's size, not {}", excerpt(&words.join(" "))));
    }
    network.set_nodes(words[0])?;
    let n = u64::from(network.names.count);
    if words[1].parse() != Ok(n) {
        return Err(format!(
            "a network's matrix is square, but this one has {n} rows and {} columns",
            excerpt(words[1])
        ));
    }
    match (is_dense, network.directed) {
        (false, _) => {
            words[2].parse().map_err(|_| format!("expected the number of entries, not {}", excerpt(words[2])))
        }
        (true, true) => Ok(n * n),
        (true, false) => Ok(n * (n + 1) / 2 - n * u64::from(is_skew)),
    }
}

/// The lower triangle. A repeated link is a repeated entry, which readers add up.
pub(super) fn write(export: &Export, out: &mut dyn Write) -> io::Result<()> {
    let (nodes, links) = (export.graph.nodes(), export.graph.links());
    writeln!(
        out,
        "%%MatrixMarket matrix coordinate pattern symmetric\n% {}\n{nodes} {nodes} {}",
        export.comment(),
        links.len()
    )?;
    super::export::write_pairs(links.iter().map(|&[a, b]| [a.max(b) + 1, a.min(b) + 1]), b' ', out)
}
