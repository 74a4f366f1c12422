//! Lists of neighbours, for the measures that walk a graph.

pub(crate) struct Adjacency {
    starts: Vec<u32>,
    neighbours: Vec<u32>,
}

impl Adjacency {
    /// Each pair puts its second node in the list of its first.
    pub fn new(nodes: u32, pairs: impl Iterator<Item = [u32; 2]> + Clone) -> Self {
        let mut starts = vec![0; nodes as usize + 1];
        pairs.clone().for_each(|[from, _]| starts[from as usize] += 1);
        for node in 1..starts.len() {
            starts[node] += starts[node - 1];
        }
        let mut neighbours = vec![0; starts[nodes as usize] as usize];
        pairs.for_each(|[from, to]| {
            starts[from as usize] -= 1;
            neighbours[starts[from as usize] as usize] = to;
        });
        Self { starts, neighbours }
    }

    /// Each link in the lists of both its ends.
    pub fn both_ways(nodes: u32, links: &[[u32; 2]]) -> Self {
        Self::new(nodes, links.iter().flat_map(|&[a, b]| [[a, b], [b, a]]))
    }

    #[inline]
    pub fn of(&self, node: u32) -> &[u32] {
        &self.neighbours[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }
}
