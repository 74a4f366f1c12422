//! The row and the column of totals that spreadsheets, pandas and R put beside a table of counts.

use super::remarks::Remarks;
use crate::graph::retain_links;
use crate::text::{column_key, excerpt};

/// Names that mean a total, without case or punctuation.
const TOTALS: [&str; 15] = [
    "total",
    "totals",
    "grandtotal",
    "rowtotal",
    "rowtotals",
    "columntotal",
    "columntotals",
    "coltotal",
    "rowsum",
    "rowsums",
    "colsum",
    "colsums",
    "gesamtergebnis",
    "totale",
    "totaal",
];
/// These may as well name a node, and mean a total only if the sums agree.
const PERHAPS_TOTALS: [&str; 7] = ["sum", "sums", "all", "summe", "somme", "suma", "gesamt"];
/// A total may have been rounded by this share.
const ROUNDING: f64 = 1e-3;
/// Under any other name, the last row and column are totals only if both agree, and this many entries are added up.
const LEAST_UNNAMED_TERMS: usize = 6;

pub(super) fn may_name_a_total(name: &str) -> bool {
    let key = column_key(name);
    TOTALS.contains(&key.as_str()) || PERHAPS_TOTALS.contains(&key.as_str())
}

/// Takes the margins out of a matrix, and returns the former numbers of the rows and of the columns that stay.
pub(super) fn leave_out(
    size: &mut [u32; 2],
    names: &mut [Vec<String>; 2],
    places: &mut Vec<[u32; 2]>,
    values: &mut Vec<f64>,
    remarks: &mut Remarks,
) -> [Vec<u32>; 2] {
    let adds_up = |axis: usize, line: u32| holds_the_sums(axis, line, size[1 - axis], places, values);
    let mut margins = [None; 2];
    for (axis, word) in ["row", "column"].into_iter().enumerate() {
        let Some(line) = names[axis].iter().rposition(|name| may_name_a_total(name)) else { continue };
        let name = &names[axis][line];
        if adds_up(axis, line as u32) {
            margins[axis] = Some(line as u32);
        } else if TOTALS.contains(&column_key(name).as_str()) {
            remarks.doubt(format!(
                "the {word} {} does not hold the sums of the others; if it is a node, rename it",
                excerpt(name)
            ));
            margins[axis] = Some(line as u32);
        }
    }
    let is_large =
        size.iter().all(|&count| count > 2) && places.len() >= (size[0] + size[1]) as usize + LEAST_UNNAMED_TERMS;
    let has_names = names.iter().all(|names| !names.is_empty());
    if margins == [None; 2] && has_names && is_large && (0..2).all(|axis| adds_up(axis, size[axis] - 1)) {
        margins = size.map(|count| Some(count - 1));
    }
    for (axis, word) in ["row", "column"].into_iter().enumerate() {
        if margins[axis].is_none()
            && is_large
            && let Some(name) = names[axis].last()
            && adds_up(axis, size[axis] - 1)
        {
            remarks.doubt(format!(
                "the {word} {} holds the sums of the others, but was kept as a node; to leave it out, name it Total",
                excerpt(name)
            ));
        }
    }

    let kept = [0, 1].map(|axis| (0..size[axis]).filter(|&line| Some(line) != margins[axis]).collect());
    for (axis, word) in ["row", "column"].into_iter().enumerate() {
        let Some(margin) = margins[axis] else { continue };
        remarks.note(format!("left out the {word} of totals, {}", excerpt(&names[axis].remove(margin as usize))));
        retain_links(places, values, |place, _| place[axis] != margin);
        places.iter_mut().for_each(|place| place[axis] -= u32::from(place[axis] > margin));
        size[axis] -= 1;
    }
    kept
}

/// Whether one row (`axis` 0) or column (1), of this length, is the sum of all the others. Its cell in the other margin
/// may be empty.
fn holds_the_sums(axis: usize, line: u32, length: u32, places: &[[u32; 2]], values: &[f64]) -> bool {
    let mut totals = vec![0.0; length as usize];
    let mut sums = vec![0.0; length as usize];
    for (place, value) in places.iter().zip(values).filter(|(_, value)| !value.is_nan()) {
        let into = if place[axis] == line { &mut totals } else { &mut sums };
        into[place[1 - axis] as usize] += value;
    }
    if totals.last() == Some(&0.0) {
        totals.pop();
    }
    totals.iter().any(|&total| total != 0.0)
        && totals.iter().zip(&sums).all(|(total, sum)| (total - sum).abs() <= ROUNDING * sum.abs())
}
