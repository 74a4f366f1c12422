//! Rules with a few links each, as between two of many small groups. A pilot for each would cost far more than the copies.
//!
//! They need no chain. Every simple graph comes from equally many pairings of the link ends, so pairing them at random until
//! no loop or repeat is left draws each graph with the same chance, exactly.

use super::rule::{Ends, Keeps, Rule};
use crate::random::Rng;
use rand::seq::SliceRandom;

/// A network with no more rules than this gives each a pilot.
pub(super) const MOST_PILOTED_RULES: usize = 64;
/// The search for repeats is quadratic.
const MOST_LINKS: usize = 48;
/// A pairing is simple with about the chance exp(−faults).
const MOST_EXPECTED_FAULTS: f64 = 2.5;

#[derive(Default)]
pub(super) struct Scraps(Vec<Rule>);

impl Scraps {
    /// Takes the rules that it can draw quickly, if there are many.
    pub fn take_from(rules: &mut Vec<Rule>) -> Self {
        if rules.len() <= MOST_PILOTED_RULES {
            return Self::default();
        }
        let is_scrap = |rule: &mut Rule| {
            rule.keeps == Keeps::NothingElse
                && rule.links.len() <= MOST_LINKS
                && expected_faults(rule) <= MOST_EXPECTED_FAULTS
        };
        Self(rules.extract_if(.., is_scrap).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn append_drawn(&self, rng: &mut Rng, out: &mut Vec<[u32; 2]>) {
        for rule in &self.0 {
            let start = out.len();
            out.extend(&rule.links);
            draw(rule, &mut out[start..], rng);
        }
    }

    /// Whether any has a second graph. Each try would show that with a chance of ½ or more.
    pub fn can_move(&self, rng: &mut Rng) -> bool {
        const TRIES: usize = 40;
        let mut drawn = |rule: &Rule| {
            let mut links = rule.links.clone();
            draw(rule, &mut links, rng);
            links.sort_unstable();
            links
        };
        self.0.iter().filter(|rule| rule.links.len() > 1).any(|rule| {
            let first = drawn(rule);
            (0..TRIES).any(|_| drawn(rule) != first)
        })
    }
}

/// Pairs the ends of the rule's `links` anew.
fn draw(rule: &Rule, links: &mut [[u32; 2]], rng: &mut Rng) {
    let in_order = |[a, b]: [u32; 2]| [a.min(b), a.max(b)];
    while links.len() > 1 {
        if rule.ends == Ends::Alike {
            links.as_flattened_mut().shuffle(rng);
            links.iter_mut().for_each(|link| *link = in_order(*link));
        } else {
            // This deals the second ends, once the first are put back.
            links.shuffle(rng);
            links.iter_mut().zip(&rule.links).for_each(|(link, original)| link[0] = original[0]);
        }
        if (0..links.len()).all(|at| links[at][0] != links[at][1] && !links[..at].contains(&links[at])) {
            break;
        }
    }
    if rule.puts_lower_end_first {
        links.iter_mut().for_each(|link| *link = in_order(*link));
    }
}

/// The mean number of loops, and of pairs of links between the same nodes, in a random pairing.
fn expected_faults(rule: &Rule) -> f64 {
    if rule.links.len() < 2 {
        return 0.0;
    }
    // The ordered pairs of different links whose ends `i` and `j` are at one node.
    let meeting = |i: usize, j: usize| {
        let with_others =
            |link: &[u32; 2]| rule.links.iter().filter(|other| *other != link && other[j] == link[i]).count();
        rule.links.iter().map(with_others).sum::<usize>() as f64
    };
    let links = rule.links.len() as f64;
    if rule.ends == Ends::Alike {
        let branching = (meeting(0, 0) + 2.0 * meeting(0, 1) + meeting(1, 1)) / (2.0 * links - 1.0);
        branching / 2.0 + branching * branching / 4.0
    } else {
        meeting(0, 1) / links + meeting(0, 0) * meeting(1, 1) / (2.0 * links * (links - 1.0))
    }
}
