//! Lists of neighbours, for the measures that walk a graph.

/// An entry is a neighbour, or a neighbour with what is known of the link to it.
pub(crate) struct Adjacency<Entry = u32> {
    starts: Vec<u32>,
    entries: Vec<Entry>,
}

impl Adjacency {
    /// Each pair puts its second node in the list of its first.
    pub fn new(nodes: u32, pairs: impl Iterator<Item = [u32; 2]> + Clone) -> Self {
        Self::of_entries(nodes, pairs.map(|[from, to]| (from, to)))
    }

    /// Each link in the lists of both its ends.
    pub fn both_ways(nodes: u32, links: &[[u32; 2]]) -> Self {
        Self::new(nodes, links.iter().flat_map(|&[a, b]| [[a, b], [b, a]]))
    }
}

impl<Entry: Copy + Default> Adjacency<Entry> {
    /// Each entry comes with the node whose list it joins.
    pub fn of_entries(nodes: u32, given: impl Iterator<Item = (u32, Entry)> + Clone) -> Self {
        let mut starts = vec![0; nodes as usize + 1];
        given.clone().for_each(|(node, _)| starts[node as usize] += 1);
        for node in 1..starts.len() {
            starts[node] += starts[node - 1];
        }
        let mut entries = vec![Entry::default(); starts[nodes as usize] as usize];
        given.for_each(|(node, entry)| {
            starts[node as usize] -= 1;
            entries[starts[node as usize] as usize] = entry;
        });
        Self { starts, entries }
    }

    #[inline]
    pub fn of(&self, node: u32) -> &[Entry] {
        &self.entries[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }
}
