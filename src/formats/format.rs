//! The formats, and the file names that ask for them.

use crate::named::named_enum;
use std::path::Path;

named_enum! {
    /// A format of network files.
    Format, "formats" {
        /// Two names a line
        EdgeList = "edgelist",
        /// The same with commas and a header
        Csv = "csv",
        /// GraphML
        GraphMl = "graphml",
        /// GML
        Gml = "gml",
        /// Pajek .net
        Pajek = "pajek",
        /// Matrix Market
        Mtx = "mtx",
    }
}

impl Format {
    /// The format that a file's name asks for, whatever its letter case and a final `.gz`.
    pub(crate) fn of_name(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy().to_lowercase();
        Some(match name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.')?.1 {
            "txt" | "edgelist" | "edges" | "el" | "dat" | "ncol" | "tsv" => Self::EdgeList,
            "csv" => Self::Csv,
            "graphml" | "xml" => Self::GraphMl,
            "gml" => Self::Gml,
            "net" | "pajek" | "paj" => Self::Pajek,
            "mtx" | "mm" => Self::Mtx,
            _ => return None,
        })
    }

    pub(crate) fn keeps_isolated_nodes(self) -> bool {
        !matches!(self, Self::EdgeList | Self::Csv)
    }
}
