//! The exact allowance for many statistics, by ranks (after Westfall and Young).
//!
//! Under the null, the network is just one more of the S + 1 graphs. Each graph gets a *score*, its least rank over all the
//! statistics, by a rule that cannot tell which graph is the network. So the chance that the network's score is among the least
//! α of them is at most α, whatever the statistics are.

/// Sums of the same terms in another order differ by this share, and count as equal.
pub(super) const ROUNDING: f64 = 1e-12;
/// A lone first's lead is measured against the range of this many values behind it.
const PACK: usize = 21;

/// The score of each graph. The network is the first, and the samples follow.
pub(super) struct Scores {
    least_ranks: Vec<f64>,
    /// The lone firsts so far, of which a statistic has at most two.
    firsts: usize,
}

impl Scores {
    pub fn new(samples: usize) -> Self {
        Self { least_ranks: vec![(samples + 1) as f64; samples + 1], firsts: 0 }
    }

    /// Takes one statistic, whose values are NaN where it is undefined. Returns the network's rank in it.
    pub fn add(&mut self, observed: f64, samples: &[f64]) -> f64 {
        let all = std::iter::once(observed).chain(samples.iter().copied());
        let mut rising: Vec<(f64, usize)> = all.zip(0..).filter(|(value, _)| !value.is_nan()).collect();
        rising.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let ties: Vec<&[(f64, usize)]> =
            rising.chunk_by(|a, b| b.0 - a.0 <= ROUNDING * a.0.abs().max(b.0.abs())).collect();
        let smallest_gap = ties.windows(2).map(|pair| pair[1][0].0 - pair[0][0].0).fold(f64::INFINITY, f64::min);

        let mut of_the_network = self.least_ranks.len() as f64;
        let mut below = 0;
        // A value that has no other beside it has no rank.
        for tie in ties.iter().filter(|_| rising.len() > 1) {
            let at_most = below + tie.len();
            let at_least = rising.len() - below;
            let rank = match (at_most, at_least) {
                (1, _) => rank_of_a_lone_first(rising.iter().map(|graph| graph.0), smallest_gap),
                (_, 1) => rank_of_a_lone_first(rising.iter().rev().map(|graph| graph.0), smallest_gap),
                _ => at_most.min(at_least) as f64,
            };
            self.firsts += usize::from(rank < 1.0);
            for &(_, graph) in *tie {
                self.least_ranks[graph] = self.least_ranks[graph].min(rank);
                if graph == 0 {
                    of_the_network = rank;
                }
            }
            below = at_most;
        }
        of_the_network
    }

    /// For each of these ranks of the network, q: the share of all the graphs whose score is at most that.
    pub fn shares(mut self) -> impl Fn(f64) -> f64 {
        self.least_ranks.sort_unstable_by(f64::total_cmp);
        move |rank| self.least_ranks.partition_point(|&score| score <= rank) as f64 / self.least_ranks.len() as f64
    }

    /// No more graphs than this can have a score as low as that of a network which lies beyond every sample.
    pub fn lone_firsts(&self) -> usize {
        self.firsts
    }
}

/// 1/(1 + lead), from the values in their order from that end. The lead is g/max(r, s): the gap g to the second, the range r
/// from the second to the 22nd, and the smallest gap s between any two values. It depends little on the shape of the tail, so
/// one skewed statistic cannot hide the others.
fn rank_of_a_lone_first(from_the_end: impl Iterator<Item = f64>, smallest_gap: f64) -> f64 {
    let values: Vec<f64> = from_the_end.take(1 + PACK).collect();
    let gap = (values[0] - values[1]).abs();
    let range = (values[1] - values[values.len() - 1]).abs();
    let lead = gap / range.max(smallest_gap);
    1.0 / (1.0 + lead)
}
