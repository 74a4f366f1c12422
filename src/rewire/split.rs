//! Splits a rule where its degrees force links, into parts that can be sampled each by itself (Tyshkevich's decomposition).
//!
//! Take the k nodes S of the highest degrees out. A node j can take at most min(in_j, |S − j|) of their links, so
//!
//! ```text
//! Σ_S out_i ≤ Σ_j min(in_j, |S − j|).
//! ```
//!
//! Where that is an equality, S is a *cut*: in every graph, each j is linked from all of S, or from nothing else. A link without
//! a direction counts both ways, and the inequality is then that of Erdős and Gallai.
//!
//! Successive cuts sort the senders into *levels*. A receiver's level is the first that cannot all send to it. So a link from a
//! lower level to a higher is forced, one to a lower is impossible, and only those within a level can move.
//!
//! Left in one chain, a small part would seldom have two of its own links paired, and would hide behind a large and fast one.

use super::problem::Problem;
use super::rule::{Ends, Keeps, Rule};
use super::scraps::MOST_PILOTED_RULES;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// On the network's own nodes.
pub(super) struct Split {
    pub forced: Vec<[u32; 2]>,
    pub rules: Vec<Rule>,
}

/// Consecutive nodes of a problem with equal degrees. No cut parts them.
struct Class {
    nodes: Range<usize>,
    degree_out: u64,
    degree_in: u64,
}

impl Class {
    fn size(&self) -> u64 {
        self.nodes.len() as u64
    }
}

#[derive(Clone, Copy, Default)]
struct Levels {
    as_sender: usize,
    as_receiver: usize,
}

/// `None` unless it helps: if two parts can move, or most of the links are forced.
pub(super) fn split(problem: &Problem, links: &[[u32; 2]]) -> Option<Split> {
    if matches!(problem.keeps, Keeps::MutualPairs { .. } | Keeps::Lengths) {
        return None;
    }
    let classes = classes_of(problem);
    let cuts = cuts_of(&classes);
    if cuts.len() < 2 {
        return None;
    }
    let levels = levels_of(problem, &classes, &cuts);

    let is_alike = problem.ends == Ends::Alike;
    let mut forced = Vec::new();
    // Without directions, a part lies between two levels, or within one.
    let mut by_levels = BTreeMap::<[usize; 2], Vec<[u32; 2]>>::new();
    for &link in links {
        // The nodes of the lower level come first.
        let [a, b] = problem.in_order(link);
        let [of_a, of_b] = [a, b].map(|node| levels[node as usize]);
        let on_the_network = [a, b].map(|node| problem.original(node));
        if of_a.as_sender != of_b.as_receiver || (is_alike && of_b.as_sender != of_a.as_receiver) {
            forced.push(on_the_network);
        } else {
            by_levels
                .entry([of_a.as_sender, if is_alike { of_b.as_sender } else { 0 }])
                .or_default()
                .push(on_the_network);
        }
    }
    // Every graph that has a cut is connected anyway.
    let keeps = if problem.keeps == Keeps::Connected { Keeps::NothingElse } else { problem.keeps };
    let mut rules = Vec::new();
    for ([first, second], links) in by_levels {
        let ends = if is_alike && first != second { Ends::TwoSided } else { problem.ends };
        let rule = Rule { links, ends, keeps, puts_lower_end_first: is_alike, bins: None };
        if is_complete(&rule) { forced.extend(rule.links) } else { rules.push(rule) }
    }
    if is_alike {
        forced.iter_mut().for_each(|link| link.sort_unstable());
    }
    let helps = rules.len() > 1 || (rules.len() == 1 && 2 * forced.len() > links.len());
    helps.then_some(Split { forced, rules })
}

/// By falling degree out, and then in.
fn classes_of(problem: &Problem) -> Vec<Class> {
    let [as_first, as_second] = &problem.degrees;
    let mut classes: Vec<Class> = Vec::new();
    for node in 0..problem.nodes {
        let degree_out = if node < problem.first_side { as_first[node as usize].into() } else { 0 };
        let degree_in = if problem.second_side().contains(&node) { as_second[node as usize].into() } else { 0 };
        match classes.last_mut() {
            Some(last) if (last.degree_out, last.degree_in) == (degree_out, degree_in) => last.nodes.end += 1,
            _ => classes.push(Class { nodes: node as usize..node as usize + 1, degree_out, degree_in }),
        }
    }
    classes.sort_by_key(|class| Reverse((class.degree_out, class.degree_in)));
    classes
}

/// The first classes, and their number of nodes.
#[derive(Clone, Copy)]
struct Cut {
    classes: usize,
    nodes: u64,
}

/// All the senders together are always the last.
fn cuts_of(classes: &[Class]) -> Vec<Cut> {
    let largest_in = classes.iter().map(|class| class.degree_in).max().unwrap_or(0) as usize;
    // The nodes whose degree in is k or more, and then Σ_j min(in_j, k).
    let mut room = vec![0; largest_in + 1];
    classes.iter().for_each(|class| room[class.degree_in as usize] += class.size());
    (1..largest_in).rev().for_each(|k| room[k] += room[k + 1]);
    room[0] = 0;
    (1..=largest_in).for_each(|k| room[k] += room[k - 1]);

    let mut cuts = Vec::new();
    let mut k = 0;
    let mut sent = 0;
    for (at, class) in classes.iter().enumerate().take_while(|(_, class)| class.degree_out > 0) {
        k += class.size();
        sent += class.size() * class.degree_out;
        let room_with_loops = room[largest_in.min(k as usize)];
        // A node of S cannot link to itself. That takes at most k places, so they are counted only where it matters.
        let loops = || classes[..=at].iter().filter(|class| class.degree_in >= k).map(Class::size).sum::<u64>();
        if sent + k >= room_with_loops && sent + if k as usize <= largest_in { loops() } else { 0 } == room_with_loops {
            cuts.push(Cut { classes: at + 1, nodes: k });
        }
    }
    cuts
}

/// By node.
fn levels_of(problem: &Problem, classes: &[Class], cuts: &[Cut]) -> Vec<Levels> {
    let mut levels = vec![Levels::default(); problem.nodes as usize];
    for (at, class) in classes.iter().enumerate() {
        let others_in = |cut: &Cut| cut.nodes - u64::from(at < cut.classes);
        levels[class.nodes.clone()].fill(Levels {
            as_sender: cuts.partition_point(|cut| cut.classes <= at),
            as_receiver: cuts.partition_point(|cut| others_in(cut) <= class.degree_in),
        });
    }
    levels
}

/// Whether it has every link that its nodes could have.
fn is_complete(rule: &Rule) -> bool {
    let [firsts, seconds] = [0, 1].map(|end| rule.links.iter().map(|link| link[end]).collect::<BTreeSet<u32>>());
    let possible = match rule.ends {
        Ends::Alike => {
            let nodes = firsts.union(&seconds).count();
            nodes * (nodes - 1) / 2
        }
        Ends::TwoSided | Ends::Directed => firsts.len() * seconds.len() - firsts.intersection(&seconds).count(),
    };
    rule.links.len() == possible
}

/// Whether the engine splits any of these rules, or may take some as scraps. Its first version gave other copies of them.
pub(crate) fn splits_any(rules: Vec<Rule>) -> bool {
    rules.len() > MOST_PILOTED_RULES
        || rules.into_iter().filter(|rule| !rule.links.is_empty()).any(|rule| {
            let (problem, links) = Problem::of(rule);
            split(&problem, &links).is_some()
        })
}
