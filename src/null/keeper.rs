//! Where the samples of one null are kept. The other keeper is `StoredSamples`, in the store.

use super::blocks::{Block, Wanted};
use super::generator::{Room, Setup};
use super::profile::Profile;
use crate::error::Result;
use std::borrow::Cow;

/// What was measured on one graph of a null.
pub(crate) struct Sample {
    /// By column.
    pub values: Vec<f64>,
    /// Empty if it was not measured.
    pub profile: Profile,
    /// As in [`Drawn`](super::Drawn).
    pub miss: Option<f64>,
}

/// It is filled, and then read. What it gives is in the order of the samples, whatever that of the blocks was.
pub(crate) trait Keeper {
    fn missing_blocks(&self) -> Result<Vec<Wanted>>;

    fn keep_setup(&mut self, setup: Setup) -> Result;

    /// Keeps all of them, or none.
    fn keep(&mut self, blocks: Vec<Block<Sample>>) -> Result;

    fn setup(&self) -> Result<Setup>;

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
}

impl InMemory {
    pub fn new(samples: usize, columns: usize, block_size: usize) -> Self {
        Self {
            block_size,
            setup: Setup::of(Room::Wide),
            by_column: vec![vec![f64::NAN; samples]; columns],
            misses: vec![None; samples],
            profiles: Vec::new(),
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
                if !sample.profile.is_empty() {
                    self.profiles.push((number, sample.profile));
                }
            }
        }
        Ok(())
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
