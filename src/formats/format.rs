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
        /// GEXF, as in Gephi
        Gexf = "gexf",
        /// Node-link JSON, as in NetworkX and D3
        Json = "json",
        /// An adjacency matrix (read only)
        Matrix = "matrix",
        /// A matrix of one kind of node against another (read only)
        Incidence = "incidence",
        /// A node and its neighbours on each line (read only)
        AdjacencyList = "adjlist",
        /// Cytoscape's SIF (read only)
        Sif = "sif",
        /// METIS (read only)
        Metis = "metis",
        /// DIMACS (read only)
        Dimacs = "dimacs",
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
            "gexf" => Self::Gexf,
            "json" => Self::Json,
            "adjlist" => Self::AdjacencyList,
            "sif" => Self::Sif,
            "graph" | "metis" => Self::Metis,
            "col" | "clq" | "dimacs" => Self::Dimacs,
            _ => return None,
        })
    }

    pub(crate) fn is_written(self) -> bool {
        self.has_columns() || self.has_own_syntax()
    }

    /// Whether no file of it can be taken for a table.
    pub(super) fn has_own_syntax(self) -> bool {
        matches!(self, Self::GraphMl | Self::Gml | Self::Pajek | Self::Mtx | Self::Gexf | Self::Json)
    }

    /// Whether its nodes and links may have attributes of any name.
    pub(super) fn has_attributes(self) -> bool {
        matches!(self, Self::GraphMl | Self::Gml | Self::Gexf | Self::Json)
    }

    pub(super) fn has_columns(self) -> bool {
        matches!(self, Self::EdgeList | Self::Csv)
    }

    pub(crate) fn keeps_isolated_nodes(self) -> bool {
        !self.has_columns()
    }
}
