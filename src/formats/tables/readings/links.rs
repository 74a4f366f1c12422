//! A link in each row. Each pair of columns that may hold its ends is a reading.

use super::entries::Entries;
use super::reading::{Fit, Layout, NARROW, Reading};
use crate::advice::Advice;
use crate::formats::options::ReadOptions;
use crate::formats::question::{Answer, Flag};
use crate::formats::tables::cells::{
    counts_rows, entry, has_fractions, is_words, likeness, never_repeats, rises, values, whole,
};
use crate::formats::tables::grid::Role;
use crate::formats::tables::header::Shape;
use crate::formats::tables::sample::{Sample, link_in_words};
use crate::text::{Malformed, Row, decimal, excerpt};
use hashbrown::HashSet;

/// Two columns that share this much of their values may be the two ends of links.
const ALIKE: f64 = 0.2;
/// The share of 0 and 1 among the ends that no list of links is likely to reach. Even a star has only half its ends so.
const MOSTLY: f64 = 0.8;
/// Fewer rows show no pattern.
const LEAST_ROWS: usize = 3;
/// Only a list this long shows by its lack of loops and repeats that it is no table of counts.
const LONG: usize = 12;
/// The ends are looked for among so many columns.
const MOST_COLUMNS: usize = 8;

fn with_ends(rows: &[Row], ends: [usize; 2], fit: Fit) -> Reading {
    let first = rows.first().map_or(String::new(), |row| format!(" whose first link is {}", link_in_words(row, ends)));
    let answer = Answer::new(format!("as an edge list{first}"), Flag::Columns(ends));
    Reading { layout: Layout::Links(ends), fit, answer, doubt: None }
}

/// `entries` are the same rows as a matrix, if they make one.
pub(super) fn readings(
    sample: &Sample,
    shape: &Shape,
    entries: Option<&Entries>,
    options: &ReadOptions,
) -> Result<Vec<Reading>, Malformed> {
    let rows = &sample.rows[shape.skipped..];
    let [a, b] = shape.columns;
    let is_by_number = options.columns.iter().flatten().any(|column| column.parse::<usize>().is_ok());
    if rows.is_empty() || is_by_number || sample.is_declared || (sample.is_frame && sample.rows[0].fields.len() == 2) {
        return Ok(vec![with_ends(rows, [a, b], Fit::Stated)]);
    }
    let is_stated = shape.is_named && !(entries.is_some() && is_in_a_series(shape));
    let fit = if is_stated { Fit::Stated } else { Fit::Plausible };
    let mut readings = vec![with_ends(rows, [a, b], fit)];
    let width = rows.iter().map(Row::width).min().unwrap_or(0);

    // R writes the rows' names with no heading above them.
    if shape.header.is_some_and(|header| rows.iter().all(|row| row.width() == header.fields.len() + 1)) {
        let are_weights = width == 3 && !is_words(rows, 2) && is_attribute(rows, 2);
        let shifted = with_ends(rows, [a + 1, b + 1], fit);
        if counts_rows(rows, 0) && !are_weights && !(width == 3 && is_path_or_star(rows, [0, 1])) {
            readings = vec![shifted];
        } else if rows.len() >= LEAST_ROWS && rises(rows, 0) && !has_fractions(rows, width - 1) {
            readings
                .push(shifted.doubting("the header is one name short, and the first column may be the rows' names"));
        }
    } else if !is_stated && rows.len() >= LEAST_ROWS && width > b + 1 {
        let has_names_beside = is_words(rows, b) && is_words(rows, b + 1) && likeness(rows, [b, b + 1]) > 0.0;
        if counts_rows(rows, a) && has_names_beside {
            readings = vec![with_ends(rows, [b, b + 1], fit)];
        } else {
            readings.extend(rivals(rows, [a, b], width));
        }
    }
    if is_stated {
        return Ok(readings);
    }
    if let Some(entries) = entries {
        // Beside the names of a table's rows, the next two columns may be the ends.
        let numbers: Vec<usize> = entries.grid.columns(Role::Entries).take(2).collect();
        let next = [numbers[0], numbers[1]];
        let is_known = readings.iter().any(|reading| reading.layout == Layout::Links(next));
        if entries.is_labelled() && next == [1, 2] && !is_known && !entries.is_headed_as_links() {
            readings.push(with_ends(rows, next, if entries.columns > 2 { Fit::Plausible } else { Fit::Strained }));
        }
        for reading in &mut readings {
            let Layout::Links(ends) = reading.layout else { continue };
            let lacks_ends = rows.iter().any(|row| ends.iter().any(|&end| row.at(end).is_empty()));
            if (lacks_ends && entries.columns > 2 && options.missing.is_none())
                || is_a_matrix(ends, entries, sample.is_frame)
            {
                (reading.fit, reading.doubt) = (Fit::Strained, None);
            }
        }
        readings.retain(|reading| {
            reading.fit > Fit::Strained || [[a, b], [1, 2]].map(Layout::Links).contains(&reading.layout)
        });
    }
    let is_entry = |cell: &&str| entry(cell).is_some_and(|value| value == 0.0 || value == 1.0 || value.is_nan());
    let zeros_and_ones = rows.iter().flat_map(|row| [row.at(a), row.at(b)]).filter(is_entry).count();
    let is_long = rows.len() > if width > 2 { LEAST_ROWS } else { 3 * LEAST_ROWS };
    readings.extend(readings.is_empty().then(|| with_ends(rows, [a, b], Fit::Strained)));
    if is_long && options.format.is_none() && zeros_and_ones as f64 >= MOSTLY * (2 * rows.len()) as f64 {
        readings[0].fit = Fit::Strained;
        readings[0].doubt = Some(format!("the columns {} and {} hold little but 0 and 1", a + 1, b + 1));
    }
    readings.extend(with_whole_names(rows));
    if shape.header.is_none() && options.header.is_none() && options.skip_lines == 0 && opens_with_sizes(sample, rows)?
    {
        readings[0].answer.flag = Some(Flag::Header(false));
        let mut below = with_ends(&rows[1..], [a, b], Fit::Plausible);
        below.answer.flag = Some(Flag::SkipLines(rows[0].line));
        readings.push(below.doubting("the first line may give the numbers of nodes and links"));
    }
    Ok(readings)
}

/// Whether the ends' headings are only two of many, as `id1`, `id2`, `id3` or the letters that name a matrix's nodes.
fn is_in_a_series(shape: &Shape) -> bool {
    let Some(header) = shape.header else { return false };
    let first = header.at(shape.columns[0]);
    let letters = header.fields.iter().filter(|heading| heading.len() == 1).count();
    let third = first.strip_suffix('1').map(|stem| format!("{stem}3"));
    (first.len() == 1 && letters > NARROW) || header.fields.iter().any(|heading| Some(&**heading) == third.as_deref())
}

/// Whether the column holds what no node is likely to be called: numbers with a fraction, or one value throughout.
fn is_attribute(rows: &[Row], column: usize) -> bool {
    has_fractions(rows, column) || values(rows, column).len() <= 1
}

/// Whether two columns list a path or a star, which explains why one of them never repeats.
fn is_path_or_star(rows: &[Row], [a, b]: [usize; 2]) -> bool {
    let follows = |from: usize, to: usize| rows.windows(2).all(|pair| pair[1].at(from) == pair[0].at(to));
    follows(a, b) || follows(b, a) || [a, b].iter().any(|&column| values(rows, column).len() == 1)
}

/// The other pairs of columns that are as likely to hold the ends.
fn rivals(rows: &[Row], [a, b]: [usize; 2], width: usize) -> Vec<Reading> {
    let rival = |ends: [usize; 2], doubt: &str| with_ends(rows, ends, Fit::Plausible).doubting(doubt);
    let (own, next) = (likeness(rows, [a, b]), [b, b + 1]);
    let is_of_one_kind = is_words(rows, b) == is_words(rows, b + 1) && !has_fractions(rows, b + 1);
    let is_a_tree = is_path_or_star(rows, next) && next.iter().any(|&column| never_repeats(rows, column));
    let share_names = likeness(rows, next) > 0.0 && (is_words(rows, b + 1) || !is_attribute(rows, b + 1));
    let mut rivals = Vec::new();
    if counts_rows(rows, a) && is_of_one_kind && !is_attribute(rows, b + 1) && !is_path_or_star(rows, [a, b]) {
        rivals.push(rival(next, "the first column counts the rows"));
    } else if own == 0.0 && never_repeats(rows, a) && (share_names || (is_a_tree && is_of_one_kind)) {
        rivals.push(rival(next, "the first column never repeats, and shares no name with the second"));
    }
    for second in b + 1..width.min(MOST_COLUMNS) {
        for first in a..second {
            // Attributes of the two ends, further right, are alike too; so those count only if the first two share nothing.
            let is_near =
                second == b + 1 || (own == 0.0 && (first == b + 1 && second == b + 2 || is_words(rows, second)));
            let could_be_names = is_words(rows, second) || !is_attribute(rows, second);
            let is_explained = own > 0.0 && is_path_or_star(rows, [a, b]);
            if is_near && could_be_names && !is_explained && likeness(rows, [first, second]) > 2.0 * own + ALIKE {
                let [first_number, second_number, a, b] = [first, second, a, b].map(|column| column + 1);
                let doubt = format!(
                    "the columns {first_number} and {second_number} have more names in common than {a} and {b} (or the names hold the delimiter, and need quotes)"
                );
                rivals.push(rival([first, second], &doubt));
            }
        }
    }
    let mut known = HashSet::new();
    rivals.retain(|rival| known.len() < NARROW && known.insert(rival.layout));
    rivals
}

/// Whether these ends would leave most of a table of numbers unexplained.
fn is_a_matrix(ends: [usize; 2], entries: &Entries, is_frame: bool) -> bool {
    let Entries { grid, rows, columns, .. } = entries;
    let has_header = grid.headings.is_some();
    let is_entries = |column: usize| grid.roles.get(column) == Some(&Role::Entries);
    if entries.is_headed_as_links() {
        return false;
    }
    if !ends.into_iter().all(is_entries) {
        // Each row is a node of its own, beside more numbers than a link has.
        let names_the_rows =
            ends.iter().any(|&end| grid.roles.get(end) == Some(&Role::Names) && never_repeats(&grid.body, end));
        let is_beside_entries = ends.into_iter().any(is_entries) || grid.roles.first() == Some(&Role::RowNumbers);
        let is_wide = *columns > 3 && likeness(&grid.body, ends) < ALIKE;
        return names_the_rows && (is_wide || (has_header && is_beside_entries && *columns > 2));
    }
    let pairs: HashSet<[&str; 2]> =
        grid.body.iter().map(|row| ends.map(|end| row.at(end))).filter(|[a, b]| a != b).collect();
    let is_sparse = 3 * entries.matrix.values.len() <= 2 * rows * columns;
    let is_repetitive = *rows > LEAST_ROWS && 4 * pairs.len() <= 3 * rows;
    let needs_proof = *columns > 3 || entries.is_labelled();
    let is_too_small = entries.has_worded_rows() && (*columns > NARROW || *rows < LONG);
    *columns > 2
        && ((needs_proof && (!entries.could_be_links() || is_too_small))
            || (is_frame && !entries.is_labelled())
            || (is_sparse && (is_repetitive || *columns > NARROW))
            || ends.iter().all(|&end| has_fractions(&grid.body, end)))
}

/// Names that hold the delimiter, such as NetworkX's tuples, fall apart into several fields.
fn with_whole_names(rows: &[Row]) -> Option<Reading> {
    let excess = |field: &str| field.matches(['(', '[']).count() as i64 - field.matches([')', ']']).count() as i64;
    let spans = |row: &Row| {
        (0..2).any(|at| excess(row.at(at)) > 0 && row.fields.iter().skip(at + 1).any(|field| excess(field) < 0))
    };
    let has_extra_names = |row: &Row| {
        row.at(row.width()).starts_with('{') && row.fields[2..row.width()].iter().any(|field| decimal(field).is_none())
    };
    let doubt = if rows.iter().any(spans) {
        "brackets open in one field and close in another"
    } else {
        rows.iter().any(has_extra_names).then_some("more than two fields come before NetworkX's attributes")?
    };
    let words = format!(
        "with names that hold the delimiter: write it again with tabs between the names, or quote them; if it has such a delimiter, give {}",
        Advice::option("delimiter")
    );
    Some(Reading { answer: Answer { words, flag: None }, ..with_ends(rows, [0, 1], Fit::Plausible).doubting(doubt) })
}

/// Whether the first line fits the numbers of nodes and links.
fn opens_with_sizes(sample: &Sample, rows: &[Row]) -> Result<bool, Malformed> {
    let (first, rest) = (&rows[0], &rows[1..]);
    let (Some(nodes), Some(links), 2..=3) = (whole(first, 0), whole(first, first.width().max(1) - 1), first.width())
    else {
        return Ok(false);
    };
    let is_square = first.width() == 2 || whole(first, 1) == Some(nodes) || rest.iter().all(|row| row.width() == 2);
    let nodes = nodes.max(whole(first, 1).filter(|_| first.width() == 3).unwrap_or(0));
    let ends = || rest.iter().flat_map(|row| [row.at(0), row.at(1)]);
    let names = ends().collect::<HashSet<_>>().len() as i128;
    let numbers: Option<Vec<i128>> = ends().map(|end| end.parse().ok()).collect();
    let are_in_range = |numbers: Vec<i128>| {
        numbers.iter().all(|&number| number <= nodes) && !(numbers.contains(&0) && numbers.contains(&nodes))
    };
    let fits_the_nodes = names == nodes || (names < nodes && numbers.is_none_or(are_in_range));
    if !is_square || rest.len() < 2 || !fits_the_nodes || is_path_or_star(rows, [0, 1]) || links < rest.len() as i128 {
        return Ok(false);
    }
    let (mut all, mut count) = (sample.all_rows(), -1);
    while count <= links && all.advance()? {
        count += 1;
    }
    Ok(count == links)
}

/// The warning on ends that nothing named, where other columns could have been meant.
pub(super) fn doubt(sample: &Sample, shape: &Shape, ends: [usize; 2], makes_a_matrix: bool) -> Option<String> {
    let rows = &sample.rows[shape.skipped..];
    let first = rows.first().filter(|_| !shape.is_named)?;
    let advice = format!("name the links' ends with {}", Advice::option("columns"));
    let has_choice = |header: &&Row| {
        header.fields.iter().filter(|name| !name.is_empty()).count() > 2 && header.fields.len() >= first.width()
    };
    if let Some(header) = shape.header.filter(has_choice) {
        let or_counts = format!(". For a table of counts, add {}", Advice::word("input-format", "incidence"));
        let ([a, b], or_counts) =
            (ends.map(|end| excerpt(header.at(end))), if makes_a_matrix { &or_counts } else { "" });
        return Some(format!("the links were taken from the columns {a} and {b}; {advice}{or_counts}"));
    }
    // A name beside its code, as of an airline, makes lone pairs that come again and again.
    let pairs = rows.iter().map(|row| ends.map(|end| row.at(end))).collect::<HashSet<_>>().len();
    let are_lone = ends.iter().all(|&end| values(rows, end).len() == pairs) && likeness(rows, ends) == 0.0;
    let [a, b] = ends.map(|end| end + 1);
    (first.width() > b + 1 && are_lone && rows.len() > pairs && rows.len() >= LEAST_ROWS).then(|| {
        format!("the columns {a} and {b} give lone pairs over and over, so they may hold a name and its code; {advice}")
    })
}
