//! Graphs built directly from degrees.

use crate::model::{DegreeCount, sequence};

/// The links of a simple graph with these degrees, which must pass the Erdős–Gallai test.
///
/// Each node in turn, smallest first, is linked to those with the most ends left.
pub(crate) fn havel_hakimi(histogram: &[DegreeCount]) -> Vec<[u32; 2]> {
    let mut left: Vec<u32> = sequence(histogram).rev().collect();
    let mut links = Vec::with_capacity(left.iter().map(|&n| n as usize).sum::<usize>() / 2);
    while let Some(wanted) = left.pop() {
        let Some(last) = (wanted as usize).checked_sub(1) else { continue };
        // Among equals take the last ones, which keeps `left` sorted.
        let tie = left[last];
        let larger = left[..last].partition_point(|&n| n > tie);
        let ties_end = left.partition_point(|&n| n >= tie);
        for other in (0..larger).chain(ties_end - (last + 1 - larger)..ties_end) {
            left[other] -= 1;
            links.push([left.len() as u32, other as u32]);
        }
    }
    links
}

/// The tree of a Prüfer sequence, in which node `v` appears `degrees[v] − 1` times.
pub(crate) fn tree_of_pruefer(code: &[u32], mut degrees: Vec<u32>) -> Vec<[u32; 2]> {
    let mut links = Vec::with_capacity(code.len() + 1);
    let next_leaf = |degrees: &[u32], from: usize| from + degrees[from..].iter().take_while(|&&n| n != 1).count();
    let mut scan = next_leaf(&degrees, 0);
    let mut leaf = scan;
    for &parent in code {
        links.push([leaf as u32, parent]);
        let parent = parent as usize;
        degrees[parent] -= 1;
        if degrees[parent] == 1 && parent < scan {
            leaf = parent;
        } else {
            scan = next_leaf(&degrees, scan + 1);
            leaf = scan;
        }
    }
    links.push([leaf as u32, degrees.len() as u32 - 1]);
    links
}
