//! Tests by node and by pair, as tables.

use super::local::{LocalRow, LocalTests};
use super::study::Study;
use super::verdict::Comparison;
use crate::observable::Per;
use crate::table::Table;

/// A table of all the rows comes in pieces of this many.
const ROWS_OF_A_PIECE: usize = 1 << 12;

#[derive(Clone, Copy)]
struct Line<'a> {
    study: &'a Study,
    comparison: &'a Comparison,
    tests: &'a LocalTests,
    row: LocalRow<'a>,
}

fn lines<'a, Rows: Iterator<Item = LocalRow<'a>> + Send>(
    studies: &'a [Study],
    per: Per,
    rows_of: impl Fn(&'a LocalTests) -> Rows + Copy + Send,
) -> impl Iterator<Item = Line<'a>> + Send {
    let comparisons =
        studies.iter().flat_map(|study| study.comparisons.iter().map(move |comparison| (study, comparison)));
    let local = comparisons.filter_map(|(study, comparison)| Some((study, comparison, comparison.local.as_deref()?)));
    local.filter(move |(.., tests)| tests.rows.per == per).flat_map(move |(study, comparison, tests)| {
        rows_of(tests).map(move |row| Line { study, comparison, tests, row })
    })
}

/// The columns of a whole network's rows, and then those that name the node or the pair.
fn table_of(lines: Vec<Line>, per: Per) -> Table {
    let name = |line: &Line, end: usize| line.tests.rows.names[line.row.ends[end] as usize].clone();
    let table = Table::over(lines)
        .column("null", |line| line.comparison.null.name())
        .column("observable", |line| line.row.statistic)
        .column("observed", |line| line.row.observed)
        .column("mean", |line| line.row.mean)
        .column("sd", |line| line.row.sd)
        .column("z", |line| line.row.z())
        .column("p", |line| line.row.p)
        .column("note", |line| line.row.note().map(String::from))
        .column("stands_out", |line| u32::from(line.row.stands_out()))
        .column("ratio", |line| line.row.ratio())
        .column("samples", |line| line.row.samples)
        .column("network", |line| line.study.origin.name.as_str())
        .column("q", |line| line.row.q);
    match per {
        Per::Pair => table.column("first", |line| name(line, 0)).column("second", |line| name(line, 1)).finish(),
        _ => table
            .column("node", |line| name(line, 0))
            .column("mode", |line| line.tests.rows.mode_of(line.row.ends[0]))
            .finish(),
    }
}

/// Every row of the studies of this kind that is `wanted`, in tables with the same columns. There is at least one.
pub(crate) fn local_tables<'a>(
    studies: &'a [Study],
    per: Per,
    wanted: fn(&LocalRow) -> bool,
) -> impl Iterator<Item = Table> + Send + 'a {
    let mut lines = lines(studies, per, LocalTests::all_rows).filter(move |line| wanted(&line.row)).peekable();
    let mut is_first = true;
    std::iter::from_fn(move || {
        (std::mem::take(&mut is_first) || lines.peek().is_some())
            .then(|| table_of(lines.by_ref().take(ROWS_OF_A_PIECE).collect(), per))
    })
}

/// The strongest few rows against each null.
pub(crate) fn strongest_table(studies: &[Study], per: Per) -> Table {
    const MOST: usize = 10;
    table_of(lines(studies, per, |tests| LocalTests::strongest(tests.all_rows(), MOST).into_iter()).collect(), per)
}
