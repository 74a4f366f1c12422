//! What the stored samples say, kept in step with them.

use super::record::StoredStudy;
use crate::error::Result;
use crate::null::{Comparison, Study};
use crate::store::damage::damaged;
use crate::store::explain::Attempt;
use crate::store::{Status, Store};
use rusqlite::params;

impl Store<'_> {
    /// The tests of a complete study, on the first `most` samples of each null. It holds one column at a time.
    pub fn judge(&self, study: &StoredStudy, most: usize) -> Result<Study> {
        self.consistently(|| {
            let mut comparisons = Vec::new();
            for stored in &study.comparisons {
                self.verify_comparison(study, stored)?;
                let lacks_setup = || damaged(self.path(), &format!("comparison {} lacks its pilot", stored.id));
                let setup = stored.setup.clone().ok_or_else(lacks_setup)?;
                let values_of = |place| self.column(stored, place, most);
                comparisons.push(Comparison::new(
                    stored.null,
                    setup,
                    &study.record.columns,
                    &self.strength_errors(stored, most)?,
                    values_of,
                )?);
            }
            Ok(Study::new(study.record.origin.clone(), study.record.seed, comparisons))
        })
    }

    /// Brings a study's statuses and findings up to date. Returns it, with its tests if they are new.
    pub fn settle(&self, study: i64) -> Result<(StoredStudy, Option<Study>)> {
        self.atomically(|| self.update_findings(study))
    }

    pub(in crate::store) fn update_findings(&self, id: i64) -> Attempt<(StoredStudy, Option<Study>)> {
        self.update_statuses(id)?;
        let stored = self.study(id)?;
        let any = "SELECT 1 FROM comparisons JOIN findings USING (comparison_id) WHERE study_id = ?";
        if !stored.is_complete() || self.db.prepare_cached(any)?.exists([id])? {
            return Ok((stored, None));
        }
        let study = self.judge(&stored, usize::MAX)?;
        let mut add = self.db.prepare_cached("INSERT INTO findings VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")?;
        for (comparison, judged) in stored.comparisons.iter().zip(&study.comparisons) {
            for test in &judged.tests {
                add.execute(params![
                    comparison.id,
                    test.place as i64,
                    test.column.name,
                    test.column.observed,
                    test.mean,
                    test.sd,
                    test.z(),
                    test.p,
                    test.note(),
                    study.stands_out(test),
                    test.ratio(),
                    test.samples as i64
                ])?;
            }
        }
        Ok((stored, Some(study)))
    }

    /// Sets each comparison's status from its blocks. One that is not complete outdates the findings of its study.
    pub(super) fn update_statuses(&self, study: i64) -> Attempt {
        for comparison in self.study(study)?.comparisons {
            let status = self.status_by_blocks(&comparison)?;
            if status != comparison.status {
                let sql = "UPDATE comparisons SET status = ? WHERE comparison_id = ?";
                self.db.execute(sql, params![status.to_string(), comparison.id])?;
            }
            if status != Status::Complete {
                self.forget_findings(study)?;
            }
        }
        Ok(())
    }

    pub(in crate::store) fn forget_findings(&self, study: i64) -> Attempt {
        let sql =
            "DELETE FROM findings WHERE comparison_id IN (SELECT comparison_id FROM comparisons WHERE study_id = ?)";
        self.db.execute(sql, [study])?;
        Ok(())
    }
}
