//! The null model that keeps every degree.

use super::{Comparison, Settings, values};
use crate::Graph;
use crate::model::{DegreeCount, sequence};
use crate::observable::Observable;
use crate::sample::FixedDegrees;
use crate::stats::Estimate;

/// The pilot doubles its length until its latest half is this many τ long, or it has made [`MOST_SWEEPS`].
const PILOT_TAUS: f64 = 25.0;
const MOST_SWEEPS: usize = 1 << 14;
/// Samples are this many τ apart, which leaves a correlation of about 2 %.
const GAP_TAUS: f64 = 4.0;

impl Comparison {
    pub(super) fn sample_degrees(&mut self, graph: &Graph, settings: &Settings) {
        let (nodes, histogram) = (graph.nodes() as u32, graph.histogram());
        self.is_unique = is_threshold(&histogram);
        let mut pilot = FixedDegrees::new(nodes, graph.links().to_vec(), settings.seed, usize::MAX);
        // Small graphs have few distinct values, and need longer to show their τ.
        let mut length = ((1 << 18) / (graph.links().len() + 1)).clamp(32, 1024);
        let up_to = |count: usize| (0..count).take_while(|_| settings.gauge.keep_going());
        up_to(length).for_each(|_| pilot.sweep());
        let tau = loop {
            let rows: Vec<_> = up_to(length)
                .map(|_| {
                    pilot.sweep();
                    values(&histogram, &pilot.survey())
                })
                .collect();
            let tau_of = |column: usize| {
                Estimate::of(&[rows.iter().map(|row| row[column]).filter(|value| !value.is_nan()).collect::<Vec<_>>()])?
                    .tau
            };
            let tau = (0..Observable::COUNT).filter_map(tau_of).fold(0.5, f64::max);
            if length as f64 >= PILOT_TAUS * tau {
                break tau;
            }
            if length >= MOST_SWEEPS {
                self.warnings.push(format!(
                    "the degrees null mixes slowly (τ ≥ {tau:.0} sweeps), so its samples may be correlated"
                ));
                break tau;
            }
            length *= 2;
        };
        let gap = ((GAP_TAUS * tau).ceil() as usize).max(if graph.links().len() < 1000 { 20 } else { 4 });
        self.notes.push(format!("degrees samples are {gap} sweeps apart; the slowest τ was {tau:.1}"));
        self.collect(settings, |index, count, keep| {
            let mut chain = FixedDegrees::new(nodes, pilot.links().to_vec(), settings.seed, index);
            for _ in up_to(count) {
                up_to(gap).for_each(|_| chain.sweep());
                keep(values(&histogram, &chain.survey()), &|| Graph::new(nodes, chain.links().to_vec()));
            }
        });
    }
}

/// Whether only one labelled graph has these degrees: one that can be taken apart by removing nodes that are
/// linked to none of the rest, or to all of it.
fn is_threshold(histogram: &[DegreeCount]) -> bool {
    let degrees: Vec<u32> = sequence(histogram).collect();
    let (mut rest, mut removed_hubs) = (&degrees[..], 0);
    while let [lowest, .., highest] = *rest {
        if lowest == removed_hubs {
            rest = &rest[1..];
        } else if highest == removed_hubs + rest.len() as u32 - 1 {
            (rest, removed_hubs) = (&rest[..rest.len() - 1], removed_hubs + 1);
        } else {
            return false;
        }
    }
    true
}
