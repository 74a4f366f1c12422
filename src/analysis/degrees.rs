//! A run's degree histograms, in blocks long enough to be independent.

use super::Summary;
use super::frames::collect;
use crate::error::Result;
use crate::stats::Measured;
use crate::store::Store;
use polars::prelude::*;

/// Stored blocks are joined until they are this many τ long, as long as [`LEAST_BLOCKS`] remain.
const BLOCK_TAUS: f64 = 25.0;
const LEAST_BLOCKS: f64 = 12.0;

/// Sums over the nodes of a degree, or of a bin of degrees.
#[derive(Debug, Clone, Copy)]
pub(super) struct Tally {
    pub block: usize,
    pub degree: u32,
    pub count: f64,
    /// In a multigraph: the nodes of the graphs that were built, and those of them with no loop or repeated link.
    pub examined: f64,
    pub clean: f64,
}

/// The tallies of the degrees `first..=last`, out of a list by rising degree.
pub(super) fn within(tallies: &[Tally], first: u32, last: u32) -> &[Tally] {
    let from_first = &tallies[tallies.partition_point(|tally| tally.degree < first)..];
    &from_first[..from_first.partition_point(|tally| tally.degree <= last)]
}

/// The nodes of one degree, over all sweeps of a simple run and of its multi twin.
#[derive(Debug, Clone, Copy)]
pub(super) struct TwinCounts {
    pub degree: u32,
    pub simple: f64,
    pub multi: f64,
}

impl TwinCounts {
    pub fn is_in_both(&self) -> bool {
        self.simple > 0.0 && self.multi > 0.0
    }
}

/// P_n, averaged over the degrees `from..=to`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct DegreeBin {
    pub from: u32,
    pub to: u32,
    pub probability: Measured,
}

pub(crate) struct DegreeBlocks {
    /// Columns: block, degree, count, examined, clean. A block and degree may come in several rows.
    frame: DataFrame,
    /// The sweeps of each block.
    pub(super) sweeps: Vec<f64>,
    nodes: f64,
}

fn sums() -> [Expr; 3] {
    ["count", "examined", "clean"].map(|column| col(column).sum())
}

impl DegreeBlocks {
    pub fn load(store: &Store, summary: &Summary) -> Result<Self> {
        let rows = store.degree_rows(&summary.run)?;
        let total: u64 = rows.blocks.iter().map(|block| block.1).sum();
        let length = (BLOCK_TAUS * summary.slowest_degree_tau()).min(total as f64 / LEAST_BLOCKS);
        let (mut sweeps, mut joined) = (Vec::<f64>::new(), Vec::new());
        for chain in rows.blocks.chunk_by(|a, b| a.0 == b.0) {
            let mut left = chain.iter().map(|block| block.1 as f64).sum::<f64>();
            for (at, block) in chain.iter().enumerate() {
                if at == 0 || (sweeps[sweeps.len() - 1] >= length && 2.0 * left >= length) {
                    sweeps.push(0.0);
                }
                let last = sweeps.len() - 1;
                sweeps[last] += block.1 as f64;
                left -= block.1 as f64;
                joined.push(last as u32);
            }
        }
        let block: Vec<u32> = rows.block.iter().map(|&stored| joined[stored as usize]).collect();
        let frame = df!("block" => block, "degree" => rows.degree, "count" => rows.count, "examined" => rows.examined, "clean" => rows.clean)?;
        Ok(Self { frame, sweeps, nodes: summary.run.model().nodes() as f64 })
    }

    fn tallies_of(frame: DataFrame) -> Result<Vec<Tally>> {
        let frame = collect(frame.lazy().group_by([col("degree"), col("block")]).agg(sums()))?;
        let keys = frame["degree"].u32()?.into_no_null_iter().zip(frame["block"].u32()?.into_no_null_iter());
        let [count, examined, clean] = ["count", "examined", "clean"]
            .map(|column| frame[column].i64().map(|values| values.into_no_null_iter().collect::<Vec<_>>()));
        let (count, examined, clean) = (count?, examined?, clean?);
        let tally = |(at, (degree, block)): (usize, (u32, u32))| Tally {
            block: block as usize,
            degree,
            count: count[at] as f64,
            examined: examined[at] as f64,
            clean: clean[at] as f64,
        };
        let mut tallies: Vec<Tally> = keys.enumerate().map(tally).collect();
        tallies.sort_unstable_by_key(|tally| (tally.degree, tally.block));
        Ok(tallies)
    }

    /// By degree, then by block.
    pub(super) fn tallies(&self) -> Result<Vec<Tally>> {
        Self::tallies_of(self.frame.clone())
    }

    /// This simple run beside its twin, for the degrees that either has seen, rising.
    pub(super) fn beside(&self, twin: &Self) -> Result<Vec<TwinCounts>> {
        let totals = |blocks: &Self, name: &str| {
            blocks.frame.clone().lazy().group_by([col("degree")]).agg([col("count").sum().alias(name)])
        };
        let frame = collect(totals(self, "here").full_join(totals(twin, "there"), col("degree"), col("degree")))?;
        let degrees = frame["degree"]
            .u32()?
            .iter()
            .zip(frame["degree_right"].u32()?.iter())
            .map(|(here, there)| here.or(there).unwrap_or(0));
        let counts = frame["here"].i64()?.iter().zip(frame["there"].i64()?.iter());
        let mut rows: Vec<_> = degrees
            .zip(counts)
            .map(|(degree, (here, there))| TwinCounts {
                degree,
                simple: here.unwrap_or(0) as f64,
                multi: there.unwrap_or(0) as f64,
            })
            .collect();
        rows.sort_unstable_by_key(|row| row.degree);
        Ok(rows)
    }

    /// P_n in bins that widen with the degree, or degree by degree if there are few.
    pub fn distribution(&self, greatest_allowed: u32) -> Result<Vec<DegreeBin>> {
        let degrees = self.frame["degree"].u32()?;
        let top = degrees.max().unwrap_or(0);
        let next = |&from: &u32| {
            (from <= top)
                .then(|| (from + (if top <= 40 { 1 } else { from / 5 }).max(1)).min(greatest_allowed.max(top) + 1))
        };
        let edges: Vec<u32> = std::iter::successors(Some(0), next).collect();
        let bins: Vec<u32> = degrees
            .into_no_null_iter()
            .map(|degree| edges.partition_point(|&edge| edge <= degree) as u32 - 1)
            .collect();
        let mut frame = self.frame.clone();
        frame.with_column(Column::new("degree".into(), bins))?;
        let bin = |tallies: &[Tally]| {
            let (from, end) = (edges[tallies[0].degree as usize], edges[tallies[0].degree as usize + 1]);
            let share = ratio_of_sums(&self.per_block(tallies, |tally| tally.count), &self.sweeps);
            DegreeBin { from, to: end - 1, probability: share.over(self.nodes * f64::from(end - from)) }
        };
        Ok(Self::tallies_of(frame)?.chunk_by(|a, b| a.degree == b.degree).map(bin).collect())
    }

    /// The sum of `term` over `tallies`, block by block.
    pub(super) fn per_block(&self, tallies: &[Tally], term: impl Fn(&Tally) -> f64) -> Vec<f64> {
        let mut sums = vec![0.0; self.sweeps.len()];
        tallies.iter().for_each(|tally| sums[tally.block] += term(tally));
        sums
    }
}

/// Σ above / Σ below, with its error from the scatter of independent blocks.
pub(super) fn ratio_of_sums(above: &[f64], below: &[f64]) -> Measured {
    let (total, blocks) = (below.iter().sum::<f64>(), below.iter().filter(|&&sum| sum != 0.0).count() as f64);
    let value = above.iter().sum::<f64>() / total;
    let squares: f64 = above.iter().zip(below).map(|(above, below)| (above - value * below).powi(2)).sum();
    Measured { value, error: (squares * blocks / (blocks - 1.0)).sqrt() / total.abs() }
}
