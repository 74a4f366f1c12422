//! A comparison's status, and what the judge has said of its samples.

use super::record::StoredComparison;
use super::samples::real;
use crate::error::Result;
use crate::null::{Comparison, LocalTests};
use crate::observable::Per;
use crate::store::damage::damaged;
use crate::store::explain::Attempt;
use crate::store::{Status, Store};
use rusqlite::params;

/// The versions of the rule for what stands out.
pub(super) const OLDER_RULE: u32 = 1;
const RULE: u32 = 2;

impl Store<'_> {
    /// Puts the rows that the older rule stored in place of those that were judged now.
    pub fn restore_findings(&self, stored: &StoredComparison, judged: &mut Comparison) -> Result {
        let sql = "SELECT place, mean, sd, z, p, note, stands_out, defined_samples FROM findings WHERE comparison_id = ? ORDER BY place";
        let mut tests = judged.tests.iter_mut();
        let are_in_place = self.all(sql, [stored.id], |row| {
            let Some(test) = tests.next() else { return Ok(false) };
            test.mean = real(row, 1)?;
            test.sd = real(row, 2)?;
            test.z = row.get("z")?;
            test.p = row.get("p")?;
            test.q = None;
            test.note = row.get("note")?;
            test.stands_out = row.get("stands_out")?;
            test.samples = row.get::<_, u32>("defined_samples")? as usize;
            Ok(row.get::<_, i64>("place")? == test.place as i64)
        })?;
        if tests.next().is_some() || are_in_place.contains(&false) {
            return Err(damaged(self.path(), &format!("comparison {} lacks some of its findings", stored.id)));
        }
        judged.has_the_older_rule = true;
        Ok(())
    }

    /// Replaces its findings.
    pub fn keep_findings(&self, stored: &StoredComparison, judged: &Comparison) -> Result {
        self.atomically(|| {
            self.db.execute("DELETE FROM findings WHERE comparison_id = ?", [stored.id])?;
            if let Some(local) = &judged.local {
                self.add_local_findings(stored, local)?;
            }
            let mut add = self.db.prepare_cached(
                "INSERT INTO findings VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, NULL, NULL, NULL, NULL)",
            )?;
            for test in &judged.tests {
                add.execute(params![
                    stored.id,
                    test.place as i64,
                    test.column.name,
                    test.column.observed,
                    test.mean,
                    test.sd,
                    test.z,
                    test.p,
                    test.note,
                    test.stands_out,
                    test.ratio(),
                    test.samples as i64,
                    test.q
                ])?;
            }
            self.mark_as_judged(stored, judged.samples, false)
        })
    }

    fn add_local_findings(&self, stored: &StoredComparison, tests: &LocalTests) -> Attempt {
        let mut add = self
            .db
            .prepare_cached("INSERT INTO findings VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")?;
        let is_by_node = tests.rows.per == Per::Node;
        for (place, row) in (0i64..).zip(tests.all_rows()) {
            let [first, second] = row.ends.map(|node| &tests.rows.names[node as usize]);
            add.execute(params![
                stored.id,
                place,
                row.statistic,
                row.observed,
                row.mean,
                row.sd,
                row.z(),
                row.p,
                row.note(),
                row.stands_out(),
                row.ratio(),
                row.samples,
                row.q,
                is_by_node.then_some(first),
                tests.rows.mode_of(row.ends[0]).filter(|_| is_by_node),
                (!is_by_node).then_some(first),
                (!is_by_node).then_some(second)
            ])?;
        }
        Ok(())
    }

    pub(super) fn mark_as_judged(&self, stored: &StoredComparison, samples: usize, by_the_older_rule: bool) -> Attempt {
        self.db.execute(
            "UPDATE comparisons SET judged_samples = ?1, rule_version = ?2, status = iif(samples = ?1, 'complete', status)
             WHERE comparison_id = ?3",
            params![samples as i64, if by_the_older_rule { OLDER_RULE } else { RULE }, stored.id],
        )?;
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
