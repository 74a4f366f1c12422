//! Each node's value against its degree, with the null's band.

use super::style::{self, NETWORK};
use crate::null::{LocalRow, LocalTests, NullModel};
use crate::report::axis::{Axis, Scale};
use crate::report::figure::{Figure, Ink, Mark, Series, Stroke, exact};
use crate::stats::Measured;
use statrs::statistics::Statistics;
use std::collections::{BTreeMap, HashSet};

const MOST_NAMED: usize = 12;
/// Of each series. More would only cover each other.
const MOST_POINTS: usize = 3000;
const SPREADS_OF_THE_BAND: f64 = 2.0;

/// Of the statistic at this `place`.
pub(super) fn figure(null: &NullModel, tests: &LocalTests, place: usize, degrees: &[u32]) -> Option<Figure> {
    let name = &tests.rows.statistics[place].name;
    let degree = |row: &LocalRow| degrees[row.ends[0] as usize];
    let shown =
        || tests.rows_of(place).filter(|row| degree(row) > 0 && row.observed.is_finite() && row.mean.is_finite());
    let point = |row: &LocalRow| (f64::from(degree(row)), exact(row.observed));
    let points = |is_wanted: &dyn Fn(&LocalRow) -> bool| {
        let mut seen = HashSet::new();
        let distinct: Vec<LocalRow> =
            shown().filter(|row| is_wanted(row) && seen.insert((degree(row), row.observed.to_bits()))).collect();
        distinct.iter().step_by(1 + distinct.len() / MOST_POINTS).map(point).collect::<Vec<_>>()
    };

    let mut by_degree = BTreeMap::<u32, Vec<LocalRow>>::new();
    shown().for_each(|row| by_degree.entry(degree(&row)).or_default().push(row));
    let mut band = Vec::new();
    for (&degree, rows) in &by_degree {
        let mean = rows.iter().map(|row| row.mean).mean();
        let variance = rows.iter().map(|row| row.sd.powi(2) + (row.mean - mean).powi(2)).mean();
        band.push((f64::from(degree), Measured { value: mean, error: SPREADS_OF_THE_BAND * variance.sqrt() }));
    }
    // One degree alone would make a band of no width.
    if let [(degree, only)] = band[..] {
        band = vec![(0.9 * degree, only), (1.1 * degree, only)];
    }
    let means: Vec<(f64, f64)> = band.iter().map(|(degree, mean)| (*degree, mean.value)).collect();
    let has_no_sign = tests.rows.statistics[place].built_in.is_some() && shown().all(|row| row.observed >= 0.0);
    for (_, within) in band.iter_mut().filter(|(_, within)| has_no_sign && within.error > within.value) {
        let half = within.value.midpoint(within.error);
        *within = Measured { value: half, error: half };
    }
    let mut series = vec![
        Series::line(format!("{null} null"), style::ink(null), Stroke::Solid, means),
        Series::new("two spreads", Ink::Faint, Mark::Band, band.iter().copied()),
        Series {
            scale: 0.7,
            ..Series::new(
                "other nodes",
                Ink::Grey,
                Mark::Points { shape: 0, filled: true },
                points(&|row| !row.stands_out()),
            )
        },
    ];
    let strongest = LocalTests::strongest(shown().filter(LocalRow::stands_out), MOST_NAMED);
    let found = strongest
        .iter()
        .map(point)
        .chain(points(&|row| row.stands_out() && strongest.iter().all(|named| named.ends != row.ends)));
    let names = strongest.iter().map(|row| tests.rows.name_of(row.ends)).collect();
    series.push(Series { names, ..Series::points("stands out", NETWORK, found) });
    series.retain(|series| !series.points.is_empty());

    let scale = match has_no_sign {
        true if shown().any(|row| row.observed > 1000.0) => Scale::Symmetric,
        true => Scale::FromZero,
        false => Scale::Linear,
    };
    let axes = [Axis::new(Scale::Log, "degree, n", "degree"), Axis::new(scale, name, "value")];
    let caption = format!(
        "The band is the null's mean at each degree, give or take two spreads. The strongest findings are named. Nodes with equal values share a point, and \
         over {MOST_POINTS} points are thinned."
    );
    Figure::new(style::stem_under(null, name), format!("{name} against the {null} null"), axes, series, caption)
        .if_any()
}
