//! k_nn(n) and the clustering by degree, with errors from the scatter of blocks.

use super::Summary;
use super::degrees::ratio_of_sums;
use crate::error::Result;
use crate::sample::Correlations;
use crate::stats::Measured;
use crate::store::{CorrelationRow, Store};
use std::ops::RangeInclusive;

/// Stored blocks are joined into about this many for a run. Each is then some 25τ long in a run of automatic length.
const BLOCKS: usize = 48;
/// A range of degrees has an error only if this many blocks have nodes in it.
const LEAST_BLOCKS: usize = 8;

/// The means over the nodes of a range of degrees.
#[derive(Debug, Clone, Copy)]
pub(crate) struct CorrelationBin {
    /// Their mean degree.
    pub degree: f64,
    /// k_nn over ⟨n²⟩/⟨n⟩, which is 1 without correlations.
    pub neighbour_degree: Measured,
    pub local_clustering: Measured,
}

pub(crate) struct DegreeCorrelations {
    /// Each row with the joined block that it belongs to.
    rows: Vec<(usize, CorrelationRow)>,
    blocks: usize,
}

impl DegreeCorrelations {
    /// `None` for a run from before they were kept.
    pub fn load(store: &Store, summary: &Summary) -> Result<Option<Self>> {
        let stored = store.correlation_rows(&summary.run)?;
        let per_chain = BLOCKS.div_ceil(summary.run.chains.len().max(1));
        let mut rows = Vec::with_capacity(stored.len());
        let mut blocks = 0;
        for chain in stored.chunk_by(|a, b| a.chain == b.chain) {
            let stored_blocks = chain[chain.len() - 1].block as usize + 1;
            rows.extend(chain.iter().map(|&row| (blocks + row.block as usize * per_chain / stored_blocks, row)));
            blocks += per_chain;
        }
        Ok((!rows.is_empty()).then_some(Self { rows, blocks }))
    }

    /// `None` if too few blocks have such nodes.
    pub fn over(&self, degrees: RangeInclusive<u32>) -> Option<CorrelationBin> {
        let mut by_block = vec![Correlations::default(); self.blocks];
        let mut ends = 0.0;
        for (block, row) in self.rows.iter().filter(|(_, row)| degrees.contains(&row.degree)) {
            by_block[*block] += row.sums;
            ends += row.sums.nodes as f64 * f64::from(row.degree);
        }
        by_block.retain(|sums| sums.nodes > 0);
        let column = |sum: fn(&Correlations) -> f64| by_block.iter().map(sum).collect::<Vec<_>>();
        let nodes = column(|sums| sums.nodes as f64);
        (by_block.len() >= LEAST_BLOCKS).then(|| CorrelationBin {
            degree: ends / nodes.iter().sum::<f64>(),
            neighbour_degree: ratio_of_sums(&column(|sums| sums.neighbour_degree), &nodes),
            local_clustering: ratio_of_sums(&column(|sums| sums.local_clustering), &nodes),
        })
    }

    /// In bins that are half as wide as their first degree.
    pub fn curve(&self) -> Vec<CorrelationBin> {
        let largest = self.rows.iter().map(|(_, row)| row.degree).max().unwrap_or(0);
        let last_of = |first: u32| first + (first / 2).max(1) - 1;
        let firsts =
            std::iter::successors(Some(1), |&first| Some(last_of(first) + 1)).take_while(|&first| first <= largest);
        firsts.filter_map(|first| self.over(first..=last_of(first))).collect()
    }
}
