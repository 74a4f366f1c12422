//! A comparison's samples, block by block.

use super::digest::Digest;
use super::record::{StoredComparison, StoredStudy};
use crate::error::Result;
use crate::null::{Bin, Sample, Samples, degree_bin};
use crate::store::explain::Attempt;
use crate::store::{Status, Store};
use rusqlite::{Row, params};

/// A block that is new, or longer than it was.
pub(crate) struct DrawnBlock {
    pub number: usize,
    pub samples: Vec<Sample>,
}

/// A row of `null_blocks`.
#[derive(Clone, Copy)]
pub(super) struct HeldBlock {
    pub number: usize,
    /// Drawn so far.
    pub samples: usize,
    checksum: Option<i64>,
}

impl HeldBlock {
    fn lacks_samples(&self, comparison: &StoredComparison) -> bool {
        self.samples < comparison.samples_of(self.number)
    }
}

/// The places of the columns that a comparison tests, and so stores.
fn places(study: &StoredStudy, comparison: &StoredComparison) -> Vec<usize> {
    let columns = &study.record.columns;
    (0..columns.len()).filter(|&place| comparison.null.tests(columns[place].built_in)).collect()
}

pub(super) fn checksum(study: &StoredStudy, comparison: &StoredComparison, samples: &[Sample]) -> i64 {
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
        digest.real(sample.strength_error.unwrap_or(f64::NAN));
    }
    digest.checksum()
}

fn real(row: &Row, column: usize) -> rusqlite::Result<f64> {
    Ok(row.get::<_, Option<f64>>(column)?.unwrap_or(f64::NAN))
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

    /// Those of them that lack samples.
    pub fn blocks_to_draw(&self, comparison: &StoredComparison) -> Result<Vec<usize>> {
        let blocks = self.held_blocks(comparison)?.into_iter();
        Ok(blocks.filter(|block| block.lacks_samples(comparison)).map(|block| block.number).collect())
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

    /// Stores the blocks in one transaction.
    pub fn keep_blocks(&self, study: &StoredStudy, comparison: &StoredComparison, blocks: &[DrawnBlock]) -> Result {
        self.atomically(|| blocks.iter().try_for_each(|block| self.write_block(study, comparison, block)))
    }

    /// It takes the place of any shorter one.
    pub(super) fn write_block(
        &self,
        study: &StoredStudy,
        comparison: &StoredComparison,
        block: &DrawnBlock,
    ) -> Attempt {
        let id = comparison.id;
        let first = (block.number * comparison.null.block()) as i64 + 1;
        let mut add_value = self.db.prepare_cached("INSERT OR REPLACE INTO null_values VALUES (?, ?, ?, ?)")?;
        for place in places(study, comparison) {
            for (number, sample) in (first..).zip(&block.samples) {
                add_value.execute(params![id, place as i64, number, sample.values[place]])?;
            }
        }
        let last = first + block.samples.len() as i64 - 1;
        self.db
            .prepare_cached("DELETE FROM null_curves WHERE comparison_id = ? AND sample BETWEEN ? AND ?")?
            .execute([id, first, last])?;
        let mut add_bin = self.db.prepare_cached("INSERT INTO null_curves VALUES (?, ?, ?, ?, ?, ?, ?)")?;
        let mut add_error = self.db.prepare_cached("INSERT OR REPLACE INTO strength_errors VALUES (?, ?, ?)")?;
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
            if let Some(error) = sample.strength_error {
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
            strength_error: None,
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
            let bin = Bin {
                probability: real(row, 1)?,
                neighbour_degree: real(row, 2)?,
                rich_club: real(row, 3)?,
                local_clustering: real(row, 4)?,
            };
            samples.get_mut(place_in_block(row)?).into_iter().for_each(|sample| sample.profile.push(bin));
            Ok(())
        })?;
        self.all(
            "SELECT sample, error FROM strength_errors WHERE comparison_id = ? AND sample BETWEEN ? AND ?",
            [id, first, last],
            |row| {
                let error = row.get(1)?;
                samples.get_mut(place_in_block(row)?).into_iter().for_each(|sample| sample.strength_error = error);
                Ok(())
            },
        )?;
        let is_sound =
            is_whole && (samples.is_empty() || block.checksum == Some(checksum(study, comparison, &samples)));
        self.expect(is_sound, || format!("block {} of comparison {id} does not match its checksum", block.number))?;
        Ok(samples)
    }

    /// Every block that it has, and that it has all if it is complete.
    pub fn verify_comparison(&self, study: &StoredStudy, comparison: &StoredComparison) -> Result {
        self.each_block(study, comparison, drop)
    }

    fn each_block(
        &self,
        study: &StoredStudy,
        comparison: &StoredComparison,
        mut take: impl FnMut(Vec<Sample>),
    ) -> Result {
        self.consistently(|| {
            if comparison.status == Status::Complete {
                let is_whole = comparison.setup.is_some() && self.status_by_blocks(comparison)? == Status::Complete;
                self.expect(is_whole, || format!("comparison {} lacks some of its blocks", comparison.id))?;
            }
            for block in self.held_blocks(comparison)? {
                take(self.read_block(study, comparison, block)?);
            }
            Ok(())
        })
    }

    /// The first `count` samples of a complete comparison, with their curves.
    pub fn samples(&self, study: &StoredStudy, comparison: &StoredComparison, count: usize) -> Result<Samples> {
        let mut samples = Samples::default();
        let mut left = count;
        self.each_block(study, comparison, |mut block| {
            block.truncate(left);
            left -= block.len();
            samples.extend(block);
        })?;
        Ok(samples)
    }

    /// One column of them, unverified.
    pub(super) fn column(&self, comparison: &StoredComparison, place: usize, count: usize) -> Result<Vec<f64>> {
        let sql = "SELECT value FROM null_values WHERE comparison_id = ? AND place = ? AND sample <= ? ORDER BY sample";
        self.all(sql, [comparison.id, place as i64, count.min(comparison.samples) as i64], |row| real(row, 0))
    }

    pub(super) fn strength_errors(&self, comparison: &StoredComparison, count: usize) -> Result<Vec<f64>> {
        let sql = "SELECT error FROM strength_errors WHERE comparison_id = ? AND sample <= ? ORDER BY sample";
        self.all(sql, [comparison.id, count.min(comparison.samples) as i64], |row| row.get(0))
    }
}
