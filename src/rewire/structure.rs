//! The structure that holds a graph while it is rewired. It follows from the size and the density alone, never from the
//! machine, so that a seed gives the same copies everywhere.

use super::chain::Chain;
use super::connected::{Connected, Trees};
use super::layers::Layers;
use super::occupancy::{BitMatrix, HashedCounts};
use super::problem::Problem;
use super::rows::Rows;
use super::rule::{Ends, Keeps};
use super::spatial::Spatial;
use super::swaps::Swaps;
use crate::platform::bits::Instructions;

/// From this density on, a row of bits is shorter than the work on its links.
const DENSE: f64 = 1.0 / 24.0;
/// A bit matrix is taken if it needs no more than this for each link,
const MATRIX_BYTES_PER_LINK: usize = 24;
/// or if it fits in the cache and needs no more than this.
const CACHED_MATRIX_BYTES_PER_LINK: usize = 512;
const CACHE_BYTES: usize = 8 << 20;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Structure {
    Rows(Instructions),
    BitMatrix,
    HashedCounts,
    Connected { window: usize },
    Trees,
    Spatial,
}

impl Structure {
    /// The fastest, if the graph need not stay in one piece.
    pub fn of(problem: &Problem) -> Self {
        let may_trade = matches!(problem.keeps, Keeps::NothingElse | Keeps::Connected);
        if problem.space.is_some() {
            Self::Spatial
        } else if may_trade && problem.density() >= DENSE {
            Self::Rows(Instructions::Native)
        } else {
            Self::for_swaps(problem)
        }
    }

    /// The fastest that makes one swap at a time.
    pub fn for_swaps(problem: &Problem) -> Self {
        let links = problem.link_count;
        let matrix_bytes = (problem.nodes as usize).pow(2) / if problem.ends == Ends::Directed { 8 } else { 16 };
        if matrix_bytes <= (CACHED_MATRIX_BYTES_PER_LINK * links).min(CACHE_BYTES).max(MATRIX_BYTES_PER_LINK * links) {
            Self::BitMatrix
        } else {
            Self::HashedCounts
        }
    }

    pub fn chain(self, problem: &Problem, links: &[[u32; 2]]) -> Box<dyn Chain> {
        let is_directed = problem.ends == Ends::Directed;
        let has_layers = matches!(problem.keeps, Keeps::MutualPairs { .. });
        let mut chain: Box<dyn Chain> = match self {
            Self::BitMatrix if has_layers => Box::new(Layers::new(BitMatrix::<false>::new(problem.nodes))),
            Self::HashedCounts if has_layers => Box::new(Layers::new(HashedCounts::<false>::new(links.len()))),
            Self::Rows(instructions) => Box::new(Rows::new(problem, instructions)),
            Self::BitMatrix if is_directed => Box::new(Swaps::new(BitMatrix::<true>::new(problem.nodes))),
            Self::BitMatrix => Box::new(Swaps::new(BitMatrix::<false>::new(problem.nodes))),
            Self::HashedCounts if is_directed => Box::new(Swaps::new(HashedCounts::<true>::new(links.len()))),
            Self::HashedCounts => Box::new(Swaps::new(HashedCounts::<false>::new(links.len()))),
            Self::Connected { window } => Box::new(Connected::new(problem, window)),
            Self::Spatial => {
                Box::new(Spatial::new(problem, problem.space.clone().expect("only a space has this structure")))
            }
            Self::Trees => Box::new(Trees::default()),
        };
        chain.load(problem, links);
        chain
    }
}
