//! Writes GraphML, which `xml` reads.

use super::export::Export;
use std::io::{self, Write};

pub(super) fn write(export: &Export, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">"
    )?;
    writeln!(out, "  <desc>{}</desc>", quick_xml::escape::escape(export.comment()))?;
    if export.mode_of(0).is_some() {
        writeln!(out, "  <key id=\"mode\" for=\"node\" attr.name=\"bipartite\" attr.type=\"int\"/>")?;
    }
    writeln!(out, "  <graph id=\"G\" edgedefault=\"{}\">", export.direction())?;
    let ids = export.xml_names();
    for (node, id) in export.nodes().zip(&ids) {
        match export.mode_of(node) {
            Some(mode) => writeln!(out, "    <node id=\"{id}\"><data key=\"mode\">{mode}</data></node>")?,
            None => writeln!(out, "    <node id=\"{id}\"/>")?,
        }
    }
    for &[a, b] in export.graph.links() {
        writeln!(out, "    <edge source=\"{}\" target=\"{}\"/>", ids[a as usize], ids[b as usize])?;
    }
    writeln!(out, "  </graph>\n</graphml>")
}
