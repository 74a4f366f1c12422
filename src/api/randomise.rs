//! Randomised copies of a network, and graphs of a given degree sequence.

use super::degree_sequence::{read_sequence, size_of_sequence};
use super::limits::{self, within};
use super::{Destination, Network, Resources, seed::Seed};
use crate::error::{Error, Result, invalid};
use crate::formats::{Export, Nodes};
use crate::graph::{DegreeCounts, Graph, Kind, connected, havel_hakimi};
use crate::jobs::threads;
use crate::model::is_graphical;
use crate::monitor::{Messages, Monitor};
use crate::null::{NetworkCopies, Null, Room, StrengthErrors};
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
                "minifield {}: the {} of {}{assortativity}, seed {seed}, graph {}",
                env!("CARGO_PKG_VERSION"),
                if options.null == Null::Degrees { "degrees".into() } else { format!("{} null", options.null) },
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
        let RandomiseOptions { count, null, connected, .. } = *options;
        let network = self.original();
        within("count", Some(count), limits::GRAPHS)?;
        if null != Null::Ensemble {
            null.check(network, connected)?;
        }
        match options.assortativity {
            Some(aim) if !(-1.0..=1.0).contains(&aim) => {
                return invalid(format!("an assortativity lies between −1 and 1, and {aim} does not"));
            }
            Some(_) if connected || self.kind().is_directed() => {
                return invalid("--assortativity is for networks without directions, which need not be connected");
            }
            Some(_) if null != Null::Degrees => {
                return invalid("--assortativity keeps the degrees alone; leave out --null");
            }
            _ => {}
        }
        let threads = options.resources.threads_for(self.graph())?;
        let seed = Seed::given_or_drawn(options.seed)?;
        seed.show(monitor);
        let (taken, said) = monitor.watch("randomising", count, |gauge| {
            let keep_going = || gauge.keep_going();
            let mut said = Messages::default();
            let copies = match options.assortativity {
                Some(aim) => {
                    let (copies, note) = NetworkCopies::with_assortativity(network, aim, seed.value, &keep_going)?;
                    said.notes.push(note);
                    copies
                }
                None => NetworkCopies::new(network, null, connected, seed.value, &keep_going)?,
            };
            let blocks = threads::try_map(count.div_ceil(null.block()), threads, gauge, |block| {
                let mut taken = Vec::new();
                copies.each_of_block(block, null.block().min(count - block * null.block()), &keep_going, |copy| {
                    taken.push((take(copy.number, seed.value, copy.graph)?, copy.strength_error));
                    gauge.tick();
                    Ok(())
                })?;
                Ok(taken)
            })?;
            let (taken, errors): (Vec<T>, Vec<Option<f64>>) = blocks.into_iter().flatten().unzip();
            if let Some(errors) = StrengthErrors::of(&errors.into_iter().flatten().collect::<Vec<_>>()) {
                said.notes.push(errors.note());
                said.warnings.extend(errors.warning());
            }
            let room = copies.room(&keep_going)?;
            match room.in_words(null) {
                Some(words) if !room.has_other_graphs() => {
                    said.warnings.push(format!("{words}, so every copy is that graph"))
                }
                Some(words) if room == Room::WeightsOnly => said.warnings.push(words),
                Some(_) if room == Room::Narrow && self.is_arbitrary => {}
                words => said.notes.extend(words),
            }
            if !self.is_arbitrary {
                said.warnings.extend(copies.two_mode_warning(&keep_going)?);
            }
            said.warnings.extend(copies.mixing_warning());
            Ok((taken, said))
        })?;
        monitor.notes(said.notes);
        monitor.warnings(said.warnings);
        Ok(taken)
    }
}
