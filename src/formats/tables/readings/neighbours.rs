//! A node and its neighbours on each line: adjacency lists, and SIF, which puts the kind of link between them.

use super::reading::{Fit, Reading};
use crate::formats::format::Format;
use crate::formats::tables::cells::{counts_rows, has_fractions, is_words, likeness, never_repeats, values};
use crate::formats::tables::lists::has_colons;
use crate::formats::tables::sample::Sample;
use crate::text::{Delimiter, Row, decimal};
use hashbrown::HashSet;

/// SIF has few kinds of link.
const MOST_KINDS: usize = 12;

pub(super) fn reading(sample: &Sample) -> Option<Reading> {
    sif(sample).or_else(|| adjacency_list(sample))
}

fn adjacency_list(sample: &Sample) -> Option<Reading> {
    let (rows, lists) = (&sample.rows, |fit| Reading::of_format(Format::AdjacencyList, fit));
    if !never_repeats(rows, 0) || rows.len() < 2 || rows.iter().any(|row| row.width() < row.fields.len()) {
        return None;
    }
    // NetworkX opens its lists with the command, the time and the graph's name.
    if sample.top_comments().nth(1).is_some_and(|line| line.starts_with("# GMT ")) || has_colons(sample) {
        return Some(lists(Fit::Stated));
    }
    let widths: HashSet<usize> = rows.iter().map(Row::width).collect();
    let further: Vec<&str> = rows.iter().flat_map(|row| row.fields.iter().skip(2)).map(|field| &**field).collect();
    let has_weights = further.iter().any(|field| decimal(field).is_some_and(|value| value.fract() != 0.0));
    let repeats_itself = |row: &Row| row.fields.iter().collect::<HashSet<_>>().len() < row.fields.len();
    // R's header is one field short of its numbered rows.
    let is_numbered = decimal(rows[0].at(0)).is_none() && counts_rows(&rows[1..], 0);
    if further.is_empty() || has_weights || is_numbered || (rows.iter().any(repeats_itself) && widths.len() == 1) {
        return None;
    }
    let (heads, seconds) = (values(rows, 0), values(rows, 1));
    let pairs: HashSet<[&str; 2]> =
        rows.iter().flat_map(|row| row.fields[1..].iter().map(|other| [row.at(0), other])).collect();
    let is_closed = pairs.iter().all(|[_, other]| heads.contains(other));
    let is_symmetric = pairs.iter().all(|&[a, b]| pairs.contains(&[b, a]) || !heads.contains(b))
        && pairs.iter().any(|&[a, b]| pairs.contains(&[b, a]));
    if (is_closed || !sample.is_whole) && (is_symmetric || widths.len() > 2 || (is_closed && widths.len() > 1)) {
        return Some(lists(Fit::Evident));
    }
    let known = further.iter().filter(|field| heads.contains(*field) || seconds.contains(*field)).count();
    let is_wide = widths.iter().all(|&width| width > 3) && 2 * known > further.len() && !counts_rows(rows, 0);
    let is_ragged = widths.len() > 2 || (widths.len() > 1 && known > 0);
    (is_ragged || is_wide)
        .then(|| lists(Fit::Plausible).doubting("no name opens two rows, and the further fields look like nodes"))
}

/// The second column holds a few words that name no node.
fn sif(sample: &Sample) -> Option<Reading> {
    let links: Vec<Row> = sample.rows.iter().filter(|row| row.width() > 1).cloned().collect();
    let kinds = values(&links, 1);
    let has_the_shape = links.iter().all(|row| row.width() > 2 && row.width() == row.fields.len())
        && matches!(sample.delimiter, Delimiter::Space | Delimiter::Tab);
    let names_a_kind = |row: &Row| (0..row.width()).any(|at| at != 1 && kinds.contains(row.at(at)));
    let has_kinds = (1..=MOST_KINDS.min(links.len() / 2)).contains(&kinds.len()) && is_words(&links, 1);
    let is_numbers = |column| values(&links, column).iter().all(|field| decimal(field).is_some());
    let has_like_ends = is_numbers(0) == is_numbers(2) && !has_fractions(&links, 2);
    if !has_the_shape || !has_kinds || !has_like_ends || links.iter().any(names_a_kind) {
        return None;
    }
    // In names with a space, the fourth field would be like the second.
    let is_a_star = kinds.len() == 1 && [0, 2].iter().any(|&column| values(&links, column).len() == 1);
    if likeness(&links, [0, 2]) > 0.0 || is_a_star {
        return Some(Reading::of_format(Format::Sif, Fit::Evident));
    }
    (kinds.len() == 1)
        .then(|| Reading::of_format(Format::Sif, Fit::Plausible).doubting("the second column never changes"))
}
