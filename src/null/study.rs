//! One network against all the nulls that were asked for, and what stands out.

use super::generator::Room;
use super::judge::{Comparison, Test};
use super::model::NullModel;
use super::models::Null;
use crate::advice::Advice;
use crate::monitor::Monitor;
use crate::observable::Observable;
use crate::table::{Table, two_digits};
use crate::text::capitalised;
use statrs::distribution::{ContinuousCDF, Normal};

/// With fewer samples nothing stands out.
const LEAST_SAMPLES: usize = 10;
/// The chances, shared among all the tests, that p and that a Gaussian z would flag a network of the null itself.
const FALSE_BY_P: f64 = 0.05;
const FALSE_BY_Z: f64 = 0.01;
const LEAST_Z: f64 = 3.0;

/// Where a network and its samples came from.
#[derive(Debug, Clone)]
pub(crate) struct Origin {
    pub name: String,
    /// Of its file, if it had one.
    pub format: Option<String>,
    /// What the reader said.
    pub notes: Vec<String>,
    pub doubts: Vec<String>,
    /// Of minifield.
    pub version: String,
}

pub(crate) struct Study {
    pub origin: Origin,
    pub seed: u64,
    pub comparisons: Vec<Comparison>,
    /// The tests that have a z.
    tests: usize,
    pub least_z: f64,
}

impl Study {
    pub fn new(origin: Origin, seed: u64, comparisons: Vec<Comparison>) -> Self {
        let tests = comparisons.iter().flat_map(|each| &each.tests).filter(|test| test.z().is_some()).count().max(1);
        let least_z = Normal::standard().inverse_cdf(1.0 - FALSE_BY_Z / (2 * tests) as f64).max(LEAST_Z);
        Self { origin, seed, comparisons, tests, least_z }
    }

    pub fn stands_out(&self, test: &Test) -> bool {
        let is_rare = test.is_at_the_floor() || test.p.is_some_and(|p| p <= FALSE_BY_P / self.tests as f64);
        test.samples >= LEAST_SAMPLES && is_rare && test.z().is_none_or(|z| z.abs() > self.least_z)
    }

    /// When a statistic stands out, in words.
    pub fn rule(&self) -> String {
        let allowance =
            if self.tests > 1 { format!(" These bounds allow for {} tests.", self.tests) } else { String::new() };
        format!(
            "A statistic stands out if |z| > {:.1}, and the network lies beyond every sample or has p ≤ {}.{allowance}",
            self.least_z,
            two_digits(FALSE_BY_P / self.tests as f64)
        )
    }

    /// The same for several.
    pub fn rule_for_many(studies: &[Self]) -> String {
        let strictest = studies.iter().max_by_key(|study| study.tests).map(Self::rule).unwrap_or_default();
        format!(
            "{strictest} That is for the network with the most tests, as each is judged by itself. The rule allows for its own tests, but not for the number of networks: of 100 from the null itself, about one would still show a finding."
        )
    }

    /// What stands out against one null, in a plain sentence.
    pub fn sentence(&self, comparison: &Comparison) -> String {
        let Comparison { ref null, samples, .. } = *comparison;
        let against = null.graphs();
        let room = comparison.setup.room;
        let little_room = null.room_in_words(room).map(|words| capitalised(&words));
        if !room.has_other_graphs() {
            return format!(
                "{}, so z is undefined: there is nothing to compare it with.",
                little_room.unwrap_or_default()
            );
        } else if samples < LEAST_SAMPLES {
            return format!(
                "These are too few samples to say what stands out against {against}; raise {}.",
                Advice::option("samples")
            );
        }
        let mut findings = Vec::new();
        for test in comparison.tests.iter().filter(|test| self.stands_out(test)) {
            let side = if test.column.observed > test.mean { "higher" } else { "lower" };
            // The bare word means other things to other people.
            let is_transitivity = test.column.built_in == Some(Observable::Clustering);
            let name = if is_transitivity { "transitivity (`clustering`)" } else { &test.column.name };
            findings.push(format!("{side} {name}{}", test.z().map_or(String::new(), |z| format!(" (z = {z:.1})"))));
        }
        let mut verdict = if !findings.is_empty() {
            format!("Compared with {against}, the network has {}.", findings.join(", "))
        } else if room != Room::WeightsOnly && comparison.tests.iter().all(|test| test.is_fixed) {
            format!(
                "The {null} null fixes all of these statistics, so it tests nothing; name others with {}.",
                Advice::option("statistics")
            )
        } else {
            format!("Nothing stands out against {against}.")
        };
        let reads_only_links = |test: &Test| test.column.built_in.is_some_and(|ours| !ours.reads_link_weights());
        if null.keeps_only_degrees() && *null != Null::Degrees.into() && comparison.tests.iter().all(reads_only_links) {
            verdict += " None of these statistics reads the link weights, so this is the degrees null's test.";
        }
        little_room.map_or(verdict.clone(), |words| format!("{verdict} {words}."))
    }

    pub fn tell(&self, monitor: &mut dyn Monitor) {
        monitor.notes(self.comparisons.iter().flat_map(|comparison| &comparison.setup.notes));
        monitor.warnings(self.warnings());
    }

    /// Those of all its nulls, each once, and any advice that the findings give.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        for comparison in &self.comparisons {
            for warning in comparison.setup.warnings.iter().cloned().chain(self.remedies(comparison)) {
                if !warnings.contains(&warning) {
                    warnings.push(warning);
                }
            }
        }
        warnings
    }

    /// The advice of the nulls that were not asked, and keep something that stands out.
    fn remedies(&self, comparison: &Comparison) -> Vec<String> {
        let mut advice = Vec::new();
        for &null in Null::ALL {
            if let Some(remedy) = &null.definition().remedy
                && self.comparisons.iter().all(|other| other.null != null.into())
                && comparison
                    .tests
                    .iter()
                    .any(|test| test.column.built_in == Some(remedy.statistic) && self.stands_out(test))
            {
                advice.push((remedy.advice)());
            }
        }
        advice
    }
}

/// One row for each network, null and statistic.
pub(crate) fn findings_table<'a>(studies: impl IntoIterator<Item = &'a Study>) -> Table {
    struct Row<'a> {
        study: &'a Study,
        null: &'a NullModel,
        test: &'a Test,
    }
    let mut rows = Vec::new();
    for study in studies {
        for comparison in &study.comparisons {
            rows.extend(comparison.tests.iter().map(|test| Row { study, null: &comparison.null, test }));
        }
    }
    Table::over(rows)
        .column("null", |row| row.null.name())
        .column("observable", |row| row.test.column.name.as_str())
        .column("observed", |row| row.test.column.observed)
        .column("mean", |row| row.test.mean)
        .column("sd", |row| row.test.sd)
        .column("z", |row| row.test.z())
        .column("p", |row| row.test.p)
        .column("note", |row| row.test.note())
        .column("stands_out", |row| u32::from(row.study.stands_out(row.test)))
        .column("ratio", |row| row.test.ratio())
        .column("samples", |row| row.test.samples)
        .column("network", |row| row.study.origin.name.as_str())
        .finish()
}
