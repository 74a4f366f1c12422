//! The page with a row for each of several networks.

use super::scores;
use crate::error::Result;
use crate::null::{LocalRow, NullModel, Study, findings_table};
use crate::report::page::Page;
use crate::table::Table;
use std::collections::BTreeSet;

/// `sizes` are the nodes and links of each network, and `pages` their own pages.
pub(super) fn of(studies: &[Study], sizes: &[[usize; 2]], pages: &[String], titles: bool) -> Result<Page> {
    let mut page = Page::new("Networks against their null models");
    page.titles = titles;
    page.section("What stands out");
    scores::z_scores(studies).iter().try_for_each(|figure| page.figure(figure))?;
    let mut table = Table::over(studies.iter().zip(sizes))
        .column("network", |(study, _)| study.origin.name.as_str())
        .column("nodes", |(_, [nodes, _])| *nodes)
        .column("links", |(_, [_, links])| *links);
    let nulls: BTreeSet<&NullModel> =
        studies.iter().flat_map(|study| &study.comparisons).map(|each| &each.null).collect();
    for null in nulls {
        table =
            table.column(&format!("against {null}"), |(study, _)| findings(study, null).unwrap_or("not asked".into()));
    }
    let table = table
        .column("warnings", |(study, _)| study.origin.doubts.len() + study.warnings().len())
        .column("samples", |(study, _)| study.comparisons.iter().map(|comparison| comparison.samples).min())
        .column("seed", |(study, _)| study.seed.to_string());
    page.linked_table(&table.finish(), pages);
    page.paragraph(&format!(
        "A network has a row for each command that tested it. ↑ is above the null's mean, and ↓ below. {}",
        Study::rule(studies)
    ));
    page.download("comparison", "Every test, as CSV", &findings_table(studies))?;
    Ok(page)
}

/// What stands out against a null, if the network was tested against it.
fn findings(study: &Study, null: &NullModel) -> Option<String> {
    let comparison = study.comparisons.iter().find(|comparison| comparison.null == *null)?;
    if let Some(local) = &comparison.local {
        return Some(local.rows.counted(local.all_rows().filter(LocalRow::stands_out).count()));
    }
    let mut found = Vec::new();
    for test in study.distinct_tests(comparison).filter(|test| test.stands_out) {
        found.push(format!("{}{}", if test.column.observed > test.mean { '↑' } else { '↓' }, test.column.name));
    }
    Some(match found.is_empty() {
        false => found.join(", "),
        true if study.distinct_tests(comparison).all(|test| test.is_fixed) => "no test".into(),
        true => "nothing".into(),
    })
}
