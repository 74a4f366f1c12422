//! Where the network lies among a null's samples.

use super::{Comparison, Null};
use crate::table::Table;
use statrs::distribution::{ContinuousCDF, Normal};
use statrs::statistics::Statistics;

/// With fewer samples nothing stands out.
const LEAST_SAMPLES: usize = 10;
/// The chances, shared among all the tests, that p and that a Gaussian z would flag a network of the null itself.
const FALSE_BY_P: f64 = 0.05;
const FALSE_BY_Z: f64 = 0.01;

/// One statistic against one null.
pub(crate) struct Test<'a> {
    pub null: Null,
    pub name: &'a str,
    /// NaN where undefined.
    pub observed: f64,
    /// The samples in which the statistic is defined.
    pub samples: Vec<f64>,
    pub mean: f64,
    pub sd: f64,
    /// Why there is no z, if there is none.
    no_z: Option<&'static str>,
}

impl Test<'_> {
    pub fn z(&self) -> Option<f64> {
        self.no_z.is_none().then(|| (self.observed - self.mean) / self.sd)
    }

    /// Two-sided. The network counts as one more sample, so p is never 0.
    pub fn p(&self) -> Option<f64> {
        // Sums of the same terms in another order differ in their last digits.
        let slack = 1e-12 * self.observed.abs();
        let above = self.samples.iter().filter(|&&sample| sample >= self.observed - slack).count();
        let below = self.samples.iter().filter(|&&sample| sample <= self.observed + slack).count();
        (!self.observed.is_nan())
            .then(|| (2.0 * (1 + above.min(below)) as f64 / (1 + self.samples.len()) as f64).min(1.0))
    }

    /// Whether the network lies beyond every sample.
    fn is_at_the_floor(&self) -> bool {
        !self.samples.is_empty() && self.p() == Some(2.0 / (1 + self.samples.len()) as f64)
    }
}

/// When a statistic stands out, given how many were tested.
pub(crate) struct Rule {
    tests: usize,
    least_z: f64,
}

impl Rule {
    pub fn of(comparisons: &[Comparison]) -> Self {
        let tests = comparisons.iter().flat_map(Comparison::tests).filter(|test| test.z().is_some()).count().max(1);
        Self { tests, least_z: Normal::standard().inverse_cdf(1.0 - FALSE_BY_Z / (2 * tests) as f64).max(3.0) }
    }

    fn flags(&self, test: &Test) -> bool {
        let is_rare = test.is_at_the_floor() || test.p().is_some_and(|p| p <= FALSE_BY_P / self.tests as f64);
        test.samples.len() >= LEAST_SAMPLES && is_rare && test.z().is_none_or(|z| z.abs() > self.least_z)
    }

    pub fn in_words(&self) -> String {
        let which = if self.tests == 1 { "The test".into() } else { format!("Of these {} tests, one", self.tests) };
        format!(
            "{which} stands out if |z| > {:.1}, and it lies beyond every sample or has p ≤ {:.4}.",
            self.least_z,
            FALSE_BY_P / self.tests as f64
        )
    }
}

impl Comparison {
    pub fn tests(&self) -> Vec<Test<'_>> {
        let test = |(column, name): (usize, _)| {
            let samples: Vec<f64> = self
                .samples
                .iter()
                .flatten()
                .map(|sample| sample.values[column])
                .filter(|value| !value.is_nan())
                .collect();
            let is_constant = samples.iter().all(|&sample| (sample - samples[0]).abs() <= 1e-12 * sample.abs());
            let (mean, sd) = match samples.first() {
                Some(&only) if is_constant => (only, 0.0),
                _ => (samples.iter().mean(), samples.iter().std_dev()),
            };
            let (observed, is_of_degrees) =
                (self.observed[column], self.statistics.ours.get(column).is_some_and(|ours| !ours.is_strided()));
            let no_z = match self.null {
                _ if self.is_unique => Some("only one graph has these degrees"),
                _ if observed.is_nan() => Some("undefined for this network"),
                Null::Degrees if is_of_degrees => Some("fixed by the degrees"),
                _ if is_constant => Some("the same in every sample"),
                _ => None,
            };
            Test { null: self.null, name, observed, samples, mean, sd, no_z }
        };
        self.statistics.names().enumerate().map(test).collect()
    }

    /// One row per sample, chain after chain.
    pub fn samples_table(&self) -> Table {
        let numbered = (1usize..).zip(self.samples.iter().flatten());
        let mut table = Table::over(numbered).column("sample", |&(number, _)| number);
        for (statistic, name) in self.statistics.names().enumerate() {
            table = table.column(name, |(_, sample)| sample.values[statistic]);
        }
        table.finish()
    }

    /// What stands out, in a plain sentence.
    pub fn sentence(&self, rule: &Rule) -> String {
        let against = match self.null {
            Null::Degrees => "random graphs with the same degrees",
            Null::Ensemble => "the uncorrelated ensemble",
        };
        let unusual = self.tests().into_iter().filter(|test| rule.flags(test)).map(|test| {
            let side = if test.observed > test.mean { "higher" } else { "lower" };
            // The bare word means other things to other people.
            let name = if test.name == "clustering" { "transitivity (`clustering`)" } else { test.name };
            format!("{side} {name}{}", test.z().map_or(String::new(), |z| format!(" (z = {z:.1})")))
        });
        match unusual.collect::<Vec<_>>().join(", ") {
            _ if self.is_unique => {
                "Only one graph has these degrees, so z is undefined: there is nothing to compare it with.".into()
            }
            _ if self.samples.iter().flatten().count() < LEAST_SAMPLES => {
                format!("These are too few samples to say what stands out against {against}; raise --samples.")
            }
            list if list.is_empty() => format!("Nothing stands out against {against}."),
            list => format!("Compared with {against}, the network has {list}."),
        }
    }
}

pub(crate) fn tests_table(comparisons: &[Comparison]) -> Table {
    let rule = Rule::of(comparisons);
    Table::over(comparisons.iter().flat_map(Comparison::tests))
        .column("null", |test| test.null.name())
        .column("observable", |test| test.name)
        .column("observed", |test| test.observed)
        .column("mean", |test| test.mean)
        .column("sd", |test| test.sd)
        .column("z", |test| test.z())
        .column("p", |test| test.p())
        .column("note", |test| {
            test.no_z.or(test.is_at_the_floor().then_some("p is only the floor that --samples sets"))
        })
        .column("stands_out", |test| u32::from(rule.flags(test)))
        .finish()
}
