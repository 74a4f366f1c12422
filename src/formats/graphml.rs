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
    for name in export.link_attribute_names() {
        writeln!(out, "  <key id=\"{name}\" for=\"edge\" attr.name=\"{name}\" attr.type=\"double\"/>")?;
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
    for (at, &[a, b]) in export.graph.links().iter().enumerate() {
        write!(out, "    <edge source=\"{}\" target=\"{}\"", ids[a as usize], ids[b as usize])?;
        let data: String =
            export.link_attributes(at).map(|(name, value)| format!("<data key=\"{name}\">{value}</data>")).collect();
        if data.is_empty() { writeln!(out, "/>") } else { writeln!(out, ">{data}</edge>") }?;
    }
    writeln!(out, "  </graph>\n</graphml>")
}
