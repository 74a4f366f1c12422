//! Where the network lies among a null's samples.

use super::{Comparison, Null};
use crate::observable::Observable;
use crate::table::{Table, cells};
use statrs::statistics::Statistics;

/// One statistic against one null.
pub(crate) struct Test {
    pub null: Null,
    pub observable: Observable,
    /// NaN where undefined.
    pub observed: f64,
    /// The samples in which the statistic is defined.
    pub samples: Vec<f64>,
    pub mean: f64,
    pub sd: f64,
    /// Why there is no z, if there is none.
    pub note: Option<&'static str>,
}

impl Test {
    pub fn z(&self) -> Option<f64> {
        self.note.is_none().then(|| (self.observed - self.mean) / self.sd)
    }

    /// Two-sided. The network counts as one more sample, so p is never 0.
    pub fn p(&self) -> Option<f64> {
        let above = self.samples.iter().filter(|&&sample| sample >= self.observed).count();
        let below = self.samples.iter().filter(|&&sample| sample <= self.observed).count();
        (!self.observed.is_nan())
            .then(|| (2.0 * (1 + above.min(below)) as f64 / (1 + self.samples.len()) as f64).min(1.0))
    }

    /// Whether it lies beyond three spreads and in the samples' outer 1 %, or beyond them all if they are few.
    pub fn stands_out(&self) -> bool {
        let least = 2.0 / (1 + self.samples.len()) as f64;
        self.samples.len() >= 10
            && self.p().is_some_and(|p| p <= least.max(0.01))
            && self.z().is_none_or(|z| z.abs() > 3.0)
    }
}

impl Comparison {
    pub fn tests(&self) -> Vec<Test> {
        let test = |observable: Observable| {
            let column = observable as usize;
            let samples: Vec<f64> =
                self.samples.iter().map(|row| row[column]).filter(|value| !value.is_nan()).collect();
            let (observed, is_constant) = (self.observed[column], samples.iter().all(|&sample| sample == samples[0]));
            let (mean, sd) = match samples.first() {
                Some(&only) if is_constant => (only, 0.0),
                _ => (samples.iter().mean(), samples.iter().std_dev()),
            };
            let note = match self.null {
                _ if self.is_unique => Some("only one graph has these degrees"),
                _ if observed.is_nan() => Some("undefined for this network"),
                Null::Degrees if !observable.is_strided() => Some("fixed by the degrees"),
                _ if is_constant => Some("the same in every sample"),
                _ => None,
            };
            Test { null: self.null, observable, observed, samples, mean, sd, note }
        };
        Observable::compared().into_iter().map(test).collect()
    }

    /// One row per sample, chain after chain.
    #[cfg(feature = "report")]
    pub fn samples_table(&self) -> Table {
        let compared = Observable::compared();
        let row = |(number, values): (usize, &crate::observable::Values)| {
            let mut row = cells![number];
            row.extend(compared.iter().map(|&observable| values[observable as usize].into()));
            row
        };
        let names: Vec<&str> = compared.iter().map(|observable| observable.name()).collect();
        Table::new(&format!("sample {}", names.join(" ")), (1..).zip(&self.samples).map(row))
    }

    /// What stands out, in a plain sentence.
    pub fn sentence(&self) -> String {
        let against = match self.null {
            Null::Degrees => "random graphs with the same degrees",
            Null::Ensemble => "the uncorrelated ensemble",
        };
        let unusual = self.tests().into_iter().filter(Test::stands_out).map(|test| {
            let side = if test.observed > test.mean { "higher" } else { "lower" };
            format!("{side} {}{}", test.observable.name(), test.z().map_or(String::new(), |z| format!(" (z = {z:.1})")))
        });
        match unusual.collect::<Vec<_>>().join(", ") {
            _ if self.is_unique => {
                "Only one graph has these degrees, so z is undefined: there is nothing to compare it with.".into()
            }
            _ if self.samples.len() < 10 => {
                format!("These are too few samples to say what stands out against {against}; raise --samples.")
            }
            list if list.is_empty() => format!("Nothing stands out against {against}."),
            list => format!("Compared with {against}, the network has {list}."),
        }
    }
}

pub(crate) fn tests_table(comparisons: &[Comparison]) -> Table {
    let row = |test: Test| {
        cells![
            test.null.name(),
            test.observable.name(),
            test.observed,
            test.mean,
            test.sd,
            test.z(),
            test.p(),
            test.note
        ]
    };
    Table::new("null observable observed mean sd z p note", comparisons.iter().flat_map(Comparison::tests).map(row))
}
