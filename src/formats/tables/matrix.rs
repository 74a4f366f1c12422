//! Tables of numbers in which each entry other than 0 is a link: adjacency matrices, and incidence matrices of one
//! kind of node against another. Rows and columns may have names.

use super::cells::{entry, values};
use super::header;
use super::sample::{Sample, ambiguous, as_edge_list};
use crate::formats::Format;
use crate::formats::builder::{Builder, Direction, ModeRule};
use crate::formats::syntax::counted;
use crate::text::{Malformed, Row, column_key, decimal, excerpt, malformed};
use hashbrown::{HashMap, HashSet};

/// Where the entries are.
struct Frame<'a> {
    /// Rows of title and header.
    skipped: usize,
    /// The columns' names.
    header: Option<&'a [std::borrow::Cow<'a, str>]>,
    /// Whether each row opens with its name.
    has_labels: bool,
    columns: usize,
}

impl<'a> Frame<'a> {
    fn of(sample: &'a Sample, has_header: Option<bool>) -> Option<Self> {
        let titles = header::titles(sample);
        let (first, below) = sample.rows[titles..].split_first()?;
        let width = below.iter().map(|row| row.fields.len()).max().unwrap_or(first.fields.len());
        let opens_with_a_word = |row: &Row| entry(row.at(0)).is_none();
        let has_corner = first.at(0).is_empty() && !below.is_empty() && below.iter().all(|row| !row.at(0).is_empty());
        let is_one_short = first.fields.len() + 1 == width
            && below.iter().all(|row| row.fields.len() == width)
            && first.fields.iter().collect::<HashSet<_>>().len() == width - 1;
        // pandas numbers the columns, and a square matrix then has a row too many.
        let is_counting = sample.is_whole
            && below.len() == width
            && (0..).zip(&first.fields).all(|(number, field): (u32, _)| *field == number.to_string())
            && width > 2;
        let has_words = first.fields[1..].iter().any(|field| entry(field).is_none());
        let has_header = has_header.unwrap_or(has_corner || is_one_short || is_counting || has_words);
        let body = if has_header { below } else { &sample.rows[titles..] };
        let repeats_header = has_header && body.iter().zip(&first.fields[1..]).all(|(row, name)| row.at(0) == name);
        let has_labels =
            (has_header && (has_corner || is_one_short || repeats_header)) || body.iter().any(opens_with_a_word);
        let header = has_header.then(|| &first.fields[usize::from(has_labels && !is_one_short)..]);
        let columns = header.map_or(width.max(first.fields.len()) - usize::from(has_labels), <[_]>::len);
        Some(Self { skipped: titles + usize::from(has_header), header, has_labels, columns })
    }

    /// How many of the rows' `labels` are also names of columns, when both are spelled as `spelling` has them.
    fn shared_names(&self, labels: &HashSet<&str>, spelling: fn(&str) -> String) -> usize {
        let Some(header) = self.header.filter(|_| self.has_labels) else { return 0 };
        let names: HashSet<String> = header.iter().map(|name| spelling(name)).collect();
        labels.iter().filter(|label| names.contains(&spelling(label))).count()
    }

    fn entries(&self, fields: &[std::borrow::Cow<str>]) -> Option<Vec<f64>> {
        let given = &fields[usize::from(self.has_labels)..];
        let padded = given.iter().map(|field| entry(field)).chain(std::iter::repeat(Some(0.0)));
        (given.len() <= self.columns).then(|| padded.take(self.columns).collect())?
    }
}

pub(super) fn recognise(sample: &Sample) -> Result<Option<Format>, Malformed> {
    let Some(frame) = Frame::of(sample, None).filter(|frame| frame.columns >= 2) else { return Ok(None) };
    let body = &sample.rows[frame.skipped..];
    // Only a delimiter other than spaces can leave a cell empty.
    let is_full = |row: &Row| row.fields.len() == frame.columns + usize::from(frame.has_labels);
    let may_be_short = frame.header.is_some() && sample.delimiter != crate::text::Delimiter::Space;
    if body.len() < 2 || frame.columns * body.len() > 1 << 24 || !(may_be_short || body.iter().all(is_full)) {
        return Ok(None);
    }
    let (size, labels) = (frame.columns, values(body, 0));
    if frame.has_labels && labels.len() < body.len() {
        return Ok(None);
    }
    let is_square = if sample.is_whole { body.len() == size } else { body.len() < size };
    let shared = frame.shared_names(&labels, str::to_owned);
    let has_same_names = is_square && shared == labels.len();
    // Numbers are the default names of any table's rows and columns, so only words show a matrix with a flaw.
    let has_like_names = labels.iter().any(|label| decimal(label).is_none())
        && frame.shared_names(&labels, column_key) > (size.min(body.len()) / 2).max(2);
    let Some(mut entries) = body.iter().map(|row| frame.entries(&row.fields)).collect::<Option<Vec<_>>>() else {
        return if has_same_names || has_like_names { refuse_strays(body) } else { Ok(None) };
    };
    if has_same_names {
        return Ok(Some(Format::Matrix));
    }
    if is_square {
        for (at, row) in entries.iter_mut().enumerate().filter(|(at, row)| row[*at].is_nan()) {
            row[at] = 0.0;
        }
    }
    let is_binary = entries.iter().flatten().all(|&value| value == 0.0 || value == 1.0);
    let is_hollow = is_square && entries.iter().enumerate().all(|(at, row)| row[at] == 0.0);
    let is_symmetric =
        is_square && entries.iter().enumerate().all(|(at, row)| (0..at).all(|other| row[other] == entries[other][at]));
    let names_differ = frame.has_labels && frame.header.is_some();
    if has_like_names || (names_differ && is_symmetric && is_hollow && size > 3) {
        let ways = [
            "as an adjacency matrix: give the rows and the columns the same names, or if they are in the same order add --input-format matrix".into(),
            "as one kind of node against another: add --input-format incidence".into(),
        ];
        return ambiguous(1, "the rows and the columns seem to be the same nodes, but their names differ", ways);
    }
    if is_square && !names_differ && size > 2 && (is_binary || is_symmetric || (is_hollow && size > 3)) {
        return Ok(Some(Format::Matrix));
    }
    // An edge list with a star on 0 or 1 and a flag beside it has labels, but neither a header nor three columns.
    if is_binary && body.len() > 2 && (size > 2 || (names_differ && body.len() > 3)) {
        return Ok(Some(Format::Incidence));
    }
    let first = usize::from(frame.has_labels);
    let links: HashSet<[&str; 2]> =
        body.iter().map(|row| [row.at(first), row.at(first + 1)]).filter(|[a, b]| a != b).collect();
    let zeros = entries.iter().flatten().filter(|&&value| value == 0.0).count();
    let is_sparse = 3 * zeros >= size * body.len() && (size > 2 || is_binary) && !frame.has_labels
        || names_differ && 3 * zeros >= size * body.len() && size > 2;
    let has_fractions = entries.iter().any(|row| row[0].fract().abs() > 0.0)
        && entries.iter().any(|row| row[1].fract().abs() > 0.0)
        && size > 2;
    let is_too_repetitive = body.len() > 3 && 4 * links.len() <= 3 * body.len() && (size > 2 || body.len() > 9);
    if (is_square && size > 4)
        || (is_sparse && (is_too_repetitive || size > 4))
        || (has_fractions && (names_differ || !frame.has_labels))
    {
        let format = if is_square && !names_differ { Format::Matrix } else { Format::Incidence };
        let matrix = format!(
            "as a matrix of {size} columns, with a link for each entry other than 0: add --input-format {format}"
        );
        return ambiguous(
            body[0].line,
            "this is a table of numbers",
            [as_edge_list(&body[0], "--columns 1,2"), matrix],
        );
    }
    Ok(None)
}

/// Fails if the rows, which are named as the columns are, hold numbers but for a few cells.
fn refuse_strays(body: &[Row]) -> Result<Option<Format>, Malformed> {
    let cells = || body.iter().flat_map(|row| row.fields[1..].iter().map(move |field| (row.line, field)));
    let strays: Vec<_> = cells().filter(|(_, field)| entry(field).is_none()).collect();
    let filled = cells().filter(|(_, field)| !field.is_empty()).count();
    match strays.first() {
        Some((line, field)) if 2 * strays.len() < filled => {
            let mended = "as a matrix: leave only numbers beside the names".into();
            let doubt = format!("this looks like a matrix, but {} is no number", excerpt(field));
            ambiguous(*line, &doubt, [as_edge_list(&body[0], "--columns 1,2"), mended])
        }
        _ => Ok(None),
    }
}

/// Returns the format as the whole table shows it.
pub(super) fn read(sample: &Sample, format: Format, network: &mut Builder) -> Result<Format, Malformed> {
    let Some(frame) = Frame::of(sample, network.options.header) else { return malformed(1, "found no matrix") };
    let mut rows = sample.all_rows();
    (0..frame.skipped).try_for_each(|_| rows.advance().map(drop))?;
    let (mut labels, mut count) = (Vec::new(), 0u32);
    let (mut missing, mut missing_on_diagonal) = (0, 0);
    while rows.advance()? {
        let is_cut = sample.delimiter == crate::text::Delimiter::Space
            && rows.fields.len() < frame.columns + usize::from(frame.has_labels);
        let Some(entries) = frame.entries(&rows.fields).filter(|_| !is_cut) else {
            return malformed(
                rows.line,
                format!(
                    "a row of this matrix needs {} numbers, but this is {}",
                    frame.columns,
                    excerpt(&rows.fields.join(" "))
                ),
            );
        };
        for (column, value) in (0..).zip(entries).filter(|entry| entry.1 != 0.0) {
            if value.is_nan() {
                missing += 1;
                missing_on_diagonal += usize::from(column == count);
                continue;
            }
            network.weighted |= value != 1.0;
            network.link([count, column]).or_else(|cause| malformed(rows.line, cause))?;
        }
        labels.extend(frame.has_labels.then(|| rows.fields[0].to_string()));
        count += 1;
    }
    let header = frame.header.unwrap_or_default().iter().map(ToString::to_string);
    let is_square = count as usize == frame.columns;
    if format == Format::Incidence
        || (network.options.bipartite && frame.header.is_none() && !frame.has_labels)
        || (!is_square && network.options.format.is_none() && frame.header.is_none())
    {
        network
            .set_nodes(&(count as usize + frame.columns).to_string())
            .or_else(|cause| malformed(rows.line, cause))?;
        network.links.iter_mut().for_each(|link| link[1] += count);
        network.labels.extend((0..).zip(labels).chain((count..).zip(header)));
        network.modes = Some(ModeRule::First(count));
        warn_of_missing(missing, network);
        return Ok(Format::Incidence);
    }
    if !is_square {
        let cause = format!(
            "an adjacency matrix is square, but this has {count} rows and {} columns: it is truncated, or needs --input-format incidence",
            frame.columns
        );
        return malformed(rows.line, cause);
    }
    network.names.count = count;
    warn_of_missing(missing - missing_on_diagonal, network);
    // The columns may come in another order than the rows.
    let rows_by_name: HashMap<&str, u32> = labels.iter().map(String::as_str).zip(0..).collect();
    if let Some(nodes) = header
        .clone()
        .map(|name| rows_by_name.get(&*name).copied())
        .collect::<Option<Vec<u32>>>()
        .filter(|nodes| !nodes.is_empty())
    {
        network.links.iter_mut().for_each(|link| link[1] = nodes[link[1] as usize]);
    }
    drop(rows_by_name);
    network.labels = if frame.has_labels { (0..).zip(labels).collect() } else { (0..).zip(header).collect() };
    if !network.fold_mirror_images() {
        network.set_direction_of_all(Direction::Directed);
        // A square table without names could as well be of two kinds of node.
        if !frame.has_labels && network.options.format.is_none() && network.links.iter().any(|[a, b]| a == b) {
            let ways = [
                "as directed links with loops: add --input-format matrix".into(),
                "as one kind of node against another: add --input-format incidence".into(),
            ];
            return ambiguous(1, "the matrix is square, but not symmetric, and has entries on its diagonal", ways);
        }
    }
    Ok(Format::Matrix)
}

fn warn_of_missing(count: usize, network: &mut Builder) {
    if count > 0 {
        network.doubts.push(format!("took {}, such as NA, for no link", counted(count, "missing value")));
    }
}
