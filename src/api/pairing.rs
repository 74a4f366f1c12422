//! Molloy and Reed's random pairing of link ends.

use super::degree_sequence::{read_sequence, size_of_sequence};
use super::destination::Destination;
use super::limits::{self, within};
use super::randomise::RandomiseOptions;
use super::seed::Seed;
use crate::advice::Advice;
use crate::error::{Result, invalid};
use crate::formats::{Export, Nodes};
use crate::graph::Graph;
use crate::jobs::threads;
use crate::monitor::Monitor;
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
        self.each(options, monitor, |_, _, graph| Ok(graph))
    }

    /// Writes such graphs. Several are numbered, as in `graph-01.gml`.
    pub fn write(&self, out: &Destination, options: &RandomiseOptions, monitor: &mut dyn Monitor) -> Result {
        within("count", Some(options.count), limits::GRAPHS)?;
        out.must_hold(options.count, &self.files)?;
        let known = &Nodes { names: self.names.clone(), ..Nodes::default() };
        let losses = self.each(options, monitor, |index, seed, graph| {
            let origin = format!(
                "minifield {}: a pairing of given degrees, seed {seed}, graph {}",
                env!("CARGO_PKG_VERSION"),
                index + 1
            );
            out.numbered(index + 1, options.count).export(&Export { known, ..Export::plain(&graph, origin, true) })
        })?;
        monitor.notes(losses.into_iter().next().unwrap_or_default());
        Ok(())
    }

    /// What `take` makes of each graph, given its index and the seed.
    fn each<T: Send>(
        &self,
        options: &RandomiseOptions,
        monitor: &mut dyn Monitor,
        take: impl Fn(usize, u64, Graph) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        within("count", Some(options.count), limits::GRAPHS)?;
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
        monitor.watch("pairing", options.count, |gauge| {
            threads::try_map(options.count, threads, gauge, |index| {
                let mut links = self.orderly.links().to_vec();
                links.as_flattened_mut().shuffle(&mut stream(seed.value, &format!("pairing {index}")));
                take(index, seed.value, Graph::new(self.orderly.nodes() as u32, links)).inspect(|_| gauge.tick())
            })
        })
    }
}
