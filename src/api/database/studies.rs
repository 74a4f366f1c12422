//! The pipeline on a stored study. Each comparison's keeper is the store, and what the judge says is stored too.

use crate::api::Resources;
use crate::api::inquiry::{Inquiry, measured, threads_for_rows};
use crate::api::pages::Pages;
use crate::api::pipeline;
use crate::error::{Error, Result, invalid};
use crate::gathered::Gathering;
use crate::monitor::{About, Monitor};
use crate::null::{Comparison, LocalRows, Original, Question, Statistics, Study, judge};
use crate::platform::paths::shell_word;
use crate::store::{Goal, NetworkRecord, Status, Store, StoredComparison, StoredSamples, StoredStudy};
use std::collections::HashMap;
use std::sync::Arc;

/// Finds damage before anything is built on it.
pub(super) fn verify(store: &Store, study: &StoredStudy, monitor: &mut dyn Monitor) -> Result {
    for comparison in &study.comparisons {
        let task = format!("checking comparison {}", comparison.id);
        store.verify_blocks(study, comparison, |share| monitor.step(&task, share))?;
    }
    Ok(())
}

/// The comparison that goes on in this one's place: itself or, if its null's sampler has changed since, one beside it. That is
/// begun, with the same goal, if it is not there yet.
pub(super) fn with_the_present_sampler(
    store: &Store,
    study: &StoredStudy,
    comparison: &StoredComparison,
    network: Original,
    monitor: &mut dyn Monitor,
) -> Result<StoredComparison> {
    let sampler_version = comparison.null.sampler_version(network);
    let latest = study.latest_of(comparison);
    if latest.sampler_version != sampler_version {
        store.enlarge(study.id, &[Goal { sampler_version, ..latest.goal(store.block_numbers(latest)?) }])?;
    }
    let present = store.study(study.id)?.latest_of(comparison).clone();
    monitor.notes((present.id != comparison.id).then(|| left_as_it_is(study, comparison, &present)));
    Ok(present)
}

pub(super) fn left_as_it_is(study: &StoredStudy, earlier: &StoredComparison, present: &StoredComparison) -> String {
    format!(
        "{} stays as it is, since that null's sampler has changed and their samples may not mix; comparison {} stands beside it",
        study.name_of(earlier),
        present.id
    )
}

/// A keeper for each of these comparisons that has results, which reads all the samples that they stand on.
pub(super) fn keepers<'a>(
    store: &'a Store,
    study: &'a StoredStudy,
    comparisons: impl IntoIterator<Item = &'a StoredComparison>,
) -> Vec<StoredSamples<'a>> {
    let keeper = |comparison: &'a StoredComparison| {
        Some(StoredSamples { store, study, comparison, count: comparison.usable_samples()? })
    };
    comparisons.into_iter().filter_map(keeper).collect()
}

/// The network's own values, if the study is by node or by pair. Ours are measured again, and the caller's were stored.
pub(super) fn local_rows(study: &StoredStudy, network: &NetworkRecord) -> Result<Option<Arc<LocalRows>>> {
    let record = &study.record;
    if !record.choices.is_local() {
        return Ok(None);
    }
    let mut rows = LocalRows::new(network.original(), network.names.clone(), &record.choices)?;
    record.local.iter().for_each(|ours| rows.add_ours(ours, &network.original().survey(&network.graph)));
    record.custom.iter().zip(&record.own_values).for_each(|(name, values)| rows.add_own(name, values.clone()));
    Ok(Some(Arc::new(rows)))
}

/// Comparisons that were just judged, each under its id.
pub(super) type Concluded = HashMap<i64, Comparison>;

/// The tests of these keepers' samples. Findings that the older rule stored stay as they are, while they stand on the same samples.
pub(super) fn judged(
    study: &StoredStudy,
    network: Original,
    local: Option<&Arc<LocalRows>>,
    keepers: &[StoredSamples],
    mut concluded: Concluded,
) -> Result<Study> {
    let mut comparisons = Vec::new();
    for keeper in keepers {
        let stored = keeper.comparison;
        let mut comparison = match concluded.remove(&stored.id) {
            Some(fresh) if fresh.samples == keeper.count || stored.is_summed => fresh,
            _ => judge(&stored.null, network, &study.record.columns, local, keeper)?,
        };
        if stored.has_the_older_rule && stored.judged == Some(keeper.count) {
            keeper.store.restore_findings(stored, &mut comparison)?;
        }
        comparisons.push(comparison);
    }
    let record = &study.record;
    let flags = record.choices.flags(&record.built_in_names(), record.is_connected, record.weights.as_ref());
    Ok(Study { origin: record.origin.clone(), seed: record.seed, flags, comparisons })
}

/// Brings the findings and the statuses of a verified study up to its samples. A comparison gets its first findings when it has
/// all its samples. While it is being lengthened, they stand on those that it has without a gap.
pub(super) fn conclude(store: &Store, id: i64, network: Original, local: Option<&Arc<LocalRows>>) -> Result<Concluded> {
    store.in_one_commit(|| {
        store.update_statuses(id)?;
        let study = store.study(id)?;
        let mut concluded = Concluded::new();
        for comparison in &study.comparisons {
            let count = store.unbroken_samples(comparison)?;
            let is_due = comparison.judged.map_or(count == comparison.samples, |judged| count > judged);
            if is_due {
                let keeper = StoredSamples { store, study: &study, comparison, count };
                let judged = judge(&comparison.null, network, &study.record.columns, local, &keeper)?;
                store.keep_findings(comparison, &judged)?;
                concluded.insert(comparison.id, judged);
            }
        }
        Ok(concluded)
    })
}

/// Draws what the `wanted` comparisons of a verified study lack, and concludes it. Returns the study as it then is.
pub(super) fn finish(
    store: &Store,
    study: &StoredStudy,
    inquiry: &Inquiry,
    is_wanted: impl Fn(&StoredComparison) -> bool,
    monitor: &mut dyn Monitor,
) -> Result<(StoredStudy, Concluded)> {
    let mut wanted = study.latest().filter(|comparison| is_wanted(comparison));
    let drawn = wanted.try_for_each(|comparison| {
        let mut keeper = StoredSamples { store, study, comparison, count: comparison.samples };
        pipeline::fill(&mut keeper, inquiry, &comparison.null, monitor)
    });
    // A file that could not take the samples would not take the findings either.
    let concluded = match drawn {
        Err(Error::Io(..)) => Ok(Concluded::new()),
        _ => {
            monitor.progress("judging", 0.0);
            conclude(store, study.id, inquiry.network, inquiry.columns.local.as_ref())
        }
    };
    let concluded = drawn.and(concluded).map_err(|error| with_the_way_on(error, store, study))?;
    Ok((store.study(study.id)?, concluded))
}

fn with_the_way_on(error: Error, store: &Store, study: &StoredStudy) -> Error {
    let way_on = match study.comparisons.iter().any(|comparison| needs_the_caller(study, comparison).is_some()) {
        false => {
            format!("repeat the command with its seed, or run: minifield resume --db {}", shell_word(store.path()))
        }
        true => "repeat the call with its seed".into(),
    };
    match error {
        Error::Interrupted(_) => {
            Error::Interrupted(format!("interrupted; the finished samples are saved. To go on, {way_on}"))
        }
        Error::Io(kind, message) => Error::Io(kind, format!("{message}. The samples so far are saved")),
        other => other,
    }
}

/// Why the database alone cannot add samples to a comparison, if it cannot.
pub(super) fn needs_the_caller(study: &StoredStudy, comparison: &StoredComparison) -> Option<String> {
    let custom = &study.record.custom;
    let (what, with) = if comparison.null.given().is_some() {
        ("copies".to_owned(), "those copies")
    } else if !custom.is_empty() {
        (format!("statistics ({})", custom.join(", ")), "those functions")
    } else {
        return None;
    };
    Some(format!(
        "{} has your own {what}, of which only the values are stored. To add samples, repeat the call to `compare` with {with}, \
         the seed {} and the samples that you want",
        study.name_of(comparison),
        study.record.seed
    ))
}

/// Finishes the comparisons with these ids from what is stored. Their studies must be verified, and none may
/// [need the caller](needs_the_caller). Returns those studies, with the comparisons that have results.
pub(super) fn finish_stored(
    store: &Store,
    wanted: &[i64],
    resources: Resources,
    monitor: &mut dyn Monitor,
) -> Result<Vec<Study>> {
    let studies = if wanted.is_empty() { Vec::new() } else { store.studies(wanted)? };
    let monitor: &mut dyn Monitor = &mut Gathering::new(monitor, studies.iter().map(|study| &study.record.origin.name));
    let is_one_of_many = studies.len() > 1;
    let mut shown = Vec::new();
    for study in studies {
        let record = &study.record;
        About { monitor, name: is_one_of_many.then_some(&record.origin.name) }.during(|monitor| {
            let network = store.network(study.network)?;
            let question = Question {
                nulls: record.nulls.clone(),
                copies: Vec::new(),
                statistics: Statistics {
                    built_in: record.built_in.clone(),
                    local: record.local.clone(),
                    custom: Vec::new(),
                },
                is_connected: record.is_connected,
                weights: record.weights.clone(),
                seed: record.seed,
                choices: record.choices.clone(),
            };
            let mut threads = resources.threads_for(&network.graph)?;
            if question.choices.is_local() {
                threads = threads.min(threads_for_rows(network.original(), &question, resources)?);
            }
            let columns = measured(network.original(), &|| network.names.clone(), 0, &question, monitor)?;
            if let Some(disagreement) = record.disagreement(&columns.list) {
                return invalid(format!(
                    "version {} began this comparison, and now {disagreement}; compare it anew",
                    record.origin.version
                ));
            }
            let inquiry = Inquiry {
                network: network.original(),
                origin: record.origin.clone(),
                question,
                columns,
                threads,
                wants_profiles: true,
                is_one_of_many,
            };
            let (stored, concluded) =
                finish(store, &study, &inquiry, |comparison| wanted.contains(&comparison.id), monitor)?;
            monitor.notes(lacking(&stored));
            let keepers = keepers(store, &stored, stored.latest());
            if !keepers.is_empty() {
                let study = judged(&stored, inquiry.network, inquiry.columns.local.as_ref(), &keepers, concluded)?;
                pipeline::show(&study, inquiry.network, &keepers, &mut Pages::none(), monitor)?;
                shown.push(study);
            }
            Ok(())
        })?;
    }
    Ok(shown)
}

/// What keeps a study from being complete, if anything does.
pub(super) fn lacking(study: &StoredStudy) -> Option<String> {
    let mut causes = Vec::new();
    for comparison in study.latest() {
        let cause = match comparison.status {
            Status::Complete => continue,
            Status::Partial => "has samples in other shards, which `minifield merge` adds or `resume --missing` draws",
            Status::Unfinished => "is unfinished; `minifield resume` finishes it",
        };
        let so_far = comparison.judged.map(|judged| format!(". Its findings stand on its first {judged} samples"));
        causes.push(format!("{} {cause}{}", study.name_of(comparison), so_far.unwrap_or_default()));
    }
    (!causes.is_empty()).then(|| causes.join(". "))
}
