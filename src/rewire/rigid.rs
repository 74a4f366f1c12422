//! Whether no swap at all is possible.

use super::problem::Problem;
use super::rule::Ends;
use crate::graph::Adjacency;

/// Beyond this many nodes, a directed graph that passes for each two in order is not tried for every two.
const MOST_SENDERS: usize = 2000;

/// No swap is possible exactly when, of any two nodes, one has every neighbour that the other could give it. Without
/// directions it is enough to ask that of nodes next to each other in the order of their degrees.
pub(super) fn allows_no_swap(problem: &Problem, links: &[[u32; 2]]) -> bool {
    let neighbours = match problem.ends {
        Ends::Alike => Adjacency::both_ways(problem.nodes, links),
        _ => Adjacency::new(problem.nodes, links.iter().map(|&link| problem.in_order(link))),
    };
    let mut senders: Vec<u32> = (0..problem.nodes).filter(|&node| !neighbours.of(node).is_empty()).collect();
    senders.sort_by_key(|&node| neighbours.of(node).len());
    let mut marked_by = vec![u32::MAX; problem.nodes as usize];
    let mut can_give = |giver: u32, taker: u32| {
        neighbours.of(taker).iter().for_each(|&other| marked_by[other as usize] = taker);
        neighbours.of(giver).iter().any(|&other| other != taker && marked_by[other as usize] != taker)
    };
    let mut can_trade = |a: u32, b: u32| can_give(a, b) && can_give(b, a);
    if senders.windows(2).any(|pair| can_trade(pair[0], pair[1])) {
        return false;
    }
    problem.ends != Ends::Directed
        || (senders.len() <= MOST_SENDERS
            && !senders.iter().enumerate().any(|(at, &a)| senders[..at].iter().any(|&b| can_trade(a, b))))
}
