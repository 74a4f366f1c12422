//! Degree histograms and correlations by degree, summed over blocks of sweeps.

use super::checkpoint::{Sections, Writer};
use crate::graph::{DegreeSums, Structure};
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
    /// By degree, over the graphs that were measured. A checkpoint has them in a section of their own.
    #[serde(skip)]
    pub correlations: BTreeMap<u32, Correlations>,
}

/// Sums over nodes of one degree.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Correlations {
    pub nodes: u64,
    /// The mean degree of a node's neighbours, over its graph's ⟨n²⟩/⟨n⟩, which it equals where there are no correlations.
    pub neighbour_degree: f64,
    pub local_clustering: f64,
}

impl std::ops::AddAssign for Correlations {
    fn add_assign(&mut self, more: Self) {
        self.nodes += more.nodes;
        self.neighbour_degree += more.neighbour_degree;
        self.local_clustering += more.local_clustering;
    }
}

fn correlations_of(by_degree: &[DegreeSums]) -> impl Iterator<Item = (u32, Correlations)> {
    let moment =
        |power| by_degree.iter().map(|sums| f64::from(sums.nodes) * f64::from(sums.degree).powi(power)).sum::<f64>();
    let uncorrelated = moment(2) / moment(1);
    by_degree.iter().map(move |sums| {
        let neighbour_degree = match sums.degree {
            0 => 0.0,
            degree => sums.neighbour_degrees as f64 / f64::from(degree) / uncorrelated,
        };
        (
            sums.degree,
            Correlations { nodes: sums.nodes.into(), neighbour_degree, local_clustering: sums.local_clustering() },
        )
    })
}

fn add<T: Default + std::ops::AddAssign>(sums: &mut BTreeMap<u32, T>, more: impl IntoIterator<Item = (u32, T)>) {
    for (degree, count) in more {
        *sums.entry(degree).or_default() += count;
    }
}

fn count(sums: &mut BTreeMap<u32, u64>, histogram: &[DegreeCount]) {
    add(sums, histogram.iter().map(|row| (row.degree, u64::from(row.nodes))));
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct Blocks {
    doublings: u32,
    pub blocks: Vec<Block>,
    /// Whether it was measuring before runs kept correlations. It then keeps none, so that all its blocks are alike.
    #[serde(skip)]
    lacks_correlations: bool,
}

impl Blocks {
    pub fn save(&self, out: &mut Writer) {
        out.put("blocks", self);
        if !self.lacks_correlations {
            out.put("correlations", &self.blocks.iter().map(|block| &block.correlations).collect::<Vec<_>>());
        }
    }

    pub fn restore(saved: &Sections) -> Option<Self> {
        let mut restored: Self = saved.get("blocks")?;
        match saved.get::<Vec<_>>("correlations") {
            Some(by_block) => {
                restored.blocks.iter_mut().zip(by_block).for_each(|(block, sums)| block.correlations = sums)
            }
            None => restored.lacks_correlations = !restored.blocks.is_empty(),
        }
        Some(restored)
    }

    /// Adds a sweep, with its `structure` if the whole graph was measured.
    pub fn push(&mut self, histogram: &[DegreeCount], structure: Option<&Structure>, is_multi: bool) {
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
        let Some(structure) = structure else { return };
        if is_multi {
            count(&mut block.examined, histogram);
            count(&mut block.unclean, &structure.unclean);
        }
        if !self.lacks_correlations {
            add(&mut block.correlations, correlations_of(&structure.by_degree));
        }
    }

    fn join_pairs(&mut self) {
        let mut short = std::mem::take(&mut self.blocks).into_iter();
        while let (Some(mut first), Some(second)) = (short.next(), short.next()) {
            first.sweeps += second.sweeps;
            add(&mut first.counts, second.counts);
            add(&mut first.examined, second.examined);
            add(&mut first.unclean, second.unclean);
            add(&mut first.correlations, second.correlations);
            self.blocks.push(first);
        }
        self.doublings += 1;
    }
}
