//! The sums of a comparison by node or by pair, with the blocks that they cover.

use super::record::StoredComparison;
use crate::error::Result;
use crate::null::Sums;
use crate::store::Store;
use crate::store::damage::damaged;
use crate::store::digest::Digest;
use crate::store::explain::Attempt;
use crate::store::tally::Tally;
use rusqlite::params;

/// So that a nearly full disk can delete them.
const BYTES_OF_A_PIECE: usize = 1 << 16;

fn checksum(piece: usize, bytes: &[u8]) -> i64 {
    let mut digest = Digest::default();
    digest.count(piece);
    digest.bytes(bytes);
    digest.checksum()
}

fn has(sums: &Sums, (block, samples): (&usize, &usize)) -> bool {
    sums.blocks.get(block).is_some_and(|own| own >= samples)
}

impl Store<'_> {
    /// They take the place of its earlier ones.
    pub(super) fn write_sums(&self, comparison: &StoredComparison, sums: &Sums) -> Attempt {
        self.db.execute("DELETE FROM null_sums WHERE comparison_id = ?", [comparison.id])?;
        let bytes = postcard::to_stdvec(sums).expect("whole numbers can be written");
        let mut add = self.db.prepare_cached("INSERT INTO null_sums VALUES (?, ?, ?, ?)")?;
        for (piece, bytes) in bytes.chunks(BYTES_OF_A_PIECE).enumerate() {
            add.execute(params![comparison.id, piece as i64, bytes, checksum(piece, bytes)])?;
        }
        let mut cover = self.db.prepare_cached("INSERT OR REPLACE INTO null_blocks VALUES (?, ?, ?, NULL)")?;
        for (&block, &samples) in &sums.blocks {
            cover.execute([comparison.id, block as i64, samples as i64])?;
        }
        Ok(())
    }

    /// Fails unless they are the sums that were stored, of the blocks that it has.
    pub(super) fn read_sums(&self, comparison: &StoredComparison) -> Result<Sums> {
        self.consistently(|| {
            let mut bytes = Vec::new();
            let mut pieces = 0;
            let sql = "SELECT bytes, checksum FROM null_sums WHERE comparison_id = ? ORDER BY piece";
            let are_sound = self.all(sql, [comparison.id], |row| {
                let piece: Vec<u8> = row.get(0)?;
                bytes.extend(&piece);
                pieces += 1;
                Ok(row.get::<_, i64>(1)? == checksum(pieces - 1, &piece))
            })?;
            let sums = match are_sound.contains(&false) {
                true => None,
                false if bytes.is_empty() => Some(Sums::default()),
                false => postcard::from_bytes::<Sums>(&bytes).ok(),
            };
            let held = self.held_blocks(comparison)?;
            let drawn = held.iter().filter(|block| block.samples > 0).map(|block| (block.number, block.samples));
            let fault = || {
                damaged(self.path(), &format!("the sums of comparison {} do not match their checksums", comparison.id))
                    .into()
            };
            sums.filter(|sums| sums.blocks == drawn.collect()).ok_or_else(fault)
        })
    }

    /// Sums cannot be taken apart, so those of two files must have no sample in common, or one must have all the other's.
    /// Returns any conflict, in words.
    pub(super) fn merge_sums(
        &self,
        comparison: &StoredComparison,
        source: &Store,
        theirs: &StoredComparison,
        tally: &mut Tally,
    ) -> Attempt<Option<String>> {
        self.take_on_blocks(comparison.id, source.block_numbers(theirs)?)?;
        let (mut ours, mut theirs) = (self.read_sums(comparison)?, source.read_sums(theirs)?);
        let had = theirs.blocks.iter().filter(|&block| has(&ours, block)).count();
        tally.already_there += had;
        tally.added += theirs.blocks.len() - had;
        if ours.blocks == theirs.blocks && ours != theirs && !ours.blocks.is_empty() {
            return Ok(Some("their sums over the same samples differ".into()));
        } else if had == theirs.blocks.len() {
            return Ok(None);
        } else if ours.blocks.iter().all(|block| has(&theirs, block)) {
            ours = theirs;
        } else if theirs.blocks.keys().any(|block| ours.blocks.contains_key(block)) {
            return Ok(Some("their samples overlap in part, and only their sums are kept; merge shards of one division, or finish one file with `resume --missing`".into()));
        } else if !ours.take_from(&mut theirs) {
            return Ok(Some("their rows differ".into()));
        }
        self.write_sums(comparison, &ours)?;
        Ok(None)
    }
}
