//! Where each node or pair lies among the samples of one null, and which stand out. "Which nodes, which pairs" in `docs/nulls.md`
//! states the rule.

use super::pools::Pools;
use super::results::{LocalTests, MOST_LOCAL_Q, Spread, Tested};
use super::rows::{LocalColumn, LocalRows};
use super::sums::{Sums, Tally};
use crate::advice::Advice;
use crate::error::Result;
use crate::monitor::roughly;
use crate::null::generator::{Room, Setup};
use crate::null::model::NullModel;
use crate::null::original::Original;
use crate::null::sample_counts::{MOST_SAMPLES, round_up};
use crate::null::verdict::Comparison;
use crate::observable::{Aspect, Extent};
use crate::table::two_digits;
use std::sync::Arc;

pub(crate) fn judge_locally(
    null: &NullModel,
    network: Original,
    rows: &Arc<LocalRows>,
    mut setup: Setup,
    sums: &Sums,
) -> Result<Comparison> {
    let all_pools = Pools::all(rows, null, network);
    sums.must_fit(&all_pools)?;
    let mut by_statistic = Vec::new();
    // By statistic, the rows that lie beyond every sample.
    let mut beyond = Vec::new();
    for ((statistic, pools), tally) in rows.statistics.iter().zip(all_pools).zip(&sums.by_statistic) {
        let (mut tested, outliers) = ranked(statistic, pools, tally);
        set_aside(&mut tested, statistic, null, setup.room, sums.mean_relative_miss());
        by_statistic.push(tested);
        beyond.push(outliers);
    }
    let tests = adjust(&mut by_statistic);

    let samples = sums.samples();
    let found: usize = by_statistic.iter().map(|tested| tested.q.iter().filter(|&&q| q <= MOST_LOCAL_Q).count()).sum();
    let mut undecided = Vec::new();
    for (tested, outliers) in by_statistic.iter().zip(beyond) {
        undecided.extend(outliers.into_iter().filter(|&row| tested.q[row] > MOST_LOCAL_Q).map(|row| tested.p[row]));
    }
    if let Some(largest_p) = undecided.iter().copied().reduce(f64::max) {
        // While a row stays beyond every sample, its p falls as 1/(S + 1).
        let passing_p = MOST_LOCAL_Q * (found + undecided.len()) as f64 / tests as f64;
        let needed = ((samples + 1) as f64 * largest_p / passing_p) as usize;
        setup.notes.push(on_undecided(null, network, rows, undecided.len(), needed));
    }
    let local = Some(Arc::new(LocalTests { rows: rows.clone(), by_statistic }));
    Ok(Comparison { null: null.clone(), samples, setup, tests: Vec::new(), has_the_older_rule: false, local })
}

/// With each row's p as its q, and the rows that lie beyond every sample.
fn ranked(statistic: &LocalColumn, pools: Pools, tally: &Tally) -> (Tested, Vec<usize>) {
    let cell_of = |row: usize| pools.cell(pools.of_row[row] as usize, statistic.observed[row]);
    let defined_rows = || (0..pools.of_row.len()).filter(|&row| !statistic.observed[row].is_nan());
    // By cell, the network's own values in those before it; and the same of the samples'.
    let mut own_before = vec![0u32; tally.cells.len() + 1];
    defined_rows().for_each(|row| own_before[cell_of(row) + 1] += 1);
    let mut sampled_before = vec![0; tally.cells.len() + 1];
    for (cell, sampled) in tally.cells.iter().enumerate() {
        own_before[cell + 1] += own_before[cell];
        sampled_before[cell + 1] = sampled_before[cell] + sampled;
    }
    let sampled_in = |from: usize, to: usize| sampled_before[to] - sampled_before[from];
    let all_in = |from: usize, to: usize| sampled_in(from, to) + u64::from(own_before[to] - own_before[from]);

    let mut p = vec![f64::NAN; pools.of_row.len()];
    let mut outliers = Vec::new();
    for row in defined_rows() {
        let (cell, pool) = (cell_of(row), pools.cells_of(pools.of_row[row] as usize));
        if sampled_in(pool.start, pool.end) > 0 {
            let as_extreme = all_in(cell, pool.end).min(all_in(pool.start, cell + 1));
            p[row] = (2.0 * as_extreme as f64 / all_in(pool.start, pool.end) as f64).min(1.0);
            outliers.extend((sampled_in(cell, pool.end).min(sampled_in(pool.start, cell + 1)) == 0).then_some(row));
        }
    }
    let mut members = vec![0u32; pools.count()];
    pools.of_row.iter().for_each(|&pool| members[pool as usize] += 1);
    let spread = |pool: usize| {
        let cells = pools.cells_of(pool);
        let count = sampled_in(cells.start, cells.end);
        let [mean, sd] = tally.moments[pool].mean_and_sd(count).map(|in_steps| in_steps / pools.steps);
        // Values that differ only by their rounding may fall into two neighbouring steps.
        let sd = if sd * pools.steps < 1.0 { 0.0 } else { sd };
        Spread { mean, sd, samples: count.div_ceil(members[pool].into()) as u32 }
    };
    let by_pool = (0..pools.count()).map(spread).collect();
    (Tested { pool_of_row: pools.of_row, by_pool, q: p.clone(), p, why_no_test: None }, outliers)
}

/// Takes the q of the rows that are no tests.
fn set_aside(tested: &mut Tested, statistic: &LocalColumn, null: &NullModel, room: Room, relative_miss: Option<f64>) {
    let reads_only_links = statistic.built_in.is_some_and(|ours| !ours.reads_link_weights);
    tested.why_no_test = match room {
        Room::None | Room::NoneFound => null.room_in_words(room),
        Room::Unmixed => Some("no test: the chain was not shown to mix".into()),
        Room::WeightsOnly if reads_only_links => Some("the links cannot move".into()),
        _ => (reads_only_links && null.keeps(Aspect::LinkedNodes)).then(|| format!("fixed by the {null} null")),
    };
    if tested.why_no_test.is_some() {
        tested.q.fill(f64::NAN);
    } else if let Some(miss) = relative_miss.filter(|_| !reads_only_links) {
        // Link weights that are off by some share may change what reads them by as much.
        for (row, q) in tested.q.iter_mut().enumerate().filter(|(_, p)| **p <= MOST_LOCAL_Q) {
            let mean = tested.by_pool[tested.pool_of_row[row] as usize].mean;
            if (statistic.observed[row] - mean).abs() <= miss * mean.abs() {
                *q = f64::NAN;
            }
        }
        tested.why_no_test =
            Some(format!("no test: the copies miss what they should keep by {} %", two_digits(100.0 * miss)));
    }
}

/// Benjamini and Hochberg's adjustment: of m tests, the one with the k-th least p gets the least p_j m/j for j ≥ k. Returns m.
fn adjust(by_statistic: &mut [Tested]) -> usize {
    let mut rising: Vec<&mut f64> =
        by_statistic.iter_mut().flat_map(|tested| &mut tested.q).filter(|p| !p.is_nan()).collect();
    rising.sort_unstable_by(|a, b| a.total_cmp(b));
    let tests = rising.len();
    let mut least = 1f64;
    for (below, p) in rising.into_iter().enumerate().rev() {
        least = least.min(*p * tests as f64 / (below + 1) as f64);
        *p = least;
    }
    tests
}

fn on_undecided(null: &NullModel, network: Original, rows: &LocalRows, count: usize, needed: usize) -> String {
    const SECONDS_PER_ROW: f64 = 1e-8;
    let lead = match count {
        1 => format!("one row lies beyond every sample of the {null} null, and cannot yet stand out"),
        _ => format!("{count} rows lie beyond every sample of the {null} null, and cannot yet stand out"),
    };
    if needed > MOST_SAMPLES {
        return format!(
            "{lead}; no number of samples would decide so many tests, so name fewer nodes with {}",
            Advice::option("only")
        );
    }
    let samples = round_up(needed);
    let extent = Extent::of(&network.survey(network.graph));
    let measuring: f64 =
        rows.statistics.iter().filter_map(|statistic| statistic.built_in).map(|ours| (ours.seconds)(extent)).sum();
    let seconds = null.seconds(network, samples) + samples as f64 * (measuring + SECONDS_PER_ROW * rows.count() as f64);
    let own = if rows.statistics.iter().all(|statistic| statistic.built_in.is_some()) {
        ""
    } else {
        ", beside your own function"
    };
    format!(
        "{lead}; {} could decide that, in roughly {} on one thread{own}",
        Advice::number("samples", samples as u64),
        roughly(seconds)
    )
}
