//! Comparisons that are stored.

use super::{Database, Shard, drawing, shard};
use crate::api::inquiry::Inquiry;
use crate::api::limits::{self, within};
use crate::api::pages::Pages;
use crate::api::{CompareOptions, Findings, Network, Resources};
use crate::error::{Result, invalid};
use crate::jobs::Part;
use crate::monitor::Monitor;
use crate::null::Null;
use crate::store::{NetworkRecord, Shared, Status, Store, StoredComparison, StudyRecord};
use crate::table::Table;
use std::borrow::Cow;
use std::ops::Range;

impl Database {
    /// As [`compare`](crate::compare), but it stores the networks and every sample's values. A comparison that is already there
    /// is finished, or lengthened, and not repeated. A `shard` draws its part of the samples, and has no findings.
    ///
    /// # Errors
    /// As there, and [`Error::Interrupted`](crate::Error::Interrupted) once the finished samples are saved.
    pub fn compare(
        &self,
        networks: &[&Network],
        options: &CompareOptions,
        shard: Option<Shard>,
        monitor: &mut dyn Monitor,
    ) -> Result<Findings> {
        if shard.is_some() && options.seed.is_none() {
            return invalid(
                "a shard needs --seed, the same in every shard, so that the parts belong to the same comparisons",
            );
        } else if shard.is_some() && options.report.is_some() {
            return invalid(
                "a shard has no report; leave out --out, `minifield merge` the shards, and run `minifield report`",
            );
        }
        let inquiries = Inquiry::all(networks, options, monitor)?;
        let mut pages = Pages::new(networks, options)?;
        let records: Vec<StudyRecord> = inquiries
            .iter()
            .map(|inquiry| StudyRecord::new(&inquiry.origin, &inquiry.question, &inquiry.columns.list))
            .collect();
        let part = self.part(shard, networks, &records, options.samples, monitor)?;
        let pieces = part.map_or(Vec::new(), |part| pieces_of(part, &inquiries, options.samples));

        monitor.heed()?;
        let shared = Shared::new(monitor);
        let monitor: &mut dyn Monitor = &mut &shared;
        let store = Store::create(&self.access, &shared)?;
        let ids = store.registering(|| {
            let mut ids = Vec::new();
            for (place, (network, record)) in networks.iter().zip(&records).enumerate() {
                let of_network = &pieces[pieces.partition_point(|piece| piece.network < place)..];
                let of_network = of_network.iter().take_while(|piece| piece.network == place);
                let blocks = |null| {
                    of_network
                        .clone()
                        .filter(|piece| piece.null == null)
                        .flat_map(|piece| piece.blocks.clone())
                        .collect()
                };
                ids.push(store.register_study(&record_of(network), record, options.samples, blocks)?);
            }
            Ok(ids)
        })?;

        let mut studies = Vec::new();
        for (inquiry, id) in inquiries.iter().zip(ids) {
            inquiry.about(monitor).during(|monitor| {
                let (stored, new) = drawing::finish(&store, &store.study(id)?, inquiry, |_| true, monitor)?;
                let mut has_more = false;
                for comparison in &stored.comparisons {
                    has_more |= comparison.samples > options.samples;
                    let more = format!(
                        ", with {} samples, of which this table takes the first {}",
                        comparison.samples, options.samples
                    );
                    let more = if comparison.samples > options.samples { more.as_str() } else { "" };
                    monitor
                        .note(&format!("the {} null is stored as comparison {}{more}", comparison.null, comparison.id));
                }
                if !stored.is_complete() {
                    monitor.note(&drawing::lacking(&stored));
                    return Ok(());
                }
                let study = new.filter(|_| !has_more).map_or_else(|| store.judge(&stored, options.samples), Ok)?;
                study.tell(monitor);
                let samples =
                    || stored.comparisons.iter().map(|each| store.samples(&stored, each, options.samples)).collect();
                pages.add(&study, inquiry.network, samples, monitor)?;
                studies.push(study);
                Ok(())
            })?;
        }
        if studies.len() == networks.len() {
            pages.finish(&studies, monitor)?;
        } else if options.report.is_some() {
            return invalid("some of these comparisons are not complete, so there is no report on all of them");
        }
        Ok(Findings::of(&studies))
    }

    fn part(
        &self,
        shard: Option<Shard>,
        networks: &[&Network],
        records: &[StudyRecord],
        samples: usize,
        monitor: &mut dyn Monitor,
    ) -> Result<Option<Part>> {
        if shard.is_none() {
            return Ok(Some(Part::WHOLE));
        }
        let keys: Vec<String> =
            networks.iter().zip(records).map(|(network, record)| record.key(&record_of(network).key())).collect();
        let has_all = |store: &Store| {
            for key in &keys {
                let study = store.find_study(key)?.map(|id| store.study(id)).transpose()?;
                if study.is_none_or(|study| study.comparisons.iter().any(|comparison| comparison.samples < samples)) {
                    return Ok(false);
                }
            }
            Ok(true)
        };
        shard::part(shard, &[&keys[..], &[samples.to_string()]].concat(), has_all, &self.access, false, monitor)
    }

    /// One row for each network and null, with the columns of `minifield comparisons`.
    pub fn comparisons(&self, monitor: &mut dyn Monitor) -> Result<Table> {
        Store::read(&self.access, &Shared::new(monitor))?.comparisons_table()
    }

    /// Gives comparisons a new total of samples, and returns the findings on their networks. Here the ids must be given. The
    /// total of one that is not complete may also be lowered, though not below what is stored.
    ///
    /// # Errors
    /// [`Error::Invalid`](crate::Error::Invalid) if a complete one has more samples already, or has statistics of the caller's. For those,
    /// repeat the call to [`compare`](Self::compare).
    pub fn extend_comparisons(
        &self,
        comparisons: &[i64],
        samples: usize,
        resources: Resources,
        monitor: &mut dyn Monitor,
    ) -> Result<Findings> {
        within("samples", Some(samples), limits::SAMPLES)?;
        resources.budget()?;
        if comparisons.is_empty() {
            return invalid("name the comparisons to extend");
        }
        monitor.heed()?;
        let shared = Shared::new(monitor);
        let monitor: &mut dyn Monitor = &mut &shared;
        let store = Store::change(&self.access, &shared)?;
        let is_chosen = |comparison: &StoredComparison| comparisons.contains(&comparison.id);
        store.registering(|| {
            for study in store.studies(comparisons)? {
                resources.threads_for(&store.network(study.network)?.graph)?;
                for comparison in study.comparisons.iter().filter(|comparison| is_chosen(comparison)) {
                    if let Some(cause) = drawing::lacks_functions(&study, comparison) {
                        return invalid(cause);
                    }
                    let name = study.name_of(comparison);
                    if samples < comparison.samples && comparison.status == Status::Complete {
                        return invalid(format!(
                            "{name} already has {} samples; --samples is the new total, so give more than that",
                            comparison.samples
                        ));
                    }
                    store.verify_comparison(&study, comparison)?;
                    if samples < comparison.samples {
                        let goal = store.lower_goal(study.id, comparison, samples)?;
                        let note = format!("{name} has its sample {goal} already, so that is its new goal");
                        monitor.notes((goal > samples).then_some(note));
                        continue;
                    }
                    store.enlarge(
                        study.id,
                        comparison.null,
                        samples,
                        comparison.blocks()..samples.div_ceil(comparison.null.block()),
                    )?;
                }
            }
            Ok(())
        })?;
        Ok(Findings::of(&drawing::finish_stored(
            &store,
            &store.study_ids(comparisons)?,
            is_chosen,
            resources,
            monitor,
        )?))
    }
}

fn record_of(network: &Network) -> NetworkRecord<'_> {
    NetworkRecord {
        graph: Cow::Borrowed(network.graph()),
        kind: network.kind(),
        names: network.names(),
        groups: network.contents.groups.clone(),
    }
}

/// Consecutive blocks of one comparison.
struct Piece {
    /// Its place among those of the call.
    network: usize,
    null: Null,
    blocks: Range<usize>,
}

/// The pieces that fall to a shard, by network. Each shard that takes a part in a comparison repeats its pilot, so the
/// comparisons are cut only as finely as it takes to give every shard work.
fn pieces_of(part: Part, inquiries: &[Inquiry], samples: usize) -> Vec<Piece> {
    /// Rough guesses for one sample.
    const SECONDS_PER_LINK: f64 = 1e-7;
    const SLOW_NULL: f64 = 20.0;
    let mut pieces = Vec::new();
    let mut seconds = Vec::new();
    for (network, inquiry) in inquiries.iter().enumerate() {
        for &null in &inquiry.question.nulls {
            let blocks = samples.div_ceil(null.block());
            let cuts = part.count.div_ceil(inquiries.len()).min(blocks);
            let slowness = if matches!(null, Null::Ensemble | Null::Strengths) { SLOW_NULL } else { 1.0 };
            for cut in 0..cuts {
                let blocks = cut * blocks / cuts..(cut + 1) * blocks / cuts;
                seconds.push(
                    SECONDS_PER_LINK
                        * slowness
                        * (blocks.len() * null.block() * inquiry.network.graph.links().len()) as f64,
                );
                pieces.push(Piece { network, null, blocks });
            }
        }
    }
    pieces.into_iter().zip(part.takes(&seconds)).filter_map(|(piece, is_taken)| is_taken.then_some(piece)).collect()
}
