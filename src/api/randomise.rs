//! Randomised copies of a network, and graphs of a given degree sequence.

use super::limits::{self, within};
use super::{Destination, Network, Resources, seed::Seed};
use crate::error::{Error, Result, invalid};
use crate::formats::degree_file::{self, Listed, Purpose};
use crate::formats::{Export, Nodes};
use crate::graph::{DegreeCounts, Graph, Kind, connected, havel_hakimi};
use crate::model::{MAX_LINKS, MAX_NODES, is_graphical, within_limit};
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
    /// By default one is drawn, and told in a note.
    pub seed: Option<u64>,
    /// The threads and memory.
    pub resources: Resources,
}

impl Default for RandomiseOptions {
    fn default() -> Self {
        Self { count: 1, connected: false, seed: None, resources: Resources::default() }
    }
}

impl Network {
    /// Some simple graph with these degrees, to be randomised. With `is_connected` it is connected.
    ///
    /// # Errors
    /// [`Error::Impossible`], with the reason, if there is none.
    pub fn with_degrees(degrees: &[u32], names: Option<Vec<String>>, is_connected: bool) -> Result<Self> {
        let nodes = within_limit(degrees.len(), MAX_NODES, "nodes")?;
        let (ends, largest) =
            (degrees.iter().map(|&n| u64::from(n)).sum::<u64>(), degrees.iter().copied().max().unwrap_or(0));
        let links = within_limit((ends / 2) as usize, MAX_LINKS, "links")?;
        let impossible = |cause: String| Err(Error::Impossible(cause));
        if ends % 2 == 1 {
            return impossible(format!("the degrees sum to {ends}, which is odd, but each link has two ends"));
        } else if largest >= nodes {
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
        let (listed, note) = degree_file::read(path.as_ref(), Purpose::Degrees)?;
        monitor.notes(note);
        let network = match listed {
            Listed::Nodes(degrees, names) => Self::with_degrees(&degrees, names, is_connected),
            Listed::Weights(rows) if rows.iter().all(|row| row.1.fract() == 0.0) => {
                within_limit(rows.iter().map(|row| row.1).sum::<f64>() as usize, MAX_NODES, "nodes")?;
                let degrees: Vec<u32> =
                    rows.into_iter().flat_map(|(degree, count)| std::iter::repeat_n(degree, count as usize)).collect();
                Self::with_degrees(&degrees, None, is_connected)
            }
            Listed::Weights(_) => {
                invalid("these are weights and not whole numbers of nodes; for those, use --weights file: with --nodes")
            }
        };
        let mut network = network?;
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
        let losses = self.each_copy(options, monitor, |index, seed, graph| {
            let origin = format!(
                "minifield {}: the degrees of {}, seed {seed}, graph {}",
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
        let (threads, seed) = (options.resources.threads_for(graph)?, Seed::given_or_drawn(options.seed)?);
        seed.show(monitor);
        let (blocks, warnings) = monitor.watch("randomising", count, |gauge: &Gauge| {
            let copies = NetworkCopies::new(graph, self.kind(), options.connected, seed.value, gauge)?;
            let blocks = copies.map(count, threads, gauge, |index, copy| take(index, seed.value, copy))?;
            let unique = (copies.copies.freedom != Freedom::Some)
                .then(|| "only one graph has these degrees, so every copy is that graph".into());
            let two_modes = if self.is_arbitrary { None } else { copies.two_mode_warning(gauge)? };
            Ok((blocks, [unique, two_modes, copies.copies.warning()]))
        })?;
        monitor.warnings(warnings.into_iter().flatten());
        Ok(blocks.into_iter().flatten().collect())
    }
}
