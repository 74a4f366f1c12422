//! The neighbours that two nodes of one mode share.

use super::Adjacency;
use std::ops::Range;

/// Calls `visit` with the two degrees and the number of shared neighbours, once for each pair of `mode` that shares any. It
/// gives up once `keep_going` says so.
pub(crate) fn each_overlap(
    neighbours: &Adjacency,
    mode: Range<u32>,
    keep_going: &dyn Fn() -> bool,
    mut visit: impl FnMut([u64; 2], u64),
) {
    let degree = |node: u32| neighbours.of(node).len() as u64;
    let mut shared = vec![0u32; mode.end as usize];
    let mut partners = Vec::new();
    for node in mode.take_while(|_| keep_going()) {
        for &between in neighbours.of(node) {
            for &partner in neighbours.of(between).iter().filter(|&&partner| partner < node) {
                if shared[partner as usize] == 0 {
                    partners.push(partner);
                }
                shared[partner as usize] += 1;
            }
        }
        for partner in partners.drain(..) {
            visit([degree(node), degree(partner)], std::mem::take(&mut shared[partner as usize]).into());
        }
    }
}
