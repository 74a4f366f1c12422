//! The store as the keeper of one comparison's samples.

use super::record::{StoredComparison, StoredStudy};
use super::samples::{bin_of, real};
use crate::error::Result;
use crate::null::blocks::{Block, Wanted};
use crate::null::{Extras, Keeper, Profile, Sample, Setup, Sums};
use crate::store::Store;
use crate::store::damage::damaged;
use std::borrow::Cow;

/// It reads without looking at checksums, so the comparison must have been verified.
pub(crate) struct StoredSamples<'a> {
    pub store: &'a Store<'a>,
    pub study: &'a StoredStudy,
    pub comparison: &'a StoredComparison,
    /// It reads this many, from the first on.
    pub count: usize,
}

impl Keeper for StoredSamples<'_> {
    fn missing_blocks(&self) -> Result<Vec<Wanted>> {
        let held = self.store.held_blocks(self.comparison)?;
        let short = held.into_iter().filter(|block| block.lacks_samples(self.comparison));
        Ok(short
            .map(|block| Wanted { number: block.number, count: self.comparison.samples_of(block.number) })
            .collect())
    }

    /// The first pilot's stays. Any later one has found the same.
    fn keep_setup(&mut self, setup: Setup) -> Result {
        match self.comparison.setup {
            Some(_) => Ok(()),
            None => self.store.atomically(|| self.store.add_setup(self.comparison.id, &setup)),
        }
    }

    fn keep(&mut self, blocks: Vec<Block<Sample>>) -> Result {
        self.store.atomically(|| {
            blocks.iter().try_for_each(|block| self.store.write_block(self.study, self.comparison, block))
        })
    }

    fn keep_sums(&mut self, sums: Sums) -> Result {
        self.save_sums(&sums)
    }

    fn save_sums(&mut self, sums: &Sums) -> Result {
        self.store.atomically(|| self.store.write_sums(self.comparison, sums))
    }

    fn sums(&self) -> Result<Cow<'_, Sums>> {
        self.store.read_sums(self.comparison).map(Cow::Owned)
    }

    fn count(&self) -> usize {
        self.count
    }

    fn extras(&self) -> Result<Cow<'_, Extras>> {
        let mut extras = Extras::default();
        self.store.each_extra(self.comparison, 1..=self.count as i64, |sample, extra| extras.add(sample, extra))?;
        Ok(Cow::Owned(extras))
    }

    fn setup(&self) -> Result<Setup> {
        let lacks_it = || damaged(self.store.path(), &format!("comparison {} lacks its pilot", self.comparison.id));
        self.comparison.setup.clone().ok_or_else(lacks_it)
    }

    fn column(&self, place: usize) -> Result<Cow<'_, [f64]>> {
        let sql = "SELECT value FROM null_values WHERE comparison_id = ? AND place = ? AND sample <= ? ORDER BY sample";
        self.store.all(sql, [self.comparison.id, place as i64, self.count as i64], |row| real(row, 0)).map(Cow::Owned)
    }

    fn misses(&self) -> Result<Vec<f64>> {
        let sql = "SELECT error FROM strength_errors WHERE comparison_id = ? AND sample <= ? ORDER BY sample";
        self.store.all(sql, [self.comparison.id, self.count as i64], |row| row.get(0))
    }

    fn profiles(&self) -> Result<Vec<Profile>> {
        let sql = "SELECT sample, probability, neighbour_degree, rich_club, local_clustering FROM null_curves
                   WHERE comparison_id = ? AND sample <= ? ORDER BY sample, degree";
        let mut profiles: Vec<Profile> = Vec::new();
        let mut last_sample = None;
        self.store.all(sql, [self.comparison.id, self.count as i64], |row| {
            let sample = Some(row.get::<_, i64>(0)?);
            match profiles.last_mut() {
                Some(profile) if sample == last_sample => profile.push(bin_of(row)?),
                _ => profiles.push(vec![bin_of(row)?]),
            }
            last_sample = sample;
            Ok(())
        })?;
        Ok(profiles)
    }
}
