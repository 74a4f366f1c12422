//! What a format cannot hold of a graph, and which other programs cannot read it, each with a format that can.

use super::export::{Export, is_not_xml};
use super::format::Format;

/// Whether a name in a row could be taken for anything else.
pub(super) fn needs_quotes(name: &str, separator: u8) -> bool {
    let is_special =
        |c: char| matches!(c, ',' | ';' | '|' | '"' | '\t' | '\n') || (separator == b' ' && c.is_whitespace());
    name.is_empty() || name.contains(is_special) || name.starts_with(['#', '%', '*', '<', '{', '['])
}

impl Export<'_> {
    /// In words.
    pub fn losses(&self, format: Format) -> Vec<&'static str> {
        let any_name =
            |test: &dyn Fn(&str) -> bool| self.names().is_some_and(|names| names.iter().any(|name| test(name)));
        let mut losses = Vec::new();
        let mut lose = |is_lost: bool, loss: &'static str| losses.extend(is_lost.then_some(loss));
        lose(
            !format.keeps_isolated_nodes() && self.graph.degrees().contains(&0),
            "an edge list cannot hold the isolated nodes; .graphml, .gml, .net and .mtx can",
        );
        lose(
            self.known.groups.is_some() && !format.has_attributes(),
            "this format does not hold the groups; .graphml, .gml, .gexf and .json do",
        );
        lose(
            !self.link_columns.is_empty() && !format.has_attributes() && format != Format::Csv,
            "this format has no room for the numbers on the links; .graphml, .gml, .gexf, .json and .csv have",
        );
        lose(
            self.known.captions.is_some() && !matches!(format, Format::GraphMl | Format::Gexf | Format::Json),
            "the nodes go by their ids, and this format does not hold their labels as well; .gexf, .graphml and .json do",
        );
        let has_columns_of_modes = matches!(format, Format::EdgeList | Format::Csv) && !self.kind.is_directed();
        lose(
            has_columns_of_modes && self.shares_names(),
            "the two modes share names, and only their columns tell them apart, so NetworkX and igraph misread this file; they read .graphml",
        );
        lose(
            format != Format::Mtx && !has_columns_of_modes && self.shares_names(),
            "the two modes share names, which other programs would merge, so those of the second end in an apostrophe",
        );
        match format {
            Format::EdgeList => {
                lose(
                    any_name(&|name| needs_quotes(name, b' ') || name.contains('#')),
                    "NetworkX and igraph misread an edge list with spaces, quotes or # in its names; they read .graphml, and pandas reads .csv",
                );
                lose(
                    self.graph.link_weights().is_some() && !any_name(&|name| name.parse::<u64>().is_err()),
                    "igraph.read takes the link weights in an edge list of numbers for nodes; use igraph.Graph.Read_Ncol, or NetworkX's read_weighted_edgelist",
                );
            }
            Format::Gml => lose(
                any_name(&|name| name.contains(|c| !(' '..='~').contains(&c) || "&\"".contains(c))),
                "GML writes quotes, & and letters outside ASCII as in &#235;, which igraph.read leaves so; pass its labels through html.unescape, or use NetworkX's read_gml",
            ),
            Format::Json => lose(
                true,
                "NetworkX before 3.6 looks for the links under another key; use node_link_graph(data, edges=\"edges\"), or before 3.4 link=\"edges\"",
            ),
            Format::Mtx => lose(
                self.names().is_some(),
                "Matrix Market holds no names: its rows are the nodes in the order of the network's own file",
            ),
            Format::Pajek => {
                lose(
                    any_name(&|name| name.contains(['"', '\n', '\\'])),
                    "Pajek cannot hold quotes, backslashes or line ends in a name, so they are written as &#34;, &#92; and &#10;; .graphml can",
                );
                lose(
                    self.kind.first_mode().is_some(),
                    "NetworkX cannot read a Pajek network of two modes, though Pajek and igraph can; it reads .graphml",
                );
            }
            Format::GraphMl | Format::Gexf => {
                lose(
                    any_name(&|name| name.contains(is_not_xml)),
                    "XML cannot hold control characters in a name, so they are written as their pictures",
                );
                lose(
                    format == Format::GraphMl
                        && any_name(&|name| !name.chars().all(|c| c.is_alphanumeric() || ".-_:".contains(c))),
                    "GraphML's schema allows no spaces and few marks in an id, so a validating reader refuses these names; NetworkX's read_graphml and igraph.read take them, and .gexf allows any",
                );
                lose(
                    format == Format::GraphMl && any_name(&|name| name.contains('&')),
                    "igraph reads & in a GraphML id as &#38;, where NetworkX reads it rightly; both read it in .net",
                );
            }
            _ => {}
        }
        losses
    }
}
