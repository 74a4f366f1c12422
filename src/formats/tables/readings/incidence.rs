//! A table of counts, with one kind of node in its rows and another in its columns.

use super::entries::Entries;
use super::reading::{Fit, NARROW, Reading};
use crate::advice::Advice;
use crate::formats::axes::{Agreement, agreement};
use crate::formats::format::Format;
use crate::formats::names::are_distinct;
use crate::formats::options::ReadOptions;
use crate::formats::tables::cells::{likeness, values};
use crate::formats::tables::grid::Role;

pub(super) fn reading(entries: &Entries, options: &ReadOptions) -> Option<Reading> {
    let Entries { grid, matrix, columns, .. } = entries;
    let spare = grid.columns(Role::Spare).filter(|&column| !values(&grid.body, column).is_empty());
    let texts: Vec<usize> = grid.columns(Role::Names).chain(spare).take(2).collect();
    let has_two_texts =
        texts.len() == 2 && texts.iter().all(|&column| grid.columns(Role::Entries).all(|at| column < at));
    let is_wide = *columns > NARROW;
    let is_like_a_list = entries.is_headed_as_links()
        || (!are_distinct(&matrix.names[0]) && (!is_wide || has_two_texts))
        || (has_two_texts
            && (*columns < 3 || grid.headings.is_none() || likeness(&grid.body, [texts[0], texts[1]]) > 0.0))
        || (grid.columns(Role::Names).count() > 1 && *columns < NARROW);
    let is_settled_by_modes = options.bipartite && !options.directed;
    let is_bare_square = entries.is_square && agreement(&matrix.names, entries.is_whole) == Agreement::Unnamed;
    let is_more_than_links = *columns > if grid.headings.is_some() { 2 } else { 3 };
    let has_no_ends = is_settled_by_modes && is_more_than_links && !entries.could_be_links();
    let names_nodes = *columns > 2
        && grid
            .columns(Role::Names)
            .any(|column| grid.is_headed_as_names(column) || (column > 0 && grid.heading(column).is_empty()));
    // Without names, a row that is all empty is lost.
    let holds_presences = entries.is_binary()
        && (entries.is_labelled() || grid.is_filled())
        && entries.rows > 2
        && (*columns > 2 || entries.is_labelled());

    let fit = if is_like_a_list {
        Fit::Strained
    } else if entries.is_labelled() && entries.has_worded_rows() && !is_bare_square {
        if is_settled_by_modes && !has_two_texts { Fit::Stated } else { Fit::Plausible }
    } else if has_no_ends || holds_presences || (entries.is_labelled() && (is_wide || names_nodes) && !is_bare_square) {
        Fit::Plausible
    } else {
        Fit::Strained
    };
    let mut reading = Reading::of_format(Format::Incidence, fit);
    if has_two_texts && fit > Fit::Strained && *columns < 2 * NARROW {
        let as_links = Advice::columns([texts[0].min(texts[1]) + 1, texts[0].max(texts[1]) + 1]);
        reading.doubt =
            Some(format!("two columns of names stand before the numbers, and may be the ends of links ({as_links})"));
    }
    // Two ends with a weight or a time are no table of two columns.
    (fit > Fit::Strained || *columns > 2 || !is_like_a_list).then_some(reading)
}
