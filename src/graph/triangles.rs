//! Every triangle of a graph, with what is known of its three links.

use super::{Adjacency, degrees_of};

/// Calls `visit` once for each triangle, with its corners a, b, c and the marks of the links a–b, a–c and b–c.
///
/// `mark(link, is_reversed)` gives the mark of a link by its place, seen from its first end or from its second. No mark may be
/// the default, which stands for no link. Each link is followed toward its end of higher degree, so the time is of order L^1.5
/// at worst. It gives up once `keep_going` says so.
pub(crate) fn each_triangle<Mark: Copy + Default + PartialEq>(
    nodes: u32,
    links: &[[u32; 2]],
    mark: impl Fn(usize, bool) -> Mark,
    keep_going: &dyn Fn() -> bool,
    mut visit: impl FnMut([u32; 3], [Mark; 3]),
) {
    let degrees = degrees_of(nodes, links);
    let rank = |node: u32| (degrees[node as usize], node);
    let upward = links.iter().enumerate().map(|(place, &[a, b])| {
        if rank(a) < rank(b) { (a, (b, mark(place, false))) } else { (b, (a, mark(place, true))) }
    });
    let higher = Adjacency::of_entries(nodes, upward);
    let mut from_a = vec![Mark::default(); nodes as usize];
    for a in (0..nodes).take_while(|_| keep_going()) {
        for &(c, ac) in higher.of(a) {
            from_a[c as usize] = ac;
        }
        for &(b, ab) in higher.of(a) {
            for &(c, bc) in higher.of(b) {
                let ac = from_a[c as usize];
                if ac != Mark::default() {
                    visit([a, b, c], [ab, ac, bc]);
                }
            }
        }
        for &(c, _) in higher.of(a) {
            from_a[c as usize] = Mark::default();
        }
    }
}
