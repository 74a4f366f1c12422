//! Finishes registered comparisons.

use super::block_job;
use crate::api::Resources;
use crate::api::inquiry::{Inquiry, measured};
use crate::error::{Error, Result, invalid};
use crate::monitor::{About, Monitor};
use crate::null::{Question, Statistics, Study};
use crate::platform::paths::shell_word;
use crate::store::{Status, Store, StoredComparison, StoredStudy};

/// Draws the blocks that the `wanted` comparisons of a study lack. Returns the study as it then is, and its tests if they are new.
pub(super) fn finish(
    store: &Store,
    study: &StoredStudy,
    inquiry: &Inquiry,
    wanted: impl Fn(&StoredComparison) -> bool,
    monitor: &mut dyn Monitor,
) -> Result<(StoredStudy, Option<Study>)> {
    let mut draw_all = || {
        let mut settled = None;
        for comparison in study.comparisons.iter().filter(|comparison| wanted(comparison)) {
            let blocks = store.blocks_to_draw(comparison)?;
            if blocks.is_empty() {
                continue;
            }
            // Damage is found before anything is written.
            store.verify_comparison(study, comparison)?;
            let null = comparison.null;
            let mut sampler = monitor.watch(&format!("{null} null"), 1, |gauge| inquiry.sampler(null, gauge))?;
            sampler.keeps_profiles = true;
            if comparison.setup.is_none() {
                store.keep_setup(comparison.id, &sampler.setup)?;
            }
            block_job::draw(store, (study, comparison), &sampler, &blocks, inquiry.threads, monitor)?;
            settled = Some(store.settle(study.id)?);
        }
        settled.map_or_else(|| store.settle(study.id), Ok)
    };
    let way_on = match study.record.own.is_empty() {
        true => format!("repeat the command with its seed, or run: minifield resume --db {}", shell_word(store.path())),
        false => "repeat the call with its seed".into(),
    };
    draw_all().map_err(|error| match error {
        Error::Interrupted(_) => {
            Error::Interrupted(format!("interrupted; the finished samples are saved. To go on, {way_on}"))
        }
        Error::Io(kind, message) => Error::Io(kind, format!("{message}. The samples so far are saved")),
        other => other,
    })
}

/// Why a command cannot add samples to a comparison, if it cannot.
pub(super) fn lacks_functions(study: &StoredStudy, comparison: &StoredComparison) -> Option<String> {
    let own = &study.record.own;
    (!own.is_empty()).then(|| {
        format!(
            "{} has your own statistics ({}), of which only the values are stored. To add samples, repeat the call to `compare` with those functions, the seed {} and the samples that you want",
            study.name_of(comparison),
            own.join(", "),
            study.record.seed
        )
    })
}

/// Finishes the `wanted` comparisons of these studies from what is stored. Returns the tests of those whose studies are then
/// complete. None of the studies may have statistics of the caller's.
pub(super) fn finish_stored(
    store: &Store,
    studies: &[i64],
    wanted: impl Fn(&StoredComparison) -> bool,
    resources: Resources,
    monitor: &mut dyn Monitor,
) -> Result<Vec<Study>> {
    let mut judged = Vec::new();
    for &id in studies {
        let study = store.study(id)?;
        let record = &study.record;
        let is_one_of_many = studies.len() > 1;
        About { monitor, name: is_one_of_many.then_some(&record.origin.name) }.during(|monitor| {
            let network = store.network(study.network)?;
            let question = Question {
                nulls: record.nulls.clone(),
                statistics: Statistics { ours: record.ours.clone(), own: Vec::new() },
                is_connected: record.is_connected,
                weights: record.weights.clone(),
                seed: record.seed,
            };
            let threads = resources.threads_for(&network.graph)?;
            let columns = measured(network.original(), 0, &question, monitor)?;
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
                is_one_of_many,
            };
            let (stored, new) = finish(store, &study, &inquiry, &wanted, monitor)?;
            if stored.is_complete() {
                let study = new.map_or_else(|| store.judge(&stored, usize::MAX), Ok)?;
                study.tell(monitor);
                judged.push(study);
            } else {
                monitor.note(&lacking(&stored));
            }
            Ok(())
        })?;
    }
    Ok(judged)
}

/// Why a study has no findings yet.
pub(super) fn lacking(study: &StoredStudy) -> String {
    let mut causes = Vec::new();
    for comparison in &study.comparisons {
        let cause = match comparison.status {
            Status::Complete => continue,
            Status::Partial => "has samples in other shards, which `minifield merge` adds or `resume --missing` draws",
            Status::Unfinished => "is unfinished; `minifield resume` finishes it",
        };
        causes.push(format!("{} {cause}", study.name_of(comparison)));
    }
    causes.join(". ")
}
