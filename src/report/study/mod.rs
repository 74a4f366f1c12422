//! The report on networks against their null models: a page for each, and an overview if they are several.

mod by_degree;
mod curves;
mod histogram;
mod lengths;
mod local_page;
mod methods;
mod overview;
mod page;
mod pair_matrix;
mod scores;
mod style;
mod table;

use super::folder::{Folder, StagedReport};
use crate::error::Result;
use crate::null::{Column, Keeper, Original, Question, Study};
use std::path::{Path, PathBuf};

/// A report on its way. It takes one network at a time, so that only one's samples need be in memory.
pub(crate) struct StudyPages {
    root: Folder,
    /// For several networks, the folder of each.
    folders: Vec<(String, Folder)>,
    /// The nodes and links of the networks so far.
    sizes: Vec<[usize; 2]>,
    staged: Vec<StagedReport>,
    /// Whether the figures carry their titles.
    pub titles: bool,
}

impl StudyPages {
    /// For the networks of these names. It fails at once if a folder cannot be used.
    pub fn new(path: &Path, names: &[&str], inputs: Vec<PathBuf>, force: bool) -> Result<Self> {
        const CERTAIN: &[&str] = &["comparison.csv"];
        let mut folders = Vec::new();
        for (number, name) in (1..).zip(names).filter(|_| names.len() > 1) {
            let name = format!("{number}_{}", style::file_stem(name));
            // A network's folder holds no input, unless the user has put one there; `root` looks at all of them once.
            let inputs = inputs.iter().filter(|input| input.iter().any(|part| *part == *name)).cloned().collect();
            let folder = Folder::new(&path.join(&name), CERTAIN, inputs, force)?;
            folders.push((name, folder));
        }
        let root = Folder::new(path, CERTAIN, inputs, force)?;
        root.make()?;
        Ok(Self { root, folders, sizes: Vec::new(), staged: Vec::new(), titles: true })
    }

    /// Fails now, and not after the sampling, if a file of another's has a name that the page of this network may need.
    pub fn make_way(&self, place: usize, network: Original, question: &Question, columns: &[Column]) -> Result {
        match self.folders.get(place) {
            Some((_, folder)) => folder.make_way_for(&["samples".to_owned()].into()),
            None => self.root.make_way_for(&page::file_stems(network, question, columns)),
        }
    }

    /// Writes the page of the next network, given the samples of each of its nulls.
    pub fn add(&mut self, study: &Study, network: Original, samples: &[&dyn Keeper]) -> Result {
        let own_folder = self.folders.get(self.sizes.len()).map(|(_, folder)| folder);
        let page = page::of(study, network, samples, own_folder.is_some(), self.titles)?;
        self.staged.push(own_folder.unwrap_or(&self.root).stage(page.finish("index.html"))?);
        self.sizes.push([network.graph.nodes(), network.graph.links().len()]);
        Ok(())
    }

    /// Writes any overview, gives all the files their names, and returns the first page.
    pub fn finish(mut self, studies: &[Study]) -> Result<PathBuf> {
        if !self.folders.is_empty() {
            let pages: Vec<String> = self.folders.iter().map(|(name, _)| format!("{name}/index.html")).collect();
            self.staged
                .push(self.root.stage(overview::of(studies, &self.sizes, &pages, self.titles)?.finish("index.html"))?);
        }
        self.staged.drain(..).try_for_each(StagedReport::publish)?;
        Ok(self.root.page())
    }
}

/// A report that was not finished leaves nothing behind.
impl Drop for StudyPages {
    fn drop(&mut self) {
        self.staged.clear();
        self.folders.iter().for_each(|(_, folder)| folder.remove_if_empty());
    }
}
