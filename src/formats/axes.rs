//! Whether the rows and the columns of a matrix name the same nodes.

use super::names::are_distinct;
use crate::text::{column_key, decimal};
use hashbrown::{HashMap, HashSet};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Agreement {
    /// The rows or the columns have no names, or only those that R makes up.
    Unnamed,
    Same,
    /// Most agree, if case and punctuation are ignored.
    Partial,
    Different,
}

/// A name as R makes it the heading of a column: with points for other marks, and an X before a number.
fn as_in_r(name: &str) -> String {
    let start = if name.starts_with(|c: char| c.is_alphabetic() || c == '.') { "" } else { "X" };
    start.to_owned() + &name.replace(|c: char| !c.is_alphanumeric() && c != '_', ".")
}

/// Whether they are V1, V2, … or X1, X2, …
pub(super) fn are_made_up(headings: &[String]) -> bool {
    ["V", "X"].iter().any(|stem| (1..).zip(headings).all(|(number, name): (u32, _)| *name == format!("{stem}{number}")))
}

/// `is_whole` says that these rows are all, and not only the first.
pub(super) fn agreement([rows, columns]: &[Vec<String>; 2], is_whole: bool) -> Agreement {
    if rows.is_empty() || columns.is_empty() {
        return Agreement::Unnamed;
    }
    let shared = |of_row: fn(&str) -> String, of_column: fn(&str) -> String| {
        let known: HashSet<String> = columns.iter().map(|name| of_column(name)).collect();
        rows.iter().filter(|name| known.contains(&of_row(name))).count()
    };
    let is_square = if is_whole { rows.len() == columns.len() } else { rows.len() < columns.len() };
    let is_one_to_one = is_square && (are_distinct(rows) || columns.starts_with(rows));
    // Numbers are the default names of any table's rows and columns, so only words show a matrix with a flaw.
    let has_words = rows.iter().any(|name| decimal(name).is_none());
    let fewer = columns.len().min(rows.len());
    if is_one_to_one && shared(str::to_owned, str::to_owned) == rows.len() {
        Agreement::Same
    } else if is_square && are_made_up(columns) {
        Agreement::Unnamed
    } else if is_one_to_one && shared(as_in_r, str::to_owned) == rows.len() {
        Agreement::Same
    } else if has_words && shared(column_key, column_key) >= (fewer / 2 + 1).max(if fewer == 2 { 2 } else { 3 }) {
        Agreement::Partial
    } else {
        Agreement::Different
    }
}

/// For each column, the row of the same name. It is `None` if the names do not tell the order: because few agree, or because
/// some are equal, as those of a region in two hemispheres.
pub(super) fn rows_of_columns([rows, columns]: &[Vec<String>; 2]) -> Option<Vec<Option<u32>>> {
    type Spelling = fn(&str) -> String;
    let spellings: [[Spelling; 2]; 3] = [[str::to_owned; 2], [as_in_r, str::to_owned], [column_key; 2]];
    let mut best: Vec<Option<u32>> = Vec::new();
    let found = |matches: &[Option<u32>]| matches.iter().flatten().count();
    for [of_row, of_column] in spellings {
        let row_of: HashMap<String, u32> = rows.iter().map(|name| of_row(name)).zip(0..).collect();
        let matches: Vec<Option<u32>> = columns.iter().map(|name| row_of.get(&of_column(name)).copied()).collect();
        let distinct = matches.iter().flatten().collect::<HashSet<_>>().len();
        if row_of.len() == rows.len() && distinct == found(&matches) && found(&matches) > found(&best) {
            best = matches;
        }
    }
    (2 * found(&best) > rows.len().min(columns.len())).then_some(best)
}
