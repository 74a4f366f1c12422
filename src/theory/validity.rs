//! Where the theory of simple graphs holds. The bounds come from comparing it with runs: see `docs/theory.md`.

use super::mean_field::MeanField;
use super::{Declined, Setting};

const LEAST_NODES: f64 = 100.0;
/// The most nodes that the theory may put at its largest degree or beyond, unless the weights end there.
const MOST_AT_THE_EDGE: f64 = 1e-3;
/// The relative error of ⟨n_max⟩ was at most about a quarter of [`hub_weight`].
const MOST_HUB_WEIGHT: f64 = 0.17;
/// An octave of degrees with fewer nodes than this parts the hubs beyond it from the rest.
const VALLEY: f64 = 0.5;
/// Such hubs are a phase of their own. With fewer than this, their number matters one by one, and a single star may
/// outweigh them.
const LEAST_PARTED_HUBS: f64 = 30.0;

pub(super) fn check_setting(setting: &Setting) -> Result<(), Declined> {
    if setting.nodes < LEAST_NODES {
        return Err(format!("the theory of simple graphs needs at least {LEAST_NODES} nodes"));
    }
    Ok(())
}

pub(super) fn check_solution(setting: &Setting, solution: &MeanField) -> Result<(), Declined> {
    if nodes_at_the_edge(setting, solution) > MOST_AT_THE_EDGE {
        return Err(
            "the graph is too dense for the theory, with degrees beyond N/2, or 60 √N beyond twice their mean".into()
        );
    }
    if parted_hubs(solution).is_some_and(|hubs| hubs < LEAST_PARTED_HUBS) {
        return Err("a few hubs stand apart from the other nodes, and the theory needs many at each scale".into());
    }
    if hub_weight(setting, solution) > MOST_HUB_WEIGHT {
        return Err("a few nodes hold too much of the links for the theory at this size".into());
    }
    Ok(())
}

/// How far one hub changes the graph that it sits in: its share of the degrees' variance, times n²/2L.
fn hub_weight(setting: &Setting, solution: &MeanField) -> f64 {
    let largest = solution.max_degree();
    let mean = setting.mean_degree();
    let variance = solution.second_moment() - mean * mean;
    let share = (largest - mean).powi(2) / (setting.nodes * variance).max(1.0);
    share * largest * largest / setting.ends.max(1.0)
}

/// The nodes that the equations put in their last bin, or would put beyond it.
fn nodes_at_the_edge(setting: &Setting, solution: &MeanField) -> f64 {
    let last = solution.bins.len() - 1;
    let edge = solution.bins[last];
    let Some(rows) = setting.weights.table() else {
        let has_ended = setting.weights.max_degree().is_some_and(|max| f64::from(max) <= edge.last);
        return if has_ended { 0.0 } else { setting.nodes * solution.shares[last] };
    };
    // A table may rise again. ln(P_n/p_n) is concave, so it stays below its last chord.
    let ln_factor = solution.ln_factors[last];
    let chord_slope = match last.checked_sub(1) {
        Some(before) => (ln_factor - solution.ln_factors[before]) / (edge.degree - solution.bins[before].degree),
        None => 0.0,
    };
    let mut nodes = 0.0;
    for &(n, p) in rows {
        let n = f64::from(n);
        if edge.last < n && n < setting.nodes {
            nodes += setting.nodes * (p.ln() + ln_factor + chord_slope * (n - edge.degree)).exp();
        }
    }
    nodes
}

/// If there is a valley, the nodes from the last octave after which their number rises. A valley is a nearly empty octave
/// of degrees above a full one.
pub(super) fn parted_hubs(solution: &MeanField) -> Option<f64> {
    const FULL_OCTAVE: f64 = 30.0;
    /// A rise to fewer nodes than this is none.
    const LEAST_RISE: f64 = 1e-3;
    let mut octaves = [0.0; 64];
    for (bin, share) in solution.bins.iter().zip(&solution.shares) {
        octaves[bin.degree.max(1.0).log2() as usize] += solution.nodes * share;
    }
    let first_full = octaves.iter().position(|&nodes| nodes >= FULL_OCTAVE)?;
    for at in (first_full..octaves.len() - 1).rev() {
        let fills_again = octaves[at + 1] > octaves[at].max(LEAST_RISE);
        if fills_again && octaves[first_full..=at].iter().any(|&nodes| nodes < VALLEY) {
            return Some(octaves[at..].iter().sum());
        }
    }
    None
}
