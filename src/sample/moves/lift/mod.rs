//! The lift: one node's degree crosses a valley or a gap of the weights in a single step, so that hubs are born and die.
//!
//! It is a heat bath along a random path, with Rosenbluth weights as in configurational-bias Monte Carlo. `path.rs` has the method and its
//! equation. This file decides how many lifts a sweep makes, and how far they go.

mod partners;
mod path;
mod sum_tree;
mod weights;

use super::group_sizes::GroupSizes;
use super::interface::{HubRange, Move};
use crate::graph::{GROUPS, Wiring, group_of};
use crate::model::Model;
use crate::random::Rng;
use crate::sample::checkpoint::{Sections, Writer};
use partners::Partners;
use rand::RngExt;
use serde::{Deserialize, Serialize};
use weights::NodeWeights;

/// The steps of a sweep's paths for each link: in search of hubs that the burn-in has not seen, and for those it has.
const SEARCH_STEPS_PER_LINK: f64 = 0.04;
const HUB_STEPS_PER_LINK: f64 = 0.5;
/// A group is a valley if it has fewer nodes than this, and fewer than some group above it.
const VALLEY_NODES: f64 = 2.0;

pub(super) struct Lift {
    /// `None` for a model that has one phase, and so no need of lifts.
    weights: Option<NodeWeights>,
    tuning: Tuning,
    /// What the scouts have found.
    rare_hubs: Vec<HubRange>,
}

/// What the burn-in has shown.
#[derive(Default, Serialize, Deserialize)]
struct Tuning {
    hubs: Option<HubRange>,
    /// These two are since the last tuning.
    sizes: GroupSizes,
    largest_degree: u32,
}

/// The lifts of one kind in a sweep.
struct Round {
    /// The lifted node goes up to this degree.
    reach: u32,
    /// Its partners stay at this degree or above.
    floor: u32,
    /// The steps of all the paths together, on average.
    steps: f64,
}

pub(super) fn new(model: &Model, has_one_phase: bool) -> Lift {
    Lift {
        weights: (!has_one_phase).then(|| NodeWeights::new(model)),
        tuning: Tuning::default(),
        rare_hubs: Vec::new(),
    }
}

impl Move for Lift {
    fn sweep(&mut self, graph: &mut Wiring, rng: &mut Rng) -> Option<f64> {
        let weights = self.weights.as_ref()?;
        let links = graph.links().len() as f64;

        // The reach is the largest degree over a random power of four, so that every scale gets the same work.
        let scales = weights.most.ilog(4).max(1);
        let reach = weights.most >> (2 * rng.random_range(0..scales));
        Round { reach, floor: 0, steps: SEARCH_STEPS_PER_LINK * links }.run(graph, weights, rng);

        for hubs in &self.rare_hubs {
            Round { reach: hubs.reach.min(weights.most), floor: 0, steps: HUB_STEPS_PER_LINK * links }
                .run(graph, weights, rng);
        }
        // A burn-in that has met a rare hub needs no second round for it.
        let are_rare = |hubs: &HubRange| self.rare_hubs.iter().any(|rare| hubs.reach > rare.valley);
        if let Some(hubs) = self.tuning.hubs.filter(|hubs| !are_rare(hubs)) {
            // The ends come from all the nodes, or from the other hubs alone.
            let floor = if rng.random() { 0 } else { hubs.valley };
            Round { reach: hubs.reach.min(weights.most), floor, steps: HUB_STEPS_PER_LINK * links }
                .run(graph, weights, rng);
        }
        None
    }

    fn learn(&mut self, graph: &Wiring, retune: bool) {
        if self.weights.is_none() {
            return;
        }
        let tuning = &mut self.tuning;
        tuning.sizes.add(graph);
        tuning.largest_degree = tuning.largest_degree.max(graph.histogram().last().map_or(0, |row| row.degree));
        if retune {
            // Hubs that have since died may come back, so their lifts stay.
            let vanished = tuning.hubs.filter(|hubs| hubs.valley > tuning.largest_degree);
            *tuning = Tuning { hubs: tuning.hubs_seen().or(vanished), ..Tuning::default() };
        }
    }

    fn expect_rare_hubs(&mut self, hubs: HubRange) {
        self.rare_hubs.push(hubs);
    }

    fn save(&self, out: &mut Writer) {
        if self.weights.is_some() {
            out.put("lifts", &self.tuning);
            out.put("rare hubs", &self.rare_hubs);
        }
    }

    fn restore(&mut self, saved: &Sections) {
        self.tuning = saved.get("lifts").unwrap_or_default();
        self.rare_hubs = saved.get("rare hubs").unwrap_or_default();
    }
}

impl Tuning {
    /// The hubs beyond the emptiest valley between the fullest group and the largest degree, if there is one.
    fn hubs_seen(&self) -> Option<HubRange> {
        let sizes = self.sizes.means();
        let by_size = |a: &usize, b: &usize| sizes[*a].total_cmp(&sizes[*b]);
        let fullest = (0..GROUPS).max_by(by_size)?;
        let top = group_of(self.largest_degree);
        let is_valley = |&group: &usize| {
            sizes[group] < VALLEY_NODES && sizes[group + 1..=top].iter().any(|&above| above > sizes[group])
        };
        let valley = (fullest..top).filter(is_valley).min_by(by_size)?;
        Some(HubRange { valley: 1 << valley, reach: self.largest_degree + self.largest_degree / 4 })
    }
}

impl Round {
    fn run(&self, graph: &mut Wiring, weights: &NodeWeights, rng: &mut Rng) {
        // A path has about `reach` steps. The count is rounded at random.
        let lifts = (self.steps / f64::from(self.reach.max(1)) + rng.random::<f64>()) as usize;
        if lifts == 0 {
            return;
        }
        let mut partners = Partners::new(graph, weights, self.floor);
        for _ in 0..lifts {
            // First a group and then a node of it, so that the few hubs are picked as often as the many others.
            let group = rng.random_range(0..=group_of(self.reach));
            let size = partners.graph().group_size(group);
            if size > 0 {
                let node = partners.graph().record(group, rng.random_range(0..size))[0];
                path::lift(&mut partners, weights, node, self.reach, rng);
            }
        }
    }
}
