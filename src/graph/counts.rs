//! The degree histogram of a changing graph.

use crate::model::{DegreeCount, Histogram};

/// The number of nodes of each degree, kept up to date as degrees change.
#[derive(Debug, Clone)]
pub(crate) struct DegreeCounts(Vec<u32>);

impl DegreeCounts {
    pub fn of(degrees: impl IntoIterator<Item = u32>) -> Self {
        let mut counts = Self(Vec::new());
        degrees.into_iter().for_each(|degree| counts.add(degree));
        counts
    }

    #[inline]
    pub fn add(&mut self, degree: u32) {
        self.add_many(degree, 1);
    }

    #[inline]
    pub fn add_many(&mut self, degree: u32, nodes: u32) {
        if degree as usize >= self.0.len() {
            self.0.resize(degree as usize + 1, 0);
        }
        self.0[degree as usize] += nodes;
    }

    #[inline]
    pub fn change(&mut self, from: u32, to: u32) {
        self.0[from as usize] -= 1;
        self.add(to);
    }

    pub fn histogram(&self) -> Histogram {
        (0..)
            .zip(self.0.iter().copied())
            .filter(|&(_, nodes)| nodes > 0)
            .map(|(degree, nodes)| DegreeCount { degree, nodes })
            .collect()
    }
}

/// The degree of each node. A loop adds 2.
pub(crate) fn degrees_of(nodes: u32, links: &[[u32; 2]]) -> Vec<u32> {
    let mut degrees = vec![0; nodes as usize];
    for &end in links.as_flattened() {
        degrees[end as usize] += 1;
    }
    degrees
}
