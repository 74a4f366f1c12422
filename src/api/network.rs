//! A user's own network.

use crate::error::{Error, Result, invalid};
use crate::formats::{self, Contents, Groups, NodeNames, Opened, ReadOptions, file_and_part, must_fit};
use crate::gathered::Gathering;
use crate::graph::{Graph, Kind, Places};
use crate::monitor::{About, Monitor};
use crate::null::Original;
use crate::platform::memory::free_memory;
use crate::table::Table;
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Reading a network takes about so many times the memory that it then holds.
const READING_FACTOR: u64 = 4;

/// A network to describe or test: a simple graph, and what it took to make one of its source.
#[derive(Debug, Clone)]
pub struct Network {
    name: String,
    /// The files that it was read from, which nothing may write over.
    pub(super) files: Vec<PathBuf>,
    pub(super) contents: Contents,
    /// Whether only its degrees were given, so that its links mean nothing.
    pub(super) is_arbitrary: bool,
    /// The words of the flags that would read it so.
    pub(super) flags: Vec<String>,
    pub(super) places: Option<Arc<Places>>,
}

impl Network {
    /// Reads a file, a part of one as in `study.mat:sc`, or standard input for `-`. The monitor hears what was dropped, and of any doubt.
    ///
    /// # Errors
    /// [`Error::Invalid`], with the line, if the file cannot be read as a network.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions, monitor: &mut dyn Monitor) -> Result<Self> {
        let network = Self::filed(formats::read(path.as_ref(), options)?, path.as_ref(), options);
        network.contents.remarks.tell(monitor);
        Ok(network)
    }

    /// Reads several files alike, and every layer of a stack that the options leave whole. The networks go by their files'
    /// names, or by their paths if two of those are equal. A layer's name ends as in `cohort.npy:2`.
    ///
    /// # Errors
    /// [`Error::Invalid`] if a file cannot be read, or if the networks do not fit in memory together.
    pub fn read_all(paths: &[impl AsRef<Path>], options: &ReadOptions, monitor: &mut dyn Monitor) -> Result<Vec<Self>> {
        let memory = options.memory.unwrap_or_else(free_memory);
        let names: HashSet<_> = paths.iter().map(|path| path.as_ref().file_name()).collect();
        let monitor = &mut Gathering::new(monitor, paths.iter().map(|path| path.as_ref().display().to_string()));
        let (mut networks, mut held) = (Vec::new(), 0);
        for (done, path) in (1..).zip(paths.iter().map(AsRef::as_ref)) {
            let shown = path.display().to_string();
            let monitor = &mut About { monitor, name: (paths.len() > 1).then_some(&shown) };
            let left = ReadOptions { memory: Some(memory - held), ..options.clone() };
            let mut found = Self::all_in(path, &left, names.len() < paths.len(), monitor)?;
            held += found.iter().map(Self::memory).sum::<u64>();
            networks.append(&mut found);
            let for_the_next = if done < paths.len() as u64 { held / done * READING_FACTOR } else { 0 };
            if held + for_the_next > memory {
                let needed = held / done * (paths.len() as u64 + READING_FACTOR);
                let all = ReadOptions { memory: Some(memory), ..ReadOptions::default() };
                must_fit(&format!("holding the networks of {} files", paths.len()), needed.max(held), &all)
                    .or_else(invalid)?;
            }
        }
        Ok(networks)
    }

    fn all_in(path: &Path, options: &ReadOptions, goes_by_path: bool, monitor: &mut dyn Monitor) -> Result<Vec<Self>> {
        let named = |contents: Contents| {
            let network = Self::filed(contents, path, options);
            if goes_by_path { network.named(path.display().to_string()) } else { network }
        };
        let stack = match formats::open(path, options)? {
            Opened::One(contents) => {
                contents.remarks.tell(monitor);
                return Ok(vec![named(*contents)]);
            }
            Opened::Stack(stack) => stack,
        };
        stack.must_fit(options)?;
        monitor.note(&format!("took each of the stack's {} layers as a network", stack.layers.len()));
        let ending = file_and_part(path).1.map_or(String::new(), |part| format!(":{part}"));
        let (mut networks, mut told) = (Vec::new(), HashSet::new());
        for (place, layer) in stack.layers.iter().enumerate() {
            let network = named(stack.read(place, options)?);
            let (remarks, name) = (&network.contents.remarks, format!("layer {layer}"));
            // The notes of one layer stand for all, and each warning is given once.
            let about: &mut dyn Monitor = &mut About { monitor, name: Some(&name) };
            about.notes(remarks.notes.iter().filter(|_| place == 0));
            about.warnings(remarks.doubts.iter().filter(|doubt| told.insert((*doubt).clone())));
            let file = network.name.strip_suffix(&ending).unwrap_or(&network.name);
            networks.push(Self { name: format!("{file}:{layer}"), ..network });
        }
        Ok(networks)
    }

    pub(super) fn filed(contents: Contents, path: &Path, options: &ReadOptions) -> Self {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into();
        let groups_file = options.groups.as_deref().map(Path::new).filter(|path| path.is_file());
        let (file, _) = file_and_part(path);
        let files = [Some(file.as_path()), groups_file, options.node_table.as_deref()];
        let files = files.into_iter().flatten().map(crate::platform::paths::input_file).collect();
        Self { name, files, contents, is_arbitrary: false, places: None, flags: options.flags() }
    }

    /// Roughly the bytes that it holds.
    fn memory(&self) -> u64 {
        const BYTES_PER_NODE: usize = 32;
        let graph = self.graph();
        let weights = graph.link_weights().map_or(0, size_of_val);
        (size_of_val(graph.links()) + weights + BYTES_PER_NODE * graph.nodes()) as u64
    }

    /// The network of a graph, with a warning if loops or repeats have to go. Repeats add their link weights.
    /// The nodes are called by their numbers, unless `names` gives one for each.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the names are too few or too many, or a link of a two-mode network
    /// lies inside one mode.
    pub fn from_graph(graph: Graph, kind: Kind, names: Option<Vec<String>>, monitor: &mut dyn Monitor) -> Result<Self> {
        if let Some(names) = names.as_ref().filter(|names| names.len() != graph.nodes()) {
            return invalid(format!("{} names cannot name {} nodes", names.len(), graph.nodes()));
        }
        if let Some(first) = kind.first_mode()
            && (first as usize > graph.nodes() || graph.links().iter().any(|&[a, b]| (a < first) == (b < first)))
        {
            return invalid(format!(
                "in a two-mode network, each link joins one of the first {first} nodes to one of the others"
            ));
        }
        let names = NodeNames::of(graph.nodes() as u32, names);
        Ok(Self::unfiled(Contents::of(graph, kind, names, None), monitor))
    }

    pub(super) fn unfiled(mut contents: Contents, monitor: &mut dyn Monitor) -> Self {
        contents.remarks.notes = contents.dropped();
        monitor.warnings(
            contents.remarks.notes.iter().map(|note| format!("the network must be simple, so minifield {note}")),
        );
        Self {
            name: "the network".into(),
            files: Vec::new(),
            contents,
            is_arbitrary: false,
            places: None,
            flags: Vec::new(),
        }
    }

    /// The same network with a group for each node.
    ///
    /// # Errors
    /// [`Error::Invalid`] if they are too few or too many, or one is empty.
    pub fn with_groups(mut self, groups: &[impl AsRef<str>]) -> Result<Self> {
        if groups.len() != self.graph().nodes() {
            return invalid(format!("{} nodes need as many groups, not {}", self.graph().nodes(), groups.len()));
        }
        let groups = Groups::new(Groups::ATTRIBUTE, groups.iter().map(AsRef::as_ref), || self.names());
        self.contents.groups = Some(groups.map_err(Error::Invalid)?);
        Ok(self)
    }

    /// Each node's group, if they have groups.
    #[must_use]
    pub fn groups(&self) -> Option<Vec<&str>> {
        let groups = self.contents.groups.as_ref()?;
        Some((0..self.graph().nodes() as u32).map(|node| groups.name_of(node)).collect())
    }

    /// Whether its links have directions, or its nodes two modes.
    #[must_use]
    pub fn kind(&self) -> Kind {
        self.contents.kind
    }

    /// Each node's name. The two modes of a network may share names.
    #[must_use]
    pub fn names(&self) -> Vec<String> {
        self.contents.names.list()
    }

    /// What tables and reports call it: by default, the name of its file.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The same network under another name.
    #[must_use]
    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    pub(super) fn original(&self) -> Original<'_> {
        let groups = self.contents.groups.as_ref().map(|groups| groups.of_node.as_slice());
        Original { graph: self.graph(), kind: self.kind(), groups, places: self.places.as_ref() }
    }

    /// Its nodes and links, with any link weights.
    #[must_use]
    pub fn graph(&self) -> &Graph {
        &self.contents.graph
    }

    /// The graph without directions.
    fn undirected(&self) -> std::borrow::Cow<'_, Graph> {
        let mut graph = std::borrow::Cow::Borrowed(self.graph());
        if self.kind().is_directed() {
            graph.to_mut().simplify();
        }
        graph
    }

    /// One row, with the columns of `minifield inspect`.
    #[must_use]
    pub fn describe(&self) -> Table {
        let (contents, graph) = (&self.contents, self.graph());
        let (histogram, structure) = (graph.histogram(), self.undirected().structure());
        let isolated = histogram.first().filter(|row| row.degree == 0).map_or(0, |row| row.nodes);
        Table::over([graph])
            .column("nodes", |graph| graph.nodes())
            .column("links", |graph| graph.links().len())
            .column("max_degree", |_| histogram.last().map(|row| row.degree))
            .column("triangles", |_| structure.triangles)
            .column("assortativity", |_| structure.assortativity)
            .column("dropped_loops", |_| contents.simplified.loops)
            .column("dropped_repeats", |_| contents.simplified.repeats)
            .column("isolated", |_| isolated)
            .column("clustering", |_| structure.clustering)
            .column("giant_nodes", |_| structure.giant_nodes)
            .column("format", |_| contents.format.map(|format| format.name()))
            .column("directed", |_| u32::from(contents.has_directions))
            .column("bipartite", |_| u32::from(contents.kind.first_mode().is_some()))
            .column("components", |_| structure.components)
            .column("total_weight", |graph| {
                graph.link_weights().map(|weights| weights.iter().fold(0.0, |sum, weight| sum + weight))
            })
            .column("groups", |_| contents.groups.as_ref().map(|groups| groups.names.len()))
            .finish()
    }
}
