//! Comparisons that are stored.

use super::{Database, Shard, shard, studies};
use crate::advice::Advice;
use crate::api::findings::Answer;
use crate::api::inquiry::Inquiry;
use crate::api::null_sampler::NullSampler;
use crate::api::pages::Pages;
use crate::api::{CompareOptions, Findings, Network, backbone, pipeline};
use crate::error::{Result, invalid};
use crate::gathered::Gathering;
use crate::jobs::Part;
use crate::monitor::Monitor;
use crate::null::blocks::Wanted;
use crate::null::{Column, Study, are_equal_values};
use crate::store::{Goal, NetworkRecord, Shared, Store, StoredStudy, StudyRecord};
use crate::table::Table;
use crate::text::printable;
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
        self.answer(networks, options, shard, monitor)?.whole()
    }

    /// The same for a caller that wants the findings even if their files cannot be written.
    #[doc(hidden)]
    pub fn answer(
        &self,
        networks: &[&Network],
        options: &CompareOptions,
        shard: Option<Shard>,
        monitor: &mut dyn Monitor,
    ) -> Result<Answer> {
        if shard.is_some() && options.seed.is_none() {
            return invalid(format!(
                "a shard needs {}, the same in every shard, so that the parts belong to the same comparisons",
                Advice::option("seed")
            ));
        } else if shard.is_some() && options.backbone.is_some() {
            return invalid(
                "a shard has no backbone; `minifield merge` the shards, and repeat the command on that file",
            );
        } else if shard.is_some() && options.report.is_some() {
            return invalid(format!(
                "a shard has no report; leave out {}, `minifield merge` the shards, and run `minifield report`",
                Advice::option("out")
            ));
        }
        let inquiries = Inquiry::all(networks, options, true, monitor)?;
        inquiries.iter().try_for_each(|inquiry| inquiry.check_memory(options, false))?;
        backbone::check(networks, &inquiries, options)?;
        let mut pages = Pages::new(networks, &inquiries, options)?;
        let records: Vec<StudyRecord> = inquiries
            .iter()
            .map(|inquiry| StudyRecord::new(&inquiry.origin, &inquiry.question, &inquiry.columns))
            .collect();
        let part = self.part(shard, networks, &records, options.samples, monitor)?;
        let goals = goals_of(part, &inquiries, options.samples);

        monitor.heed()?;
        let shared = Shared::new(monitor);
        let monitor: &mut dyn Monitor = &mut &shared;
        let store = Store::create(&self.access, &shared)?;
        for (inquiry, (network, record)) in inquiries.iter().zip(networks.iter().zip(&records)) {
            if let Some(id) = store.find_study(&record.key(&record_of(network).key()))? {
                let study = store.study(id)?;
                inquiry.about(monitor).during(|monitor| {
                    studies::verify(&store, &study, monitor)?;
                    refuse_other_functions(&store, &study, inquiry, monitor)
                })?;
            }
        }
        let ids: Vec<i64> = store.in_one_commit(|| {
            let asked = networks.iter().zip(&records).zip(&goals);
            asked.map(|((network, record), goals)| store.register_study(&record_of(network), record, goals)).collect()
        })?;

        let mut studies = Vec::new();
        let mut gathering = Gathering::new(monitor, networks.iter().map(|network| network.name()));
        for (inquiry, id) in inquiries.iter().zip(ids) {
            let answer = |monitor: &mut dyn Monitor| answer(&store, id, inquiry, options.samples, &mut pages, monitor);
            studies.extend(inquiry.about(&mut gathering).during(answer)?);
        }
        drop(gathering);
        if studies.len() < networks.len() && options.report.is_some() {
            return invalid("some of these comparisons are not complete, so there is no report on all of them");
        }
        let written =
            backbone::write(networks, &studies, options, monitor).and_then(|()| pages.finish(&studies, monitor));
        Answer::new(Findings::of(studies), written)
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
                if study.is_none_or(|study| {
                    study.latest().any(|comparison| comparison.null.given().is_none() && comparison.samples < samples)
                }) {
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
}

/// Of the caller's functions only the names are stored. So the first stored block of each null is drawn and measured again, and
/// must come out the same.
fn refuse_other_functions(store: &Store, study: &StoredStudy, inquiry: &Inquiry, monitor: &mut dyn Monitor) -> Result {
    // Functions that differ on the network itself are refused as it is registered. Sums keep no single sample.
    if study.record.choices.is_local() || study.record.disagreement(&inquiry.columns.list).is_some() {
        return Ok(());
    }
    for comparison in study.latest() {
        let null = &comparison.null;
        let has_functions =
            !study.record.custom.is_empty() || null.given().is_some_and(|given| given.checksum.is_none());
        if !has_functions || comparison.sampler_version != null.sampler_version(inquiry.network) {
            continue;
        }
        let Some(stored) = store.first_block(study, comparison)? else { continue };
        let wanted = Wanted { number: stored.number, count: stored.samples.len() };
        let again = NullSampler::new(inquiry, null, monitor)?.draw_block(wanted, monitor)?;
        let differs = |&(place, column): &(usize, &Column)| {
            let mut pairs = stored.samples.iter().zip(&again);
            null.tests(column.built_in)
                && pairs.any(|(old, new)| !are_equal_values(old.values[place], new.values[place]))
        };
        if let Some((_, column)) = study.record.columns.iter().enumerate().find(differs) {
            return invalid(format!(
                "{} has {} already, but its first samples now give other values of {}; give a function that has changed \
                 another name, and a random one a seed",
                store.path().display(),
                study.name_of(comparison),
                printable(&column.name)
            ));
        }
    }
    Ok(())
}

/// Takes a registered study through the pipeline. `None` if other shards have a part of it.
fn answer(
    store: &Store,
    id: i64,
    inquiry: &Inquiry,
    samples: usize,
    pages: &mut Pages,
    monitor: &mut dyn Monitor,
) -> Result<Option<Study>> {
    let (stored, concluded) = studies::finish(store, &store.study(id)?, inquiry, |_| true, monitor)?;
    for comparison in &stored.comparisons {
        let latest = stored.latest_of(comparison);
        if latest.id != comparison.id {
            monitor.note(&studies::left_as_it_is(&stored, comparison, latest));
            continue;
        }
        let mut note = format!("the {} null is stored as comparison {}", comparison.null, comparison.id);
        let samples = inquiry.question.samples_of(&comparison.null, samples);
        if comparison.samples > samples {
            let taken = if comparison.is_summed {
                "all, as only their sums are kept".into()
            } else {
                format!("the first {samples}")
            };
            note += &format!(", with {} samples, of which this table takes {taken}", comparison.samples);
        }
        monitor.note(&note);
    }
    if let Some(lacking) = studies::lacking(&stored) {
        monitor.note(&lacking);
        return Ok(None);
    }
    let mut keepers = studies::keepers(store, &stored, stored.latest());
    for keeper in &mut keepers {
        keeper.count = keeper.count.min(inquiry.question.samples_of(&keeper.comparison.null, samples));
    }
    let study = studies::judged(&stored, inquiry.network, inquiry.columns.local.as_ref(), &keepers, concluded)?;
    pipeline::show(&study, inquiry.network, &keepers, pages, monitor)?;
    Ok(Some(study))
}

fn record_of(network: &Network) -> NetworkRecord<'_> {
    NetworkRecord {
        graph: Cow::Borrowed(network.graph()),
        kind: network.kind(),
        names: network.names(),
        groups: network.contents.groups.clone(),
        places: network.places.clone(),
    }
}

/// For each network, the goal of each null, with the blocks that fall to this `part`. Each shard that takes a part in a
/// comparison repeats its pilot, so the comparisons are cut only as finely as it takes to give every shard work.
fn goals_of(part: Option<Part>, inquiries: &[Inquiry], samples: usize) -> Vec<Vec<Goal>> {
    /// Consecutive blocks of one comparison.
    struct Piece {
        network: usize,
        null: usize,
        blocks: Range<usize>,
    }
    let mut goals: Vec<Vec<Goal>> = Vec::new();
    let mut pieces = Vec::new();
    let mut seconds = Vec::new();
    for (network, inquiry) in inquiries.iter().enumerate() {
        let mut of_network = Vec::new();
        for (place, null) in inquiry.question.nulls.iter().enumerate() {
            let samples = inquiry.question.samples_of(null, samples);
            let sampler_version = null.sampler_version(inquiry.network);
            of_network.push(Goal { null: null.clone(), sampler_version, samples, blocks: Vec::new() });
            let blocks = samples.div_ceil(null.block());
            let cuts = part.map_or(0, |part| part.count.div_ceil(inquiries.len()).min(blocks));
            for cut in 0..cuts {
                let blocks = cut * blocks / cuts..(cut + 1) * blocks / cuts;
                seconds.push(null.seconds(inquiry.network, blocks.len() * null.block()));
                pieces.push(Piece { network, null: place, blocks });
            }
        }
        goals.push(of_network);
    }
    let are_taken = part.map_or(Vec::new(), |part| part.takes(&seconds));
    for (piece, _) in pieces.into_iter().zip(are_taken).filter(|&(_, is_taken)| is_taken) {
        goals[piece.network][piece.null].blocks.extend(piece.blocks);
    }
    goals
}
