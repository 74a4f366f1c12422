//! A comparison's status, and what the judge has said of its samples.

use super::record::StoredComparison;
use crate::error::Result;
use crate::null::{Comparison, Test};
use crate::store::explain::Attempt;
use crate::store::{Status, Store};
use rusqlite::params;

impl Store<'_> {
    /// Replaces its findings.
    pub fn keep_findings(
        &self,
        stored: &StoredComparison,
        judged: &Comparison,
        stands_out: impl Fn(&Test) -> bool,
    ) -> Result {
        self.atomically(|| {
            self.db.execute("DELETE FROM findings WHERE comparison_id = ?", [stored.id])?;
            let mut add = self.db.prepare_cached("INSERT INTO findings VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")?;
            for test in &judged.tests {
                add.execute(params![
                    stored.id,
                    test.place as i64,
                    test.column.name,
                    test.column.observed,
                    test.mean,
                    test.sd,
                    test.z(),
                    test.p,
                    test.note(),
                    stands_out(test),
                    test.ratio(),
                    test.samples as i64
                ])?;
            }
            self.mark_as_judged(stored, judged.samples)
        })
    }

    pub(super) fn mark_as_judged(&self, stored: &StoredComparison, samples: usize) -> Attempt {
        let sql = "UPDATE comparisons SET judged_samples = ?1, status = iif(samples = ?1, 'complete', status) WHERE comparison_id = ?2";
        self.db.execute(sql, [samples as i64, stored.id])?;
        Ok(())
    }

    /// Sets the status of each of a study's comparisons from its blocks. One is complete only once all its samples are judged.
    pub fn update_statuses(&self, study: i64) -> Result {
        self.atomically(|| {
            for comparison in self.study(study)?.comparisons {
                let status = match self.status_by_blocks(&comparison)? {
                    Status::Complete if comparison.judged != Some(comparison.samples) => Status::Unfinished,
                    status => status,
                };
                if status != comparison.status {
                    let sql = "UPDATE comparisons SET status = ? WHERE comparison_id = ?";
                    self.db.execute(sql, params![status.to_string(), comparison.id])?;
                }
            }
            Ok(())
        })
    }
}
