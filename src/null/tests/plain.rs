//! The statistics as their definitions read, on the adjacency matrix of a tiny graph.

use crate::null::Original;

pub(super) struct Plain<'a> {
    network: Original<'a>,
    nodes: usize,
    /// 0 where there is no link.
    weights: Vec<Vec<f64>>,
    degrees: Vec<f64>,
}

fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let values: Vec<f64> = values.into_iter().collect();
    values.iter().sum::<f64>() / values.len() as f64
}

/// Of a matrix of 0 and 1, by Gelfand's formula: the n-th root of the norm of its n-th power, at n = 2⁴⁸.
fn spectral_radius(size: usize, has: impl Fn(usize, usize) -> bool) -> f64 {
    let mut power = nalgebra::DMatrix::from_fn(size, size, |a, b| f64::from(has(a, b)));
    let mut ln_radius = 0.0;
    for squarings in 0..48 {
        let norm = power.norm();
        if norm == 0.0 {
            return 0.0;
        }
        ln_radius += norm.ln() / 2f64.powi(squarings);
        power = &power * &power / (norm * norm);
    }
    ln_radius.exp()
}

impl<'a> Plain<'a> {
    /// The network must have link weights, groups and places.
    pub fn of(network: Original<'a>) -> Self {
        let nodes = network.graph.nodes();
        let mut weights = vec![vec![0.0; nodes]; nodes];
        for (&[a, b], &weight) in network.graph.links().iter().zip(network.graph.link_weights().unwrap()) {
            weights[a as usize][b as usize] = weight;
            if !network.kind.is_directed() {
                weights[b as usize][a as usize] = weight;
            }
        }
        Self { network, nodes, weights, degrees: network.graph.degrees().into_iter().map(f64::from).collect() }
    }

    fn has(&self, a: usize, b: usize) -> bool {
        self.weights[a][b] > 0.0
    }

    fn links(&self) -> impl Iterator<Item = [usize; 2]> {
        self.network.graph.links().iter().map(|link| link.map(|end| end as usize))
    }

    /// Ordered, and of different nodes.
    fn pairs(&self) -> Vec<[usize; 2]> {
        (0..self.nodes).flat_map(|a| (0..self.nodes).map(move |b| [a, b])).filter(|[a, b]| a != b).collect()
    }

    fn triples(&self) -> Vec<[usize; 3]> {
        let with_third =
            |[a, b]: [usize; 2]| (0..self.nodes).filter(move |&c| c != a && c != b).map(move |c| [a, b, c]);
        self.pairs().into_iter().flat_map(with_third).collect()
    }

    /// By Floyd and Warshall. `length` is infinite where there is no link.
    fn distances(&self, length: impl Fn(usize, usize) -> f64) -> Vec<Vec<f64>> {
        let mut d: Vec<Vec<f64>> = (0..self.nodes)
            .map(|a| (0..self.nodes).map(|b| if a == b { 0.0 } else { length(a, b) }).collect())
            .collect();
        for via in 0..self.nodes {
            for [a, b] in self.pairs() {
                d[a][b] = d[a][b].min(d[a][via] + d[via][b]);
            }
        }
        d
    }

    fn between_pairs(&self, length: impl Fn(usize, usize) -> f64) -> impl Iterator<Item = f64> {
        let d = self.distances(length);
        self.pairs().into_iter().map(move |[a, b]| d[a][b])
    }

    fn shared(&self, a: usize, b: usize) -> f64 {
        (0..self.nodes).filter(|&c| self.has(a, c) && self.has(b, c)).count() as f64
    }

    /// The nodes and the links of the component with the most nodes, and of several such the one with the most links.
    fn giant(&self) -> (usize, usize) {
        let d = self.distances(|a, b| 1.0 / f64::from(self.has(a, b) || self.has(b, a)));
        let size = |from: &Vec<f64>| {
            (from.iter().filter(|d| d.is_finite()).count(), self.links().filter(|&[a, _]| from[a].is_finite()).count())
        };
        d.iter().map(size).max().unwrap()
    }

    /// The triples that can be ordered so that their links are exactly those of the class.
    fn triads(&self, class: &str) -> f64 {
        let pattern = match class {
            "021D" => "ba bc",
            "021U" => "ab cb",
            "021C" => "ab bc",
            "111D" => "ab ba cb",
            "111U" => "ab ba bc",
            "030T" => "ab bc ac",
            "030C" => "ab bc ca",
            "201" => "ab ba bc cb",
            "120D" => "ba bc ac ca",
            "120U" => "ab cb ac ca",
            "120C" => "ab bc ac ca",
            "210" => "ab bc cb ac ca",
            "300" => "ab ba bc cb ac ca",
            _ => panic!("no class {class}"),
        };
        let fits = |triple: &[usize; 3]| {
            ["ab", "ba", "bc", "cb", "ac", "ca"].iter().all(|link| {
                let [from, to] = [0, 1].map(|end| triple[usize::from(link.as_bytes()[end] - b'a')]);
                self.has(from, to) == pattern.contains(link)
            })
        };
        let mut sets: Vec<[usize; 3]> = self.triples().into_iter().filter(fits).collect();
        sets.iter_mut().for_each(|set| set.sort_unstable());
        sets.sort_unstable();
        sets.dedup();
        sets.len() as f64
    }

    pub fn value(&self, name: &str) -> f64 {
        let n = &self.degrees;
        let steps = |a, b| 1.0 / f64::from(self.has(a, b));
        let paths = || self.triples().into_iter().filter(|&[a, b, c]| self.has(a, b) && self.has(a, c));
        let closed = || paths().filter(|&[_, b, c]| self.has(b, c));
        let first_mode = self.network.kind.first_mode().unwrap_or(0) as usize;
        let in_one_mode = || self.pairs().into_iter().filter(|&[a, b]| (a < first_mode) == (b < first_mode));
        let (statistic, part) = name.trim_end_matches(']').split_once('[').unwrap_or((name, ""));
        match statistic {
            "max_degree" => n.iter().copied().fold(0.0, f64::max),
            "second_moment" => mean(n.iter().map(|n| n * n)),
            "triangles" => closed().count() as f64 / 6.0,
            "clustering" => closed().count() as f64 / paths().count() as f64,
            "assortativity" => {
                let ends = || self.pairs().into_iter().filter(|&[a, b]| self.has(a, b));
                let centre = mean(ends().map(|[a, _]| n[a]));
                mean(ends().map(|[a, b]| (n[a] - centre) * (n[b] - centre)))
                    / mean(ends().map(|[a, _]| (n[a] - centre).powi(2)))
            }
            "giant_nodes" => self.giant().0 as f64 / self.nodes as f64,
            "giant_links" => self.giant().1 as f64 / self.links().count() as f64,
            "homophily" => {
                let groups = self.network.groups.unwrap();
                mean(self.links().map(|[a, b]| f64::from(groups[a] == groups[b])))
            }
            "path_length" => mean(self.between_pairs(steps).filter(|d| d.is_finite())),
            "efficiency" => mean(self.between_pairs(steps).map(f64::recip)),
            "weighted_path_length" => {
                mean(self.between_pairs(|a, b| self.weights[a][b].recip()).filter(|d| d.is_finite()))
            }
            "weighted_clustering" => {
                let w = &self.weights;
                let largest = w.iter().flatten().copied().fold(0.0, f64::max);
                let term =
                    |[a, b, c]: [usize; 3]| (w[a][b] * w[a][c] * w[b][c]).cbrt() / (largest * n[a] * (n[a] - 1.0));
                closed().map(term).sum::<f64>() / self.nodes as f64
            }
            "nodf" => {
                let poorer = |a: usize, b: usize| if n[a] == n[b] { 0.0 } else { n[a].min(n[b]) };
                100.0
                    * mean(
                        in_one_mode()
                            .map(|[a, b]| if poorer(a, b) > 0.0 { self.shared(a, b) / poorer(a, b) } else { 0.0 }),
                    )
            }
            "c_score" => mean(
                in_one_mode()
                    .filter(|&[a, _]| a < first_mode)
                    .map(|[a, b]| (n[a] - self.shared(a, b)) * (n[b] - self.shared(a, b))),
            ),
            "rich_club" => {
                let k: f64 = part.parse().unwrap();
                mean(
                    self.pairs()
                        .into_iter()
                        .filter(|&[a, b]| n[a] > k && n[b] > k)
                        .map(|[a, b]| f64::from(self.has(a, b))),
                )
            }
            "link_length" => {
                mean(self.links().map(|link| self.network.places.unwrap().distance(link.map(|end| end as u32))))
            }
            "small_world" => {
                let local = closed().map(|[a, ..]| 1.0 / (n[a] * (n[a] - 1.0))).sum::<f64>() / self.nodes as f64;
                local / self.value("path_length")
            }
            "weighted_rich_club" => {
                let k: f64 = part.parse().unwrap();
                let mut all: Vec<f64> = self.links().map(|[a, b]| self.weights[a][b]).collect();
                all.sort_by(|a, b| b.total_cmp(a));
                let club: Vec<f64> =
                    self.links().filter(|&[a, b]| n[a] > k && n[b] > k).map(|[a, b]| self.weights[a][b]).collect();
                club.iter().sum::<f64>() / all[..club.len()].iter().sum::<f64>()
            }
            "specialisation" => {
                let entropy = |parts: Vec<f64>| {
                    let all: f64 = parts.iter().sum();
                    -parts.iter().filter(|&&part| part > 0.0).map(|part| part / all * (part / all).ln()).sum::<f64>()
                };
                let [rows, columns] = [0..first_mode, first_mode..self.nodes]
                    .map(|mode| entropy(mode.map(|a| self.weights[a].iter().sum()).collect()));
                (rows + columns - entropy(self.links().map(|[a, b]| self.weights[a][b]).collect())) / rows.min(columns)
            }
            "weighted_nodf" => {
                let lighter = |poor: usize, rich: usize| {
                    (0..self.nodes)
                        .filter(|&c| self.has(poor, c) && self.weights[poor][c] < self.weights[rich][c])
                        .count() as f64
                };
                200.0
                    * mean(
                        in_one_mode().map(|[a, b]| if 0.0 < n[a] && n[a] < n[b] { lighter(a, b) / n[a] } else { 0.0 }),
                    )
            }
            "triads" => self.triads(part),
            "distances" => {
                let distance: f64 = part.parse().unwrap();
                mean(self.between_pairs(steps).filter(|d| d.is_finite()).map(|d| f64::from(d == distance)))
            }
            "component_sizes" => {
                let least: usize = part.parse().unwrap();
                let d = self.distances(|a, b| 1.0 / f64::from(self.has(a, b) || self.has(b, a)));
                let sizes = d.iter().map(|from| from.iter().filter(|d| d.is_finite()).count());
                mean(sizes.map(|size| f64::from((least..2 * least).contains(&size))))
            }
            "adjacency_eigenvalue" => spectral_radius(self.nodes, |a, b| self.has(a, b)),
            "nonbacktracking_eigenvalue" => {
                let steps: Vec<[usize; 2]> = self.pairs().into_iter().filter(|&[a, b]| self.has(a, b)).collect();
                spectral_radius(steps.len(), |a, b| steps[a][1] == steps[b][0] && steps[a][0] != steps[b][1])
            }
            _ => panic!("{name} has no definition to be tested against"),
        }
    }
}
