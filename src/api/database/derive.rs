//! Keeps the derived quantities of runs defined, and their values fresh.

use super::QueryOptions;
use crate::analysis::{Summary, derived_reading};
use crate::error::{Error, Result};
use crate::monitor::Monitor;
use crate::store::{Bounds, Definition, Run, Status, Store};
use crate::text::{excerpt, printable};

/// Gives a definition to those of the runs that have what it reads, with its value where they are complete.
pub(super) fn define(
    store: &Store,
    runs: &[Run],
    definition: &Definition,
    bounds: Bounds,
    monitor: &mut dyn Monitor,
) -> Result {
    let Definition { name, aggregate } = definition;
    let about = |error| match error {
        Error::Invalid(cause) => {
            Error::Invalid(format!("cannot derive {name} from {}: {}", excerpt(aggregate), printable(&cause)))
        }
        Error::TooLarge(cause) => Error::TooLarge(format!("cannot derive {name}: {cause}")),
        other => other,
    };
    let mut values = Vec::new();
    let mut lacking = Vec::new();
    let mut takes_an_extreme = false;
    for (done, run) in runs.iter().enumerate() {
        monitor.step("deriving", done as f64 / runs.len() as f64)?;
        match store.aggregate(aggregate, &store.measured_names(run.id)?, bounds) {
            Err(Error::Invalid(cause)) if cause.starts_with("no such column") => lacking.push((run.id, cause)),
            Err(other) => return Err(about(other)),
            Ok(_) if run.status != Status::Complete => {
                monitor.note(&format!("{run} gets its {name} once it is complete"));
                values.push((run, None));
            }
            Ok(checked) => {
                takes_an_extreme |= checked.takes_an_extreme;
                let value =
                    derived_reading(store, &Summary::of_run(store, run.id)?, &checked, bounds).map_err(about)?;
                monitor.warnings(value.is_none().then(|| format!("{run}: {name} is undefined, or no number")));
                values.push((run, value));
            }
        }
    }
    if let Some((_, cause)) = lacking.first() {
        if values.is_empty() {
            return Err(about(Error::Invalid(cause.clone())));
        }
        let ids: Vec<String> = lacking.iter().map(|(id, _)| id.to_string()).collect();
        monitor.warning(&format!(
            "these runs have not measured all that {name} reads, and do not get it: {}",
            ids.join(", ")
        ));
    }
    if takes_an_extreme {
        monitor.warning(&format!("if {name} takes the least or greatest value over the sweeps, its error means nothing, as that depends on the run's length"));
    }
    store.in_one_commit(|| values.iter().try_for_each(|&(run, value)| store.define(run.id, definition, value)))
}

/// Works out the values that have gone because their runs changed.
pub(super) fn renew(store: &Store, monitor: &mut dyn Monitor) -> Result {
    renew_within(store, QueryOptions::default().bounds(), monitor)
}

pub(super) fn renew_within(store: &Store, bounds: Bounds, monitor: &mut dyn Monitor) -> Result {
    for id in store.runs_lacking_derived_values()? {
        let summary = Summary::of_run(store, id)?;
        for definition in store.definitions(id)?.iter().filter(|each| summary.named(&each.name).is_none()) {
            let checked = store.aggregate(&definition.aggregate, &store.measured_names(id)?, bounds);
            match checked.and_then(|checked| derived_reading(store, &summary, &checked, bounds)) {
                Ok(None) => {}
                Ok(value) => store.define(id, definition, value)?,
                Err(Error::Invalid(cause) | Error::TooLarge(cause)) => monitor.warning(&printable(&format!(
                    "{}: {} has no value until `measure --derived` gives it one: {cause}",
                    summary.run, definition.name
                ))),
                Err(other) => return Err(other),
            }
        }
    }
    Ok(())
}
