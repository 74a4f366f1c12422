//! The generator of the nulls that run on the engine: its copies, made into graphs of the network's kind and given link weights.

use super::generator::{Drawn, Generator, Piloted, Request, Room, Setup};
use super::original::Original;
use crate::advice::Advice;
use crate::error::Result;
use crate::graph::{Components, Graph};
use crate::random::stream;
use crate::rewire::{BLOCK, Copies, Freedom, Rule};
use rand::seq::SliceRandom;

/// Gives the copy with this number its link weights. The function says whether to go on.
pub(super) type Weigher = Box<dyn Fn(usize, Graph, &dyn Fn() -> bool) -> Result<Drawn> + Send + Sync>;

/// Deals the network's link weights, if it has any, to a copy's links at random.
pub(super) fn deal_link_weights(request: &Request) -> Weigher {
    let link_weights = request.network.graph.link_weights().map(<[f64]>::to_vec);
    let seed = request.seed;
    Box::new(move |number, mut copy, _| {
        if let Some(link_weights) = &link_weights {
            copy.deal_link_weights(link_weights, &mut stream(seed, &format!("link weights {number}")));
        }
        Ok(Drawn::new(number, copy))
    })
}

/// The same within classes of links, of which each copy has as many as the network. A null that keeps those numbers must also
/// keep which class has which link weights, or any difference between the classes would pass for a finding.
pub(super) fn deal_within_classes<Class: Ord>(
    request: &Request,
    classes_of: impl Fn(&Graph) -> Vec<Class> + Send + Sync + 'static,
) -> Weigher {
    /// The places of the links, class after class, and the size of each class.
    fn by_class<Class: Ord>(classes: &[Class]) -> (Vec<usize>, Vec<usize>) {
        let mut places: Vec<usize> = (0..classes.len()).collect();
        places.sort_by_key(|&place| &classes[place]);
        let sizes = places.chunk_by(|&a, &b| classes[a] == classes[b]).map(<[usize]>::len).collect();
        (places, sizes)
    }
    let network = request.network.graph;
    let Some(link_weights) = network.link_weights() else { return deal_link_weights(request) };
    let (places, sizes) = by_class(&classes_of(network));
    let sorted: Vec<f64> = places.into_iter().map(|place| link_weights[place]).collect();
    let seed = request.seed;
    Box::new(move |number, copy, _| {
        let mut rng = stream(seed, &format!("link weights {number}"));
        let mut dealt = sorted.clone();
        let mut start = 0;
        for size in &sizes {
            dealt[start..start + size].shuffle(&mut rng);
            start += size;
        }
        let (places, _) = by_class(&classes_of(&copy));
        let mut link_weights = vec![0.0; dealt.len()];
        for (place, weight) in places.into_iter().zip(dealt) {
            link_weights[place] = weight;
        }
        Ok(Drawn::new(number, copy.with_link_weights(link_weights)?))
    })
}

/// The same where a link's class is the pair of its ends' classes. Two modes split those further.
pub(super) fn deal_between_nodes(request: &Request, class_of_node: Vec<u32>) -> Weigher {
    let kind = request.network.kind;
    deal_within_classes(request, move |graph| {
        let class_of_end =
            |node: u32| (kind.first_mode().is_some_and(|first| node >= first), class_of_node[node as usize]);
        let class_of_link = |link: &[u32; 2]| {
            let [a, b] = link.map(class_of_end);
            if kind.is_directed() { [a, b] } else { [a.min(b), a.max(b)] }
        };
        graph.links().iter().map(class_of_link).collect()
    })
}

/// Of a sampler whose first version dealt the link weights over all the links.
pub(super) fn version_by_link_weights(network: Original) -> u32 {
    if network.graph.link_weights().is_some() { 2 } else { 1 }
}

pub(super) struct Rewired {
    pub copies: Copies,
    /// Makes a graph of the engine's into one of the network's kind.
    pub restore: Box<dyn Fn(Graph) -> Graph + Send + Sync>,
    pub weigh: Weigher,
    /// The size of the first mode, if its copies may be given as rows of bits.
    pub rows_of_bits: Option<u32>,
}

impl Rewired {
    /// Runs the engine's pilot. The `rules` share out the network's links.
    pub fn new(request: &Request, rules: Vec<Rule>) -> Result<Self> {
        let copies = Copies::new(request.network.graph.nodes(), rules, request.seed, &request.keep_going())?;
        Ok(Self::of_copies(request, copies))
    }

    pub fn of_copies(request: &Request, copies: Copies) -> Self {
        Self { copies, restore: Box::new(|graph| graph), weigh: deal_link_weights(request), rows_of_bits: None }
    }

    /// With what is to be said of its copies.
    pub fn piloted(self, request: &Request) -> Result<Piloted> {
        let mut setup = Setup::of(self.room(request.network, &request.keep_going())?);
        if !request.is_arbitrary {
            setup.warnings.extend(self.two_mode_warning(request.network, &request.keep_going())?);
        }
        setup.warnings.extend(self.copies.warning());
        Ok(Piloted { generator: Box::new(self), setup })
    }

    fn room(&self, network: Original, keep_going: &dyn Fn() -> bool) -> Result<Room> {
        Ok(match self.copies.freedom {
            Freedom::Moves if self.copies.warning().is_some() => Room::Unmixed,
            Freedom::Moves => self.room_of_the_links(network.graph, keep_going)?,
            _ if network.has_unequal_link_weights() => Room::WeightsOnly,
            Freedom::NoneFound => Room::NoneFound,
            Freedom::Rigid => Room::None,
        })
    }

    /// A glance at one copy mostly shows that there is much. Otherwise the first block decides.
    fn room_of_the_links(&self, network: &Graph, keep_going: &dyn Fn() -> bool) -> Result<Room> {
        const GLANCED_LINKS: usize = 1000;
        let is_new = |link: &&[u32; 2]| network.links().binary_search(link).is_err();
        let copy = (self.restore)(self.copies.start());
        let glanced = copy.links().iter().step_by(1 + copy.links().len() / GLANCED_LINKS);
        if Room::by_changes(glanced.clone().filter(is_new).count(), glanced.count()) == Room::Wide {
            return Ok(Room::Wide);
        }
        let mut most_changed = 0;
        self.copies.each_of_block(0, BLOCK, keep_going, |copy| {
            most_changed = most_changed.max((self.restore)(copy).links().iter().filter(is_new).count());
            Ok(())
        })?;
        Ok(Room::by_changes(most_changed, network.links().len()))
    }

    /// The warning for a network without odd cycles whose copies have them.
    fn two_mode_warning(&self, network: Original, keep_going: &dyn Fn() -> bool) -> Result<Option<String>> {
        let is_odd = |graph: &Graph| Components::of(graph.nodes() as u32, graph.links()).has_odd_cycle;
        if network.kind.first_mode().is_some() || is_odd(network.graph) {
            return Ok(None);
        }
        let mut are_all_odd = true;
        self.copies.each_of_block(0, BLOCK, keep_going, |copy| {
            are_all_odd &= is_odd(&(self.restore)(copy));
            Ok(())
        })?;
        Ok(are_all_odd.then(|| {
            format!(
                "the network has no cycle of odd length, while its copies nearly always do. If it links two kinds of node, \
                 add {}, or the null will differ from it for that reason alone",
                Advice::BIPARTITE
            )
        }))
    }
}

impl Generator for Rewired {
    fn each_of_block(
        &self,
        block: usize,
        count: usize,
        keep_going: &dyn Fn() -> bool,
        take: &mut dyn FnMut(Drawn) -> Result,
    ) -> Result {
        let mut number = block * BLOCK;
        let take_bits = |bits| {
            number += 1;
            take(Drawn { bits: Some(bits), ..Drawn::new(number - 1, Graph::new(0, Vec::new())) })
        };
        if let Some(done) =
            self.rows_of_bits.and_then(|rows| self.copies.each_as_bits(rows, block, count, keep_going, take_bits))
        {
            return done;
        }
        self.copies.each_of_block(block, count, keep_going, |copy| {
            take((self.weigh)(number, (self.restore)(copy), keep_going)?)?;
            number += 1;
            Ok(())
        })
    }

    fn at_the_pilots_end(&self) -> Option<Graph> {
        Some((self.restore)(self.copies.start()))
    }

    fn rounds(&self) -> usize {
        self.copies.rounds()
    }
}
