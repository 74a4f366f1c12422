//! Whether a network is the only simple graph with its degrees.

use crate::graph::{Kind, Slots};

/// No swap is possible exactly when, of any two holders of a side, one has every neighbour that the other could give it.
/// Without directions it is enough to ask that of holders next to each other in the order of their degrees.
pub(super) fn is_unique(slots: &Slots) -> bool {
    /// Beyond this many senders, a directed network that passes for each two in order is not tried for every two.
    const MOST_SENDERS: usize = 2000;
    let mut holders: Vec<u32> = (0..slots.first_side()).filter(|&holder| !slots.of(holder).is_empty()).collect();
    holders.sort_by_key(|&holder| slots.of(holder).len());
    let can_give = |giver: u32, taker: u32| {
        slots.neighbours(giver).iter().any(|&other| other != slots.own_image(taker) && !slots.linked(taker, other))
    };
    let can_trade = |a: u32, b: u32| can_give(a, b) && can_give(b, a);
    if holders.windows(2).any(|pair| can_trade(pair[0], pair[1])) {
        return false;
    }
    if slots.kind != Kind::Directed {
        return true;
    }
    let nodes = slots.nodes;
    let is_one_way = |from: u32, to: u32| slots.linked(from, to + nodes) && !slots.linked(to, from + nodes);
    let one_way_from =
        |from: u32| slots.neighbours(from).iter().map(move |to| to - nodes).filter(move |&to| is_one_way(from, to));
    let can_turn = |a: u32| one_way_from(a).any(|b| one_way_from(b).any(|c| is_one_way(c, a)));
    holders.len() <= MOST_SENDERS
        && !holders.iter().enumerate().any(|(at, &a)| can_turn(a) || holders[..at].iter().any(|&b| can_trade(a, b)))
}
