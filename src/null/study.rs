//! One network against all the nulls that were asked for, and what stands out.

use super::generator::Room;
use super::judge::{LEAST_SAMPLES, LEAST_Z, MOST_Q, SAMPLES_FOR_Q};
use super::local::MOST_LOCAL_Q;
use super::model::NullModel;
use super::models::Null;
use super::verdict::{Comparison, Test};
use crate::advice::Advice;
use crate::monitor::Monitor;
use crate::observable::{Observable, Per};
use crate::table::{Table, fixed};
use crate::text::capitalised;

/// Of more, a sentence gives the number and the strongest.
pub(super) const MOST_FINDINGS_NAMED: usize = 10;

/// Where a network and its samples came from.
#[derive(Debug, Clone)]
pub(crate) struct Origin {
    pub name: String,
    /// Of its file, if it had one.
    pub format: Option<String>,
    /// The words of the flags that it was read with.
    pub flags: Vec<String>,
    /// What the reader said.
    pub notes: Vec<String>,
    pub doubts: Vec<String>,
    /// Of minifield.
    pub version: String,
}

pub(crate) struct Study {
    pub origin: Origin,
    pub seed: u64,
    /// The words of the flags that shaped its question, but for its nulls, samples and seed.
    pub flags: Vec<String>,
    pub comparisons: Vec<Comparison>,
}

impl Study {
    pub fn per(&self) -> Per {
        self.comparisons.first().and_then(|first| first.local.as_ref()).map_or(Per::Network, |local| local.rows.per)
    }

    /// The rows of one of its comparisons, without those that an earlier one has too. A statistic that reads no link weights is
    /// the same test under all the nulls that keep only the degrees.
    pub fn distinct_tests<'a>(&'a self, comparison: &'a Comparison) -> impl Iterator<Item = &'a Test> {
        let first = self.comparisons.iter().find(|other| other.null.keeps_only_degrees());
        let repeats_the_links = comparison.null.keeps_only_degrees()
            && first.is_some_and(|first| first.null != comparison.null && first.samples >= comparison.samples);
        let is_new =
            move |test: &&Test| !repeats_the_links || test.column.built_in.is_none_or(Observable::reads_link_weights);
        comparison.tests.iter().filter(is_new)
    }

    /// The `most` that have the largest |z|, in the order of the rows.
    pub fn strongest_findings<'a>(&'a self, comparison: &'a Comparison, most: usize) -> Vec<&'a Test> {
        let mut findings: Vec<&Test> = self.distinct_tests(comparison).filter(|test| test.stands_out).collect();
        findings.sort_by(|a, b| b.z.map_or(0.0, f64::abs).total_cmp(&a.z.map_or(0.0, f64::abs)));
        findings.truncate(most);
        findings.sort_by_key(|test| test.place);
        findings
    }

    /// When a statistic stands out in these studies, in words.
    pub fn rule(studies: &[Self]) -> String {
        let comparisons = || studies.iter().flat_map(|study| &study.comparisons);
        let present =
            || comparisons().filter(|comparison| !comparison.has_the_older_rule && comparison.local.is_none());
        let mut sentences = Vec::new();
        if present().next().is_some() {
            sentences.push(format!(
                "A statistic stands out at q ≤ {MOST_Q}, which allows for all the statistics that are tested against its null."
            ));
        }
        if present().any(|comparison| comparison.samples < SAMPLES_FOR_Q) {
            sentences.push(format!(
                "With fewer than {SAMPLES_FOR_Q} samples q cannot reach that, and a built-in statistic stands out at |z| ≥ {LEAST_Z}."
            ));
        }
        if comparisons().any(|comparison| comparison.has_the_older_rule) {
            sentences.push(
                "The findings that have no q were stored by an earlier version, and an older rule judged them: |z| above a \
                 Gaussian bound, with a small p. Adding samples judges them anew."
                    .into(),
            );
        }
        if let Some(local) = comparisons().find_map(|comparison| comparison.local.as_ref()) {
            sentences.push(format!(
                "A {} stands out at q ≤ {MOST_LOCAL_Q}: of the findings against one null, about one in twenty may be false.",
                local.rows.per
            ));
        } else if studies.len() > 1 {
            sentences.push(
                "The rule allows for each network's own tests, but not for the number of networks: of 100 from a null itself, \
                 about one would still show a finding against it."
                    .into(),
            );
        }
        sentences.join(" ")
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
        } else if let Some(local) = &comparison.local {
            return local.sentence(&against);
        } else if samples < LEAST_SAMPLES {
            return format!(
                "These are too few samples to say what stands out against {against}; raise {}.",
                Advice::option("samples")
            );
        }
        let found = self.distinct_tests(comparison).filter(|test| test.stands_out).count();
        let named = if found > MOST_FINDINGS_NAMED { MOST_FINDINGS_NAMED / 2 } else { found };
        let mut findings = Vec::new();
        for test in self.strongest_findings(comparison, named) {
            let side = if test.column.observed > test.mean { "higher" } else { "lower" };
            // The bare word means other things to other people.
            let is_transitivity = test.column.built_in == Some(Observable::Clustering);
            let name = if is_transitivity { "transitivity (`clustering`)" } else { &test.column.name };
            findings
                .push(format!("{side} {name}{}", test.z.map_or(String::new(), |z| format!(" (z = {})", fixed(z, 1)))));
        }
        let distinct = self.distinct_tests(comparison).count();
        let mut verdict = if distinct == 0 {
            format!(
                "None of these statistics reads the link weights, so the {null} null repeats the degrees null's test."
            )
        } else if found > named {
            format!(
                "Compared with {against}, {found} of {distinct} rows stand out. The strongest are {}.",
                findings.join(", ")
            )
        } else if !findings.is_empty() {
            format!("Compared with {against}, the network has {}.", findings.join(", "))
        } else if room != Room::WeightsOnly && comparison.tests.iter().all(|test| test.is_fixed) {
            format!(
                "The {null} null fixes all of these statistics, so it tests nothing; name others with {}.",
                Advice::option("statistics")
            )
        } else if distinct < comparison.tests.len() {
            format!("Nothing that reads the link weights stands out against {against}.")
        } else {
            format!("Nothing stands out against {against}.")
        };
        let undecided = self.distinct_tests(comparison).filter(|test| test.is_undecided()).count();
        if undecided > 0 {
            let rows = if undecided == 1 { "one row".into() } else { format!("{undecided} rows") };
            verdict += &format!(" Undecided: {rows} beyond every sample, with a note on the samples that it takes.");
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
                && comparison.tests.iter().any(|test| test.column.built_in == Some(remedy.statistic) && test.stands_out)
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
        .column("z", |row| row.test.z)
        .column("p", |row| row.test.p)
        .column("note", |row| row.test.note.as_deref())
        .column("stands_out", |row| u32::from(row.test.stands_out))
        .column("ratio", |row| row.test.ratio())
        .column("samples", |row| row.test.samples)
        .column("network", |row| row.study.origin.name.as_str())
        .column("q", |row| row.test.q)
        .finish()
}
