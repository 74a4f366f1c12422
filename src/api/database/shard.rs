//! Divides the work of a command among shards.

use crate::error::{Error, Result, invalid};
use crate::jobs::{MAX_SHARDS, Part, slurm};
use crate::monitor::Monitor;
use crate::sample::Plan;
use crate::store::{Access, Share, Shared, Store};
use std::str::FromStr;

/// One part of a call's chains or samples, for a database of its own. It parses from `I/K`, part I (from 0) of K, or from
/// `slurm`, the part of this task of a job array.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shard(ShardChoice);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum ShardChoice {
    Given(Part),
    Slurm,
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.split_once('/').and_then(|(index, count)| index.parse().ok().zip(count.parse().ok())) {
            Some((index, count)) if index < count && count <= MAX_SHARDS => {
                Ok(Self(ShardChoice::Given(Part { index, count })))
            }
            _ if text == "slurm" => Ok(Self(ShardChoice::Slurm)),
            _ => invalid(format!("write I/K with I from 0 to K − 1 and K at most {MAX_SHARDS}, as in 0/4, or `slurm`")),
        }
    }
}

/// Each plan with the chains that fall to this shard, or with all its chains.
pub(super) fn share(
    shard: Option<Shard>,
    plans: Vec<Plan>,
    db: &Access,
    is_dry_run: bool,
    monitor: &mut dyn Monitor,
) -> Result<Vec<Share>> {
    let keys: Vec<String> = plans.iter().map(Plan::key).collect();
    let has_all = |store: &Store| {
        let runs = store.runs()?;
        Ok(keys.iter().all(|key| runs.iter().any(|run| run.key == *key)))
    };
    let Some(part) = part(shard, &keys, has_all, db, is_dry_run, monitor)? else {
        return Ok(plans.into_iter().map(|plan| Share { plan, chains: Vec::new() }).collect());
    };
    let seconds: Vec<f64> = plans.iter().flat_map(|plan| vec![plan.guessed_seconds(); plan.chains as usize]).collect();
    let mut is_taken = part.takes(&seconds).into_iter();
    let mut shares = Vec::new();
    for plan in plans {
        let chains = (0..plan.chains).filter(|_| is_taken.next() == Some(true)).collect();
        shares.push(Share { plan, chains });
    }
    Ok(shares)
}

/// This call's part of the work that the `keys` name. A Slurm task that is submitted again on its own sees another array.
/// So if its database `has_all` the work already, it keeps the share it had, and this is `None`.
pub(super) fn part(
    shard: Option<Shard>,
    keys: &[String],
    has_all: impl Fn(&Store) -> Result<bool>,
    db: &Access,
    is_dry_run: bool,
    monitor: &mut dyn Monitor,
) -> Result<Option<Part>> {
    match shard {
        None => return Ok(Some(Part::WHOLE)),
        Some(Shard(ShardChoice::Given(part))) => return Ok(Some(part)),
        Some(Shard(ShardChoice::Slurm)) => {}
    }
    match Store::read(db, &Shared::new(monitor)).and_then(|store| has_all(&store)) {
        Ok(true) => return Ok(None),
        // A missing file has nothing, and what else is wrong with one is said when it is opened to be written.
        Ok(false) | Err(Error::Invalid(_)) => {}
        Err(error) => return Err(error),
    }
    slurm::part(keys, &db.path, is_dry_run, monitor).map(Some)
}
