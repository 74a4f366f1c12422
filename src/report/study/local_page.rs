//! What a page shows of tests by node or by pair.

use super::{by_degree, pair_matrix, table};
use crate::error::Result;
use crate::null::{LocalRow, LocalTests, Original, Study, local_tables};
use crate::observable::Per;
use crate::report::page::Page;
use std::collections::HashSet;

const MOST_LISTED: usize = 20;
/// Of more rows, the page's CSV file has only the findings.
const MOST_ROWS_OF_A_FILE: usize = 200_000;

pub(super) fn fill(page: &mut Page, study: &Study, network: Original) -> Result {
    let all = || study.comparisons.iter().filter_map(|comparison| Some((comparison, comparison.local.as_deref()?)));
    let studies = std::slice::from_ref(study);
    if all().map(|(_, tests)| tests.rows.count()).sum::<usize>() <= MOST_ROWS_OF_A_FILE {
        page.download_in_pieces("comparison", "All rows as CSV", local_tables(studies, study.per(), |_| true))?;
    } else {
        let text = "The rows that stand out, as CSV; --format csv gives all";
        page.download_in_pieces("comparison", text, local_tables(studies, study.per(), |row| row.stands_out()))?;
    }
    let degrees = network.graph.degrees();
    let mut names = HashSet::new();
    for (comparison, tests) in all() {
        let null = &comparison.null;
        page.section(&format!("The {null} null"));
        let figures: Vec<_> = match study.per() {
            Per::Pair => pair_matrix::figure(null, tests).into_iter().collect(),
            _ => (0..tests.rows.statistics.len())
                .filter_map(|place| by_degree::figure(null, tests, place, &degrees))
                .collect(),
        };
        for mut figure in figures {
            figure.name = super::style::unique(figure.name, &mut names);
            page.figure(&figure)?;
        }
        let strongest: Vec<LocalRow> = LocalTests::strongest(tests.all_rows(), MOST_LISTED);
        page.heading(&format!("The {} strongest of {} rows", strongest.len(), tests.rows.count()));
        page.table(&table::local_rows(strongest, &tests.rows));
        page.notes(&comparison.setup.notes);
    }
    let ours = all().take(1).flat_map(|(_, tests)| &tests.rows.statistics).filter_map(|statistic| statistic.built_in);
    page.findings(&ours.map(|ours| (format!("{}:", ours.name), ours.meaning.into())).collect::<Vec<_>>());
    Ok(())
}
