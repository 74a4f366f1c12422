//! Hypergeometric draws, exact up to rounding. Those of `rand_distr` first take a time that grows with the counts, and every cell
//! of a random table has other counts.

use crate::random::{Rng, unit};
use rand::Rng as _;
use statrs::function::factorial::ln_factorial;

/// Up to here, the rounding of ln n! changes no chance by more than about 10⁻⁴ of itself.
pub(crate) const MOST_BALLS: u64 = 10_000_000_000;

pub(crate) struct Urns {
    /// ln n!, as far as a table is worth its memory.
    ln_factorials: Vec<f64>,
}

/// Of `all` balls, `drawn` are drawn, and `marked` are marked.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Draw {
    pub all: u64,
    pub marked: u64,
    pub drawn: u64,
}

fn by_stirling(n: u64) -> f64 {
    const LEAST: u64 = 170;
    if n < LEAST {
        return ln_factorial(n);
    }
    let n = n as i64 as f64;
    let series = (1.0 / 12.0 - 1.0 / (360.0 * n * n)) / n;
    (n + 0.5) * n.ln() - n + 0.5 * std::f64::consts::TAU.ln() + series
}

impl Urns {
    pub fn new(most_balls: u64) -> Self {
        const LONGEST_TABLE: u64 = 1 << 22;
        Self { ln_factorials: (0..=most_balls.min(LONGEST_TABLE)).map(by_stirling).collect() }
    }

    #[inline]
    fn ln_factorial(&self, n: u64) -> f64 {
        self.ln_factorials.get(n as usize).copied().unwrap_or_else(|| by_stirling(n))
    }

    /// −ln of the chance of `k`, up to a constant.
    #[inline]
    fn ln_rarity(&self, Draw { all, marked, drawn }: Draw, k: u64) -> f64 {
        self.ln_factorial(k)
            + self.ln_factorial(marked - k)
            + self.ln_factorial(drawn - k)
            + self.ln_factorial(all + k - marked - drawn)
    }

    /// The marked balls among those that are drawn.
    pub fn marked_among(&self, draw: Draw, rng: &mut Rng) -> u64 {
        /// A search takes about as many steps as the spread, and a rejection a fixed time.
        const LARGEST_SEARCHED_VARIANCE: f64 = 150.0;
        let (least, most) = ((draw.marked + draw.drawn).saturating_sub(draw.all), draw.marked.min(draw.drawn));
        if least == most {
            return least;
        }
        let [all, marked, drawn] = [draw.all, draw.marked, draw.drawn].map(|count| count as i64 as f64);
        let mode = (((marked + 1.0) * (drawn + 1.0) / (all + 2.0)) as i64 as u64).clamp(least, most);
        let variance = marked * drawn * (all - marked) * (all - drawn) / (all * all * (all - 1.0));
        if variance <= LARGEST_SEARCHED_VARIANCE {
            return self.by_search(draw, mode, rng);
        }
        // Stadlober's ratio of uniforms (J. Comput. Appl. Math. 31, 181): 2√(2/e) and 3 − 2√(3/e) give the width of its hat.
        let width = 1.715_527_769_921_413_5 * (variance + 0.5).sqrt() + 0.898_916_162_058_898_8;
        let centre = marked * drawn / all + 0.5;
        let at_the_mode = self.ln_rarity(draw, mode);
        loop {
            let u = 1.0 - unit(rng.next_u64());
            let x = centre + width * (unit(rng.next_u64()) - 0.5) / u;
            if x >= least as i64 as f64 && x < (most + 1) as i64 as f64 {
                let k = x as i64 as u64;
                if 2.0 * u.ln() <= at_the_mode - self.ln_rarity(draw, k) {
                    return k;
                }
            }
        }
    }

    /// Adds up the chances outward from the mode, on both sides in turn, until they pass a uniform number.
    fn by_search(&self, draw: Draw, mode: u64, rng: &mut Rng) -> u64 {
        let Draw { all, marked, drawn } = draw;
        let ln_ways = self.ln_factorial(marked)
            + self.ln_factorial(all - marked)
            + self.ln_factorial(drawn)
            + self.ln_factorial(all - drawn)
            - self.ln_factorial(all);
        let of_the_mode = (ln_ways - self.ln_rarity(draw, mode)).exp();
        let [all, marked, drawn, mode] = [all, marked, drawn, mode].map(|count| count as i64 as f64);
        let neither = all - marked - drawn;
        // If rounding leaves the sum short, it starts again.
        loop {
            let mut left = unit(rng.next_u64()) - of_the_mode;
            let (mut above, mut below) = (mode, mode);
            let (mut of_above, mut of_below) = (of_the_mode, of_the_mode);
            let mut is_above = true;
            // Past either end of the range, a factor is 0, and the chance stays so.
            while left >= 0.0 && of_above + of_below > f64::MIN_POSITIVE {
                of_above *= (marked - above) * (drawn - above) / ((above + 1.0) * (neither + above + 1.0));
                of_below *= below * (neither + below) / ((marked - below + 1.0) * (drawn - below + 1.0));
                above += 1.0;
                below -= 1.0;
                is_above = left < of_above;
                left -= of_above + of_below;
            }
            if left < 0.0 {
                return if is_above { above } else { below } as i64 as u64;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use statrs::distribution::{ChiSquared, ContinuousCDF};

    /// The p of χ² against the exact chances, each times `tilt` to the power of its distance in spreads.
    fn p_value(draw: Draw, tilt: f64) -> f64 {
        const DRAWS: usize = 400_000;
        let (urns, mut rng) = (Urns::new(draw.all.min(5000)), crate::random::stream(1, "urns"));
        let mut seen = std::collections::BTreeMap::<u64, f64>::new();
        (0..DRAWS).for_each(|_| *seen.entry(urns.marked_among(draw, &mut rng)).or_default() += 1.0);
        let (first, last) = (*seen.keys().next().unwrap(), *seen.keys().last().unwrap());
        let step = tilt.powf(8.0 / (last - first) as f64);
        let mut chances = vec![1.0];
        for k in first..last {
            let [up, down] = [
                (draw.marked - k) as f64 * (draw.drawn - k) as f64,
                (k + 1) as f64 * (draw.all + k + 1 - draw.marked - draw.drawn) as f64,
            ];
            chances.push(chances[chances.len() - 1] * step * up / down);
        }
        let scale = DRAWS as f64 / chances.iter().sum::<f64>();
        let cells: Vec<(u64, f64)> =
            (first..).zip(chances.iter().map(|chance| chance * scale)).filter(|cell| cell.1 > 10.0).collect();
        let sum: f64 =
            cells.iter().map(|(k, expected)| (seen.get(k).unwrap_or(&0.0) - expected).powi(2) / expected).sum();
        ChiSquared::new(cells.len() as f64 - 1.0).unwrap().sf(sum)
    }

    #[test]
    fn draws_have_their_exact_chances() {
        for [all, marked, drawn] in [
            [10, 4, 5],
            [10, 8, 7],
            [3000, 40, 2],
            [2000, 900, 1000],
            [2600, 1300, 1290],
            [9000, 7000, 6000],
            [3_000_000, 9000, 700_000],
            [MOST_BALLS, 100_000, 900_000],
            [MOST_BALLS, 4_000_000, 900_000],
        ] {
            let draw = Draw { all, marked, drawn };
            assert!(p_value(draw, 1.0) > 1e-4 && p_value(draw, 1.06) < 1e-6, "{draw:?}: {}", p_value(draw, 1.0));
        }
    }
}
