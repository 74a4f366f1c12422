//! The specialisation H₂′ of Blüthgen et al. (BMC Ecol. 6, 9), with the bounds for continuous values.

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks};
use crate::graph::Survey;
use std::sync::LazyLock;

pub(super) const DEFINITION: Definition = Definition {
    meaning: "From 0, if every row spreads its link weights over the columns alike, to 1: (H_rows + H_columns − H)/min(H_rows, H_columns).",
    measure: Measure::Graph(measure),
    reads: Aspect::LinkWeights,
    stored: false,
    compared: Compared::WhenNamed(43, |_| 0.0),
    networks: Networks::WeightedTwoMode,
};

fn measure(graph: &Survey) -> Option<f64> {
    let cells = graph.link_weights?;
    let mut totals = vec![0.0; graph.nodes as usize];
    for (link, weight) in graph.links.iter().zip(cells) {
        link.iter().for_each(|&end| totals[end as usize] += weight);
    }
    let (rows, columns) = totals.split_at(graph.kind.first_mode()? as usize);
    if [rows, columns].iter().any(|totals| totals.iter().filter(|&&total| total > 0.0).count() < 2) {
        return None;
    }
    let all: f64 = rows.iter().sum();
    let [of_rows, of_columns, of_cells] = [rows, columns, cells].map(|parts| all.ln() - sum_of_x_ln_x(parts) / all);
    Some((of_rows + of_columns - of_cells) / of_rows.min(of_columns))
}

/// Most link weights are small counts, whose terms are looked up.
fn sum_of_x_ln_x(values: &[f64]) -> f64 {
    let term = |x: f64| if x == 0.0 { 0.0 } else { x * x.ln() };
    static OF_COUNTS: LazyLock<Vec<f64>> =
        LazyLock::new(|| (0..1024).map(f64::from).map(|x| x * x.max(1.0).ln()).collect());
    let of_counts: &[f64] = &OF_COUNTS;
    let looked_up = |x: f64| of_counts.get(x as u32 as usize).copied().filter(|_| f64::from(x as u32) == x);
    values.iter().map(|&x| looked_up(x).unwrap_or_else(|| term(x))).sum()
}
