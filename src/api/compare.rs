//! Networks against null models.

use super::findings::Answer;
use super::inquiry::Inquiry;
use super::pages::Pages;
use super::{CompareOptions, Findings, Network, backbone, pipeline};
use crate::error::Result;
use crate::gathered::Gathering;
use crate::monitor::Monitor;
use crate::null::{InMemory, Question, Study, judge};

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
    answer(networks, options, monitor)?.whole()
}

/// The same for a caller that wants the findings even if their files cannot be written.
pub fn answer(networks: &[&Network], options: &CompareOptions, monitor: &mut dyn Monitor) -> Result<Answer> {
    let inquiries = Inquiry::all(networks, options, options.report.is_some(), monitor)?;
    inquiries.iter().try_for_each(|inquiry| inquiry.check_memory(options, true))?;
    backbone::check(networks, &inquiries, options)?;
    let mut pages = Pages::new(networks, &inquiries, options)?;
    let mut studies = Vec::new();
    let mut gathering = Gathering::new(monitor, networks.iter().map(|network| network.name()));
    for inquiry in &inquiries {
        studies.push(
            inquiry.about(&mut gathering).during(|monitor| study(inquiry, options.samples, &mut pages, monitor))?,
        );
    }
    drop(gathering);
    let written = backbone::write(networks, &studies, options, monitor).and_then(|()| pages.finish(&studies, monitor));
    Answer::new(Findings::of(studies), written)
}

fn study(inquiry: &Inquiry, samples: usize, pages: &mut Pages, monitor: &mut dyn Monitor) -> Result<Study> {
    let columns = &inquiry.columns.list;
    let mut keepers = Vec::new();
    let mut comparisons = Vec::new();
    for null in &inquiry.question.nulls {
        let mut keeper = InMemory::new(inquiry.question.samples_of(null, samples), columns.len(), null.block());
        pipeline::fill(&mut keeper, inquiry, null, monitor)?;
        comparisons.push(judge(null, inquiry.network, columns, inquiry.columns.local.as_ref(), &keeper)?);
        keepers.push(keeper);
    }
    let Question { statistics, is_connected, weights, choices, seed, .. } = &inquiry.question;
    let flags = choices.flags(&statistics.built_in_names(), *is_connected, weights.as_ref());
    let study = Study { origin: inquiry.origin.clone(), seed: *seed, flags, comparisons };
    pipeline::show(&study, inquiry.network, &keepers, pages, monitor)?;
    Ok(study)
}
