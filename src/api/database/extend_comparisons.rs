//! Stored comparisons that get a new goal.

use super::{Database, studies};
use crate::advice::Advice;
use crate::api::limits::{self, within};
use crate::api::{Findings, Resources};
use crate::error::{Result, invalid};
use crate::monitor::Monitor;
use crate::store::{Goal, Shared, Status, Store, StoredComparison, StoredStudy};

impl Database {
    /// Gives comparisons a new total of samples, and returns the findings on their networks. Here the ids must be given. The
    /// total of one that is not complete may also be lowered, though not below what is stored.
    ///
    /// # Errors
    /// [`Error::Invalid`](crate::Error::Invalid) if a complete one has more samples already, or if one has statistics or copies
    /// of the caller's. For those, repeat the call to [`compare`](Self::compare).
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
        let mut extended = Vec::new();
        store.in_one_commit(|| {
            for study in store.studies(comparisons)? {
                let network = store.network(study.network)?;
                resources.threads_for(&network.graph)?;
                for named in study.comparisons.iter().filter(|comparison| comparisons.contains(&comparison.id)) {
                    if let Some(cause) = studies::needs_the_caller(&study, named) {
                        return invalid(cause);
                    }
                    let comparison =
                        studies::with_the_present_sampler(&store, &study, named, network.original(), monitor)?;
                    set_goal(&store, &study, &comparison, samples, monitor)?;
                    extended.push(comparison.id);
                }
                studies::verify(&store, &study, monitor)?;
            }
            Ok(())
        })?;
        Ok(Findings::of(studies::finish_stored(&store, &extended, resources, monitor)?))
    }
}

fn set_goal(
    store: &Store,
    study: &StoredStudy,
    comparison: &StoredComparison,
    samples: usize,
    monitor: &mut dyn Monitor,
) -> Result {
    let name = study.name_of(comparison);
    if samples >= comparison.samples {
        let new_blocks = comparison.blocks()..samples.div_ceil(comparison.null.block());
        store.enlarge(study.id, &[Goal { samples, ..comparison.goal(new_blocks) }])
    } else if comparison.status == Status::Complete {
        invalid(format!(
            "{name} already has {} samples; {} is the new total, so give more than that",
            comparison.samples,
            Advice::option("samples")
        ))
    } else {
        let goal = store.lower_goal(study.id, comparison, samples)?;
        monitor
            .notes((goal > samples).then(|| format!("{name} has its sample {goal} already, so that is its new goal")));
        Ok(())
    }
}
