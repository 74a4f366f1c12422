//! Molloy and Reed's random pairing of link ends.

use super::copier::{Copier, must_fit};
use super::degree_sequence::{read_sequence, size_of_sequence};
use super::destination::Destination;
use super::limits::{self, within};
use super::randomise::RandomiseOptions;
use super::seed::Seed;
use crate::advice::Advice;
use crate::error::{Result, invalid};
use crate::formats::{Export, Nodes};
use crate::graph::Graph;
use crate::monitor::Monitor;
use crate::null::{Drawn, Generator};
use crate::random::stream;
use rand::seq::SliceRandom;
use std::path::{Path, PathBuf};

/// Multigraphs with given degrees, in which every pairing of the link ends is equally likely: the configuration model.
///
/// ```
/// use minifield::{Messages, Pairing, RandomiseOptions};
///
/// let graphs = Pairing::new(&[5, 2, 1], None)?.sample(&RandomiseOptions::default(), &mut Messages::default())?;
/// assert_eq!(graphs[0].degrees(), [5, 2, 1]);
/// # Ok::<(), minifield::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Pairing {
    /// The ends in order, paired off as they come.
    orderly: Graph,
    names: Option<Vec<String>>,
    files: Vec<PathBuf>,
}

impl Pairing {
    /// The nodes are called by their numbers, unless `names` gives one for each.
    ///
    /// # Errors
    /// If the degrees have an odd sum, or the names are too few or too many.
    pub fn new(degrees: &[u32], names: Option<Vec<String>>) -> Result<Self> {
        let (nodes, _) = size_of_sequence(degrees)?;
        if let Some(names) = names.as_ref().filter(|names| names.len() != degrees.len()) {
            return invalid(format!("{} names cannot name {nodes} nodes", names.len()));
        }
        let ends: Vec<u32> =
            (0..).zip(degrees).flat_map(|(node, &degree)| std::iter::repeat_n(node, degree as usize)).collect();
        Ok(Self { orderly: Graph::new(nodes, ends.as_chunks().0.to_vec()), names, files: Vec::new() })
    }

    /// The same from a file, as [`Network::read_degrees`](crate::Network::read_degrees) reads it.
    pub fn read(path: impl AsRef<Path>, monitor: &mut dyn Monitor) -> Result<Self> {
        let (degrees, names) = read_sequence(path.as_ref(), monitor)?;
        Ok(Self { files: vec![crate::platform::paths::input_file(path.as_ref())], ..Self::new(&degrees, names)? })
    }

    /// Each node's name, if they have any.
    #[must_use]
    pub fn names(&self) -> Option<&[String]> {
        self.names.as_deref()
    }

    /// Independent pairings, with their loops and repeated links.
    ///
    /// # Errors
    /// If the options ask for what only simple graphs can have, or a stop is asked for.
    pub fn sample(&self, options: &RandomiseOptions, monitor: &mut dyn Monitor) -> Result<Vec<Graph>> {
        within("count", Some(options.count), limits::GRAPHS)?;
        must_fit(options.count, &self.orderly, options.resources)?;
        self.copier(options, monitor)?.each(options.count, |_, graph| Ok(graph), monitor)
    }

    /// Writes such graphs. Several are numbered, as in `graph-01.gml`.
    pub fn write(&self, out: &Destination, options: &RandomiseOptions, monitor: &mut dyn Monitor) -> Result {
        within("count", Some(options.count), limits::GRAPHS)?;
        out.must_hold(options.count, &self.files)?;
        let known = &Nodes { names: self.names.clone(), ..Nodes::default() };
        let copier = self.copier(options, monitor)?;
        let origin =
            format!("minifield {}: a pairing of given degrees, seed {}", env!("CARGO_PKG_VERSION"), copier.seed);
        let write = |index: usize, graph: Graph| {
            let plain = Export::plain(&graph, format!("{origin}, graph {}", index + 1), true);
            out.numbered(index + 1, options.count).export(&Export { known, ..plain })
        };
        let losses = copier.each(options.count, write, monitor)?;
        monitor.notes(losses.into_iter().next().unwrap_or_default());
        Ok(())
    }

    pub(super) fn copier(&self, options: &RandomiseOptions, monitor: &mut dyn Monitor) -> Result<Copier> {
        const SECONDS_PER_LINK: f64 = 2e-8;
        if options.connected || options.assortativity.is_some() {
            return invalid(format!(
                "{connected} and {assortativity} are for simple graphs; leave out {multi}",
                connected = Advice::CONNECTED,
                assortativity = Advice::option("assortativity"),
                multi = Advice::word("ensemble", "multi")
            ));
        }
        let threads = options.resources.threads_for(&self.orderly)?;
        let seed = Seed::given_or_drawn(options.seed)?;
        seed.show(monitor);
        Ok(Copier {
            generator: Box::new(ShuffledEnds { orderly: self.orderly.clone(), seed: seed.value }),
            block_size: 1,
            seconds: SECONDS_PER_LINK * self.orderly.links().len() as f64,
            on_misses: |_, _| {},
            threads,
            seed: seed.value,
            task: "pairing",
        })
    }
}

/// Each block is one pairing.
struct ShuffledEnds {
    orderly: Graph,
    seed: u64,
}

impl Generator for ShuffledEnds {
    fn each_of_block(
        &self,
        number: usize,
        _: usize,
        _: &dyn Fn() -> bool,
        take: &mut dyn FnMut(Drawn) -> Result,
    ) -> Result {
        let mut links = self.orderly.links().to_vec();
        links.as_flattened_mut().shuffle(&mut stream(self.seed, &format!("pairing {number}")));
        take(Drawn::new(number, Graph::new(self.orderly.nodes() as u32, links)))
    }
}
