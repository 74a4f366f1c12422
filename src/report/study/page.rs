//! The page on one network: what goes on it, and in which order.

use super::{curves, histogram, lengths, local_page, methods, scores, style, table};
use crate::error::Result;
use crate::graph::Kind;
use crate::null::{Column, Comparison, Keeper, Original, Question, Study, findings_table};
use crate::observable::Per;
use crate::report::page::Page;
use crate::table::Table;
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// For each null. Of more tests, those with the largest |z| get one.
const MOST_HISTOGRAMS: usize = 30;

pub(super) fn of(
    study: &Study,
    network: Original,
    samples: &[&dyn Keeper],
    has_overview: bool,
    titles: bool,
) -> Result<Page> {
    let mut page = Page::new(&format!("{} against its null models", study.origin.name));
    page.titles = titles;
    page.is_compact = has_overview;
    if has_overview {
        page.link("../index.html", "All the networks");
    }
    page.section("What stands out");
    if study.per() == Per::Network {
        of_the_network(&mut page, study, network, samples)?;
    } else {
        sentences(&mut page, study);
        page.paragraph(&Study::rule(std::slice::from_ref(study)));
        local_page::fill(&mut page, study, network)?;
    }
    methods::section(&mut page, study, network);
    Ok(page)
}

fn sentences(page: &mut Page, study: &Study) {
    study.comparisons.iter().for_each(|comparison| page.paragraph(&study.sentence(comparison)));
    page.warnings(study.origin.doubts.iter().cloned().chain(study.warnings()));
}

fn of_the_network(page: &mut Page, study: &Study, network: Original, samples: &[&dyn Keeper]) -> Result {
    what_stands_out(page, study)?;
    if let Some(profile) = scores::triad_profile(study) {
        page.section("Triads");
        page.figure(&profile)?;
    }
    if let Some(figure) = lengths::figure(study, network, samples)? {
        page.section("Lengths");
        page.figure(&figure)?;
    }
    if network.kind == Kind::Undirected {
        page.section("Degrees");
        let profiles: Vec<_> = samples.iter().map(|keeper| keeper.profiles()).collect::<Result<_>>()?;
        let nulls = study.comparisons.iter().map(|comparison| &comparison.null);
        let sampled: Vec<_> = nulls.zip(profiles.iter().map(Vec::as_slice)).collect();
        curves::figures(network, &sampled).iter().try_for_each(|figure| page.figure(figure))?;
    }
    let mut names = HashSet::new();
    for (comparison, &samples) in study.comparisons.iter().zip(samples) {
        one_null(page, study, comparison, samples, &mut names)?;
    }
    if page.is_compact {
        page.download("samples", "Every sample of every null, as CSV", &samples_of_all(study, samples)?)?;
    }
    Ok(())
}

/// The names, without their extensions, of the figures and tables that a page is likely to have.
pub(super) fn file_stems(network: Original, question: &Question, columns: &[Column]) -> BTreeSet<String> {
    let mut stems = BTreeSet::from(["z_scores".to_owned()]);
    if network.kind == Kind::Undirected {
        stems.extend(curves::NAMES.map(String::from));
    }
    stems.extend(network.places.map(|_| lengths::NAME.into()));
    for null in &question.nulls {
        stems.insert(style::stem_under(null, if question.choices.per == Per::Pair { "pairs" } else { "samples" }));
        stems.extend((null.definition().takes_weights && question.weights.is_none()).then(|| "fitted_weights".into()));
        let tested = columns.iter().filter(|column| null.tests(column.built_in) && !null.fixes(column.built_in));
        stems.extend(tested.map(|column| style::stem_under(null, &column.name)));
    }
    stems
}

fn what_stands_out(page: &mut Page, study: &Study) -> Result {
    scores::z_scores(std::slice::from_ref(study)).iter().try_for_each(|figure| page.figure(figure))?;
    sentences(page, study);
    let [free, fixed] = [false, true].map(|are_fixed| table::tests(study, are_fixed));
    if !free.rows.is_empty() {
        page.table(&free);
    }
    if !fixed.rows.is_empty() {
        page.folded_table(&format!("The rows that their null fixes ({})", fixed.rows.len()), &fixed)?;
    }
    page.download("comparison", "All rows as CSV", &findings_table([study]))?;
    let counts = study
        .comparisons
        .iter()
        .map(|comparison| format!("{} samples of the {} null", comparison.samples, comparison.null));
    page.paragraph(&format!(
        "There were {}, with the seed {}. z is the distance from the null's mean in its standard deviations, and the ratio is the network's \
         value over that mean. p is two-sided and counts the network as one more sample; where the network lies beyond every sample, the true p \
         may be far smaller. q is the share of all the graphs that are as remarkable in any statistic as the network is in this one. {}",
        counts.collect::<Vec<_>>().join(", "),
        study.seed,
        Study::rule(std::slice::from_ref(study))
    ));
    let mut meanings = Vec::new();
    for ours in
        study.comparisons.iter().flat_map(|comparison| &comparison.tests).filter_map(|test| test.column.built_in)
    {
        let meaning = (format!("{}:", ours.name()), ours.meaning().into());
        if !meanings.contains(&meaning) {
            meanings.push(meaning);
        }
    }
    page.findings(&meanings);
    Ok(())
}

/// `names` are those that the files of nulls have taken so far.
fn one_null(
    page: &mut Page,
    study: &Study,
    comparison: &Comparison,
    samples: &dyn Keeper,
    names: &mut HashSet<String>,
) -> Result {
    let Comparison { null, setup, tests, .. } = comparison;
    page.section(&format!("The {null} null"));
    page.notes(&setup.notes);
    let mut shown: Vec<_> = study.distinct_tests(comparison).filter(|test| !test.is_fixed).collect();
    shown.sort_by(|a, b| b.z.map_or(0.0, f64::abs).total_cmp(&a.z.map_or(0.0, f64::abs)));
    shown.truncate(MOST_HISTOGRAMS);
    shown.sort_by_key(|test| test.place);
    let samples_file = style::unique(style::stem_under(null, "samples"), names);
    page.side_by_side("pair", |page| {
        for test in shown {
            let Some(mut figure) = histogram::figure(null, test, &samples.column(test.place)?) else { continue };
            figure.name = style::unique(figure.name, names);
            page.figure(&figure)?;
        }
        Ok(())
    })?;

    if !page.is_compact {
        let mut every_sample = Table::over(0..comparison.samples).column("sample", |sample| sample + 1);
        for test in tests {
            let values = samples.column(test.place)?;
            every_sample = every_sample.column(&test.column.name, |&sample| values[sample]);
        }
        page.download(&samples_file, "Every sample, as CSV", &every_sample.finish())?;
    }
    if !setup.fitted.is_empty() {
        let weights = Table::over(&setup.fitted).column("degree", |row| row.0).column("weight", |row| row.1).finish();
        page.small_download("fitted_weights", "The fitted weights, as a file for --weights file:", &weights)?;
    }
    Ok(())
}

/// A row for each null and sample.
fn samples_of_all(study: &Study, samples: &[&dyn Keeper]) -> Result<Table> {
    let comparisons = &study.comparisons;
    let rows = comparisons
        .iter()
        .enumerate()
        .flat_map(|(null, comparison)| (0..comparison.samples).map(move |sample| (null, sample)));
    let mut table = Table::over(rows)
        .column("null", |&(null, _)| comparisons[null].null.name())
        .column("sample", |(_, sample)| sample + 1);
    let names: BTreeMap<usize, &str> = comparisons
        .iter()
        .flat_map(|comparison| &comparison.tests)
        .map(|test| (test.place, test.column.name.as_str()))
        .collect();
    for (place, name) in names {
        let mut by_null = Vec::new();
        for (comparison, keeper) in comparisons.iter().zip(samples) {
            by_null.push(
                comparison.tests.iter().any(|test| test.place == place).then(|| keeper.column(place)).transpose()?,
            );
        }
        table = table.column(name, |&(null, sample)| by_null[null].as_ref().map(|values| values[sample]));
    }
    Ok(table.finish())
}
