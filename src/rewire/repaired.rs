//! One large simple graph with given degrees, with no pilot: a random pairing, whose loops and repeats are swapped away, and
//! then as many rounds of swaps as its hubs need. See "Independent graphs" in `docs/ensembles.md`.

use super::occupancy::{HashedCounts, Occupancy};
use super::part::one_copy;
use super::rule::Rule;
use super::swaps::{shuffle, swap_pairs};
use crate::graph::{Faults, Graph, Kind, havel_hakimi, pairing};
use crate::model::DegreeCount;
use crate::random::{Rng, index_below};
use rand::Rng as _;

/// A repair is right only for many links.
const LEAST_LINKS: u64 = 1 << 12;
/// Of all pairs. A denser graph has too many repeats.
pub(crate) const MOST_REPAIRED_DENSITY: f64 = 1.0 / 32.0;
/// With no more faults than this share of the links, and no two hubs that expect a quarter of a link, no round is needed.
const NEGLIGIBLE_FAULTS: f64 = 1e-4;
/// A round that makes fewer than this share of its swaps shows that the degrees are nearly forced.
const LEAST_SUCCESS: f64 = 0.2;

/// A uniformly random simple graph with these degrees, which must have one. The nodes take them, rising, in the order of the
/// `labels`.
pub(crate) fn simple_graph(degrees: &[DegreeCount], labels: &[u32], rng: &mut Rng) -> Vec<[u32; 2]> {
    repaired(degrees, labels, rng).unwrap_or_else(|| {
        // Havel and Hakimi's nodes come by falling degree.
        let orderly = Graph::new(labels.len() as u32, havel_hakimi(degrees));
        let mut links = one_copy(Rule::degrees(&orderly, Kind::Undirected), rng);
        for end in links.as_flattened_mut() {
            *end = labels[labels.len() - 1 - *end as usize];
        }
        links
    })
}

/// `None` for a graph that is small, dense or nearly forced.
fn repaired(degrees: &[DegreeCount], labels: &[u32], rng: &mut Rng) -> Option<Vec<[u32; 2]>> {
    let ends: u64 = degrees.iter().map(|row| row.ends()).sum();
    let linked: f64 = degrees.iter().filter(|row| row.degree > 0).map(|row| f64::from(row.nodes)).sum();
    if ends < 2 * LEAST_LINKS || ends as f64 > MOST_REPAIRED_DENSITY * linked * linked {
        return None;
    }
    let mut links = pairing(degrees, labels, rng);
    let faults = repair(&mut links, rng)?;
    let largest = f64::from(degrees.last()?.degree);
    let hub_ratio = largest / (ends as f64).sqrt();
    if hub_ratio > 0.5 || faults as f64 > NEGLIGIBLE_FAULTS * links.len() as f64 {
        // A hub's own links swap only with those that end at none of its neighbours.
        let free_share = 1.0 - largest / linked;
        (free_share >= LEAST_SUCCESS).then_some(())?;
        swap_until(&mut links, swaps_per_pair(hub_ratio) / free_share, rng)?;
    }
    Some(links)
}

/// The swaps that each pair of links must make, given n_max/√(2L). A repair leaves the hubs' links off by a number of spreads
/// that grows as a power of that ratio, and the swaps take it down exponentially.
fn swaps_per_pair(hub_ratio: f64) -> f64 {
    1.2 + 1.2 * (2.0 * hub_ratio).ln().max(0.0)
}

/// Crosses each loop and every copy of a repeated link with a random sound link, and returns how many those were.
///
/// Two nodes that a pairing links λ times on average then stay linked with the chance λ exp(−λ), which agrees to second order
/// with the λ/(1 + λ) of a uniform simple graph. Keeping one copy would not.
fn repair(links: &mut [[u32; 2]], rng: &mut Rng) -> Option<usize> {
    const TRIES_PER_FAULT: usize = 30;
    const SPARE_TRIES: usize = 1000;
    let Faults { surplus, first_copies, mut filter } = Faults::of(links, rng.next_u64());
    let faulty = || surplus.iter().chain(&first_copies).map(|&at| at as usize);
    let mut is_faulty = vec![false; links.len()];
    faulty().for_each(|at| is_faulty[at] = true);
    let mut tries_left = SPARE_TRIES + TRIES_PER_FAULT * faulty().count();
    for at in faulty() {
        while is_faulty[at] {
            tries_left = tries_left.checked_sub(1)?;
            let end = index_below(rng.next_u64(), 2 * links.len());
            let ([a, b], [c, d]) = (links[at], [end, end ^ 1].map(|end| links.as_flattened()[end]));
            // A false alarm of the filter only costs another try.
            let is_new = |[a, b]: [u32; 2]| a != b && !filter.may_hold([a, b]);
            if !is_faulty[end / 2] && is_new([a, c]) && is_new([b, d]) {
                (links[at], links[end / 2]) = ([a, c], [b, d]);
                filter.add([a, c]);
                filter.add([b, d]);
                is_faulty[at] = false;
            }
        }
    }
    Some(faulty().count())
}

/// Makes rounds until each pair of links has made this many swaps on average. `None` if too few succeed.
fn swap_until(links: &mut [[u32; 2]], swaps_per_pair: f64, rng: &mut Rng) -> Option<()> {
    let mut occupancy = HashedCounts::<false>::new(links.len());
    let pairs = (links.len() / 2) as f64;
    let (mut made, mut rounds) = (0.0, 0.0);
    while made < swaps_per_pair {
        shuffle(links, true, rng);
        occupancy.begin_round(links, rng);
        made += swap_pairs(links, &mut occupancy, rng, |_, _| true) as f64 / pairs;
        rounds += 1.0;
        (made >= LEAST_SUCCESS * rounds).then_some(())?;
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Ensemble, Model, sequence};
    use crate::random::stream;
    use crate::sample::Sampler;
    use statrs::statistics::Statistics;

    /// How far Σ n_i n_j over the links lies from where ten more swaps of each pair take it, in its spreads: of our graphs, and
    /// of a repair alone.
    fn distances(weights: &str, nodes: usize, graphs: usize) -> [f64; 2] {
        let model = Model::new(Ensemble::Quenched, weights.parse().unwrap(), nodes).unwrap();
        let histogram = Sampler::new(&model, 3).sample().histogram();
        let degrees: Vec<f64> = sequence(&histogram).map(f64::from).collect();
        let products =
            |links: &[[u32; 2]]| links.iter().map(|&[a, b]| degrees[a as usize] * degrees[b as usize]).sum::<f64>();
        let labels: Vec<u32> = (0..nodes as u32).collect();
        let mut rng = stream(1, "repaired");
        let [mut ours, mut bare, mut settled] = [(); 3].map(|()| Vec::new());
        for _ in 0..graphs {
            let mut links = pairing(&histogram, &labels, &mut rng);
            repair(&mut links, &mut rng).unwrap();
            bare.push(products(&links));
            links = repaired(&histogram, &labels, &mut rng).unwrap();
            ours.push(products(&links));
            swap_until(&mut links, 10.0, &mut rng).unwrap();
            settled.push(products(&links));
        }
        let distances = [ours, bare].map(|values| (values.mean() - (&settled).mean()).abs() / (&settled).std_dev());
        println!("{model}: {distances:.2?} ± {:.2}", (2.0 / graphs as f64).sqrt());
        distances
    }

    #[test]
    fn more_rounds_change_nothing_where_a_repair_alone_is_far_off() {
        let [ours, bare] = distances("power:2.5", 1 << 14, 300);
        assert!(ours < 0.25 && bare > 1.0, "{ours}, {bare}");
    }

    #[test]
    #[ignore = "takes about three minutes"]
    fn calibration_at_a_million_nodes() {
        for weights in ["scale-free:2.1", "power:2.5", "power:2.6,min=2,max=sqrt"] {
            assert!(distances(weights, 1 << 20, 40)[0] < 0.7, "{weights}");
        }
    }
}
