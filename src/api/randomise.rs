//! Randomised copies of a network, and graphs of a given degree sequence.

use super::degree_sequence::{read_sequence, size_of_sequence};
use super::limits::{self, within};
use super::{Destination, Network, Resources, seed::Seed};
use crate::error::{Error, Result, invalid};
use crate::formats::{Export, Nodes};
use crate::graph::{DegreeCounts, Graph, Kind, connected, havel_hakimi};
use crate::model::is_graphical;
use crate::monitor::{Gauge, Monitor};
use crate::null::copies::{NetworkCopies, check_connected};
use crate::rewire::Freedom;
use std::path::Path;

/// The options of [`Network::randomise`] and [`Network::write_randomised`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct RandomiseOptions {
    /// The number of copies, 1 by default.
    pub count: usize,
    /// Whether to draw only connected graphs.
    pub connected: bool,
    /// In place of uniform graphs: the most random ones whose mean assortativity is this.
    pub assortativity: Option<f64>,
    /// By default one is drawn, and told in a note.
    pub seed: Option<u64>,
    /// The threads and memory.
    pub resources: Resources,
}

impl Default for RandomiseOptions {
    fn default() -> Self {
        Self { count: 1, connected: false, assortativity: None, seed: None, resources: Resources::default() }
    }
}

impl Network {
    /// Some simple graph with these degrees, to be randomised. With `is_connected` it is connected.
    ///
    /// # Errors
    /// [`Error::Impossible`], with the reason, if there is none.
    pub fn with_degrees(degrees: &[u32], names: Option<Vec<String>>, is_connected: bool) -> Result<Self> {
        let (nodes, links) = size_of_sequence(degrees)?;
        let largest = degrees.iter().copied().max().unwrap_or(0);
        let impossible = |cause: String| Err(Error::Impossible(cause));
        if largest >= nodes {
            return impossible(format!(
                "a node of degree {largest} needs more neighbours than {nodes} nodes can give it"
            ));
        } else if is_connected && nodes > 1 && (degrees.contains(&0) || links + 1 < nodes) {
            return impossible(format!(
                "{nodes} connected nodes need no degree 0 and at least {} links; these degrees give {links}",
                nodes - 1
            ));
        }
        let histogram = DegreeCounts::of(degrees.iter().copied()).histogram();
        if !is_graphical(&histogram) {
            return impossible(
                "the largest degrees need more neighbours than the other nodes can give them (the Erdős–Gallai test)"
                    .into(),
            );
        }
        let mut by_falling_degree: Vec<u32> = (0..nodes).collect();
        by_falling_degree.sort_by_key(|&node| std::cmp::Reverse(degrees[node as usize]));
        let links = havel_hakimi(&histogram);
        let mut graph = Graph::new(nodes, if is_connected { connected(nodes, links) } else { links });
        graph.relabel(&by_falling_degree);
        let mut network = Self::from_graph(graph, Kind::Undirected, names, &mut crate::monitor::Messages::default())?;
        network.is_arbitrary = true;
        Ok(network)
    }

    /// The same from a file: a degree sequence, a table of nodes and degrees, or a count for each degree.
    pub fn read_degrees(path: impl AsRef<Path>, is_connected: bool, monitor: &mut dyn Monitor) -> Result<Self> {
        let (degrees, names) = read_sequence(path.as_ref(), monitor)?;
        let mut network = Self::with_degrees(&degrees, names, is_connected)?;
        network.files = vec![crate::platform::paths::input_file(path.as_ref())];
        Ok(network)
    }

    /// Independent, uniformly random simple graphs in which every node keeps its number and its degrees. Any link
    /// weights are dealt to the new links at random.
    ///
    /// # Errors
    /// [`Error::Invalid`] if they are to be connected and the network is not, or if a stop is asked for.
    pub fn randomise(&self, options: &RandomiseOptions, monitor: &mut dyn Monitor) -> Result<Vec<Graph>> {
        self.each_copy(options, monitor, |_, _, graph| Ok(graph))
    }

    /// Writes such copies with the nodes' names. Several are numbered, as in `copy-01.gml`.
    pub fn write_randomised(&self, out: &Destination, options: &RandomiseOptions, monitor: &mut dyn Monitor) -> Result {
        within("count", Some(options.count), limits::GRAPHS)?;
        out.must_hold(options.count, &self.files)?;
        let nodes = Nodes::of(&self.contents);
        let assortativity = options.assortativity.map_or(String::new(), |aim| format!(", assortativity {aim}"));
        let losses = self.each_copy(options, monitor, |index, seed, graph| {
            let origin = format!(
                "minifield {}: the degrees of {}{assortativity}, seed {seed}, graph {}",
                env!("CARGO_PKG_VERSION"),
                self.name(),
                index + 1
            );
            let export = Export { kind: self.kind(), known: &nodes, ..Export::plain(&graph, origin, false) };
            out.numbered(index + 1, options.count).export(&export)
        })?;
        monitor.notes(losses.into_iter().next().unwrap_or_default());
        Ok(())
    }

    /// What `take` makes of each copy, given its index and the seed.
    fn each_copy<T: Send>(
        &self,
        options: &RandomiseOptions,
        monitor: &mut dyn Monitor,
        take: impl Fn(usize, u64, Graph) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let (graph, count) = (self.graph(), options.count);
        within("count", Some(count), limits::GRAPHS)?;
        if options.connected {
            check_connected(graph, self.kind())?;
        }
        match options.assortativity {
            Some(aim) if !(-1.0..=1.0).contains(&aim) => {
                return invalid(format!("an assortativity lies between −1 and 1, and {aim} does not"));
            }
            Some(_) if options.connected || self.kind() == Kind::Directed => {
                return invalid("--assortativity is for networks without directions, which need not be connected");
            }
            _ => {}
        }
        let (threads, seed) = (options.resources.threads_for(graph)?, Seed::given_or_drawn(options.seed)?);
        seed.show(monitor);
        let (blocks, note, warnings) = monitor.watch("randomising", count, |gauge: &Gauge| {
            let (copies, note) = match options.assortativity {
                Some(aim) => NetworkCopies::with_assortativity(graph, self.kind(), aim, seed.value, gauge)
                    .map(|(copies, note)| (copies, Some(note)))?,
                None => (NetworkCopies::new(graph, self.kind(), options.connected, seed.value, gauge)?, None),
            };
            let blocks = copies.map(count, threads, gauge, |index, copy| take(index, seed.value, copy))?;
            let unique = (copies.copies.freedom != Freedom::Some)
                .then(|| "only one graph has these degrees, so every copy is that graph".into());
            let two_modes = if self.is_arbitrary { None } else { copies.two_mode_warning(gauge)? };
            Ok((blocks, note, [unique, two_modes, copies.copies.warning()]))
        })?;
        monitor.notes(note);
        monitor.warnings(warnings.into_iter().flatten());
        Ok(blocks.into_iter().flatten().collect())
    }
}
