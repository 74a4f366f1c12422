//! Passes over the rows of an adjacency list or of SIF.

use super::sample::Sample;
use crate::formats::Format;
use crate::formats::builder::Builder;
use crate::text::{Malformed, excerpt, malformed};

/// A node may be written with a colon after it.
fn head<'a>(row: &'a [std::borrow::Cow<str>], has_colons: bool) -> &'a str {
    row[0].strip_suffix(':').filter(|_| has_colons).unwrap_or(&row[0])
}

pub(super) fn has_colons(sample: &Sample) -> bool {
    sample.rows.iter().all(|row| row.at(0).len() > 1 && row.at(0).ends_with(':'))
}

pub(super) fn read(sample: &Sample, format: Format, network: &mut Builder) -> Result<(), Malformed> {
    // The column at which the neighbours start.
    let first = if format == Format::Sif { 2 } else { 1 };
    let (mut rows, has_colons) = (sample.all_rows(), has_colons(sample));
    if network.options.header == Some(true) {
        rows.advance()?;
    }
    while rows.advance()? {
        if rows.fields[0].is_empty() || (first == 2 && rows.fields.len() == 2) {
            let need = if first == 2 {
                "a row of SIF is a node alone, or a node, a kind of link and its neighbours"
            } else {
                "a row must open with a node"
            };
            return malformed(rows.line, format!("{need}, but this is {}", excerpt(&rows.fields.join(" | "))));
        }
        let node = network.names.number(head(&rows.fields, has_colons));
        for name in rows
            .fields
            .iter()
            .skip(first)
            .map(|name| if has_colons { name.trim_end_matches(',') } else { name })
            .filter(|name| !name.is_empty())
        {
            let other = network.names.number(name);
            network.link([node, other]).or_else(|cause| malformed(rows.line, cause))?;
        }
    }
    if first == 1 {
        network.fold_mirror_images();
    }
    Ok(())
}
