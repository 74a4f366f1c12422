//! A node and its neighbours on each line: adjacency lists, and SIF, which puts the kind of link between them.

use super::cells::{counts_rows, likeness, values};
use super::sample::{Sample, ambiguous, as_edge_list, link_in_words};
use crate::advice::Advice;
use crate::formats::Format;
use crate::formats::builder::Builder;
use crate::text::{Delimiter, Malformed, Row, decimal, excerpt, malformed};
use hashbrown::HashSet;

/// SIF has few kinds of link.
const MOST_KINDS: usize = 12;

/// A node may be written with a colon after it.
fn head<'a>(row: &'a [std::borrow::Cow<str>], has_colons: bool) -> &'a str {
    row[0].strip_suffix(':').filter(|_| has_colons).unwrap_or(&row[0])
}

fn has_colons(sample: &Sample) -> bool {
    sample.rows.iter().all(|row| row.at(0).len() > 1 && row.at(0).ends_with(':'))
}

pub(super) fn recognise(sample: &Sample) -> Result<Option<Format>, Malformed> {
    if is_sif(sample)? {
        return Ok(Some(Format::Sif));
    }
    let rows = &sample.rows;
    let heads = values(rows, 0);
    // NetworkX opens its lists with the command, the time and the graph's name.
    let is_signed = sample.top_comments().nth(1).is_some_and(|line| line.starts_with("# GMT "));
    if heads.len() < rows.len() || rows.len() < 2 || rows.iter().any(|row| row.width() < row.fields.len()) {
        return Ok(None);
    }
    if is_signed || has_colons(sample) {
        return Ok(Some(Format::AdjacencyList));
    }
    // R's header is one field short of its numbered rows.
    if decimal(rows[0].at(0)).is_none() && counts_rows(&rows[1..], 0) {
        return Ok(None);
    }
    let widths: HashSet<usize> = rows.iter().map(Row::width).collect();
    let further = || rows.iter().flat_map(|row| row.fields.iter().skip(2));
    let is_weight = |field: &std::borrow::Cow<str>| decimal(field).is_some_and(|value| value.fract() != 0.0);
    let repeats_itself = |row: &Row| row.fields.iter().collect::<HashSet<_>>().len() < row.fields.len();
    if further().next().is_none() || further().any(is_weight) || rows.iter().any(repeats_itself) && widths.len() == 1 {
        return Ok(None);
    }
    let pairs: HashSet<[&str; 2]> =
        rows.iter().flat_map(|row| row.fields[1..].iter().map(|other| [row.at(0), other])).collect();
    let is_closed = pairs.iter().all(|[_, other]| heads.contains(other));
    let is_symmetric = pairs.iter().all(|&[a, b]| pairs.contains(&[b, a]) || !heads.contains(b))
        && pairs.iter().any(|&[a, b]| pairs.contains(&[b, a]));
    if (is_closed || !sample.is_whole) && (is_symmetric || widths.len() > 2 || (is_closed && widths.len() > 1)) {
        return Ok(Some(Format::AdjacencyList));
    }
    let seconds = values(rows, 1);
    let known = further().filter(|field| heads.contains(&field[..]) || seconds.contains(&field[..])).count();
    let is_wide = widths.iter().all(|&width| width > 3) && 2 * known > further().count() && !counts_rows(rows, 0);
    if widths.len() > 1 && (known > 0 || widths.len() > 2) || is_wide {
        let widest = rows.iter().max_by_key(|row| row.width()).unwrap_or(&rows[0]);
        let list = format!(
            "as lists of neighbours, where {} has {}: add {adjlist}",
            excerpt(widest.at(0)),
            widest.width() - 1,
            adjlist = Advice::word("input-format", "adjlist")
        );
        return ambiguous(
            widest.line,
            "no name opens two rows, and the further fields look like nodes",
            [as_edge_list(&rows[0], Advice::columns([1, 2])), list],
        );
    }
    Ok(None)
}

/// Whether the second column holds a few words that name no node.
fn is_sif(sample: &Sample) -> Result<bool, Malformed> {
    let links: Vec<Row> = sample.rows.iter().filter(|row| row.width() > 1).cloned().collect();
    let (kinds, is_number) = (values(&links, 1), |field: &&str| decimal(field).is_some());
    let names = || {
        links
            .iter()
            .flat_map(|row| row.fields.iter().enumerate().filter(|field| field.0 != 1))
            .map(|field| &field.1[..])
    };
    let has_the_shape = links.len() >= 2
        && links.iter().all(|row| row.width() > 2 && row.width() == row.fields.len())
        && matches!(sample.delimiter, Delimiter::Space | Delimiter::Tab);
    if !has_the_shape
        || kinds.len() > MOST_KINDS.min(links.len() / 2)
        || kinds.iter().any(is_number)
        || names().any(|name| kinds.contains(name))
    {
        return Ok(false);
    }
    let is_numbers = |column| values(&links, column).iter().all(is_number);
    if is_numbers(0) != is_numbers(2) || values(&links, 2).iter().any(|field| field.contains('.') && is_number(field)) {
        return Ok(false);
    }
    // In names with a space, the fourth field would be like the second.
    if likeness(&links, 0, 2) > 0.0
        || (kinds.len() == 1 && [0, 2].iter().any(|&column| values(&links, column).len() == 1))
    {
        return Ok(true);
    }
    if kinds.len() > 1 {
        return Ok(false);
    }
    let sif = format!(
        "as SIF, whose first link is {}: add {sif}",
        link_in_words(&links[0], [0, 2]),
        sif = Advice::word("input-format", "sif")
    );
    ambiguous(links[0].line, "the second column never changes", [as_edge_list(&links[0], Advice::columns([1, 2])), sif])
}

/// The neighbours start at the column `first`.
pub(super) fn read(sample: &Sample, first: usize, network: &mut Builder) -> Result<(), Malformed> {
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
