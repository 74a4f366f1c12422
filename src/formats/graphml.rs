//! Writes GraphML, which `xml` reads.

use super::export::{Export, xml_text};
use std::io::{self, Write};

pub(super) fn write(export: &Export, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">"
    )?;
    writeln!(out, "  <desc>{}</desc>", quick_xml::escape::escape(export.comment()))?;
    let columns = export.node_columns(true);
    for (key, column) in columns.iter().enumerate() {
        let kind = if column.is_whole { "int" } else { "string" };
        writeln!(out, "  <key id=\"d{key}\" for=\"node\" attr.name=\"{}\" attr.type=\"{kind}\"/>", column.name)?;
    }
    if export.graph.link_weights().is_some() {
        writeln!(out, "  <key id=\"weight\" for=\"edge\" attr.name=\"weight\" attr.type=\"double\"/>")?;
    }
    writeln!(out, "  <graph id=\"G\" edgedefault=\"{}\">", export.direction())?;
    let ids = export.xml_names();
    for (node, id) in ids.iter().enumerate() {
        write!(out, "    <node id=\"{id}\"{}", if columns.is_empty() { "/>" } else { ">" })?;
        for (key, column) in columns.iter().enumerate() {
            write!(out, "<data key=\"d{key}\">{}</data>", xml_text(column.values[node]))?;
        }
        writeln!(out, "{}", if columns.is_empty() { "" } else { "</node>" })?;
    }
    for ([a, b], weight) in export.links() {
        write!(out, "    <edge source=\"{}\" target=\"{}\"", ids[a as usize], ids[b as usize])?;
        match weight {
            Some(weight) => writeln!(out, "><data key=\"weight\">{weight}</data></edge>")?,
            None => writeln!(out, "/>")?,
        }
    }
    writeln!(out, "  </graph>\n</graphml>")
}
