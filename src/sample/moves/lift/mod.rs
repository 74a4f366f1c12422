//! The lift: one node's degree crosses a valley or a gap of the weights in a single step, so that hubs are born and die.
//!
//! The node takes ends from the others one at a time, and from the same start it also gives them away one at a time.
//! That makes a path of graphs, one for each of its degrees, and the step picks one of them. A graph's chance is its
//! weight times the chance that the same path would have been made from there, which is detailed balance.

mod path;
mod sum_tree;

use super::interface::Move;
use crate::graph::{GROUPS, Wiring, group_of};
use crate::model::Model;
use crate::sample::checkpoint::{Sections, Writer};
use crate::sample::landscape::has_one_phase;
use crate::sample::random::Rng;
use path::{Paths, Rules};
use rand::RngExt;
use serde::{Deserialize, Serialize};

/// The steps of a sweep's paths for each link: in search of hubs that the burn-in has not seen, and for those it has.
const SEARCH_WORK: f64 = 0.04;
const HUB_WORK: f64 = 0.5;
/// Hubs stand apart when a lower group has fewer nodes than theirs, and fewer than this.
const THIN: f64 = 2.0;

pub(super) struct Lift {
    /// `None` for a model that has one phase, and so no need of lifts.
    rules: Option<Rules>,
    tuning: Tuning,
}

#[derive(Default, Serialize, Deserialize)]
struct Tuning {
    /// A degree in the valley below hubs that stand apart, and one above those hubs.
    hubs: Option<(u32, u32)>,
    /// Since the last tuning: the sweeps, the sum of each group's sizes, and the largest degree.
    sweeps: u64,
    sizes: Vec<u64>,
    largest: u32,
}

pub(super) fn new(model: &Model, _: &Wiring) -> Lift {
    Lift { rules: (!has_one_phase(model)).then(|| Rules::new(model)), tuning: Tuning::default() }
}

impl Move for Lift {
    fn sweep(&mut self, graph: &mut Wiring, rng: &mut Rng) -> Option<f64> {
        let (rules, links) = (self.rules.as_ref()?, graph.links().len() as f64);
        // Every scale gets the same work.
        let scales = rules.most.ilog(4).max(1);
        let anywhere = rules.most >> (2 * rng.random_range(0..scales));
        lifts(graph, rules, 0, anywhere, SEARCH_WORK * links, rng);
        if let Some((valley, reach)) = self.tuning.hubs {
            // The ends come from all the nodes, or from the other hubs alone.
            let floor = if rng.random() { 0 } else { valley };
            lifts(graph, rules, floor, reach.min(rules.most), HUB_WORK * links, rng);
        }
        None
    }

    fn learn(&mut self, graph: &Wiring, retune: bool) {
        if self.rules.is_none() {
            return;
        }
        let tuning = &mut self.tuning;
        tuning.sweeps += 1;
        tuning.sizes.resize(GROUPS, 0);
        tuning.sizes.iter_mut().enumerate().for_each(|(group, sum)| *sum += graph.group_size(group) as u64);
        tuning.largest = tuning.largest.max(graph.histogram().last().map_or(0, |row| row.degree));
        if retune {
            let size = |group: usize| tuning.sizes[group] as f64 / tuning.sweeps as f64;
            let (fullest, top) =
                ((0..GROUPS).max_by_key(|&group| tuning.sizes[group]).unwrap_or(0), group_of(tuning.largest));
            let is_valley =
                |group: &usize| size(*group) < THIN && (group + 1..=top).any(|above| size(above) > size(*group));
            let valley = (fullest..top).filter(is_valley).min_by_key(|&group| tuning.sizes[group]);
            let hubs = valley.map(|group| (1 << group, tuning.largest + tuning.largest / 4));
            *tuning = Tuning { hubs: hubs.or(tuning.hubs.filter(|hubs| hubs.0 > tuning.largest)), ..Tuning::default() };
        }
    }

    fn save(&self, out: &mut Writer) {
        if self.rules.is_some() {
            out.put("lifts", &self.tuning);
        }
    }

    fn restore(&mut self, saved: &Sections) {
        self.tuning = saved.get("lifts").unwrap_or_default();
    }
}

/// Lifts up to the degree `reach`, with partners that stay at `floor` or above, for about `work` steps in all.
fn lifts(graph: &mut Wiring, rules: &Rules, floor: u32, reach: u32, work: f64, rng: &mut Rng) {
    let count = (work / f64::from(reach.max(1)) + rng.random::<f64>()) as usize;
    if count == 0 {
        return;
    }
    let mut paths = Paths::new(graph, rules, floor);
    for _ in 0..count {
        // By groups, so that the few hubs are picked as often as the many others.
        let group = rng.random_range(0..=group_of(reach));
        if paths.graph.group_size(group) > 0 {
            let node = paths.graph.record(group, rng.random_range(0..paths.graph.group_size(group)))[0];
            paths.lift(node, reach, rng);
        }
    }
}
