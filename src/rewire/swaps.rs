//! Rounds of edge swaps. The links are shuffled and paired off, and each pair a–b, c–d becomes a–d, c–b unless that
//! makes a loop or repeats a link.
//!
//! With *classes*, only links whose second ends are of one class are paired. A swap leaves each place in the list its
//! class, so it is still its own reverse.

use super::chain::{Chain, Partners};
use super::degree_bins::{DegreeBins, DegreeRanks};
use super::occupancy::{Cells, Occupancy};
use super::problem::Problem;
use super::rule::{Ends, Keeps};
use crate::random::{Rng, index_below, unit};
use rand::{Rng as _, RngExt};

/// The swaps whose memory is fetched ahead.
const AHEAD: usize = 8;

pub(super) struct Swaps<O> {
    links: Vec<[u32; 2]>,
    occupancy: O,
    ranks: DegreeRanks,
    /// For sorting the links by class.
    spare: Vec<[u32; 2]>,
    work: u64,
}

impl<O: Occupancy> Swaps<O> {
    pub fn new(occupancy: O) -> Self {
        Self { links: Vec::new(), occupancy, ranks: DegreeRanks::default(), spare: Vec::new(), work: 0 }
    }
}

impl<O: Occupancy> Chain for Swaps<O> {
    fn load(&mut self, _: &Problem, links: &[[u32; 2]]) {
        self.occupancy.replace(&self.links, links);
        links.clone_into(&mut self.links);
    }

    fn round(&mut self, problem: &Problem, partners: Partners, rng: &mut Rng) {
        shuffle(&mut self.links, problem.ends == Ends::Alike, rng);
        self.occupancy.begin_round(&self.links, rng);
        let bins = match partners {
            _ if problem.keeps == Keeps::JointDegrees => Some(self.ranks.single_degrees(problem, rng)),
            Partners::Near => Some(self.ranks.near_degrees(problem, rng)),
            Partners::Any => None,
        };
        offer_swaps_within(bins, &mut self.links, &mut self.spare, &mut self.occupancy, problem, rng);
        self.work += self.links.len() as u64;
    }

    fn links(&mut self) -> &[[u32; 2]] {
        &self.links
    }

    fn work(&self) -> u64 {
        self.work
    }
}

/// Fisher–Yates. If it `may_turn` the links, each is turned round with the chance ½.
pub(super) fn shuffle(links: &mut [[u32; 2]], may_turn: bool, rng: &mut Rng) {
    // A copy of the generator stays in registers.
    let mut local = rng.clone();
    for at in 0..links.len() {
        let word = local.next_u64();
        let other = index_below(word, at + 1);
        let [a, b] = links[at];
        let turn = (a ^ b) & 0u32.wrapping_sub(word as u32 & u32::from(may_turn));
        links[at] = links[other];
        links[other] = [a ^ turn, b ^ turn];
    }
    *rng = local;
}

/// Pairs off the links of each bin, or all of them.
pub(super) fn offer_swaps_within(
    bins: Option<DegreeBins>,
    links: &mut [[u32; 2]],
    spare: &mut Vec<[u32; 2]>,
    occupancy: &mut impl Occupancy,
    problem: &Problem,
    rng: &mut Rng,
) {
    let Some(bins) = bins else { return offer_swaps(links, occupancy, problem, rng) };
    let mut start = 0;
    for stop in sort_by_class(links, spare, |link| bins.of_link(link)) {
        offer_swaps(&mut links[start..stop], occupancy, problem, rng);
        start = stop;
    }
}

/// Offers each two consecutive links their swap. With a coupling J, Metropolis accepts it with the chance min[1, exp(J ΔS)].
fn offer_swaps(links: &mut [[u32; 2]], occupancy: &mut impl Occupancy, problem: &Problem, rng: &mut Rng) {
    if problem.coupling == 0.0 {
        swap_pairs(links, occupancy, rng, |_, _| true);
        return;
    }
    let degree = |node: u32| f64::from(problem.degrees[0][node as usize]);
    swap_pairs(links, occupancy, rng, |[[a, b], [c, d]], rng| {
        let ln_ratio = problem.coupling * (degree(a) - degree(c)) * (degree(d) - degree(b));
        ln_ratio >= 0.0 || unit(rng.next_u64()) < ln_ratio.exp()
    });
}

/// Returns the swaps that were made.
pub(super) fn swap_pairs(
    links: &mut [[u32; 2]],
    occupancy: &mut impl Occupancy,
    rng: &mut Rng,
    accepts: impl Fn([[u32; 2]; 2], &mut Rng) -> bool,
) -> usize {
    let (pairs, _) = links.as_chunks_mut::<2>();
    // Some rounds stop early, so that any single swap can happen alone, and every graph is reached.
    let stops_early = rng.random_range(0..pairs.len() + 8) < 4;
    let count = if stops_early { rng.random_range(0..=pairs.len()) } else { pairs.len() };
    let pairs = &mut pairs[..count];
    let mut coming = [Cells::default(); AHEAD];
    for (cells, &pair) in coming.iter_mut().zip(&*pairs) {
        *cells = occupancy.cells(pair);
    }
    let mut made = 0;
    for at in 0..count {
        let cells = coming[at % AHEAD];
        if let Some(&later) = pairs.get(at + AHEAD) {
            coming[at % AHEAD] = occupancy.cells(later);
        }
        let [[a, b], [c, d]] = pairs[at];
        let is_made = occupancy.try_swap(cells, (a != d) & (c != b) & accepts(pairs[at], rng));
        // Without a branch, which the processor could not foresee.
        let exchange = (b ^ d) & 0u32.wrapping_sub(is_made.into());
        pairs[at] = [[a, b ^ exchange], [c, d ^ exchange]];
        made += usize::from(is_made);
    }
    made
}

/// A stable counting sort. Returns where each class stops.
pub(super) fn sort_by_class(
    links: &mut [[u32; 2]],
    spare: &mut Vec<[u32; 2]>,
    class_of: impl Fn([u32; 2]) -> usize,
) -> Vec<usize> {
    let mut places = Vec::new();
    for &link in &*links {
        let class = class_of(link);
        if class >= places.len() {
            places.resize(class + 1, 0);
        }
        places[class] += 1;
    }
    let mut start = 0;
    for place in &mut places {
        start += std::mem::replace(place, start);
    }
    (*links).clone_into(spare);
    for &link in &*spare {
        let place = &mut places[class_of(link)];
        links[*place] = link;
        *place += 1;
    }
    places
}
