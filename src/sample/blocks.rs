//! Degree histograms, summed over blocks of sweeps.

use crate::model::DegreeCount;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// At this many full blocks, neighbours are joined. So a long chain has from half as many up to this many.
const MAX_BLOCKS: usize = 32;

/// The sums over consecutive measured sweeps.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Block {
    pub sweeps: u64,
    /// Nodes by degree.
    pub counts: BTreeMap<u32, u64>,
    /// By degree, over the multigraphs that were built: all nodes, and those with a loop or a repeated link.
    pub examined: BTreeMap<u32, u64>,
    pub unclean: BTreeMap<u32, u64>,
}

fn add(sums: &mut BTreeMap<u32, u64>, more: impl IntoIterator<Item = (u32, u64)>) {
    for (degree, count) in more {
        *sums.entry(degree).or_default() += count;
    }
}

fn count(sums: &mut BTreeMap<u32, u64>, histogram: &[DegreeCount]) {
    add(sums, histogram.iter().map(|row| (row.degree, row.nodes.into())));
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct Blocks {
    doublings: u32,
    pub blocks: Vec<Block>,
}

impl Blocks {
    /// Adds a sweep, with the degrees of its unclean nodes if they were counted.
    pub fn push(&mut self, histogram: &[DegreeCount], unclean: Option<&[DegreeCount]>) {
        if self.blocks.last().is_none_or(|block| block.sweeps >> self.doublings > 0) {
            if self.blocks.len() == MAX_BLOCKS {
                self.join_pairs();
            }
            self.blocks.push(Block::default());
        }
        let last = self.blocks.len() - 1;
        let block = &mut self.blocks[last];
        block.sweeps += 1;
        count(&mut block.counts, histogram);
        if let Some(unclean) = unclean {
            count(&mut block.examined, histogram);
            count(&mut block.unclean, unclean);
        }
    }

    fn join_pairs(&mut self) {
        let mut short = std::mem::take(&mut self.blocks).into_iter();
        while let (Some(mut first), Some(second)) = (short.next(), short.next()) {
            first.sweeps += second.sweeps;
            add(&mut first.counts, second.counts);
            add(&mut first.examined, second.examined);
            add(&mut first.unclean, second.unclean);
            self.blocks.push(first);
        }
        self.doublings += 1;
    }
}
