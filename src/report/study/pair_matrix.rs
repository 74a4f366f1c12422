//! The pairs' z as a matrix, ordered so that blocks show.

use super::style;
use crate::null::{LocalTests, NullModel};
use crate::report::figure::{Figure, Ink, Mark, Matrix, Series};
use nalgebra::DMatrix;

/// Of more nodes, those with the most findings are shown, so that their names can be read.
const MOST_NODES: usize = 110;

pub(super) fn figure(null: &NullModel, tests: &LocalTests) -> Option<Figure> {
    let rows = &tests.rows;
    let mut interest = vec![(0u32, 0.0); rows.names.len()];
    for row in tests.all_rows().filter(|row| row.z().is_finite()) {
        for end in row.ends {
            let (findings, squares) = &mut interest[end as usize];
            *findings += u32::from(row.stands_out());
            *squares += row.z().powi(2);
        }
    }
    let mut nodes = rows.nodes.clone();
    nodes
        .sort_by(|&a, &b| interest[b as usize].partial_cmp(&interest[a as usize]).unwrap_or(std::cmp::Ordering::Equal));
    nodes.truncate(MOST_NODES);
    nodes.sort_unstable();

    let mut z = DMatrix::from_element(nodes.len(), nodes.len(), f64::NAN);
    for row in tests.all_rows() {
        if let [Ok(a), Ok(b)] = row.ends.map(|end| nodes.binary_search(&end)) {
            (z[(a, b)], z[(b, a)]) = (row.z(), row.z());
        }
    }
    let mut sizes: Vec<f64> = z.iter().filter(|z| z.is_finite()).map(|z| z.abs()).collect();
    sizes.sort_by(f64::total_cmp);
    let saturation = sizes.get(sizes.len() * 49 / 50)?.max(4.0).round();
    let order = blocks_together(z.map(|z| if z.is_finite() { z.clamp(-saturation, saturation) } else { 0.0 }));
    let matrix = Matrix {
        names: order.iter().map(|&at| rows.names[nodes[at] as usize].clone()).collect(),
        values: order.iter().flat_map(|&a| order.iter().map(move |&b| (a, b))).map(|cell| z[cell]).collect(),
        key: "z",
        saturation,
    };

    let swatch = |label: String, ink| Series::new(label.replace('-', "−"), ink, Mark::Bars(1.0), []);
    let mut legend: Vec<Series> = [1.0, 0.5, -0.5, -1.0]
        .into_iter()
        .zip(['≥', '=', '=', '≤'])
        .map(|(share, sign)| swatch(format!("z {sign} {}", share * saturation), Ink::Diverging(share)))
        .collect();
    legend.push(swatch("no z".into(), Ink::Faint));
    let mut caption = String::from(
        "Orange pairs share more neighbours than the null's mean, and blue ones fewer. The columns are in the order of the rows, which puts like nodes together.",
    );
    if rows.nodes.len() > nodes.len() {
        caption += &format!(" These are the {MOST_NODES} nodes with the most findings.");
    }
    let (name, title) = (style::stem_under(null, "pairs"), format!("Each pair's z against the {null} null"));
    Some(Figure { name, title, caption, shows_title: true, axes: None, series: legend, matrix: Some(matrix) })
}

/// Clustering by average linkage: two nodes are alike if their z is high, and their rows of z agree. The two most alike runs of
/// nodes are joined, at their closest ends, until one is left.
fn blocks_together(z: DMatrix<f64>) -> Vec<usize> {
    let likeness = &z * &z + &z * (z.nrows() as f64).sqrt();
    let mean = |a: &[usize], b: &[usize]| {
        a.iter().flat_map(|&a| b.iter().map(move |&b| (a, b))).map(|cell| likeness[cell]).sum::<f64>()
            / (a.len() * b.len()) as f64
    };
    let mut runs: Vec<Vec<usize>> = (0..z.nrows()).map(|node| vec![node]).collect();
    loop {
        let pairs = (0..runs.len()).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
        let best = pairs
            .map(|(earlier, later)| (mean(&runs[earlier], &runs[later]), earlier, later))
            .max_by(|a, b| a.0.total_cmp(&b.0));
        let Some((_, earlier, later)) = best else { return runs.concat() };
        let mut second = runs.remove(later);
        let first = &mut runs[earlier];
        if mean(&first[..1], &second) > mean(&first[first.len() - 1..], &second) {
            first.reverse();
        }
        if mean(&second[second.len() - 1..], first) > mean(&second[..1], first) {
            second.reverse();
        }
        first.append(&mut second);
    }
}
