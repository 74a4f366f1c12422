//! Whether the columns that would be taken by default really hold the links' ends.

use super::cells::{counts_rows, entry, likeness, values, whole};
use super::header::Shape;
use super::sample::{Sample, ambiguous, as_edge_list, link_in_words};
use crate::advice::Advice;
use crate::text::{Malformed, Row, decimal, excerpt};
use hashbrown::HashSet;

/// Two columns that share this much of their values may be the two ends of links.
const ALIKE: f64 = 0.2;
/// The share of 0 and 1 among the ends that no list of links is likely to reach.
const MOSTLY: f64 = 0.8;
/// Fewer rows show no pattern.
const LEAST_ROWS: usize = 3;

/// Whether the column holds what no node is likely to be called: numbers with a fraction, or one value throughout.
fn is_attribute(rows: &[Row], column: usize) -> bool {
    rows.iter().any(|row| decimal(row.at(column)).is_some_and(|value| value.fract() != 0.0))
        || values(rows, column).len() <= 1
}

/// Whether two columns list a path or a star, which explains why one of them never repeats.
fn is_path_or_star(rows: &[Row], [a, b]: [usize; 2]) -> bool {
    let follows = |from: usize, to: usize| rows.windows(2).all(|pair| pair[1].at(from) == pair[0].at(to));
    follows(a, b) || follows(b, a) || [a, b].iter().any(|&column| values(rows, column).len() == 1)
}

/// Moves the shape's columns past a column of row names, or fails where another reading fits as well.
pub(super) fn settle(sample: &Sample, shape: &mut Shape, has_header_flag: bool) -> Result<(), Malformed> {
    let rows = &sample.rows[shape.skipped..];
    let Some(first) = rows.first() else { return Ok(()) };
    let [a, b] = shape.columns;
    // R and pandas write the rows' names with no heading above them.
    if let Some(header) = shape.header.filter(|header| rows.iter().all(|row| row.width() == header.fields.len() + 1)) {
        let could_be_weights = header.fields.len() == 2
            && (is_attribute(rows, 2) && !rows.iter().any(|row| decimal(row.at(2)).is_none())
                || is_path_or_star(rows, [0, 1]));
        let is_rising = rows.len() >= LEAST_ROWS
            && rows.windows(2).all(|pair| whole(&pair[0], 0).is_some() && whole(&pair[0], 0) < whole(&pair[1], 0));
        if counts_rows(rows, 0) && !could_be_weights {
            shape.columns = [a + 1, b + 1];
            return Ok(());
        }
        if is_rising && !rows.iter().any(|row| row.at(header.fields.len()).contains('.')) {
            return two_pairs(
                first,
                "the header is one name short, and the first column may be the rows' names",
                [[a, b], [a + 1, b + 1]],
            );
        }
    }
    if shape.is_named {
        return Ok(());
    }
    refuse_cut_names(rows)?;
    if shape.header.is_none() && !has_header_flag {
        refuse_sizes(sample, rows)?;
    }
    let width = rows.iter().map(Row::width).min().unwrap_or(0);
    if width > 2 {
        refuse_entries(rows, [a, b])?;
    }
    if rows.len() < LEAST_ROWS || width <= b + 1 {
        return Ok(());
    }
    let own = likeness(rows, a, b);
    let is_words = |column: usize| rows.iter().all(|row| decimal(row.at(column)).is_none());
    if counts_rows(rows, a) && !is_words(a) && is_words(b) && is_words(b + 1) && likeness(rows, b, b + 1) > 0.0 {
        shape.columns = [b, b + 1];
        return Ok(());
    }
    let could_name_nodes = |column: usize| is_words(column) == is_words(b) && !is_attribute(rows, column);
    let is_star_beside = values(rows, b + 1).len() == 1 && is_words(b) && is_words(b + 1) && !is_words(a);
    if counts_rows(rows, a) && (is_star_beside || (could_name_nodes(b + 1) && !is_path_or_star(rows, [a, b]))) {
        return two_pairs(first, "the first column counts the rows", [[a, b], [b, b + 1]]);
    }
    let has_fractions = rows.iter().any(|row| row.at(b + 1).contains('.'));
    let varies = [b, b + 1].iter().any(|&column| values(rows, column).len() == rows.len());
    if own == 0.0
        && values(rows, a).len() == rows.len()
        && varies
        && is_path_or_star(rows, [b, b + 1])
        && !has_fractions
        && is_words(b) == is_words(b + 1)
    {
        return two_pairs(
            first,
            "the first column never repeats, and shares no name with the second",
            [[a, b], [b, b + 1]],
        );
    }
    // Attributes of the two ends, further right, are alike too; so those count only if the first two share nothing.
    let rivals = [[b, b + 1], [a, b + 1], [b + 1, b + 2]]
        .into_iter()
        .filter(|pair| pair[1] < width && (pair[0] <= b || own == 0.0));
    for rival in rivals.filter(|pair| is_words(pair[1]) || !is_attribute(rows, pair[1])) {
        let is_apart = own == 0.0 && values(rows, a).len() == rows.len();
        if likeness(rows, rival[0], rival[1]) > if is_apart && rival[0] == b { 0.0 } else { 2.0 * own + ALIKE }
            && !(own > 0.0 && is_path_or_star(rows, [a, b]))
        {
            let doubt = format!(
                "the columns {} and {} have more names in common than {} and {}",
                rival[0] + 1,
                rival[1] + 1,
                a + 1,
                b + 1
            );
            return two_pairs(
                first,
                &format!("{doubt} (or the names hold the delimiter, and need quotes)"),
                [[a, b], rival],
            );
        }
    }
    Ok(())
}

fn two_pairs(first: &Row, doubt: &str, pairs: [[usize; 2]; 2]) -> Result<(), Malformed> {
    let reading = |pair: [usize; 2]| {
        format!(
            "with the first link {}: add {}",
            link_in_words(first, pair),
            Advice::columns(pair.map(|column| column + 1))
        )
    };
    ambiguous(first.line, doubt, pairs.map(reading))
}

/// Two columns of little but 0 and 1 are from a matrix that has some flaw. Even a star has only half its ends so.
fn refuse_entries(rows: &[Row], columns: [usize; 2]) -> Result<(), Malformed> {
    let is_entry = |field: &&str| entry(field).is_some_and(|value| value == 0.0 || value == 1.0 || value.is_nan());
    let entries = rows.iter().flat_map(|row| columns.map(|column| row.at(column))).filter(is_entry).count();
    if rows.len() <= LEAST_ROWS || (entries as f64) < MOSTLY * (2 * rows.len()) as f64 {
        return Ok(());
    }
    let [a, b] = columns.map(|column| column + 1);
    let readings = [
        format!("with the first link {}: add {}", link_in_words(&rows[0], columns), Advice::columns([a, b])),
        format!(
            "as a matrix, with only numbers beside the names: add {matrix} or incidence",
            matrix = Advice::word("input-format", "matrix")
        ),
    ];
    ambiguous(rows[0].line, &format!("the columns {a} and {b} hold little but 0 and 1"), readings)
}

/// Names that hold the delimiter, such as NetworkX's tuples, fall apart into several fields.
fn refuse_cut_names(rows: &[Row]) -> Result<(), Malformed> {
    let excess = |field: &str| field.matches(['(', '[']).count() as i64 - field.matches([')', ']']).count() as i64;
    let spans = |row: &&Row| {
        (0..2).any(|at| excess(row.at(at)) > 0 && row.fields.iter().skip(at + 1).any(|field| excess(field) < 0))
    };
    let has_extra_names = |row: &&Row| {
        row.width() > 2
            && row.at(row.width()).starts_with('{')
            && row.fields[2..row.width()].iter().any(|field| decimal(field).is_none())
    };
    let (row, doubt) = match (rows.iter().find(spans), rows.iter().find(has_extra_names)) {
        (Some(row), _) => (row, "brackets open in one field and close in another"),
        (_, Some(row)) => (row, "more than two fields come before NetworkX's attributes"),
        _ => return Ok(()),
    };
    let whole = format!(
        "with names that hold the delimiter: write it again with tabs between the names, or quote them; if it has such a delimiter, give {delimiter}",
        delimiter = Advice::option("delimiter")
    );
    ambiguous(row.line, doubt, [as_edge_list(row, Advice::columns([1, 2])), whole])
}

/// A first line that gives the numbers of nodes and links.
fn refuse_sizes(sample: &Sample, rows: &[Row]) -> Result<(), Malformed> {
    let (first, rest) = (&rows[0], &rows[1..]);
    let (Some(nodes), Some(links), 2..=3) = (whole(first, 0), whole(first, first.width().max(1) - 1), first.width())
    else {
        return Ok(());
    };
    let is_square = first.width() == 2 || whole(first, 1) == Some(nodes) || rest.iter().all(|row| row.width() == 2);
    let nodes = nodes.max(whole(first, 1).filter(|_| first.width() == 3).unwrap_or(0));
    let ends = || rest.iter().flat_map(|row| [row.at(0), row.at(1)]);
    let names = ends().collect::<HashSet<_>>().len() as i128;
    let numbers: Option<Vec<i128>> = ends().map(|end| end.parse().ok()).collect();
    let fits_the_nodes = names <= nodes
        && numbers.is_none_or(|numbers| {
            names == nodes
                || numbers.iter().all(|&number| number <= nodes) && !(numbers.contains(&0) && numbers.contains(&nodes))
        });
    if !is_square || rest.len() < 2 || !fits_the_nodes || is_path_or_star(rows, [0, 1]) || links < rest.len() as i128 {
        return Ok(());
    }
    let mut count = rest.len() as i128;
    if !sample.is_whole {
        let mut all = sample.all_rows();
        count = -1;
        while count <= links && all.advance()? {
            count += 1;
        }
    }
    if count != links {
        return Ok(());
    }
    let skipping = format!(
        "as {nodes} nodes and {links} links, of which the first is {}: add --skip-lines {}",
        link_in_words(&rest[0], [0, 1]),
        first.line
    );
    ambiguous(
        first.line,
        "the first line may give the numbers of nodes and links",
        [as_edge_list(first, Advice::answer("header", false)), skipping],
    )
}

/// Rows of unequal length, of which only two fields each would be read.
pub(super) fn refuse_ragged(row: &Row, first: &Row) -> Result<(), Malformed> {
    let doubt = format!("this row has {} fields and line {} has {}", row.width(), first.line, first.width());
    let other = format!(
        "as a node and its neighbours on each line: add {adjlist}. If instead the names hold the delimiter, quote them",
        adjlist = Advice::word("input-format", "adjlist")
    );
    ambiguous(row.line, &doubt, [as_edge_list(first, Advice::columns([1, 2])), other])
}

/// The warning on columns that nothing named, where others could have been meant.
pub(super) fn doubt_of_columns(sample: &Sample, shape: &Shape) -> Option<String> {
    let rows = &sample.rows[shape.skipped..];
    let first = rows.first().filter(|_| !shape.is_named)?;
    let [a, b] = shape.columns;
    let has_choice = |header: &&Row| {
        header.fields.iter().filter(|name| !name.is_empty()).count() > 2 && header.fields.len() >= first.width()
    };
    if let Some(header) = shape.header.filter(has_choice) {
        let is_numbers =
            rows.iter().all(|row| row.fields[a.min(row.fields.len())..].iter().all(|field| entry(field).is_some()));
        let or_matrix = if is_numbers {
            format!(". For a table of counts, add {incidence}", incidence = Advice::word("input-format", "incidence"))
        } else {
            String::new()
        };
        let [a, b] = [a, b].map(|column| excerpt(header.at(column)));
        return Some(format!(
            "the links were taken from the columns {a} and {b}; name the right ones with {columns}{or_matrix}",
            columns = Advice::option("columns")
        ));
    }
    // A name beside its code, as of an airline, makes lone pairs that come again and again.
    let pairs = rows.iter().map(|row| [row.at(a), row.at(b)]).collect::<HashSet<_>>().len();
    let are_lone = [a, b].iter().all(|&column| values(rows, column).len() == pairs) && likeness(rows, a, b) == 0.0;
    (first.width() > b + 2 && are_lone && rows.len() > pairs && rows.len() >= LEAST_ROWS).then(|| {
        format!(
            "the columns {} and {} give lone pairs over and over, so they may hold a name and its code; name the links' ends with {columns}",
            a + 1,
            b + 1, columns = Advice::option("columns"))
    })
}
