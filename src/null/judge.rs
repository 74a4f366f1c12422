//! Where a network lies among the samples of one null.

use super::columns::Column;
use super::generator::{Room, Setup};
use super::keeper::Keeper;
use super::model::NullModel;
use crate::error::Result;
use crate::observable::Aspect;
use crate::stats::Estimate;
use statrs::statistics::Statistics;

/// Sums of the same terms in another order differ by this share.
const ROUNDING: f64 = 1e-12;
/// Samples count as correlated when their τ is above ½ by this, and by more than chance gives their number.
const MOST_EXCESS_TAU: f64 = 0.15;

/// One statistic against one null.
pub(crate) struct Test {
    /// Its place among the columns.
    pub place: usize,
    pub column: Column,
    /// The samples in which it is defined.
    pub samples: usize,
    pub mean: f64,
    pub sd: f64,
    /// Two-sided. The network counts as one more sample, so it is never 0.
    pub p: Option<f64>,
    /// Whether the null leaves it no other value than the network's.
    pub is_fixed: bool,
    /// Why there is no z, if there is none.
    no_z: Option<String>,
}

impl Test {
    fn new(null: &NullModel, room: Room, place: usize, column: &Column, values: &[f64]) -> Self {
        let observed = column.observed;
        let defined = || values.iter().copied().filter(|value| !value.is_nan());
        let first = defined().next();
        let is_constant =
            defined().all(|value| first.is_some_and(|first| (value - first).abs() <= ROUNDING * value.abs()));
        let (mean, sd) = match first {
            Some(only) if is_constant => (only, 0.0),
            _ => (defined().mean(), defined().std_dev()),
        };
        let samples = defined().count();
        let slack = ROUNDING * observed.abs();
        let above = defined().filter(|&value| value >= observed - slack).count();
        let below = defined().filter(|&value| value <= observed + slack).count();
        let p = (2.0 * (1 + above.min(below)) as f64 / (1 + samples) as f64).min(1.0);

        let reads = column.built_in.map(|statistic| statistic.reads());
        let reads_only_links = reads.is_some_and(|aspect| aspect != Aspect::LinkWeights);
        let why_fixed = match room {
            Room::None | Room::NoneFound => null.room_in_words(room),
            Room::WeightsOnly if reads_only_links => Some("the links cannot move".into()),
            _ if observed.is_nan() || !null.fixes(column.built_in) => None,
            _ if reads == Some(Aspect::Degrees) => Some("fixed by the degrees".into()),
            _ => Some(format!("fixed by the {null} null")),
        };
        let no_z = match why_fixed.clone() {
            None if observed.is_nan() => Some("undefined for this network".into()),
            None if samples == 0 => Some("undefined in every sample".into()),
            None if is_constant => Some("the same in every sample".into()),
            why_fixed => why_fixed,
        };
        let p = (!observed.is_nan()).then_some(p);
        Self { place, column: column.clone(), samples, mean, sd, p, is_fixed: why_fixed.is_some(), no_z }
    }

    pub fn z(&self) -> Option<f64> {
        self.no_z.is_none().then(|| (self.column.observed - self.mean) / self.sd)
    }

    /// The network's value over the null's mean.
    pub fn ratio(&self) -> Option<f64> {
        Some(self.column.observed / self.mean).filter(|ratio| ratio.is_finite())
    }

    /// Whether the network lies beyond every sample.
    pub fn is_at_the_floor(&self) -> bool {
        self.samples > 0 && self.p == Some(2.0 / (1 + self.samples) as f64)
    }

    pub fn note(&self) -> Option<&str> {
        self.no_z.as_deref().or(self.is_at_the_floor().then_some("p is only the floor that --samples sets"))
    }
}

pub(crate) struct Comparison {
    pub null: NullModel,
    pub samples: usize,
    /// With what the samples themselves add to its notes and warnings.
    pub setup: Setup,
    pub tests: Vec<Test>,
}

/// Tests each of the network's `columns` against the samples that a keeper has.
pub(crate) fn judge(null: &NullModel, columns: &[Column], keeper: &dyn Keeper) -> Result<Comparison> {
    let mut setup = keeper.setup()?;
    let mut tests = Vec::new();
    let mut samples = 0;
    let mut slowest: Option<(f64, &str)> = None;
    for (place, column) in columns.iter().enumerate().filter(|(_, column)| null.tests(column.built_in)) {
        let values = keeper.column(place)?;
        let values = values.as_ref();
        samples = values.len();
        let test = Test::new(null, setup.room, place, column, values);
        if test.z().is_some()
            && let Some(tau) = excessive_tau(values, null.block())
            && slowest.is_none_or(|(longest, _)| tau > longest)
        {
            slowest = Some((tau, &column.name));
        }
        tests.push(test);
    }
    if let Some((tau, name)) = slowest {
        setup.warnings.push(format!(
                "the chains of the {null} null disagree or barely move (τ = {tau:.1} samples in {name}), so its z and p are unreliable"
            ));
    }
    let is_patchy =
        |test: &&Test| test.column.built_in.is_none() && test.column.name.ends_with(']') && test.samples < samples;
    if let Some(test) = tests.iter().filter(is_patchy).min_by_key(|test| test.samples) {
        setup.warnings.push(format!(
                "{} is missing in {} of the {samples} samples of the {null} null, and its test leaves those out; if a missing part means 0, return the 0",
                test.column.name,
                samples - test.samples
            ));
    }
    (null.definition().on_misses)(&keeper.misses()?, &mut setup);
    Ok(Comparison { null: null.clone(), samples, setup, tests })
}

/// τ of a statistic, in samples, if it is clearly above the ½ of independent ones.
fn excessive_tau(values: &[f64], block: usize) -> Option<f64> {
    let finite = |block: &[f64]| block.iter().copied().filter(|value| value.is_finite()).collect();
    let blocks: Vec<Vec<f64>> = values.chunks(block).map(finite).collect();
    let estimate = Estimate::of(&blocks)?;
    // A value that comes only a few times may come twice in a row by chance.
    let distance = |value: &f64| (value - estimate.mean).abs();
    let usual = blocks.iter().flatten().min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    let unusual = blocks.iter().flatten().filter(|&value| value != usual).count() as f64;
    estimate.tau.filter(|&tau| tau > 0.5 + MOST_EXCESS_TAU + 10.0 / unusual.sqrt())
}
