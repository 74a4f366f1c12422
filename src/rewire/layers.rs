//! Rounds on a directed graph whose nodes keep their mutual pairs, after Milo et al. (Science 298, 824).
//!
//! The one-way links and the mutual pairs are two layers, each with its own swaps. They share one record of which nodes are
//! linked, whatever the direction, so neither can fall on the other. Each round also reverses a few cycles of one-way links,
//! which swaps alone may not do.
//!
//! Swaps need unlinked pairs. Where those are few, the layers also trade places with each other: a→b and c→d become mutual, while
//! a↔d and c↔b become one-way. That keeps all three degrees too.

use super::chain::{Chain, Partners};
use super::degree_bins::{DegreeBins, DegreeRanks};
use super::occupancy::Occupancy;
use super::problem::Problem;
use super::rule::Rule;
use super::swaps::{offer_swaps_within, shuffle, sort_by_class};
use crate::graph::{degrees_of, split_mutual};
use crate::random::Rng;
use hashbrown::HashMap;
use rand::RngExt;

pub(super) struct Layers<O> {
    /// The one-way links from the first mode, those from any second mode, and then each mutual pair once.
    pairs: Vec<[u32; 2]>,
    from_first_mode: usize,
    one_way: usize,
    occupancy: O,
    /// For sorting, and for the list of all links.
    spare: Vec<[u32; 2]>,
    ranks: DegreeRanks,
    is_crowded: bool,
    /// By mutual pair, with its lower node first, its place among those.
    places: HashMap<[u32; 2], usize>,
    work: u64,
}

impl<O: Occupancy> Layers<O> {
    /// The `occupancy` must ignore directions.
    pub fn new(occupancy: O) -> Self {
        Self {
            pairs: Vec::new(),
            from_first_mode: 0,
            one_way: 0,
            occupancy,
            spare: Vec::new(),
            ranks: DegreeRanks::default(),
            is_crowded: false,
            places: HashMap::new(),
            work: 0,
        }
    }
}

/// Whether swaps may lack unlinked pairs: a node that has one-way and mutual links is joined to over a quarter of those that it
/// could be.
fn is_crowded(problem: &Problem, links: &[[u32; 2]]) -> bool {
    let layers = split_mutual(links);
    let [one_way, mutual] = [&layers.one_way, &layers.mutual].map(|links| degrees_of(problem.nodes, links));
    let possible_partners = |node: u32| match problem.nodes - problem.first_side {
        0 => problem.nodes - 1,
        second_mode if node < problem.first_side => second_mode,
        _ => problem.first_side,
    };
    (0..problem.nodes).any(|node| {
        let [one_way, mutual] = [one_way[node as usize], mutual[node as usize]];
        one_way > 0 && mutual > 0 && 4 * (one_way + mutual) > possible_partners(node)
    })
}

/// Whether the layers of this rule trade places. Before they did, the engine gave other copies of it.
pub(crate) fn trades_layers(rule: Rule) -> bool {
    let (problem, links) = Problem::of(rule);
    is_crowded(&problem, &links)
}

impl<O: Occupancy> Chain for Layers<O> {
    fn load(&mut self, problem: &Problem, links: &[[u32; 2]]) {
        let layers = split_mutual(links);
        self.from_first_mode = layers.one_way.partition_point(|&[from, _]| from < problem.first_side);
        self.one_way = layers.one_way.len();
        self.is_crowded = is_crowded(problem, links);
        let pairs = [layers.one_way, layers.mutual].concat();
        self.occupancy.replace(&self.pairs, &pairs);
        self.pairs = pairs;
    }

    fn round(&mut self, problem: &Problem, partners: Partners, rng: &mut Rng) {
        self.occupancy.begin_round(&self.pairs, rng);
        let bins = (partners == Partners::Near).then(|| self.ranks.near_degrees(problem, rng));
        let has_one_mode = problem.first_side == problem.nodes;
        for (layer, may_turn) in [
            (0..self.from_first_mode, false),
            (self.from_first_mode..self.one_way, false),
            (self.one_way..self.pairs.len(), has_one_mode),
        ] {
            let links = &mut self.pairs[layer];
            shuffle(links, may_turn, rng);
            offer_swaps_within(bins, links, &mut self.spare, &mut self.occupancy, problem, rng);
        }
        if self.is_crowded {
            trade_layers(
                &mut self.pairs,
                [self.from_first_mode, self.one_way],
                &mut self.places,
                bins,
                &mut self.spare,
                rng,
            );
            self.work += self.pairs.len() as u64;
        }
        let one_way = &mut self.pairs[..self.one_way];
        if let Some(bins) = bins {
            // These walks stay within a bin, so they are short. The links between bins are put behind all others.
            let source = |link: [u32; 2]| if bins.holds_both_ends(link) { link[0] } else { problem.nodes } as usize;
            let stops = sort_by_class(one_way, &mut self.spare, source);
            let most_walks = (problem.nodes as usize).min(1 + one_way.len() / 8);
            reverse_cycles(one_way, &stops, problem.nodes, most_walks, rng);
        }
        // A free walk takes about √N steps.
        let stops = sort_by_class(one_way, &mut self.spare, |[from, _]| from as usize);
        reverse_cycles(one_way, &stops, problem.nodes, 1 + one_way.len().isqrt(), rng);
        self.work += 2 * self.pairs.len() as u64;
    }

    fn links(&mut self) -> &[[u32; 2]] {
        self.spare.clone_from(&self.pairs);
        self.spare.extend(self.pairs[self.one_way..].iter().map(|&[a, b]| [b, a]));
        &self.spare
    }

    fn work(&self) -> u64 {
        self.work
    }
}

/// Pairs off the one-way links of each layer, within any bins, and offers each two the trade with the mutual pairs across them.
/// The same two would trade back, so the move is its own reverse. The two layers of one-way links end at these `stops`.
fn trade_layers(
    pairs: &mut [[u32; 2]],
    stops: [usize; 2],
    places: &mut HashMap<[u32; 2], usize>,
    bins: Option<DegreeBins>,
    spare: &mut Vec<[u32; 2]>,
    rng: &mut Rng,
) {
    /// Some are passed over, so that any single trade can happen alone.
    const OFFERED: f64 = 0.75;
    let in_order = |[a, b]: [u32; 2]| [a.min(b), a.max(b)];
    let bin = |link| bins.map_or(0, |bins| bins.of_link(link));
    let (one_way, mutual) = pairs.split_at_mut(stops[1]);
    places.clear();
    places.extend(mutual.iter().copied().map(in_order).zip(0..));
    for layer in <[_; 2]>::from(one_way.split_at_mut(stops[0])) {
        shuffle(layer, false, rng);
        sort_by_class(layer, spare, bin);
        for two in layer.as_chunks_mut::<2>().0 {
            let [[a, b], [c, d]] = *two;
            let across = [[a, d], [c, b]];
            if bin([a, b]) == bin([c, d])
                && across.iter().all(|&pair| places.contains_key(&in_order(pair)))
                && rng.random_bool(OFFERED)
            {
                for (old, new) in across.into_iter().zip(two.map(in_order)) {
                    let place = places.remove(&in_order(old)).expect("it was just found");
                    places.insert(new, place);
                    mutual[place] = new;
                }
                *two = across;
            }
        }
    }
}

/// Each of some walks goes at random along these links until it meets its own path, and reverses the cycle that it has closed.
/// The links of a node lie together, and `stops` says where.
///
/// A walk's chance is the product of 1/(links out) over its nodes. That is the same for the walk that would turn the cycle
/// back, so the move is its own reverse.
fn reverse_cycles(links: &mut [[u32; 2]], stops: &[usize], nodes: u32, most_walks: usize, rng: &mut Rng) {
    let places_of = |node: u32| match stops.get(node as usize) {
        Some(&stop) => node.checked_sub(1).map_or(0, |before| stops[before as usize])..stop,
        None => 0..0,
    };
    let mut is_visited = vec![false; nodes as usize];
    // The places in `links` of the walk's steps.
    let mut path = Vec::new();
    // Their number varies, or a lone triangle would turn in a fixed rhythm.
    for _ in 0..rng.random_range(0..=most_walks) {
        let mut node = rng.random_range(0..nodes);
        while !is_visited[node as usize] && !places_of(node).is_empty() {
            is_visited[node as usize] = true;
            let place = rng.random_range(places_of(node));
            path.push(place);
            node = links[place][1];
        }
        if let Some(first) = path.iter().position(|&place| links[place][0] == node) {
            let cycle = &path[first..];
            let mut previous = links[cycle[cycle.len() - 1]][0];
            for &place in cycle {
                links[place][1] = previous;
                previous = links[place][0];
            }
        }
        for place in path.drain(..) {
            is_visited[links[place][0] as usize] = false;
        }
    }
}
