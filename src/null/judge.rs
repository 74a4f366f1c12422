//! Where a network lies among the samples of one null, and what stands out. It is a function of the samples alone. "What stands
//! out" in `docs/nulls.md` states the rule.

use super::columns::{Column, joined_share};
use super::generator::{Room, Setup};
use super::keeper::{Extra, Extras, Keeper};
use super::local::{LocalRows, judge_locally};
use super::mixing::{self, Doubt};
use super::model::NullModel;
use super::original::Original;
use super::ranks::Scores;
use super::sample_counts::round_up;
use super::summary::{Scaled, Summary};
use super::verdict::{Comparison, Test};
use crate::advice::Advice;
use crate::error::Result;
use crate::observable::{Aspect, Observable, Remark};
use crate::table::two_digits;
use statrs::statistics::Statistics;
use std::sync::Arc;

/// A row stands out at this q or less.
pub(super) const MOST_Q: f64 = 0.01;
/// With fewer samples q cannot reach that. A built-in statistic then stands out at [`LEAST_Z`], given [`LEAST_SAMPLES`].
pub(crate) const SAMPLES_FOR_Q: usize = 99;
pub(super) const LEAST_Z: f64 = 8.0;
pub(super) const LEAST_SAMPLES: usize = 10;
/// A part whose mean is fewer spreads than this above 0 is too skewed for that.
const LEAST_SPREADS: f64 = 2.0;
/// Means over the joined pairs are not compared if the network has this many times more or fewer of those than any sample.
const MOST_JOINED_RATIO: f64 = 1.3;

/// A row on its way to a verdict.
struct Row {
    test: Test,
    /// The network's rank, unless the row is no test.
    rank: Option<f64>,
    doubt: Option<Doubt>,
}

/// Tests each of the network's `columns` against the samples that a keeper has; or else its `local` rows against their sums.
pub(crate) fn judge(
    null: &NullModel,
    network: Original,
    columns: &[Column],
    local: Option<&Arc<LocalRows>>,
    keeper: &dyn Keeper,
) -> Result<Comparison> {
    if let Some(rows) = local {
        return judge_locally(null, network, rows, keeper.setup()?, &*keeper.sums()?);
    }
    let samples = keeper.count();
    let mut setup = keeper.setup()?;
    let mut scores = Scores::new(samples);
    let mut rows = Vec::new();
    for ((place, column), remark) in columns.iter().enumerate().zip(remarks(network, columns)) {
        if null.tests(column.built_in) {
            rows.push(row(null, setup.room, place, column, remark, &keeper.column(place)?, &mut scores));
        }
    }
    // The network chose the parts that are shown. Those that only samples have must count too, or it would be special.
    let extras = keeper.extras()?;
    for part in extras.unshown_parts(samples) {
        let values = Scaled::new(part.absent, &part.values);
        scores.add(values.observed, &values.samples);
    }

    set_aside_unmixed(null, &mut rows, &mut setup);
    set_aside_other_pieces(null, network, &extras, &mut rows, &mut setup);
    let enough_samples = round_up((scores.lone_firsts() as f64 / MOST_Q) as usize);
    let q_of = scores.shares();
    let relative_miss = extras.values(Extra::RELATIVE_MISS).mean();
    let mut tests = Vec::new();
    for Row { mut test, rank, .. } in rows {
        test.q = rank.map(&q_of);
        decide(&mut test, samples, relative_miss, enough_samples);
        tests.push(test);
    }
    if samples < SAMPLES_FOR_Q && tests.iter().any(|test| test.column.built_in.is_none()) {
        setup.notes.push(format!(
            "with fewer than {SAMPLES_FOR_Q} samples of the {null} null, a statistic of your own cannot stand out"
        ));
    }
    setup.warnings.extend(missing_parts_warning(null, &tests, samples));
    (null.definition().on_misses)(&keeper.misses()?, &mut setup);
    Ok(Comparison { null: null.clone(), samples, setup, tests, has_the_older_rule: false, local: None })
}

/// By column, what its statistic has to say of that part of this network.
fn remarks(network: Original, columns: &[Column]) -> Vec<Option<Remark>> {
    let survey = network.survey(network.graph);
    let mut remarks = Vec::new();
    for of_statistic in columns.chunk_by(|a, b| a.built_in == b.built_in) {
        let parts = of_statistic[0].built_in.and_then(Observable::parts);
        let key = |column: &Column| column.name.split_once('[')?.1.strip_suffix(']')?.parse().ok();
        let keys: Vec<u32> = of_statistic.iter().filter_map(key).collect();
        let mut said = parts.map_or(Vec::new(), |parts| (parts.remarks)(&survey, &keys)).into_iter();
        remarks.extend(of_statistic.iter().map(|_| said.next()));
    }
    remarks
}

fn row(
    null: &NullModel,
    room: Room,
    place: usize,
    column: &Column,
    remark: Option<Remark>,
    samples: &[f64],
    scores: &mut Scores,
) -> Row {
    let values = Scaled::new(column.observed, samples);
    let Summary { samples: defined, mean, sd, z, p } = Summary::of(&values);
    let why_fixed = why_fixed(null, room, column);
    let is_fixed = why_fixed.is_some();
    let note = match why_fixed {
        None if column.observed.is_infinite() => Some("infinite for this network, and so undefined".into()),
        None if column.observed.is_nan() => Some("undefined for this network".into()),
        None if defined == 0 => Some("undefined in every sample".into()),
        None if z.is_none() => Some("the same in every sample".into()),
        why_fixed => why_fixed,
    };
    let z = z.filter(|_| !is_fixed);
    let mut test = Test {
        place,
        column: column.clone(),
        samples: defined,
        mean,
        sd,
        z,
        p,
        q: None,
        stands_out: false,
        note,
        is_fixed,
    };
    let infinite = samples.iter().filter(|value| value.is_infinite()).count();
    if infinite > 0 {
        test.add_note(&format!("infinite in {infinite} samples, which count as undefined"));
    }
    remark.iter().for_each(|remark| test.add_note(&remark.text));
    let is_a_check =
        !is_fixed && column.built_in.is_some_and(|ours| null.definition().nearly_keeps == Some(ours.reads()));
    if is_a_check {
        test.add_note("a check, and no test: the null keeps it only nearly");
    }
    if is_fixed || is_a_check || remark.is_some_and(|remark| !remark.is_a_test) {
        return Row { test, rank: None, doubt: None };
    }
    // Even where the network has no value, the samples' ranks count.
    let rank = scores.add(values.observed, &values.samples);
    let doubt = z.and_then(|_| mixing::doubt(&values, null.block()));
    Row { test, rank: (p.is_some() && defined > 0).then_some(rank), doubt }
}

fn why_fixed(null: &NullModel, room: Room, column: &Column) -> Option<String> {
    let reads = column.built_in.map(Observable::reads);
    match room {
        Room::None | Room::NoneFound => null.room_in_words(room),
        Room::WeightsOnly if reads.is_some_and(|aspect| aspect != Aspect::LinkWeights) => {
            Some("the links cannot move".into())
        }
        _ if column.observed.is_nan() || !null.fixes(column.built_in) => None,
        _ if reads == Some(Aspect::Degrees) => Some("fixed by the degrees".into()),
        _ => Some(format!("fixed by the {null} null")),
    }
}

impl Row {
    fn set_aside(&mut self, why: &str) {
        if self.rank.take().is_some() {
            self.test.add_note(&format!("no test: {why}"));
        }
    }
}

/// Ranks mean nothing among samples that are not independent.
fn set_aside_unmixed(null: &NullModel, rows: &mut [Row], setup: &mut Setup) {
    let mut slowest: Option<(f64, String)> = None;
    for row in rows {
        match row.doubt {
            _ if setup.room == Room::Unmixed => row.set_aside("the chain was not shown to mix"),
            Some(Doubt::Correlated(tau)) => {
                row.set_aside("its samples are correlated, so the chain was not shown to mix");
                if slowest.as_ref().is_none_or(|(longest, _)| tau > *longest) {
                    slowest = Some((tau, row.test.column.name.clone()));
                }
            }
            Some(Doubt::FewChanges(changes)) if null.definition().is_a_chain => {
                row.set_aside(&format!("too few changes ({changes}) to show that the chain mixes"));
            }
            Some(Doubt::FewChanges(_)) | None => {}
        }
    }
    if let Some((tau, name)) = slowest {
        setup.warnings.push(format!(
            "the chains of the {null} null disagree or barely move (τ = {tau:.1} samples in {name}), so its z and p are unreliable"
        ));
    }
}

/// A mean over the joined pairs is over other pairs in a network that is in pieces than in copies that are not.
fn set_aside_other_pieces(null: &NullModel, network: Original, extras: &Extras, rows: &mut [Row], setup: &mut Setup) {
    let of_samples = || extras.values(Extra::JOINED_SHARE);
    if of_samples().next().is_none() {
        return;
    }
    let own = joined_share(&network.survey(network.graph));
    let difference = if own * MOST_JOINED_RATIO < Statistics::min(of_samples()) {
        format!("the network is in pieces, and the copies of the {null} null are not, or less so")
    } else if own > MOST_JOINED_RATIO * Statistics::max(of_samples()) {
        format!("the copies of the {null} null are in pieces, and the network is not, or less so")
    } else {
        return;
    };
    let mut names = Vec::new();
    for row in rows.iter_mut().filter(|row| row.test.column.built_in.is_some_and(Observable::is_over_joined_pairs)) {
        row.set_aside("paths join other pairs in the network than in its copies");
        names.push(row.test.column.name.clone());
    }
    setup.warnings.push(format!(
        "{difference}: paths join {} % of its pairs, and {} % of theirs. So {} is no test; {} counts all pairs",
        two_digits(100.0 * own),
        two_digits(100.0 * of_samples().mean()),
        names.join(" or "),
        Advice::word("statistics", "efficiency")
    ));
}

/// `relative_miss` is NaN under a null that keeps exactly what it says. The notes are data, and so always name flags.
fn decide(test: &mut Test, samples: usize, relative_miss: f64, enough_samples: usize) {
    let Some(q) = test.q else { return };
    let is_built_in = test.column.built_in.is_some();
    // A statistic has many rare parts, such as the longest distances, and a few samples say little of their tails.
    let is_a_rare_part =
        test.column.built_in.and_then(Observable::parts).is_some() && test.mean.abs() < LEAST_SPREADS * test.sd;
    let rests_on_z = samples < SAMPLES_FOR_Q
        && is_built_in
        && !is_a_rare_part
        && test.samples >= LEAST_SAMPLES
        && test.z.is_some_and(|z| z.abs() >= LEAST_Z);
    // Link weights that are off by some share may change what reads them by as much.
    let may_read_link_weights = test.column.built_in.is_none_or(Observable::reads_link_weights);
    let is_within_the_miss =
        may_read_link_weights && (test.column.observed - test.mean).abs() <= relative_miss * test.mean.abs();
    test.stands_out = q <= MOST_Q || rests_on_z;
    if is_within_the_miss && (test.stands_out || test.is_at_the_floor()) {
        test.q = None;
        test.stands_out = false;
        let miss = two_digits(100.0 * relative_miss);
        test.add_note(&format!(
            "no test: the copies miss what they should keep by {miss} %, which may explain the difference"
        ));
    } else if rests_on_z {
        test.add_note(&format!("it rests on z, as q needs {SAMPLES_FOR_Q} samples"));
    } else if test.is_at_the_floor() && !test.stands_out {
        test.add_note(&format!("beyond every sample; --samples {enough_samples} would decide it"));
    } else if test.is_at_the_floor() && test.z.is_some() {
        test.add_note(Test::AT_THE_FLOOR);
    }
}

fn missing_parts_warning(null: &NullModel, tests: &[Test], samples: usize) -> Option<String> {
    let is_patchy =
        |test: &&Test| test.column.built_in.is_none() && test.column.name.ends_with(']') && test.samples < samples;
    let test = tests.iter().filter(is_patchy).min_by_key(|test| test.samples)?;
    Some(format!(
        "{} is missing in {} of the {samples} samples of the {null} null, and its test leaves those out; if a missing part means 0, return the 0",
        test.column.name,
        samples - test.samples
    ))
}
