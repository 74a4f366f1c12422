//! The mutual pairs of a directed graph.

/// A directed graph's links in two layers, each sorted.
pub(crate) struct MutualSplit {
    /// The links whose reverse is missing.
    pub one_way: Vec<[u32; 2]>,
    /// Each pair that is linked both ways, once, with its lower node first.
    pub mutual: Vec<[u32; 2]>,
}

pub(crate) fn split_mutual(links: &[[u32; 2]]) -> MutualSplit {
    let pair = |&[a, b]: &[u32; 2]| u64::from(a.min(b)) << 32 | u64::from(a.max(b));
    let mut by_pair = links.to_vec();
    by_pair.sort_unstable_by_key(pair);
    let mut split = MutualSplit { one_way: Vec::new(), mutual: Vec::new() };
    for same in by_pair.chunk_by(|a, b| pair(a) == pair(b)) {
        match *same {
            [link] => split.one_way.push(link),
            [[a, b], ..] => split.mutual.push([a.min(b), a.max(b)]),
            [] => {}
        }
    }
    split.one_way.sort_unstable_by_key(|&[from, to]| u64::from(from) << 32 | u64::from(to));
    split
}
