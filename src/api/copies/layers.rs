//! A stack of matrices with one copy in each layer.

use super::readings::readings;
use crate::api::network::Network;
use crate::error::Result;
use crate::formats::{ReadOptions, Stack, file_and_part};
use std::path::{Path, PathBuf};

pub(super) struct Layers {
    pub path: PathBuf,
    /// Its variable, if the path named one.
    part: Option<String>,
    stack: Stack,
    /// Those that read the network.
    options: ReadOptions,
}

impl Layers {
    pub fn new(path: &Path, options: &ReadOptions) -> Result<Self> {
        let (file, part) = file_and_part(path);
        Ok(Self { path: file, part, stack: Stack::in_file(path, options)?, options: options.clone() })
    }

    pub fn name(&self) -> String {
        if let Some(variable) = &self.part {
            return variable.clone();
        }
        let name = self.path.file_name().unwrap_or_default().to_string_lossy();
        Path::new(name.trim_end_matches(".gz")).file_stem().unwrap_or_default().to_string_lossy().into()
    }

    pub fn count(&self) -> usize {
        self.stack.layers.len()
    }

    pub fn readings(&self, layer: usize, network: &Network) -> Result<Vec<Network>> {
        readings(network, &self.options, |options| {
            Ok(Network::filed(self.stack.read(layer, options)?, &self.path, options))
        })
    }
}
