//! Sums over the other nodes of a graph in which two nodes are linked with the chance q = y/(1 + y), y = x x'.

/// Below this y, a power series in the moments of x' stands for the terms. That is faster, and keeps the digits of
/// differences that are of order y².
const SMALL: f64 = 0.25;
const POWERS: usize = 18;
/// Bins with fewer nodes add nothing to any sum.
const NO_NODES: f64 = 1e-12;

/// For one node.
#[derive(Default)]
pub(super) struct Sums {
    /// Σ q: its mean degree.
    pub degree: f64,
    /// Σ (y − q): the ends that it loses because no link may repeat.
    pub lost: f64,
    /// Σ [ln(1 + y) − q].
    pub entropy: f64,
    /// Σ q².
    pub squares: f64,
}

pub(super) struct Others {
    /// (x', nodes), by rising x'.
    bins: Vec<(f64, f64)>,
    /// Entry i holds Σ nodes · x'^k over the first i bins, for k from 1.
    moments: Vec<[f64; POWERS]>,
}

impl Others {
    pub fn new(bins: impl Iterator<Item = (f64, f64)>) -> Self {
        let mut bins: Vec<_> = bins.filter(|&(_, nodes)| nodes > NO_NODES).collect();
        bins.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut sums = [0.0; POWERS];
        let mut moments = vec![sums];
        for &(x, nodes) in &bins {
            let mut term = nodes;
            for sum in &mut sums {
                term *= x;
                *sum += term;
            }
            moments.push(sums);
        }
        Self { bins, moments }
    }

    pub fn sums(&self, x: f64) -> Sums {
        let small = self.bins.partition_point(|bin| x * bin.0 < SMALL);
        let (mut sums, mut power) = (Sums::default(), -x);
        for (k, moment) in (2u8..).map(f64::from).zip(&self.moments[small][1..]) {
            power *= -x;
            let term = power * moment;
            sums.lost += term;
            sums.entropy += term * (1.0 - 1.0 / k);
            sums.squares += term * (k - 1.0);
        }
        sums.degree = x * self.moments[small][0] - sums.lost;
        for &(other, nodes) in &self.bins[small..] {
            let y = x * other;
            let q = y / (1.0 + y);
            sums.degree += nodes * q;
            sums.lost += nodes * (y - q);
            sums.entropy += nodes * ((1.0 + y).ln() - q);
            sums.squares += nodes * q * q;
        }
        sums
    }
}
