//! Where the caller's copies come from.

use super::folder::Folder;
use super::layers::Layers;
use crate::api::network::Network;
use crate::error::Result;
use crate::formats::ReadOptions;
use std::path::{Path, PathBuf};
use std::{fmt, sync::Arc};

/// Takes the place of a network among those of the call, the network, and a seed.
type Maker = dyn Fn(usize, &Network, u32) -> Result<Arc<Network>> + Send + Sync;

#[derive(Clone)]
pub(super) enum Source {
    Folder(Arc<Folder>),
    Stack(Arc<Layers>),
    Networks(Arc<[Arc<Network>]>),
    Function(Arc<Maker>),
}

/// Copies of a network that were made elsewhere, as a null for [`CompareOptions::copies`](crate::CompareOptions::copies).
///
/// They must be of the network's kind. Their nodes are matched to its by name, and one that a copy lacks is isolated. Copies
/// with other names serve for the statistics that need none.
///
/// ```
/// use minifield::{CompareOptions, Copies, Graph, Kind, Messages, Network};
///
/// let messages = &mut Messages::default();
/// let mut network = |links| Network::from_graph(Graph::from_links(4, links)?, Kind::Undirected, None, messages);
/// let triangle = network(vec![[0, 1], [1, 2], [2, 0]])?;
/// let paths = [network(vec![[0, 1], [1, 2], [2, 3]])?, network(vec![[1, 0], [0, 3], [3, 2]])?];
///
/// let mut options = CompareOptions::default();
/// options.copies.push(Copies::of_networks("paths", paths));
/// options.statistics = Some(vec!["triangles".into()]);
/// let table = triangle.compare(&options, messages)?.table;
/// assert_eq!(table.get(0, "mean").and_then(|cell| cell.number()), Some(0.0));
/// # Ok::<(), minifield::Error>(())
/// ```
#[derive(Clone)]
pub struct Copies {
    pub(super) name: String,
    pub(super) source: Source,
    pub(super) most: usize,
}

impl Copies {
    fn new(name: impl Into<String>, source: Source) -> Self {
        Self { name: name.into(), source, most: usize::MAX }
    }

    /// One copy in each file of a folder, or in each layer of a stack. The folder's name, or the file's stem, is the null's.
    /// The `options` are those that read the network.
    ///
    /// # Errors
    /// [`Error::Invalid`](crate::Error::Invalid) if it is neither, or cannot be read.
    pub fn in_folder(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        if crate::formats::file_and_part(path.as_ref()).0.is_file() {
            let layers = Layers::new(path.as_ref(), options)?;
            return Ok(Self::new(layers.name(), Source::Stack(layers.into())));
        }
        let folder = Folder::new(path.as_ref(), options)?;
        Ok(Self::new(folder.name(), Source::Folder(folder.into())))
    }

    /// These networks.
    pub fn of_networks(name: impl Into<String>, networks: impl IntoIterator<Item: Into<Arc<Network>>>) -> Self {
        Self::new(name, Source::Networks(networks.into_iter().map(Into::into).collect()))
    }

    /// As many as there are to be samples, each made from the network and a seed of its own. It may be called on any thread.
    pub fn made_by(
        name: impl Into<String>,
        make: impl Fn(&Network, u32) -> Result<Network> + Send + Sync + 'static,
    ) -> Self {
        Self::by_network(name.into(), move |_, network, seed| make(network, seed).map(Arc::new))
    }

    /// The same for a function that is also told the place of the network among those of the call.
    #[doc(hidden)]
    pub fn by_network(
        name: String,
        make: impl Fn(usize, &Network, u32) -> Result<Arc<Network>> + Send + Sync + 'static,
    ) -> Self {
        Self::new(name, Source::Function(Arc::new(make)))
    }

    /// The same under another name.
    #[must_use]
    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// Only the first ones, if there are more. Otherwise all the copies of a folder or a list are samples.
    #[must_use]
    pub fn at_most(self, samples: usize) -> Self {
        Self { most: samples, ..self }
    }

    /// The files that nothing may write over.
    pub(in crate::api) fn files(&self) -> &[PathBuf] {
        match &self.source {
            Source::Folder(folder) => &folder.files,
            Source::Stack(layers) => std::slice::from_ref(&layers.path),
            Source::Networks(_) | Source::Function(_) => &[],
        }
    }
}

impl fmt::Debug for Copies {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Copies").field(&self.name).finish()
    }
}
