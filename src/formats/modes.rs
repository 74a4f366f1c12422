//! Which nodes belong to which of two modes, in a network that does not declare it.

use crate::graph::{Components, degrees_of};

/// How two modes were found in a network that does not declare them.
#[derive(Clone, Copy)]
pub(crate) enum Guess {
    /// No node is both a first and a second end.
    Ends,
    /// This many are, but the network has no odd cycle, and its two sides are the modes.
    Sides(usize),
    /// This many are, and each stands for two nodes.
    Split(usize),
}

/// `by_ends` is from [`modes_by_ends`], perhaps of more rows than became links.
pub(crate) fn guess_modes(links: &[[u32; 2]], by_ends: Vec<[bool; 2]>) -> (Vec<[bool; 2]>, Guess) {
    let nodes = by_ends.len() as u32;
    match by_ends.iter().filter(|modes| **modes == [true; 2]).count() {
        0 => (by_ends, Guess::Ends),
        on_both => match modes_by_sides(nodes, links) {
            Some(sides) => (sides, Guess::Sides(on_both)),
            None => (by_ends, Guess::Split(on_both)),
        },
    }
}

/// Each node in the modes of the ends that it holds; in the first if it holds none.
pub(crate) fn modes_by_ends(nodes: u32, links: &[[u32; 2]]) -> Vec<[bool; 2]> {
    let mut modes = vec![[false; 2]; nodes as usize];
    for &[a, b] in links {
        (modes[a as usize][0], modes[b as usize][1]) = (true, true);
    }
    modes.iter_mut().for_each(|modes| modes[0] |= !modes[1]);
    modes
}

/// The two sides of a graph without an odd cycle. Each component's first node is in the first.
fn modes_by_sides(nodes: u32, links: &[[u32; 2]]) -> Option<Vec<[bool; 2]>> {
    let mut components = Some(Components::of(nodes, links)).filter(|components| !components.has_odd_cycle)?;
    Some((0..nodes).map(|node| components.root_and_side(node).1).map(|side| [!side, side]).collect())
}

/// The warning for modes that were taken from the sides of a graph in several pieces.
pub(crate) fn doubt_about_sides(nodes: u32, links: &[[u32; 2]]) -> Option<String> {
    let isolated = degrees_of(nodes, links).iter().filter(|&&degree| degree == 0).count();
    (Components::of(nodes, links).count as usize - isolated > 1).then(|| {
        "the network is in pieces, so which side of each belongs to which mode is a guess; give each node its mode"
            .into()
    })
}
