//! Networks against null models.

use super::inquiry::Inquiry;
use super::pages::Pages;
use super::{CompareOptions, Network, pipeline};
use crate::error::Result;
use crate::monitor::Monitor;
use crate::null::{InMemory, Study, findings_table, judge};
use crate::table::Table;

/// The result of [`Network::compare`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Findings {
    /// One row for each network, null and statistic, with the columns of `minifield compare`.
    pub table: Table,
    /// What stands out against each null, in words.
    pub sentences: Vec<String>,
    /// The rule by which it does.
    pub rule: String,
}

impl Findings {
    pub(super) fn of(studies: &[Study]) -> Self {
        let mut sentences = Vec::new();
        for study in studies {
            let name = if studies.len() > 1 { format!("{}: ", study.origin.name) } else { String::new() };
            sentences
                .extend(study.comparisons.iter().map(|comparison| format!("{name}{}", study.sentence(comparison))));
        }
        Self { table: findings_table(studies), sentences, rule: Study::rule(studies) }
    }
}

impl Network {
    /// Tests the network against null models.
    ///
    /// # Errors
    /// If it has no links, a null or a statistic does not suit it, no graph of its size has the given weights, the memory is
    /// too small, or a stop is asked for.
    pub fn compare(&self, options: &CompareOptions, monitor: &mut dyn Monitor) -> Result<Findings> {
        compare(&[self], options, monitor)
    }
}

/// Tests each of these networks as [`Network::compare`] does, with one seed. Their names must differ.
///
/// # Errors
/// As there, and before anything is sampled.
pub fn compare(networks: &[&Network], options: &CompareOptions, monitor: &mut dyn Monitor) -> Result<Findings> {
    let inquiries = Inquiry::all(networks, options, options.report.is_some(), monitor)?;
    inquiries.iter().try_for_each(|inquiry| inquiry.check_memory(options, true))?;
    let mut pages = Pages::new(networks, &inquiries, options)?;
    let mut studies = Vec::new();
    for inquiry in &inquiries {
        studies.push(inquiry.about(monitor).during(|monitor| study(inquiry, options.samples, &mut pages, monitor))?);
    }
    pages.finish(&studies, monitor)?;
    Ok(Findings::of(&studies))
}

fn study(inquiry: &Inquiry, samples: usize, pages: &mut Pages, monitor: &mut dyn Monitor) -> Result<Study> {
    let columns = &inquiry.columns.list;
    let mut keepers = Vec::new();
    let mut comparisons = Vec::new();
    for null in &inquiry.question.nulls {
        let mut keeper = InMemory::new(inquiry.question.samples_of(null, samples), columns.len(), null.block());
        pipeline::fill(&mut keeper, inquiry, null, monitor)?;
        comparisons.push(judge(null, inquiry.network, columns, &keeper)?);
        keepers.push(keeper);
    }
    let study = Study { origin: inquiry.origin.clone(), seed: inquiry.question.seed, comparisons };
    pipeline::show(&study, inquiry.network, &keepers, pages, monitor)?;
    Ok(study)
}
