//! Which of a chain's graphs are kept, beside its last. Sweeps count from the end of the burn-in here.
//!
//! `--snapshots` asks for graphs that are evenly spaced. Where the length is not known beforehand, a chain keeps candidates
//! on a grid that widens as it goes, and at its end those that lie nearest to the even places.

use super::pace::fewest_sweeps;
use super::plan::{Length, Plan};

impl Plan {
    /// One chain's share of `snapshots`.
    pub fn snapshots_of(&self, chain: u32) -> u64 {
        let (all, chains) = (self.snapshots.unwrap_or(0), u64::from(self.chains));
        all / chains + u64::from(u64::from(chain) < all % chains)
    }

    /// Whether to store the graph of this sweep.
    pub(super) fn keeps_graph(&self, chain: u32, sweep: u64) -> bool {
        let count = self.snapshots_of(chain);
        match (self.snapshot_every, self.length) {
            _ if sweep == 0 => false,
            (Some(every), _) => sweep.is_multiple_of(every),
            _ if count == 0 => false,
            (None, Length::Sweeps(sweeps)) => {
                even_place((sweep * (count + 1)).div_ceil(sweeps), count, sweeps) == sweep
            }
            (None, _) => sweep.is_multiple_of(self.grid(count, sweep)),
        }
    }

    /// The sweeps between candidates, which are two to four times as many as are wanted.
    fn grid(&self, count: u64, sweeps: u64) -> u64 {
        1 << (sweeps.max(fewest_sweeps(self)) / (2 * (count + 1))).max(1).ilog2()
    }

    /// Those of the `stored` graphs, in order and without the last, that `snapshots` no longer needs after so many `sweeps`.
    pub fn surplus_graphs(&self, chain: u32, stored: &[u64], sweeps: u64, is_finished: bool) -> Vec<u64> {
        let count = self.snapshots_of(chain);
        let places: Vec<u64> = match self.length {
            _ if count == 0 && is_finished => return stored.to_vec(),
            Length::Sweeps(_) if !is_finished => return Vec::new(),
            Length::Sweeps(_) => return beside(stored, &even_places(count, sweeps)),
            _ => (0..=sweeps - u64::from(is_finished)).step_by(self.grid(count, sweeps) as usize).skip(1).collect(),
        };
        // The grid comes first, so that the choice does not depend on when the chain was last saved.
        let mut surplus = beside(stored, &places);
        if is_finished {
            let candidates: Vec<u64> =
                stored.iter().copied().filter(|sweep| surplus.binary_search(sweep).is_err()).collect();
            surplus.extend(beside(&candidates, &even_places(count, sweeps)));
        }
        surplus
    }
}

/// The last graph is the one after the `count`-th.
fn even_place(number: u64, count: u64, sweeps: u64) -> u64 {
    number * sweeps / (count + 1)
}

fn even_places(count: u64, sweeps: u64) -> Vec<u64> {
    (1..=count).map(|number| even_place(number, count, sweeps)).collect()
}

/// What is left of the `stored` sweeps once each place has taken the nearest one. Both are in order.
fn beside(mut stored: &[u64], places: &[u64]) -> Vec<u64> {
    let mut left = Vec::new();
    for (taken, &place) in places.iter().enumerate() {
        let spare = stored.len().saturating_sub(places.len() - taken);
        if spare == 0 {
            return left;
        }
        let mut nearest = 0;
        while nearest < spare && stored[nearest + 1].abs_diff(place) < stored[nearest].abs_diff(place) {
            nearest += 1;
        }
        left.extend(&stored[..nearest]);
        stored = &stored[nearest + 1..];
    }
    left.extend(stored);
    left
}
