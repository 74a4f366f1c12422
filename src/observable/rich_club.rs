//! The rich-club coefficient of Zhou and Mondragón (IEEE Commun. Lett. 8, 180).

use super::aspect::Aspect;
use super::definition::{Compared, Definition, Measure, Networks, Parts, Remark};
use crate::graph::{DegreeCounts, Survey, degrees_of};

pub(super) const DEFINITION: Definition = Definition {
    meaning: "The share of the possible links that exist among the nodes of degree above k.",
    measure: Measure::Parts(CLUBS),
    reads: Aspect::JointDegrees,
    stored: false,
    compared: Compared::WhenNamed(21, |_| 0.0),
    networks: Networks::Undirected,
};

pub(super) const CLUBS: Parts = Parts {
    keys,
    keys_in_runs,
    absent: f64::NAN,
    why_none: "the network has no rich club: no degree has five nodes above it",
    label: |k| k.to_string(),
    measure,
    remarks,
};

const MOST_CLUBS: usize = 12;
const LEAST_MEMBERS: u32 = 5;

/// Up to [`MOST_CLUBS`] of the network's own degrees, evenly spaced in ln k as far as they allow.
fn keys(graph: &Survey) -> Vec<u32> {
    let mut candidates = Vec::new();
    let mut above = graph.nodes;
    for row in DegreeCounts::of(degrees_of(graph.nodes, &graph.links)).histogram() {
        above -= row.nodes;
        if row.degree > 0 && above >= LEAST_MEMBERS {
            candidates.push(row.degree);
        }
    }
    if candidates.len() <= MOST_CLUBS {
        return candidates;
    }
    let largest = f64::from(candidates[candidates.len() - 1]);
    let mut place = 0;
    let mut keys = vec![candidates[0]];
    for left in (1..MOST_CLUBS).rev() {
        let last = f64::from(candidates[place]);
        let aim = (last * (largest / last).powf(1.0 / left as f64)).round();
        place = candidates.partition_point(|&k| f64::from(k) < aim).clamp(place + 1, candidates.len() - left);
        keys.push(candidates[place]);
    }
    keys
}

/// k = 1, 2, 4, …, which all of a run's graphs share, as far as there is a club.
fn keys_in_runs(graph: &Survey) -> Vec<u32> {
    let degrees = degrees_of(graph.nodes, &graph.links);
    let has_club = |&k: &u32| degrees.iter().filter(|&&n| n > k).count() >= LEAST_MEMBERS as usize;
    (0..u32::BITS).map(|power| 1 << power).take_while(has_club).collect()
}

fn measure(graph: &Survey, keys: &[u32]) -> Vec<f64> {
    let degrees = degrees_of(graph.nodes, &graph.links);
    let poorer_ends: Vec<u32> =
        graph.linked_pairs().iter().map(|&[a, b]| degrees[a as usize].min(degrees[b as usize])).collect();
    let density = |&k: &u32| {
        let members = degrees.iter().filter(|&&n| n > k).count() as f64;
        let links = poorer_ends.iter().filter(|&&n| n > k).count() as f64;
        2.0 * links / (members * (members - 1.0))
    };
    keys.iter().map(density).collect()
}

/// A "club" of most nodes differs from chance only through the few poor ones that it leaves out.
fn remarks(graph: &Survey, keys: &[u32]) -> Vec<Remark> {
    let degrees = degrees_of(graph.nodes, &graph.links);
    let remark = |&k: &u32| {
        let members = degrees.iter().filter(|&&n| n > k).count();
        let is_a_test = 2 * members <= degrees.len();
        let too_many = if is_a_test { "" } else { ", over half of all, so it is no test" };
        Remark { text: format!("a club of {members} nodes{too_many}"), is_a_test }
    };
    keys.iter().map(remark).collect()
}
