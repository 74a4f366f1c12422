//! Divides the chains of a command among shards.

use crate::Monitor;
use crate::error::{Error, Result, invalid};
use crate::sample::Plan;
use crate::store::{Access, Shared, Store};
use std::str::FromStr;

pub(super) const MAX_SHARDS: usize = 1_000_000;

/// One part of a call's chains, for a database of its own. It parses from `I/K`, part I (from 0) of K, or from
/// `slurm`, the part of this task of a job array.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shard(Place);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Place {
    Part { index: usize, count: usize },
    Slurm,
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.split_once('/').and_then(|(index, count)| index.parse().ok().zip(count.parse().ok())) {
            Some((index, count)) if index < count && count <= MAX_SHARDS => Ok(Self(Place::Part { index, count })),
            _ if text == "slurm" => Ok(Self(Place::Slurm)),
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
) -> Result<Vec<(Plan, Vec<u32>)>> {
    let (index, count) = match shard.map(|shard| shard.0) {
        None => (0, 1),
        Some(Place::Part { index, count }) => (index, count),
        // A task that is submitted again on its own sees another array. It keeps the share it had.
        Some(Place::Slurm) if is_registered(&plans, db, monitor)? => {
            return Ok(plans.into_iter().map(|plan| (plan, Vec::new())).collect());
        }
        Some(Place::Slurm) => super::slurm::part(&plans, &db.path, is_dry_run, monitor)?,
    };
    let shares = divide(&plans, index, count);
    Ok(plans.into_iter().zip(shares).collect())
}

fn is_registered(plans: &[Plan], db: &Access, monitor: &mut dyn Monitor) -> Result<bool> {
    let runs = match Store::read(db, &Shared::new(monitor)).and_then(|store| store.runs()) {
        // A missing file has no runs, and what else is wrong with one is said when it is opened to be written.
        Err(Error::Invalid(_)) => return Ok(false),
        runs => runs?,
    };
    Ok(plans.iter().map(Plan::key).all(|key| runs.iter().any(|run| run.key == key)))
}

/// Deals the chains, dearest first, each to the shard with the least work so far.
fn divide(plans: &[Plan], index: usize, count: usize) -> Vec<Vec<u32>> {
    let cost = |plan: &Plan| (plan.guessed_seconds() * 1e6) as u128 + 1;
    let mut order: Vec<usize> = (0..plans.len()).collect();
    order.sort_by_key(|&at| std::cmp::Reverse(cost(&plans[at])));
    let mut loads: std::collections::BinaryHeap<_> = (0..count).map(|shard| std::cmp::Reverse((0, shard))).collect();
    let mut shares = vec![Vec::new(); plans.len()];
    for (at, chain) in order.into_iter().flat_map(|at| (0..plans[at].chains).map(move |chain| (at, chain))) {
        if let Some(mut lightest) = loads.peek_mut() {
            lightest.0.0 += cost(&plans[at]);
            shares[at].extend((lightest.0.1 == index).then_some(chain));
        }
    }
    shares
}

#[cfg(all(test, feature = "report"))]
mod tests {
    use super::*;

    #[test]
    fn shards_share_every_chain_once_and_evenly() {
        let plans = crate::Preset::Paper.plans(1).unwrap();
        let shares = [0, 1, 2].map(|index| divide(&plans, index, 3));
        for (at, plan) in plans.iter().enumerate() {
            let mut chains: Vec<u32> = shares.iter().flat_map(|share| share[at].clone()).collect();
            chains.sort_unstable();
            assert!(chains.into_iter().eq(0..plan.chains));
        }
        let loads = shares.map(|share| {
            plans.iter().zip(share).map(|(plan, chains)| plan.guessed_seconds() * chains.len() as f64).sum::<f64>()
        });
        assert!(loads.iter().all(|load| (load / loads[0] - 1.0).abs() < 0.01), "{loads:?}");
    }
}
