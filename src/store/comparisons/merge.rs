//! Adds another database's comparisons to this one.

use super::record::{StoredComparison, StoredStudy};
use super::samples::checksum_of_values;
use crate::null::Setup;
use crate::null::blocks::Block;
use crate::store::Store;
use crate::store::explain::{Attempt, refuse};
use crate::store::tally::Tally;
use std::collections::HashMap;

impl Store<'_> {
    /// It must have been verified. Returns its id here. Where the two files together have more samples than either
    /// has judged, they are left for the judge.
    pub(in crate::store) fn merge_study(
        &self,
        source: &Store,
        theirs: &StoredStudy,
        blocks: &mut Tally,
    ) -> Attempt<i64> {
        let id = self.add_study(&source.network(theirs.network)?, &theirs.record)?;
        for comparison in &theirs.comparisons {
            self.add_comparison(id, &comparison.null, comparison.sampler_version, comparison.samples)?;
        }
        let ours = self.study(id)?;
        for their_comparison in &theirs.comparisons {
            let is_the_same = |ours: &&StoredComparison| {
                ours.null == their_comparison.null && ours.sampler_version == their_comparison.sampler_version
            };
            let Some(comparison) = ours.comparisons.iter().find(is_the_same) else {
                continue;
            };
            let conflict = match ours.record.disagreement_with(&theirs.record) {
                None => self.merge_comparison((&ours, comparison), source, (theirs, their_comparison), blocks)?,
                disagreement => disagreement,
            };
            if let Some(cause) = conflict {
                return refuse(format!(
                    "conflict: {} of {} is also comparison {} here, but {cause}; nothing was merged",
                    theirs.name_of(their_comparison),
                    source.path().display(),
                    comparison.id
                ));
            }
        }
        self.update_statuses(id)?;
        Ok(id)
    }

    /// Returns any conflict, in words.
    fn merge_comparison(
        &self,
        (study, comparison): (&StoredStudy, &StoredComparison),
        source: &Store,
        (their_study, theirs): (&StoredStudy, &StoredComparison),
        tally: &mut Tally,
    ) -> Attempt<Option<String>> {
        match (&comparison.setup, &theirs.setup) {
            (Some(ours), Some(theirs)) if !have_the_same_fit(ours, theirs) => {
                return Ok(Some("their fitted weights differ".into()));
            }
            (None, Some(setup)) => self.add_setup(comparison.id, setup)?,
            _ => {}
        }
        let conflict = match comparison.is_summed {
            true => self.merge_sums(comparison, source, theirs, tally)?,
            false => self.merge_blocks((study, comparison), source, (their_study, theirs), tally)?,
        };
        if conflict.is_some() {
            return Ok(conflict);
        }
        if let Some(judged) = theirs.judged.filter(|&judged| Some(judged) > comparison.judged) {
            self.copy_rows("findings", "comparison_id = ?", source, [comparison.id, theirs.id], &[])?;
            self.mark_as_judged(comparison, judged, theirs.has_the_older_rule)?;
        }
        Ok(None)
    }

    /// Of two copies of a block, the longer is kept.
    fn merge_blocks(
        &self,
        (study, comparison): (&StoredStudy, &StoredComparison),
        source: &Store,
        (their_study, theirs): (&StoredStudy, &StoredComparison),
        tally: &mut Tally,
    ) -> Attempt<Option<String>> {
        let held: HashMap<usize, _> =
            self.held_blocks(comparison)?.into_iter().map(|block| (block.number, block)).collect();
        for block in source.held_blocks(theirs)? {
            let samples = source.read_block(their_study, theirs, block)?;
            let ours =
                held.get(&block.number).map_or(Ok(Vec::new()), |&ours| self.read_block(study, comparison, ours))?;
            let shared = ours.len().min(samples.len());
            if checksum_of_values(study, comparison, &ours[..shared])
                != checksum_of_values(study, comparison, &samples[..shared])
            {
                return Ok(Some(format!("the samples of block {} differ", block.number)));
            } else if samples.len() > ours.len() {
                self.write_block(study, comparison, &Block { number: block.number, samples })?;
                tally.added += 1;
            } else {
                self.take_on_blocks(comparison.id, [block.number])?;
                tally.already_there += usize::from(shared > 0);
            }
        }
        Ok(None)
    }
}

/// Two machines may round differently, but no more than that.
fn have_the_same_fit(ours: &Setup, theirs: &Setup) -> bool {
    const ROUNDING: f64 = 1e-6;
    ours.fitted.iter().zip(&theirs.fitted).all(|(a, b)| a.0 == b.0 && (a.1 - b.1).abs() <= ROUNDING * a.1)
}
