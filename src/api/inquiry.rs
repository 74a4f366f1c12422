//! A network with its question, checked and measured, and so ready to be sampled.

use super::compare_options::CompareOptions;
use super::copies::given_null;
use super::limits::{self, within};
use super::network::Network;
use super::resources::Resources;
use super::seed::Seed;
use crate::advice::Advice;
use crate::error::{Result, invalid};
use crate::gathered::Gathering;
use crate::model::Weights;
use crate::monitor::{About, Gauge, Monitor};
use crate::null::{Columns, LocalRows, NullModel, Origin, Original, Question};
use crate::text::excerpt;
use std::collections::HashSet;

pub(super) struct Inquiry<'a> {
    pub network: Original<'a>,
    pub origin: Origin,
    pub question: Question,
    pub columns: Columns,
    pub threads: usize,
    /// Whether the samples' curves are measured, for a page now or later.
    pub wants_profiles: bool,
    pub is_one_of_many: bool,
}

impl<'a> Inquiry<'a> {
    /// One for each network. Whatever can be refused is, before the first is measured.
    pub fn all(
        networks: &[&'a Network],
        options: &CompareOptions,
        wants_profiles: bool,
        monitor: &mut dyn Monitor,
    ) -> Result<Vec<Self>> {
        within("samples", Some(options.samples), limits::SAMPLES)?;
        within("the number of networks", Some(networks.len()), limits::NETWORKS)?;
        let mut names = HashSet::new();
        if let Some(twin) = networks.iter().find(|network| !names.insert(network.name())) {
            return invalid(format!(
                "two networks are called {}; give each once, under a name of its own",
                excerpt(twin.name())
            ));
        }
        let monitor: &mut dyn Monitor = &mut Gathering::new(monitor, networks.iter().map(|network| network.name()));
        let is_one_of_many = networks.len() > 1;
        let seed = Seed::given_or_drawn(options.seed)?;
        let mut questions = Vec::new();
        for (place, network) in networks.iter().enumerate() {
            questions.push(About { monitor, name: is_one_of_many.then_some(network.name()) }.during(|monitor| {
                if network.graph().links().is_empty() {
                    return invalid("the network has no links, so there is nothing to compare");
                }
                let mut question = Question {
                    nulls: Vec::new(),
                    copies: Vec::new(),
                    statistics: options.statistics_of(network.original())?,
                    is_connected: options.connected,
                    weights: options.weights.clone(),
                    seed: seed.value,
                    choices: options.choices(network, monitor)?,
                };
                let mut threads = options.resources.threads_for(network.graph())?;
                if !options.nulls.is_empty() || options.copies.is_empty() {
                    question.choose_nulls(&options.nulls, network.original(), monitor)?;
                }
                for copies in &options.copies {
                    let (null, copies) =
                        given_null(copies, (place, network), &question, options.samples, threads, monitor)?;
                    question.add_given(null, copies, network.original())?;
                }
                question.check(network.original(), monitor)?;
                if question.choices.is_local() {
                    threads = threads.min(threads_for_rows(network.original(), &question, options.resources)?);
                }
                monitor.notes(question.forecasts(network.original(), options.samples, threads));
                Ok((question, threads))
            })?);
        }
        let has_clubs =
            |(question, _): &(Question, usize)| question.statistics.built_in.iter().any(|ours| ours.has_clubs());
        if is_one_of_many && options.club_degrees.is_empty() && questions.iter().any(has_clubs) {
            let option = Advice::option("club-degrees");
            monitor.note(&format!("each network's rich clubs have their own k; {option} gives all of them the same"));
        }
        monitor.notes(options.weights.iter().filter_map(Weights::note));
        seed.show(monitor);

        let mut inquiries = Vec::new();
        for (place, (network, (question, threads))) in networks.iter().zip(questions).enumerate() {
            let columns = About { monitor, name: is_one_of_many.then_some(network.name()) }
                .during(|monitor| measured(network.original(), &|| network.names(), place, &question, monitor))?;
            inquiries.push(Self {
                network: network.original(),
                origin: origin_of(network),
                question,
                columns,
                threads,
                wants_profiles,
                is_one_of_many,
            });
        }
        Ok(inquiries)
    }

    /// Refuses samples that would not fit in memory: if they are kept there, or are shown on a page.
    pub fn check_memory(&self, options: &CompareOptions, is_kept_in_memory: bool) -> Result {
        /// A value in a table, and as text in its CSV file.
        const BYTES_ON_A_PAGE: usize = 56;
        const BYTES_OF_CURVES: usize = 1000;
        let columns = self.columns.list.len();
        let mut bytes_of_a_sample = if is_kept_in_memory { size_of::<f64>() * (columns + 2) } else { 0 };
        if options.report.is_some() {
            bytes_of_a_sample += BYTES_ON_A_PAGE * columns + BYTES_OF_CURVES;
        }
        let samples: usize =
            self.question.nulls.iter().map(|null| self.question.samples_of(null, options.samples)).sum();
        let what = format!("keeping {samples} samples of {columns} values");
        options.resources.must_hold(&what, samples as u64 * bytes_of_a_sample as u64)
    }

    pub fn about<'m>(&'m self, monitor: &'m mut dyn Monitor) -> About<'m> {
        About { monitor, name: self.is_one_of_many.then_some(&self.origin.name) }
    }
}

/// How many threads may measure nodes or pairs, beside their sums and results. It fails if not one may.
pub(super) fn threads_for_rows(network: Original, question: &Question, resources: Resources) -> Result<usize> {
    /// For each row under each null, at the peak: where the samples are pooled, and where they are not.
    const POOLED_BYTES: u64 = 48;
    const LONE_BYTES: u64 = 200;
    let Question { statistics, nulls, choices, .. } = question;
    let subjects = LocalRows::new(network, Vec::new(), choices)?.subjects.count();
    let rows = (subjects * (statistics.local.len() + statistics.custom.len())) as u64;
    let is_pooled = |null: &NullModel| null.definition().classes.is_some() && statistics.custom.is_empty();
    let shared: u64 = nulls.iter().map(|null| rows * if is_pooled(null) { POOLED_BYTES } else { LONE_BYTES }).sum();
    let of_a_thread = rows * size_of::<f64>() as u64;
    resources.must_hold(&format!("testing {rows} rows"), shared + of_a_thread)?;
    Ok(((resources.budget()?.memory.saturating_sub(shared) / of_a_thread) as usize).max(1))
}

/// The network's own values.
pub(super) fn measured(
    network: Original,
    names: &(dyn Fn() -> Vec<String> + Sync),
    place: usize,
    question: &Question,
    monitor: &mut dyn Monitor,
) -> Result<Columns> {
    let Question { statistics, choices, .. } = question;
    let measure = |gauge: &Gauge| match choices.is_local() {
        true => Columns::of_rows(network, place, statistics, LocalRows::new(network, names(), choices)?, &|| {
            gauge.keep_going()
        }),
        false => Columns::of(network, place, statistics, choices, &|| gauge.keep_going()),
    };
    let columns = monitor.watch("measuring", 1, measure)?;
    monitor.notes(&columns.notes);
    Ok(columns)
}

fn origin_of(network: &Network) -> Origin {
    let contents = &network.contents;
    Origin {
        name: network.name().into(),
        format: contents.format.map(|format| format.name().into()),
        flags: network.flags.clone(),
        notes: contents.remarks.notes.clone(),
        doubts: contents.remarks.doubts.clone(),
        version: env!("CARGO_PKG_VERSION").into(),
    }
}
