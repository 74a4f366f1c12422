//! The cut-off.

use super::definition::{Compared, Definition, Measure, Networks};

pub(super) const DEFINITION: Definition = Definition {
    meaning: "The largest degree.",
    measure: Measure::Degrees(|histogram| histogram.last().map(|row| row.degree.into())),
    stored: true,
    compared: Compared::ByDefault(1),
    networks: Networks::Undirected,
};
