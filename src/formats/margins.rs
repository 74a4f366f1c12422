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
/// Under any other name, a line holds totals only if this many of its cells each add up several entries.
const LEAST_SUMS: usize = 3;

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
    let mut margins = [None; 2];
    for (axis, word) in ["row", "column"].into_iter().enumerate() {
        let sums_in = |line: usize| sums_in(axis, line as u32, size[1 - axis], places, values);
        if let Some(line) = names[axis].iter().rposition(|name| may_name_a_total(name)) {
            let name = &names[axis][line];
            if sums_in(line).is_some() {
                margins[axis] = Some(line as u32);
            } else if TOTALS.contains(&column_key(name).as_str()) {
                remarks.doubt(format!(
                    "the {word} {} does not hold the sums of the others; if it is a node, rename it",
                    excerpt(name)
                ));
                margins[axis] = Some(line as u32);
            }
        } else if size[axis] > 2 && !names[axis].is_empty() {
            let mut outer = [names[axis].len() - 1, 0].into_iter();
            margins[axis] = outer.find(|&line| sums_in(line) >= Some(LEAST_SUMS)).map(|line| line as u32);
        }
    }
    // One margin alone, under another name, might be a node whose entries add up by chance.
    if let [Some(line), None] | [None, Some(line)] = margins {
        let axis = usize::from(margins[0].is_none());
        let (word, name) = (["row", "column"][axis], &names[axis][line as usize]);
        if !may_name_a_total(name) {
            remarks.doubt(format!(
                "the {word} {} holds the sums of the others, so it was taken for no node; name it Total to confirm that",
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

/// If one row (`axis` 0) or column (1), of this length, is the sum of all the others: how many of its cells add up several
/// entries. Its cell in the other margin may be empty.
fn sums_in(axis: usize, line: u32, length: u32, places: &[[u32; 2]], values: &[f64]) -> Option<usize> {
    let mut totals = vec![0.0; length as usize];
    let mut sums = vec![0.0; length as usize];
    let mut terms = vec![0; length as usize];
    for (place, value) in places.iter().zip(values).filter(|(_, value)| !value.is_nan()) {
        let cell = place[1 - axis] as usize;
        if place[axis] == line {
            totals[cell] += value;
        } else {
            sums[cell] += value;
            terms[cell] += 1;
        }
    }
    let last = totals.len().checked_sub(1)?;
    let is_a_corner = |cell: usize| totals[cell] == 0.0 && (cell == 0 || cell == last);
    let agrees = |cell: usize| (totals[cell] - sums[cell]).abs() <= ROUNDING * sums[cell].abs();
    let cells = || (0..=last).filter(|&cell| !is_a_corner(cell));
    let corners = (0..=last).filter(|&cell| is_a_corner(cell) && !agrees(cell)).count();
    let holds_the_sums = corners < 2 && cells().any(|cell| totals[cell] != 0.0) && cells().all(agrees);
    holds_the_sums.then(|| cells().filter(|&cell| terms[cell] > 1).count())
}
