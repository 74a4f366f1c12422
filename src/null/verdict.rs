//! What the judge says of a network against one null.

use super::columns::Column;
use super::generator::Setup;
use super::local::LocalTests;
use super::model::NullModel;
use std::sync::Arc;

/// One statistic against one null: a row of the table.
#[derive(Clone)]
pub(crate) struct Test {
    /// Its place among the columns.
    pub place: usize,
    pub column: Column,
    /// The samples in which it is defined.
    pub samples: usize,
    pub mean: f64,
    pub sd: f64,
    pub z: Option<f64>,
    /// Two-sided. The network counts as one more sample, so it is never 0.
    pub p: Option<f64>,
    /// The same with the allowance for the null's other rows. `None` for a row that is no test.
    pub q: Option<f64>,
    pub stands_out: bool,
    pub note: Option<String>,
    /// Whether the null leaves it no other value than the network's.
    pub is_fixed: bool,
}

impl Test {
    /// A note.
    pub const AT_THE_FLOOR: &str = "p is only the floor that --samples sets";

    /// The network's value over the null's mean.
    pub fn ratio(&self) -> Option<f64> {
        Some(self.column.observed / self.mean).filter(|ratio| ratio.is_finite())
    }

    /// A ratio says nothing where the mean is near 0, or the signs differ.
    pub fn meaningful_ratio(&self) -> Option<f64> {
        const LEAST_SPREADS_FROM_ZERO: f64 = 2.0;
        self.ratio().filter(|&ratio| ratio >= 0.0 && self.mean.abs() >= LEAST_SPREADS_FROM_ZERO * self.sd)
    }

    /// Whether only more samples could tell if it stands out.
    pub fn is_undecided(&self) -> bool {
        self.q.is_some() && self.is_at_the_floor() && !self.stands_out
    }

    /// Whether the network lies beyond every sample.
    pub fn is_at_the_floor(&self) -> bool {
        self.samples > 0 && self.p == Some(2.0 / (1 + self.samples) as f64)
    }

    pub(super) fn add_note(&mut self, text: &str) {
        self.note = Some(self.note.take().map_or(text.into(), |note| format!("{note}; {text}")));
    }
}

#[derive(Clone)]
pub(crate) struct Comparison {
    pub null: NullModel,
    pub samples: usize,
    /// With what the samples themselves add to its notes and warnings.
    pub setup: Setup,
    pub tests: Vec<Test>,
    /// Whether its rows are those that an earlier version stored, under a rule without q.
    pub has_the_older_rule: bool,
    /// In place of the `tests`, if the rows are about nodes or pairs.
    pub local: Option<Arc<LocalTests>>,
}

impl Comparison {
    /// Whether this row of it could have stood out.
    pub fn is_a_test(&self, row: &Test) -> bool {
        row.q.is_some() || row.stands_out || (self.has_the_older_rule && !row.is_fixed)
    }
}
