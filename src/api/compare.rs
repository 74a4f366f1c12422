//! Networks against null models.

use super::inquiry::Inquiry;
use super::pages::Pages;
use super::{CompareOptions, Network};
use crate::error::Result;
use crate::jobs::threads;
use crate::monitor::Monitor;
use crate::null::{Comparison, Samples, Study, findings_table};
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
        let rule = match studies {
            [] => String::new(),
            [only] => only.rule(),
            many => Study::rule_for_many(many),
        };
        Self { table: findings_table(studies), sentences, rule }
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
    let inquiries = Inquiry::all(networks, options, monitor)?;
    let mut pages = Pages::new(networks, options)?;
    let mut studies = Vec::new();
    for inquiry in inquiries {
        let (study, samples) = inquiry.about(monitor).during(|monitor| study(&inquiry, options, monitor))?;
        pages.add(&study, inquiry.network, || Ok(samples), monitor)?;
        studies.push(study);
    }
    pages.finish(&studies, monitor)?;
    Ok(Findings::of(&studies))
}

/// With the samples of each null.
fn study(inquiry: &Inquiry, options: &CompareOptions, monitor: &mut dyn Monitor) -> Result<(Study, Vec<Samples>)> {
    let mut comparisons = Vec::new();
    let mut all_samples = Vec::new();
    for &null in &inquiry.question.nulls {
        let (setup, blocks) = monitor.watch(&format!("{null} null"), options.samples, |gauge| {
            let mut sampler = inquiry.sampler(null, gauge)?;
            sampler.keeps_profiles = options.report.is_some();
            let blocks = threads::try_map(options.samples.div_ceil(null.block()), inquiry.threads, gauge, |block| {
                sampler.block(block, options.samples, &|| gauge.keep_going(), &|| gauge.tick())
            })?;
            Ok((sampler.setup, blocks))
        })?;
        let mut samples = Samples::default();
        samples.extend(blocks.into_iter().flatten());
        let values_of = |column: usize| Ok(&samples.by_column[column]);
        comparisons.push(Comparison::new(null, setup, &inquiry.columns.list, &samples.strength_errors, values_of)?);
        all_samples.push(samples);
    }
    let study = Study::new(inquiry.origin.clone(), inquiry.question.seed, comparisons);
    study.tell(monitor);
    Ok((study, all_samples))
}
