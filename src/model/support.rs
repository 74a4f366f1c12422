//! The degrees that a node of a model can take.

use super::Weights;
use num_integer::gcd;

/// A non-empty set of degrees.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Support {
    pub min: u32,
    pub max: u32,
    /// The degrees, rising, when there are gaps between `min` and `max`.
    pub gapped: Option<Vec<u32>>,
}

impl Support {
    /// The degrees from `least` to `most` that have a weight.
    pub fn of(weights: &Weights, least: u32, most: u32) -> Option<Self> {
        if let Some(rows) = weights.table() {
            let listed: Vec<u32> = rows.iter().map(|row| row.0).filter(|n| (least..=most).contains(n)).collect();
            let (min, max) = (*listed.first()?, *listed.last()?);
            return Some(Self { min, max, gapped: (listed.len() <= (max - min) as usize).then_some(listed) });
        }
        let (min, max) = weights.range();
        let (min, max) = (min.max(least), max.unwrap_or(most).min(most));
        (min <= max).then_some(Self { min, max, gapped: None })
    }

    /// The same without the degrees that a table makes 10⁴ times rarer than those around them. A chain
    /// would cross such a valley so seldom that it is as good as a gap.
    pub fn without_valleys(&self, weights: &Weights) -> Self {
        const REACH: usize = 12;
        let Some(rows) = weights.table() else { return self.clone() };
        let rows: Vec<(u32, f64)> =
            rows.iter().filter(|row| (self.min..=self.max).contains(&row.0)).map(|row| (row.0, row.1.ln())).collect();
        // Measured from a straight line in ln p_n, so that a factor xⁿ changes nothing.
        let is_valley = |at: usize| {
            let ((n, own), after) = (rows[at], &rows[at + 1..rows.len().min(at + 1 + REACH)]);
            let line =
                |(a, low): (u32, f64), (b, high): (u32, f64)| low + (high - low) * f64::from(n - a) / f64::from(b - a);
            rows[at.saturating_sub(REACH)..at]
                .iter()
                .any(|&left| after.iter().any(|&right| line(left, right) - own > 1e4f64.ln()))
        };
        let kept: Vec<u32> = (0..rows.len()).filter(|&at| !is_valley(at)).map(|at| rows[at].0).collect();
        Self { gapped: (kept.len() <= (self.max - self.min) as usize).then_some(kept), ..*self }
    }

    /// The greatest allowed degree up to `degree`, or else the least of all.
    pub fn at_most(&self, degree: u32) -> u32 {
        match &self.gapped {
            Some(listed) => listed[listed.partition_point(|&n| n <= degree).saturating_sub(1)],
            None => degree.clamp(self.min, self.max),
        }
    }

    /// The least allowed degree above `degree`.
    pub fn above(&self, degree: u32) -> Option<u32> {
        match &self.gapped {
            Some(listed) => listed.get(listed.partition_point(|&n| n <= degree)).copied(),
            None => (degree < self.max).then(|| (degree + 1).max(self.min)),
        }
    }

    /// The greatest common divisor of the differences between degrees; 0 for a single degree.
    pub fn period(&self) -> u32 {
        self.gapped.as_ref().map_or(u32::from(self.min < self.max), |listed| {
            listed.iter().fold(0, |period, n| gcd(period, n - self.min))
        })
    }

    /// Two degrees that no move on two nodes can bring closer, though they are not the pair that brackets
    /// the mean. If there are none, such moves lead from every degree sequence to the flattest one.
    pub fn stuck_pair(&self, nodes: u64, ends: u64) -> Option<(u32, u32)> {
        let listed = self.gapped.as_deref()?;
        let low = self.at_most((ends / nodes) as u32);
        let high = self.above(low).unwrap_or(low);
        let (below, above) = listed.split_at(listed.partition_point(|&n| n <= low));
        // If the mean is itself allowed, a node above it always has a partner below it.
        let below = &below[..below.len() - usize::from(ends == nodes * u64::from(low))];
        let can_meet = |x: u32, y: u32| {
            let nearer = listed[listed.partition_point(|&n| n <= x)..].iter();
            nearer.take_while(|&&n| n - x <= (y - x) / 2).any(|n| listed.binary_search(&(y - (n - x))).is_ok())
        };
        let mut pairs = below.iter().flat_map(|&x| above.iter().map(move |&y| (x, y)));
        pairs.find(|&(x, y)| (x, y) != (low, high) && !can_meet(x, y))
    }

    /// A few thousand (degree, number of degrees it stands for) up to `cap`, for approximate sums.
    pub fn grid(&self, cap: u32) -> Vec<(u32, u32)> {
        if let Some(listed) = &self.gapped {
            return listed.iter().take_while(|&&n| n <= cap).map(|&n| (n, 1)).collect();
        }
        let last = cap.min(self.max);
        let mut grid = Vec::new();
        let mut from = self.min;
        while from <= last {
            let width = 1 + (from - self.min).min(last - from) / 256 * 2;
            grid.push((from + width / 2, width));
            from += width;
        }
        grid
    }
}
