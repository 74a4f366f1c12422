//! Edge lists and CSV: a link a row, perhaps under a title and a header.

use super::builder::{Builder, counted};
use super::layout::{SAMPLE_ROWS, Shape, shape};
use super::options::ReadOptions;
use crate::text::{Delimiter, Malformed, Rows, decimal, excerpt, malformed};

pub(super) fn read(text: &str, is_csv: bool, options: &ReadOptions, network: &mut Builder) -> Result<(), Malformed> {
    let start: usize = text.split_inclusive('\n').take(options.skip_lines).map(str::len).sum();
    read_rows(&text[start..], is_csv, options, network)
        .map_err(|error| Malformed { line: error.line + options.skip_lines, ..error })
}

fn read_rows(text: &str, is_csv: bool, options: &ReadOptions, network: &mut Builder) -> Result<(), Malformed> {
    let delimiter = match options.delimiter.map_or_else(|| Delimiter::detect(text), Ok) {
        Err(_) if is_csv => Delimiter::Comma,
        found => found?,
    };
    let [mut rows, mut ahead] = [(); 2].map(|()| Rows::new(text, delimiter, !options.no_comments));
    let mut sample = Vec::new();
    while sample.len() < SAMPLE_ROWS && ahead.advance()? {
        sample.push((ahead.line, ahead.fields.clone()));
    }
    let Shape { skipped, columns, doubtful, is_named } = shape(&sample, delimiter, options)?;
    let header =
        sample[..skipped].last().map(|row| &row.1).filter(|header| header.len() >= 2 && options.columns.is_none());
    if let Some(header) = header.filter(|header| {
        !is_named && header.iter().filter(|name| !name.is_empty()).count() > 2 && delimiter != Delimiter::Space
    }) {
        let [a, b] = columns.map(|column| excerpt(header.get(column).map_or("", |name| name)));
        network
            .doubts
            .push(format!("the links were taken from the columns {a} and {b}; name the right ones with --columns"));
    }
    // R writes the rows' numbers without a name above them.
    let is_numbered = (1u32..).zip(&sample[skipped..]).all(|(number, row)| row.1[0] == number.to_string());
    let (mut first_width, mut ragged) = (None, None);
    for (line, row) in &sample[..skipped] {
        rows.advance()?;
        network.notes.push(format!(
            "read line {} as a title or header: {}",
            line + options.skip_lines,
            excerpt(&row.join(" "))
        ));
    }
    while rows.advance()? {
        let name = |column: usize| rows.fields.get(column).filter(|name| !name.is_empty());
        let (Some(a), Some(b)) = (name(columns[0]), name(columns[1])) else {
            let cause = format!(
                "a link needs a name in columns {} and {}, but the row is {}; if the file is whole, see --delimiter, --columns and --skip-lines",
                columns[0] + 1,
                columns[1] + 1,
                excerpt(&rows.fields.join(" | "))
            );
            return malformed(rows.line, cause);
        };
        let width = rows.width();
        if let Some(header) = header.filter(|header| is_named && width > header.len())
            && (is_numbered || rows.fields[header.len()..width].iter().any(|extra| decimal(extra).is_none()))
        {
            let cause = format!(
                "the row has {width} columns and the header {}; quote names that hold the delimiter, or pick the columns by number with --columns",
                header.len()
            );
            return malformed(rows.line, cause);
        }
        if *first_width.get_or_insert(width) != width && header.is_none() {
            ragged.get_or_insert(rows.line);
        }
        let ends = [network.names.number(a), network.names.number(b)];
        network.link(ends).or_else(|cause| malformed(rows.line, cause))?;
        network.weighted |= rows.fields.len() > 2;
    }
    if let Some(line) = ragged.filter(|_| options.columns.is_none()) {
        network.doubts.push(format!(
            "the rows differ in length (first on line {}), and only two columns of each were read, which is wrong for adjacency lists and for unquoted names that hold the delimiter; --columns 1,2 confirms it",
            line + options.skip_lines
        ));
    }
    if rows.comments > 0 {
        network.notes.push(format!(
            "passed over {} (--no-comments reads them as links)",
            counted(rows.comments, "comment line")
        ));
    }
    // The first row's names are the nodes 0 and 1. Those of a header would never come again.
    if doubtful && network.links.len() > 1 && network.links[1..].as_flattened().iter().all(|&node| node > 1) {
        let (line, row) = &sample[skipped];
        network.doubts.push(format!(
            "line {} was read as a link, but its names come nowhere else, so it may be a header: {}; settle it with --header yes or --header no",
            line + options.skip_lines, excerpt(&row.join(" "))
        ));
    }
    Ok(())
}
