//! Degree histograms.

use serde::{Deserialize, Serialize};

/// The nodes of one degree.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct DegreeCount {
    pub degree: u32,
    pub nodes: u32,
}

/// By rising degree, without the degrees that no node has.
pub(crate) type Histogram = Vec<DegreeCount>;

impl DegreeCount {
    pub fn new(degree: u32, nodes: u32) -> Self {
        Self { degree, nodes }
    }

    /// The link ends that these nodes hold.
    pub fn ends(self) -> u64 {
        u64::from(self.degree) * u64::from(self.nodes)
    }
}

/// Sorts the rows, joins those of equal degree, and drops the empty ones.
pub(crate) fn tidy(mut histogram: Histogram) -> Histogram {
    histogram.retain(|row| row.nodes > 0);
    histogram.sort_unstable();
    histogram.dedup_by(|next, kept| {
        let same = next.degree == kept.degree;
        if same {
            kept.nodes += next.nodes;
        }
        same
    });
    histogram
}

/// The degrees of a histogram, one per node, rising.
pub(crate) fn sequence(histogram: &[DegreeCount]) -> impl DoubleEndedIterator<Item = u32> + Clone {
    histogram.iter().flat_map(|row| std::iter::repeat_n(row.degree, row.nodes as usize))
}

/// The mean of `term(degree)` over the nodes.
pub(crate) fn mean_over_nodes(histogram: &[DegreeCount], term: impl Fn(u64) -> u64) -> f64 {
    let (mut sum, mut nodes) = (0, 0);
    for row in histogram {
        sum += term(row.degree.into()) * u64::from(row.nodes);
        nodes += row.nodes;
    }
    sum as f64 / f64::from(nodes)
}
