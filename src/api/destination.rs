//! Where graphs are written.

use crate::error::{Result, invalid};
use crate::formats::{Export, Format};
use crate::graph::Graph;
use crate::model::Ensemble;
use crate::sample::Plan;
use std::path::{Path, PathBuf};

/// A network file to write, in a known format.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Destination {
    pub(super) path: PathBuf,
    format: Format,
}

impl Destination {
    /// The file at `path`, or standard output for `-`. Without a `format`, the extension picks one. A name that ends
    /// in `.gz` is compressed, and a folder that is missing is made.
    ///
    /// # Errors
    /// [`Error::Invalid`](crate::Error::Invalid) if the path is a folder, or picks no format.
    pub fn new(path: impl Into<PathBuf>, format: Option<Format>) -> Result<Self> {
        let path = path.into();
        let name = path.display();
        if path.is_dir() || name.to_string().ends_with('/') || path.ancestors().skip(1).any(Path::is_file) {
            return invalid(format!("cannot write {name}: it must be a file in a folder"));
        }
        match format.or(Format::of_name(&path)).or((path == Path::new("-")).then_some(Format::EdgeList)) {
            Some(format) if format.is_written() => Ok(Self { path, format }),
            Some(format) => invalid(format!(
                "{format} is read but not written; use edgelist, csv, graphml, gml, pajek, mtx, gexf or json"
            )),
            None => invalid(format!(
                "the name {name} picks no format; end it in .txt, .csv, .graphml, .gml, .net, .mtx, .gexf or .json, or give --output-format"
            )),
        }
    }

    /// Writes a graph, whole or not at all.
    ///
    /// # Errors
    /// [`Error::Io`](crate::Error::Io) if the file cannot be written, and [`Error::Invalid`](crate::Error::Invalid) if
    /// it is a database.
    pub fn write(&self, graph: &Graph) -> Result {
        self.must_hold(1, &[])?;
        let is_multi = graph.clone().simplify() != (0, 0);
        let origin = format!("minifield {}", env!("CARGO_PKG_VERSION"));
        self.export(&Export::plain(graph, origin, is_multi)).map(drop)
    }

    /// Refuses several graphs on standard output, and any file in the place of an input or a database.
    pub(super) fn must_hold(&self, count: usize, inputs: &[PathBuf]) -> Result {
        if self.path != Path::new("-") {
            (1..=count)
                .try_for_each(|number| crate::files::refuse_to_overwrite(&self.numbered(number, count).path, inputs))
        } else if count > 1 {
            invalid("standard output holds one graph; for --count, name a file with --out")
        } else {
            Ok(())
        }
    }

    /// `graph.gml.gz` becomes `graph-07.gml.gz`, unless it is the only one.
    pub(super) fn numbered(&self, number: usize, count: usize) -> Self {
        if count == 1 {
            return self.clone();
        }
        let name = self.path.file_name().unwrap_or_default().to_string_lossy();
        let unpacked = if name.to_ascii_lowercase().ends_with(".gz") { &name[..name.len() - 3] } else { &name };
        let (stem, extensions) = name.split_at(unpacked.rfind('.').unwrap_or(unpacked.len()));
        let name = format!("{stem}-{number:0width$}{extensions}", width = count.to_string().len());
        Self { path: self.path.with_file_name(name), format: self.format }
    }

    /// Writes a graph of `plan`, and returns notes on what the format loses of it.
    pub(super) fn write_sample(&self, graph: &Graph, plan: &Plan, which: &str) -> Result<Vec<&'static str>> {
        let model = &plan.model;
        let origin = format!(
            "minifield {}: ensemble {}, weights {}, nodes {}, links {}, method {}, seed {}, {which}",
            env!("CARGO_PKG_VERSION"),
            model.ensemble(),
            model.weights(),
            model.nodes(),
            model.links(),
            plan.method,
            plan.seed
        );
        self.export(&Export::plain(graph, origin, model.ensemble() == Ensemble::Multi))
    }

    /// The same for any graph.
    pub(super) fn export(&self, export: &Export) -> Result<Vec<&'static str>> {
        crate::files::make_folder(crate::platform::paths::folder_of(&self.path))?;
        export.write(&self.path, self.format)?;
        Ok(export.losses(self.format))
    }
}
