//! A comparison's samples, block by block.

use super::record::{StoredComparison, StoredStudy};
use crate::error::Result;
use crate::null::blocks::Block;
use crate::null::{Bin, Extra, Sample, degree_bin};
use crate::store::digest::Digest;
use crate::store::explain::Attempt;
use crate::store::{Status, Store};
use rusqlite::{Row, params};
use std::ops::RangeInclusive;

/// A row of `null_blocks`.
#[derive(Clone, Copy)]
pub(super) struct HeldBlock {
    pub number: usize,
    /// Drawn so far.
    pub samples: usize,
    checksum: Option<i64>,
}

impl HeldBlock {
    pub fn lacks_samples(&self, comparison: &StoredComparison) -> bool {
        self.samples < comparison.samples_of(self.number)
    }
}

/// The places of the columns that a comparison tests, and so stores.
fn places(study: &StoredStudy, comparison: &StoredComparison) -> Vec<usize> {
    let columns = &study.record.columns;
    (0..columns.len()).filter(|&place| comparison.null.tests(columns[place].built_in)).collect()
}

fn checksum(study: &StoredStudy, comparison: &StoredComparison, samples: &[Sample]) -> i64 {
    digest(study, comparison, samples, true)
}

/// The same without the extras, which the same samples lack in format 3.
pub(super) fn checksum_of_values(study: &StoredStudy, comparison: &StoredComparison, samples: &[Sample]) -> i64 {
    digest(study, comparison, samples, false)
}

fn digest(study: &StoredStudy, comparison: &StoredComparison, samples: &[Sample], with_extras: bool) -> i64 {
    let places = places(study, comparison);
    let mut digest = Digest::default();
    for sample in samples {
        places.iter().for_each(|&place| digest.real(sample.values[place]));
        digest.count(sample.profile.len());
        for bin in &sample.profile {
            for value in [bin.probability, bin.neighbour_degree, bin.rich_club, bin.local_clustering] {
                digest.real(value);
            }
        }
        digest.real(sample.miss.unwrap_or(f64::NAN));
        for extra in sample.extras.iter().filter(|_| with_extras) {
            digest.text(&extra.name);
            digest.real(extra.value);
            digest.real(extra.absent);
        }
    }
    digest.checksum()
}

pub(super) fn real(row: &Row, column: usize) -> rusqlite::Result<f64> {
    Ok(row.get::<_, Option<f64>>(column)?.unwrap_or(f64::NAN))
}

/// From the columns of `null_curves` after `sample`.
pub(super) fn bin_of(row: &Row) -> rusqlite::Result<Bin> {
    Ok(Bin {
        probability: real(row, 1)?,
        neighbour_degree: real(row, 2)?,
        rich_club: real(row, 3)?,
        local_clustering: real(row, 4)?,
    })
}

impl Store<'_> {
    /// The blocks that this database holds or is to draw, in order.
    pub(super) fn held_blocks(&self, comparison: &StoredComparison) -> Result<Vec<HeldBlock>> {
        self.all(
            "SELECT block, samples, checksum FROM null_blocks WHERE comparison_id = ? ORDER BY block",
            [comparison.id],
            |row| {
                Ok(HeldBlock {
                    number: row.get::<_, u32>(0)? as usize,
                    samples: row.get::<_, u8>(1)?.into(),
                    checksum: row.get(2)?,
                })
            },
        )
    }

    /// The numbers of those blocks.
    pub fn block_numbers(&self, comparison: &StoredComparison) -> Result<Vec<usize>> {
        Ok(self.held_blocks(comparison)?.into_iter().map(|block| block.number).collect())
    }

    /// How many it has before the first gap; or all, if it has only their sums.
    pub fn unbroken_samples(&self, comparison: &StoredComparison) -> Result<usize> {
        let mut samples = 0;
        for block in self.held_blocks(comparison)? {
            if block.number * comparison.null.block() != samples && !comparison.is_summed {
                break;
            }
            samples += block.samples;
        }
        Ok(samples)
    }

    /// What its blocks say that its status is.
    pub(super) fn status_by_blocks(&self, comparison: &StoredComparison) -> Result<Status> {
        let held = self.held_blocks(comparison)?;
        Ok(if held.iter().any(|block| block.lacks_samples(comparison)) {
            Status::Unfinished
        } else if held.len() < comparison.blocks() {
            Status::Partial
        } else {
            Status::Complete
        })
    }

    /// It takes the place of any shorter one.
    pub(super) fn write_block(
        &self,
        study: &StoredStudy,
        comparison: &StoredComparison,
        block: &Block<Sample>,
    ) -> Attempt {
        let id = comparison.id;
        let first = (block.number * comparison.null.block()) as i64 + 1;
        let last = first + block.samples.len() as i64 - 1;
        let places = places(study, comparison);
        // A statement that may replace a row first copies its page aside, so the rare earlier rows go by themselves.
        let was_begun = "SELECT 1 FROM null_blocks WHERE comparison_id = ? AND block = ? AND samples > 0";
        if self.db.prepare_cached(was_begun)?.exists([id, block.number as i64])? {
            for table in ["null_values", "null_curves", "null_extras", "strength_errors"] {
                let sql = format!("DELETE FROM {table} WHERE comparison_id = ? AND sample BETWEEN ? AND ?");
                self.db.execute(&sql, [id, first, last])?;
            }
        }
        let mut add_value = self.db.prepare_cached("INSERT INTO null_values VALUES (?, ?, ?, ?)")?;
        for place in places {
            for (number, sample) in (first..).zip(&block.samples) {
                add_value.execute(params![id, place as i64, number, sample.values[place]])?;
            }
        }
        let mut add_bin = self.db.prepare_cached("INSERT INTO null_curves VALUES (?, ?, ?, ?, ?, ?, ?)")?;
        let mut add_extra = self.db.prepare_cached("INSERT INTO null_extras VALUES (?, ?, ?, ?, ?, ?)")?;
        let mut add_error = self.db.prepare_cached("INSERT INTO strength_errors VALUES (?, ?, ?)")?;
        for (number, sample) in (first..).zip(&block.samples) {
            for (at, bin) in sample.profile.iter().enumerate() {
                let Bin { probability, neighbour_degree, rich_club, local_clustering } = bin;
                add_bin.execute(params![
                    id,
                    number,
                    degree_bin(at),
                    probability,
                    neighbour_degree,
                    rich_club,
                    local_clustering
                ])?;
            }
            for (place, extra) in (0u32..).zip(&sample.extras) {
                add_extra.execute(params![id, number, place, extra.name, extra.value, extra.absent])?;
            }
            if let Some(error) = sample.miss {
                add_error.execute(params![id, number, error])?;
            }
        }
        self.db.prepare_cached("INSERT OR REPLACE INTO null_blocks VALUES (?, ?, ?, ?)")?.execute(params![
            id,
            block.number as i64,
            block.samples.len() as i64,
            checksum(study, comparison, &block.samples)
        ])?;
        Ok(())
    }

    /// Fails unless they are the samples that were stored.
    pub(super) fn read_block(
        &self,
        study: &StoredStudy,
        comparison: &StoredComparison,
        block: HeldBlock,
    ) -> Attempt<Vec<Sample>> {
        let id = comparison.id;
        let first = (block.number * comparison.null.block()) as i64 + 1;
        let last = first + block.samples as i64 - 1;
        let empty = |_| Sample {
            values: vec![f64::NAN; study.record.columns.len()],
            profile: Vec::new(),
            miss: None,
            extras: Vec::new(),
        };
        let mut samples: Vec<Sample> = (0..block.samples).map(empty).collect();
        let mut is_whole = true;
        for place in places(study, comparison) {
            let sql = "SELECT value FROM null_values WHERE comparison_id = ? AND place = ? AND sample BETWEEN ? AND ? ORDER BY sample";
            let values = self.all(sql, [id, place as i64, first, last], |row| real(row, 0))?;
            is_whole &= values.len() == samples.len();
            samples.iter_mut().zip(values).for_each(|(sample, value)| sample.values[place] = value);
        }
        let place_in_block = |row: &Row| Ok::<_, rusqlite::Error>(row.get::<_, i64>(0)?.wrapping_sub(first) as usize);
        let sql = "SELECT sample, probability, neighbour_degree, rich_club, local_clustering FROM null_curves
                   WHERE comparison_id = ? AND sample BETWEEN ? AND ? ORDER BY sample, degree";
        self.all(sql, [id, first, last], |row| {
            let bin = bin_of(row)?;
            samples.get_mut(place_in_block(row)?).into_iter().for_each(|sample| sample.profile.push(bin));
            Ok(())
        })?;
        self.all(
            "SELECT sample, error FROM strength_errors WHERE comparison_id = ? AND sample BETWEEN ? AND ?",
            [id, first, last],
            |row| {
                let error = row.get(1)?;
                samples.get_mut(place_in_block(row)?).into_iter().for_each(|sample| sample.miss = error);
                Ok(())
            },
        )?;
        self.each_extra(comparison, first..=last, |number, extra| {
            samples[number + 1 - first as usize].extras.push(extra);
        })?;
        let is_sound =
            is_whole && (samples.is_empty() || block.checksum == Some(checksum(study, comparison, &samples)));
        self.expect(is_sound, || format!("block {} of comparison {id} does not match its checksum", block.number))?;
        Ok(samples)
    }

    /// Those of some samples, which are numbered from 1. `take` gets each with its sample's number from 0.
    pub(super) fn each_extra(
        &self,
        comparison: &StoredComparison,
        samples: RangeInclusive<i64>,
        mut take: impl FnMut(usize, Extra),
    ) -> Result {
        if !comparison.may_have_extras {
            return Ok(());
        }
        let sql = "SELECT sample, name, value, absent FROM null_extras
                   WHERE comparison_id = ? AND sample BETWEEN ? AND ? ORDER BY sample, place";
        self.all(sql, [comparison.id, *samples.start(), *samples.end()], |row| {
            let number = row.get::<_, i64>(0)?;
            if samples.contains(&number) {
                take(number as usize - 1, Extra { name: row.get(1)?, value: real(row, 2)?, absent: real(row, 3)? });
            }
            Ok(())
        })?;
        Ok(())
    }

    /// The first that has any samples.
    pub fn first_block(&self, study: &StoredStudy, comparison: &StoredComparison) -> Result<Option<Block<Sample>>> {
        let Some(first) = self.held_blocks(comparison)?.into_iter().find(|block| block.samples > 0) else {
            return Ok(None);
        };
        let samples = self.consistently(|| self.read_block(study, comparison, first))?;
        Ok(Some(Block { number: first.number, samples }))
    }

    /// Every block that it has, and that it has all that its findings or its status claim.
    pub fn verify_comparison(&self, study: &StoredStudy, comparison: &StoredComparison) -> Result {
        self.verify_blocks(study, comparison, |_| Ok(()))
    }

    /// The same for a caller that hears the share that is done, and may stop it.
    pub fn verify_blocks(
        &self,
        study: &StoredStudy,
        comparison: &StoredComparison,
        mut progress: impl FnMut(f64) -> Result,
    ) -> Result {
        const BLOCKS_PER_REPORT: usize = 256;
        self.consistently(|| {
            if let Some(claimed) = comparison.usable_samples() {
                let is_whole = comparison.setup.is_some() && self.unbroken_samples(comparison)? >= claimed;
                self.expect(is_whole, || format!("comparison {} lacks some of its blocks", comparison.id))?;
            }
            if comparison.is_summed {
                return Ok(self.read_sums(comparison).map(drop)?);
            }
            let mut drawn = self.held_blocks(comparison)?;
            drawn.retain(|block| block.samples > 0);
            for (done, &block) in drawn.iter().enumerate() {
                if done % BLOCKS_PER_REPORT == 0 {
                    progress(done as f64 / drawn.len() as f64)?;
                }
                self.read_block(study, comparison, block)?;
            }
            Ok(())
        })
    }
}
