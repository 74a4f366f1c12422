//! How often the paper's move succeeds.

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks};

pub(super) const DEFINITION: Definition = Definition {
    meaning: "The share of the paper's moves that moved a link end.",
    measure: Measure::Sampler,
    reads: Aspect::Links,
    stored: true,
    compared: Compared::Never,
    networks: Networks::Undirected,
};
