//! Many networks at a glance: each statistic across them.

use super::local::LocalRow;
use super::model::NullModel;
use super::study::{MOST_FINDINGS_NAMED, Study};
use super::verdict::Comparison;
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
}

/// By null, and then in the order of the rows.
pub(crate) fn across(studies: &[Study]) -> Vec<Across<'_>> {
    let mut all: Vec<Across> = Vec::new();
    let mut places = HashMap::new();
    for study in studies {
        for comparison @ Comparison { null, .. } in &study.comparisons {
            for test in study
                .distinct_tests(comparison)
                .filter(|test| test.q.is_some() || test.stands_out || (comparison.has_the_older_rule && !test.is_fixed))
            {
                let statistic = test.column.name.as_str();
                let place = *places.entry((null.name(), statistic)).or_insert(all.len());
                if place == all.len() {
                    all.push(Across { null, statistic, networks: 0, above: 0, below: 0, z: Vec::new() });
                }
                let row = &mut all[place];
                row.networks += 1;
                row.above += usize::from(test.stands_out && test.column.observed > test.mean);
                row.below += usize::from(test.stands_out && test.column.observed <= test.mean);
                row.z.extend(test.z.filter(|z| z.is_finite()));
            }
        }
    }
    all.iter_mut().for_each(|row| row.z.sort_by(f64::total_cmp));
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
        let mut counts = Vec::new();
        for row in rows.iter().filter(|row| row.null == null) {
            counts.extend([
                (row.above, format!("higher {}", row.statistic)),
                (row.below, format!("lower {}", row.statistic)),
            ]);
        }
        let local = of_the_null().filter_map(|comparison| comparison.local.as_ref());
        counts.push((
            local.filter(|tests| tests.all_rows().any(|row| LocalRow::stands_out(&row))).count(),
            "nodes or pairs that stand out".into(),
        ));
        counts.retain(|(count, _)| *count > 0);
        counts.sort_by_key(|(count, _)| std::cmp::Reverse(*count));
        let mut clauses: Vec<String> =
            counts.iter().take(MOST_FINDINGS_NAMED).map(|(count, what)| format!("{what} in {count}")).collect();
        clauses.extend(
            (counts.len() > clauses.len())
                .then(|| format!("and {} more in as few or fewer", counts.len() - clauses.len())),
        );
        let found = if clauses.is_empty() { "nothing stands out".into() } else { clauses.join(", ") };
        sentences.push(format!("Of {} networks, compared with {}: {found}.", of_the_null().count(), null.graphs()));
    }
    sentences
}
