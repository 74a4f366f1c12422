//! The one page on several networks: each statistic across them, and a table that leads to each.

use super::table::shown_ratio;
use super::{methods, scores};
use crate::error::Result;
use crate::gathered::Alike;
use crate::null::{LocalRow, NullModel, Study, cohort, findings_table, local_tables};
use crate::observable::Per;
use crate::report::page::Page;
use crate::table::{Table, fixed};
use std::collections::BTreeSet;

/// `sizes` are the nodes and links of each network, and `pages` their own pages.
pub(super) fn of(studies: &[Study], sizes: &[[usize; 2]], pages: &[String], titles: bool) -> Result<Page> {
    let mut page = Page::new(&format!("{} networks against their null models", studies.len()));
    page.titles = titles;
    page.section("What stands out");
    cohort::by_null(studies).iter().for_each(|sentence| page.paragraph(sentence));
    let mut warnings = Alike::default();
    for study in studies {
        study
            .origin
            .doubts
            .iter()
            .chain(&study.warnings())
            .for_each(|warning| warnings.add(&study.origin.name, warning));
    }
    page.warnings(warnings.lines(studies.len()));
    scores::z_scores(studies).iter().try_for_each(|figure| page.figure(figure))?;
    let statistics = by_statistic(studies);
    if !statistics.rows.is_empty() {
        page.table(&statistics);
    }
    page.paragraph(&Study::rule(studies));
    match studies
        .first()
        .map(Study::per)
        .filter(|&per| per != Per::Network && studies.iter().all(|study| study.per() == per))
    {
        Some(per) => page.download_in_pieces(
            "comparison",
            "The rows that stand out, as CSV",
            local_tables(studies, per, |row| row.stands_out()),
        )?,
        None => page.download("comparison", "Every test, as CSV", &findings_table(studies))?,
    }

    page.section("The networks");
    page.linked_table(&by_network(studies, sizes), pages);
    page.paragraph("A network has a row for each command that tested it, and its page gives that command. ↑ is above the null's mean, and ↓ below.");
    let is_asked_alike =
        |pair: &[Study]| pair[0].flags == pair[1].flags && nulls_and_samples(&pair[0]).eq(nulls_and_samples(&pair[1]));
    if let Some(first) = studies.first().filter(|_| studies.windows(2).all(is_asked_alike)) {
        page.section("For a methods section");
        methods::sentences(&mut page, first, &format!("each of {} networks", studies.len()));
    }
    Ok(page)
}

fn nulls_and_samples(study: &Study) -> impl Iterator<Item = (&str, usize)> {
    study.comparisons.iter().map(|comparison| (comparison.null.name(), comparison.samples))
}

fn by_statistic(studies: &[Study]) -> Table {
    let median = |z: &[f64]| Some(z.get(z.len() / 2)?.midpoint(z[(z.len() - 1) / 2]));
    let tested_against = |null: &NullModel| {
        studies.iter().filter(|study| study.comparisons.iter().any(|comparison| comparison.null == *null)).count()
    };
    Table::over(cohort::across(studies))
        .column("statistic", |row| row.statistic)
        .column("null", |row| row.null.name())
        .column("tested in", |row| row.networks)
        .column("higher in", |row| row.above)
        .column("lower in", |row| row.below)
        .column("least z", |row| row.z.first().map(|&z| fixed(z, 1)))
        .column("median z", |row| median(&row.z).map(|z| fixed(z, 1)))
        .column("largest z", |row| row.z.last().map(|&z| fixed(z, 1)))
        .column("median ratio", |row| median(&row.ratios).filter(|_| row.ratios.len() == row.networks).map(shown_ratio))
        .column("stands out", |row| match row.above + row.below {
            0 => "no",
            found if 2 * found > tested_against(row.null) => "yes, in most",
            _ => "in some",
        })
        .finish()
}

fn by_network(studies: &[Study], sizes: &[[usize; 2]]) -> Table {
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
    table
        .column("warnings", |(study, _)| study.origin.doubts.len() + study.warnings().len())
        .column("samples", |(study, _)| study.comparisons.iter().map(|comparison| comparison.samples).min())
        .column("seed", |(study, _)| study.seed.to_string())
        .finish()
}

/// What stands out against a null, if the network was tested against it.
fn findings(study: &Study, null: &NullModel) -> Option<String> {
    const MOST_NAMED: usize = 2;
    let comparison = study.comparisons.iter().find(|comparison| comparison.null == *null)?;
    if let Some(local) = &comparison.local {
        return Some(format!("{} rows", local.all_rows().filter(LocalRow::stands_out).count()));
    }
    let mut named = Vec::new();
    for test in study.strongest_findings(comparison, MOST_NAMED) {
        named.push(format!("{}{}", if test.column.observed > test.mean { '↑' } else { '↓' }, test.column.name));
    }
    Some(match study.distinct_tests(comparison).filter(|test| test.stands_out).count() {
        0 if study.distinct_tests(comparison).all(|test| test.is_fixed) => "no test".into(),
        0 => "nothing".into(),
        1..=MOST_NAMED => named.join(", "),
        found => format!("{} and {} more", named.join(", "), found - MOST_NAMED),
    })
}
