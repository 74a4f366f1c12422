//! The sizes of the components as links are added, by union and find.

pub(crate) struct Clusters {
    /// By node: another of its component or, for the component's root, minus its size.
    entries: Vec<i32>,
}

impl Clusters {
    /// Directions do not count.
    pub fn of(nodes: u32, links: &[[u32; 2]]) -> Self {
        let mut clusters = Self { entries: vec![-1; nodes as usize] };
        for &link in links {
            clusters.join(link);
        }
        clusters
    }

    /// Adds a link. If that joins two components, it returns their sizes, the larger first.
    #[inline]
    pub fn join(&mut self, link: [u32; 2]) -> Option<[u32; 2]> {
        let [a, b] = link.map(|end| self.root(end));
        if a == b {
            return None;
        }
        let [larger, smaller] = if self.entries[a] <= self.entries[b] { [a, b] } else { [b, a] };
        let sizes = [larger, smaller].map(|root| self.size(root));
        self.entries[larger] += self.entries[smaller];
        self.entries[smaller] = larger as i32;
        Some(sizes)
    }

    #[inline]
    pub fn root(&mut self, node: u32) -> usize {
        let mut node = node as usize;
        while let Ok(parent) = usize::try_from(self.entries[node]) {
            if self.entries[parent] >= 0 {
                self.entries[node] = self.entries[parent];
            }
            node = self.entries[node] as usize;
        }
        node
    }

    #[inline]
    pub fn size(&self, root: usize) -> u32 {
        self.entries[root].unsigned_abs()
    }

    /// Of every component, isolated nodes included.
    pub fn sizes(&self) -> impl Iterator<Item = u32> {
        self.entries.iter().filter(|&&entry| entry < 0).map(|entry| entry.unsigned_abs())
    }
}
