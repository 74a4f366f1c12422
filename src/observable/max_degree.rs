//! The cut-off.

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks};

pub(super) const DEFINITION: Definition = Definition {
    meaning: "The largest degree.",
    measure: Measure::Degrees(|histogram| histogram.last().map(|row| row.degree.into())),
    reads: Aspect::Degrees,
    stored: true,
    compared: Compared::ByDefault(1),
    networks: Networks::Undirected,
};
