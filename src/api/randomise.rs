//! Randomised copies of a network, and graphs of a given degree sequence.

use super::copier::{Copier, must_fit};
use super::degree_sequence::{read_sequence, size_of_sequence};
use super::limits::{self, within};
use super::{Destination, Network, Resources, seed::Seed};
use crate::advice::Advice;
use crate::error::{Error, Result, invalid};
use crate::formats::{Export, Nodes};
use crate::graph::{DegreeCounts, Graph, Kind, connected, havel_hakimi};
use crate::model::is_graphical;
use crate::monitor::{Messages, Monitor};
use crate::null::{Null, NullModel, Piloted, Request, Room, check_length_bins};
use std::path::Path;

/// The options of [`Network::randomise`] and [`Network::write_randomised`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct RandomiseOptions {
    /// The number of copies, 1 by default.
    pub count: usize,
    /// What they keep: [`Null::Degrees`] by default, or any other but [`Null::Ensemble`].
    pub null: Null,
    /// Whether to draw only connected graphs.
    pub connected: bool,
    /// In place of uniform graphs: the most random ones whose mean assortativity is this.
    pub assortativity: Option<f64>,
    /// By default one is drawn, and told in a note.
    pub seed: Option<u64>,
    /// The threads and memory.
    pub resources: Resources,
    /// The bins of [`Null::Lengths`], 10 by default.
    pub length_bins: Option<usize>,
}

impl Default for RandomiseOptions {
    fn default() -> Self {
        Self {
            count: 1,
            null: Null::Degrees,
            connected: false,
            assortativity: None,
            seed: None,
            resources: Resources::default(),
            length_bins: None,
        }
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
        let mut network = Self::from_graph(graph, Kind::Undirected, names, &mut Messages::default())?;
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

    /// Independent random graphs of a null, in which every node keeps its number. Except under [`Null::Strengths`] they are
    /// uniform, and any link weights are dealt to the links at random.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the null does not suit the network, if they are to be connected and the network is not,
    /// or if a stop is asked for.
    pub fn randomise(&self, options: &RandomiseOptions, monitor: &mut dyn Monitor) -> Result<Vec<Graph>> {
        within("count", Some(options.count), limits::GRAPHS)?;
        must_fit(options.count, self.graph(), options.resources)?;
        self.copier(options, monitor)?.each(options.count, |_, graph| Ok(graph), monitor)
    }

    /// Writes such copies with the nodes' names. Several are numbered, as in `copy-01.gml`.
    pub fn write_randomised(&self, out: &Destination, options: &RandomiseOptions, monitor: &mut dyn Monitor) -> Result {
        within("count", Some(options.count), limits::GRAPHS)?;
        out.must_hold(options.count, &self.files)?;
        let copier = self.copier(options, monitor)?;
        let nodes = Nodes::of(&self.contents);
        let kept = if options.null == Null::Degrees { "degrees".into() } else { format!("{} null", options.null) };
        let assortativity = options.assortativity.map_or(String::new(), |aim| format!(", assortativity {aim}"));
        let version = env!("CARGO_PKG_VERSION");
        let origin = format!("minifield {version}: the {kept} of {}{assortativity}, seed {}", self.name(), copier.seed);
        let write = |index: usize, graph: Graph| {
            let plain = Export::plain(&graph, format!("{origin}, graph {}", index + 1), false);
            out.numbered(index + 1, options.count).export(&Export { kind: self.kind(), known: &nodes, ..plain })
        };
        let losses = copier.each(options.count, write, monitor)?;
        monitor.notes(losses.into_iter().next().unwrap_or_default());
        Ok(())
    }

    /// Checks the options, runs the null's pilot, and tells what it has found.
    pub(super) fn copier(&self, options: &RandomiseOptions, monitor: &mut dyn Monitor) -> Result<Copier> {
        let network = self.original();
        let null = NullModel::from(options.null);
        let definition = null.definition();
        if let Some(cause) = definition.why_no_copies {
            return invalid(cause);
        }
        null.check(network, options.connected)?;
        check_length_bins(options.length_bins, std::slice::from_ref(&null))?;
        self.check_assortativity(options)?;
        let threads = options.resources.threads_for(self.graph())?;
        let seed = Seed::given_or_drawn(options.seed)?;
        seed.show(monitor);

        let Piloted { generator, setup } = monitor.watch(&format!("pilot of the {null} null"), 1, |gauge| {
            (definition.pilot)(&Request {
                is_connected: options.connected,
                assortativity: options.assortativity,
                length_bins: options.length_bins,
                is_arbitrary: self.is_arbitrary,
                threads,
                ..Request::plain(network, seed.value, gauge)
            })
        })?;
        monitor.notes(setup.notes);
        match null.room_in_words(setup.room) {
            Some(words) if !setup.room.has_other_graphs() => {
                monitor.warning(&format!("{words}, so every copy is that graph"));
            }
            Some(words) if setup.room == Room::WeightsOnly => monitor.warning(&words),
            Some(words) if !self.is_arbitrary => monitor.note(&words),
            _ => {}
        }
        monitor.warnings(setup.warnings);
        Ok(Copier {
            generator,
            block_size: null.block(),
            seconds: null.seconds(network, 1),
            on_misses: definition.on_misses,
            threads,
            seed: seed.value,
            task: "randomising",
        })
    }

    fn check_assortativity(&self, options: &RandomiseOptions) -> Result {
        let option = Advice::option("assortativity");
        match options.assortativity {
            Some(aim) if !(-1.0..=1.0).contains(&aim) => {
                invalid(format!("an assortativity lies between −1 and 1, and {aim} does not"))
            }
            Some(_) if options.connected || self.kind().is_directed() => {
                invalid(format!("{option} is for networks without directions, which need not be connected"))
            }
            Some(_) if options.null != Null::Degrees => {
                invalid(format!("{option} keeps the degrees alone; leave out {}", Advice::option("null")))
            }
            _ => Ok(()),
        }
    }
}
