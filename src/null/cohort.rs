//! Many networks at a glance: each statistic across them.

use super::local::LocalRow;
use super::model::NullModel;
use super::study::{MOST_FINDINGS_NAMED, Study};
use super::verdict::{Comparison, Test};
use crate::gathered::FEW_NETWORKS;
use std::collections::{BTreeSet, HashMap};

/// One statistic against one null, over the networks in which it is a test.
pub(crate) struct Across<'a> {
    pub null: &'a NullModel,
    pub statistic: &'a str,
    pub networks: usize,
    /// Those in which it stands out above the null's mean, and below.
    pub above: usize,
    pub below: usize,
    /// Rising.
    pub z: Vec<f64>,
    /// Rising, where they have a meaning.
    pub ratios: Vec<f64>,
}

/// By null, and then in the order of the rows.
pub(crate) fn across(studies: &[Study]) -> Vec<Across<'_>> {
    let mut all: Vec<Across> = Vec::new();
    let mut places = HashMap::new();
    for study in studies {
        for comparison @ Comparison { null, .. } in &study.comparisons {
            for test in study.distinct_tests(comparison).filter(|test| comparison.is_a_test(test)) {
                let statistic = test.column.name.as_str();
                let place = *places.entry((null.name(), statistic)).or_insert(all.len());
                if place == all.len() {
                    all.push(Across {
                        null,
                        statistic,
                        networks: 0,
                        above: 0,
                        below: 0,
                        z: Vec::new(),
                        ratios: Vec::new(),
                    });
                }
                let row = &mut all[place];
                row.networks += 1;
                row.above += usize::from(test.stands_out && test.column.observed > test.mean);
                row.below += usize::from(test.stands_out && test.column.observed <= test.mean);
                row.z.extend(test.z.filter(|z| z.is_finite()));
                row.ratios.extend(test.meaningful_ratio());
            }
        }
    }
    for row in &mut all {
        row.z.sort_by(f64::total_cmp);
        row.ratios.sort_by(f64::total_cmp);
    }
    all.sort_by_key(|row| row.null);
    all
}

/// What stands out in these studies: for each of a few, or else for each null.
pub(crate) fn sentences(studies: &[Study]) -> Vec<String> {
    if studies.len() > FEW_NETWORKS {
        return by_null(studies);
    }
    let mut sentences = Vec::new();
    for study in studies {
        let name = if studies.len() > 1 { format!("{}: ", study.origin.name) } else { String::new() };
        sentences.extend(study.comparisons.iter().map(|comparison| format!("{name}{}", study.sentence(comparison))));
    }
    sentences
}

pub(crate) fn by_null(studies: &[Study]) -> Vec<String> {
    let comparisons = || studies.iter().flat_map(|study| &study.comparisons);
    let rows = across(studies);
    let mut sentences = Vec::new();
    for null in comparisons().map(|comparison| &comparison.null).collect::<BTreeSet<_>>() {
        let of_the_null = || comparisons().filter(|comparison| comparison.null == *null);
        let networks = of_the_null().count();
        // Each with the number of networks that have it.
        let mut counts = Vec::new();
        for row in rows.iter().filter(|row| row.null == null) {
            let tested =
                if row.networks < networks { format!(" of the {} tested", row.networks) } else { String::new() };
            for (count, side) in [(row.above, "higher"), (row.below, "lower")] {
                counts.push((count, format!("{side} {} in {count}{tested}", row.statistic)));
            }
        }
        let local = of_the_null().filter_map(|comparison| comparison.local.as_ref());
        let with_findings = local.filter(|tests| tests.all_rows().any(|row| LocalRow::stands_out(&row))).count();
        counts.push((with_findings, format!("nodes or pairs that stand out in {with_findings}")));
        counts.retain(|(count, _)| *count > 0);
        counts.sort_by_key(|(count, _)| std::cmp::Reverse(*count));
        let mut clauses: Vec<String> =
            counts.iter().take(MOST_FINDINGS_NAMED).map(|(_, words)| words.clone()).collect();
        clauses.extend(
            (counts.len() > clauses.len())
                .then(|| format!("and {} more in as few or fewer", counts.len() - clauses.len())),
        );
        let found = if clauses.is_empty() { "nothing stands out".into() } else { clauses.join(", ") };
        let mut sentence = format!("Of {networks} networks, compared with {}: {found}.", null.graphs());
        let undecided = of_the_null().filter(|comparison| comparison.tests.iter().any(Test::is_undecided)).count();
        if undecided > 0 {
            sentence += &format!(" In {undecided}, more samples would decide a row that lies beyond them all.");
        }
        sentences.push(sentence);
    }
    sentences
}
