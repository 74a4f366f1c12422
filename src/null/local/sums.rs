//! What is kept of the samples by node or by pair. It is all whole numbers, so the order in which samples are added, on any
//! threads or machines, changes nothing.

use super::pools::Pools;
use super::rows::LocalRows;
use crate::error::{Result, invalid};
use crate::table::short;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// A relative miss, which is at most 1, is summed in this many steps.
const STEPS_OF_A_MISS: f64 = (1u64 << 32) as f64;

/// A database holds the fields in this order.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Sums {
    /// By block, how many of its samples are in, from its first on.
    pub blocks: BTreeMap<usize, usize>,
    pub(super) by_statistic: Vec<Tally>,
    /// The sum of the samples' relative misses, if they have any.
    misses: Option<u64>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Tally {
    /// By pool.
    pub moments: Vec<Moments>,
    pub cells: Vec<u64>,
}

/// In the pools' steps.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Moments {
    pub sum: i128,
    pub squares: i128,
}

impl Sums {
    /// Of no samples.
    pub fn new(pools: &[Pools]) -> Self {
        let tally = |pools: &Pools| Tally {
            moments: vec![Moments::default(); pools.count()],
            cells: vec![0; pools.cell_count()],
        };
        Self { by_statistic: pools.iter().map(tally).collect(), ..Self::default() }
    }

    pub fn bytes(pools: &[Pools]) -> usize {
        pools.iter().map(|pools| pools.count() * size_of::<Moments>() + pools.cell_count() * size_of::<u64>()).sum()
    }

    fn shape(&self) -> impl Iterator<Item = [usize; 2]> {
        self.by_statistic.iter().map(|tally| [tally.moments.len(), tally.cells.len()])
    }

    /// Fails if it was summed over other pools.
    pub fn must_fit(&self, pools: &[Pools]) -> Result {
        match self.shape().eq(pools.iter().map(|pools| [pools.count(), pools.cell_count()])) {
            true => Ok(()),
            false => invalid("the stored sums belong to other values of the network than it now has; compare it anew"),
        }
    }

    pub fn samples(&self) -> usize {
        self.blocks.values().sum()
    }

    pub(super) fn mean_relative_miss(&self) -> Option<f64> {
        self.misses.map(|sum| sum as f64 / STEPS_OF_A_MISS / self.samples() as f64)
    }

    /// Refuses the values of a sample that are too large to be summed.
    pub fn check(values: &[Vec<f64>], pools: &[Pools], rows: &LocalRows) -> Result {
        for ((values, pools), statistic) in
            values.iter().zip(pools).zip(&rows.statistics).filter(|(_, ours)| ours.built_in.is_none())
        {
            if let Some(&value) = values.iter().find(|value| value.abs() >= pools.bound) {
                return invalid(format!(
                    "{} is {} in a sample, which is over a million times its largest value in the network; test its logarithm",
                    statistic.name,
                    short(value)
                ));
            }
        }
        Ok(())
    }

    /// Adds the sample at this `place` of a `block`, given its values by statistic and subject. Those before it must be in, here or
    /// in sums that will be joined with these.
    pub fn add(
        &mut self,
        [block, place]: [usize; 2],
        values: &[Vec<f64>],
        relative_miss: Option<f64>,
        pools: &[Pools],
    ) {
        self.blocks.insert(block, place + 1);
        if let Some(miss) = relative_miss {
            *self.misses.get_or_insert(0) += (miss * STEPS_OF_A_MISS) as u64;
        }
        for ((tally, values), pools) in self.by_statistic.iter_mut().zip(values).zip(pools) {
            for (&pool, &value) in pools.of_row.iter().zip(values).filter(|(_, value)| !value.is_nan()) {
                let in_steps = i128::from((value * pools.steps) as i64);
                let moments = &mut tally.moments[pool as usize];
                moments.sum += in_steps;
                moments.squares += in_steps * in_steps;
                tally.cells[pools.cell(pool as usize, value)] += 1;
            }
        }
    }

    /// Takes over the samples of the `other`, which has none of its own, and leaves that empty. False if they have other rows.
    pub fn take_from(&mut self, other: &mut Self) -> bool {
        if self.shape().ne(other.shape()) {
            return false;
        }
        for (block, samples) in std::mem::take(&mut other.blocks) {
            let own = self.blocks.entry(block).or_default();
            *own = samples.max(*own);
        }
        if let Some(misses) = other.misses.take() {
            *self.misses.get_or_insert(0) += misses;
        }
        for (own, other) in self.by_statistic.iter_mut().zip(&mut other.by_statistic) {
            for (own, other) in own.moments.iter_mut().zip(other.moments.iter_mut().map(std::mem::take)) {
                own.sum += other.sum;
                own.squares += other.squares;
            }
            own.cells.iter_mut().zip(&mut other.cells).for_each(|(own, other)| *own += std::mem::take(other));
        }
        true
    }
}

impl Moments {
    /// Of this many values, in steps. It is centred in whole numbers, so no digit is lost.
    pub fn mean_and_sd(self, count: u64) -> [f64; 2] {
        if count == 0 {
            return [f64::NAN; 2];
        }
        let centre = self.sum / i128::from(count);
        let rest = self.sum - centre * i128::from(count);
        let about_the_centre = (self.squares - centre * self.sum - centre * rest) as f64;
        let (rest, count) = (rest as f64, count as f64);
        let variance = (about_the_centre - rest * rest / count) / (count - 1.0).max(1.0);
        [centre as f64 + rest / count, variance.max(0.0).sqrt()]
    }
}
