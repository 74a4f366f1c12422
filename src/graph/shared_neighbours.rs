//! The neighbours that two nodes share, for many pairs.

use super::{Adjacency, BitRows, Survey};

/// For each of these pairs. Those with one first node should come together.
pub(crate) fn shared_by_pairs(graph: &Survey, pairs: &[[u32; 2]]) -> Vec<f64> {
    let neighbours = Adjacency::both_ways(graph.nodes, &graph.links);
    let mut marked_by = vec![u32::MAX; graph.nodes as usize];
    let mut shared = Vec::with_capacity(pairs.len());
    for of_one in pairs.chunk_by(|a, b| a[0] == b[0]) {
        let first = of_one[0][0];
        neighbours.of(first).iter().for_each(|&other| marked_by[other as usize] = first);
        for &[_, second] in of_one {
            shared
                .push(neighbours.of(second).iter().filter(|&&other| marked_by[other as usize] == first).count() as f64);
        }
    }
    shared
}

/// For all pairs of these nodes of the first mode: the first node with each later one, then the second, and so on.
pub(crate) fn shared_by_all_pairs(graph: &Survey, nodes: &[u32]) -> Vec<f64> {
    /// Following one path of two links takes about as long as counting the bits of this many words.
    const WORDS_PER_PATH: usize = 5;
    let first_mode = graph.kind.first_mode().unwrap_or(0);
    let columns = (graph.nodes - first_mode) as usize;
    let mut rows = vec![None; first_mode as usize];
    (0..).zip(nodes).for_each(|(row, &node)| rows[node as usize] = Some(row));
    let cells = graph.links.iter().filter_map(|&[a, b]| Some([rows[a as usize]?, b - first_mode]));
    let mut column_totals = vec![0usize; columns];
    cells.clone().for_each(|[_, column]| column_totals[column as usize] += 1);
    let paths: usize = column_totals.iter().map(|total| total * total / 2 + total).sum();
    let pairs = nodes.len() * nodes.len().saturating_sub(1) / 2;
    if pairs * columns.div_ceil(64) < WORDS_PER_PATH * paths {
        let mut bits = BitRows::new(nodes.len(), columns);
        cells.for_each(|[row, column]| bits.row_mut(row as usize)[column as usize / 64] |= 1 << (column % 64));
        return bits.shared_by_all_pairs(&(0..nodes.len() as u32).collect::<Vec<_>>());
    }
    let mut shared = vec![0.0; pairs];
    by_paths(&Adjacency::new(nodes.len() as u32, cells), nodes.len(), &column_totals, &mut shared);
    shared
}

/// It takes the rows from the last, so that each column then lists just the later ones.
fn by_paths(columns_of: &Adjacency, rows: usize, column_totals: &[usize], shared: &mut [f64]) {
    let mut lists = Vec::with_capacity(column_totals.len());
    let mut start = 0;
    for total in column_totals {
        lists.push(start..start);
        start += total;
    }
    let mut later_rows = vec![0u32; start];
    let mut end = shared.len();
    for row in (0..rows).rev() {
        let with_later = &mut shared[end - (rows - 1 - row)..end];
        end -= with_later.len();
        for &column in columns_of.of(row as u32) {
            let list = &mut lists[column as usize];
            later_rows[list.clone()].iter().for_each(|&later| with_later[later as usize - row - 1] += 1.0);
            later_rows[list.end] = row as u32;
            list.end += 1;
        }
    }
}
