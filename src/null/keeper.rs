//! Where the samples of one null are kept. The other keeper is `StoredSamples`, in the store.

use super::blocks::{Block, Wanted};
use super::generator::{Room, Setup};
use super::local::Sums;
use super::profile::Profile;
use crate::error::Result;
use std::{borrow::Cow, collections::BTreeMap};

/// What was measured on one graph of a null.
pub(crate) struct Sample {
    /// By column.
    pub values: Vec<f64>,
    /// Empty if it was not measured.
    pub profile: Profile,
    /// As in [`Drawn`](super::Drawn).
    pub miss: Option<f64>,
    pub extras: Vec<Extra>,
}

/// A value that the judge needs, and that has no row: a part of the caller's statistic that the network lacks, or a
/// check. Their names are part of the format.
#[derive(Debug, Clone)]
pub(crate) struct Extra {
    pub name: String,
    pub value: f64,
    /// That of a graph which lacks it: 0 in a count, and otherwise NaN.
    pub absent: f64,
}

impl Extra {
    /// The share of the pairs that a path joins.
    pub const JOINED_SHARE: &str = "joined share";
    /// As in [`Drawn`](super::Drawn).
    pub const RELATIVE_MISS: &str = "relative miss";
    /// A range's number follows.
    pub(super) const LENGTH_SHARE: &str = "share of lengths";

    pub(super) fn check(name: &str, value: f64) -> Self {
        Self { name: name.into(), value, absent: f64::NAN }
    }
}

/// The extras of many samples, by name.
#[derive(Default, Clone)]
pub(crate) struct Extras(BTreeMap<String, Sparse>);

#[derive(Clone)]
struct Sparse {
    absent: f64,
    /// By the sample's number from 0.
    values: BTreeMap<usize, f64>,
}

/// A part that the network lacks.
pub(super) struct UnshownPart {
    pub absent: f64,
    /// By sample.
    pub values: Vec<f64>,
}

impl Extras {
    pub fn add(&mut self, sample: usize, Extra { name, value, absent }: Extra) {
        self.0.entry(name).or_insert(Sparse { absent, values: BTreeMap::new() }).values.insert(sample, value);
    }

    /// Of the samples that have this one.
    pub(super) fn values(&self, name: &str) -> impl Iterator<Item = f64> {
        self.0.get(name).into_iter().flat_map(|sparse| sparse.values.values().copied())
    }

    pub(super) fn unshown_parts(&self, samples: usize) -> impl Iterator<Item = UnshownPart> {
        let is_a_check = |name: &str| {
            [Extra::JOINED_SHARE, Extra::RELATIVE_MISS].contains(&name)
                || (name.starts_with(Extra::LENGTH_SHARE) && !name.ends_with(']'))
        };
        let parts = self.0.iter().filter(move |(name, _)| !is_a_check(name));
        parts.map(move |(_, sparse)| {
            let mut values = vec![sparse.absent; samples];
            sparse.values.iter().for_each(|(&sample, &value)| values[sample] = value);
            UnshownPart { absent: sparse.absent, values }
        })
    }
}

/// It is filled, and then read. What it gives is in the order of the samples, whatever that of the blocks was.
pub(crate) trait Keeper {
    fn missing_blocks(&self) -> Result<Vec<Wanted>>;

    fn keep_setup(&mut self, setup: Setup) -> Result;

    /// Keeps all of them, or none.
    fn keep(&mut self, blocks: Vec<Block<Sample>>) -> Result;

    /// By node or by pair, it keeps these in place of the samples. They hold all that it had.
    fn keep_sums(&mut self, sums: Sums) -> Result;

    /// The same while more is to come, for a keeper that can outlast a kill.
    fn save_sums(&mut self, _: &Sums) -> Result {
        Ok(())
    }

    /// Of no blocks, if it has none.
    fn sums(&self) -> Result<Cow<'_, Sums>>;

    /// Its samples.
    fn count(&self) -> usize;

    fn setup(&self) -> Result<Setup>;

    fn extras(&self) -> Result<Cow<'_, Extras>>;

    /// The values of one column. They are asked for one at a time, so few need be in memory.
    fn column(&self, place: usize) -> Result<Cow<'_, [f64]>>;

    /// Of the samples that have one.
    fn misses(&self) -> Result<Vec<f64>>;

    /// Of the samples that have one.
    fn profiles(&self) -> Result<Vec<Profile>>;
}

pub(crate) struct InMemory {
    block_size: usize,
    setup: Setup,
    by_column: Vec<Vec<f64>>,
    /// By sample.
    misses: Vec<Option<f64>>,
    /// Each with its sample's number.
    profiles: Vec<(usize, Profile)>,
    extras: Extras,
    sums: Sums,
}

impl InMemory {
    pub fn new(samples: usize, columns: usize, block_size: usize) -> Self {
        Self {
            block_size,
            setup: Setup::of(Room::Wide),
            by_column: vec![vec![f64::NAN; samples]; columns],
            misses: vec![None; samples],
            profiles: Vec::new(),
            extras: Extras::default(),
            sums: Sums::default(),
        }
    }
}

impl Keeper for InMemory {
    fn missing_blocks(&self) -> Result<Vec<Wanted>> {
        Ok(Wanted::all(self.misses.len(), self.block_size))
    }

    fn keep_setup(&mut self, setup: Setup) -> Result {
        self.setup = setup;
        Ok(())
    }

    fn keep(&mut self, blocks: Vec<Block<Sample>>) -> Result {
        for block in blocks {
            for (number, sample) in (block.number * self.block_size..).zip(block.samples) {
                for (column, value) in self.by_column.iter_mut().zip(sample.values) {
                    column[number] = value;
                }
                self.misses[number] = sample.miss;
                sample.extras.into_iter().for_each(|extra| self.extras.add(number, extra));
                if !sample.profile.is_empty() {
                    self.profiles.push((number, sample.profile));
                }
            }
        }
        Ok(())
    }

    fn keep_sums(&mut self, sums: Sums) -> Result {
        self.sums = sums;
        Ok(())
    }

    fn sums(&self) -> Result<Cow<'_, Sums>> {
        Ok(Cow::Borrowed(&self.sums))
    }

    fn count(&self) -> usize {
        self.misses.len()
    }

    fn extras(&self) -> Result<Cow<'_, Extras>> {
        Ok(Cow::Borrowed(&self.extras))
    }

    fn setup(&self) -> Result<Setup> {
        Ok(self.setup.clone())
    }

    fn column(&self, place: usize) -> Result<Cow<'_, [f64]>> {
        Ok(Cow::Borrowed(&self.by_column[place]))
    }

    fn misses(&self) -> Result<Vec<f64>> {
        Ok(self.misses.iter().flatten().copied().collect())
    }

    fn profiles(&self) -> Result<Vec<Profile>> {
        let mut numbered: Vec<&(usize, Profile)> = self.profiles.iter().collect();
        numbered.sort_by_key(|(number, _)| number);
        Ok(numbered.into_iter().map(|(_, profile)| profile.clone()).collect())
    }
}
