//! Writes GEXF 1.2, which `xml` reads.

use super::export::Export;
use std::io::{self, Write};

pub(super) fn write(export: &Export, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<gexf xmlns=\"http://www.gexf.net/1.2draft\" version=\"1.2\">"
    )?;
    writeln!(out, "  <meta><description>{}</description></meta>", quick_xml::escape::escape(export.comment()))?;
    writeln!(out, "  <graph mode=\"static\" defaultedgetype=\"{}\">\n    <nodes>", export.direction())?;
    let ids = export.xml_names();
    ids.iter().try_for_each(|id| writeln!(out, "      <node id=\"{id}\" label=\"{id}\"/>"))?;
    writeln!(out, "    </nodes>\n    <edges>")?;
    for (at, &[a, b]) in export.graph.links().iter().enumerate() {
        writeln!(out, "      <edge id=\"{at}\" source=\"{}\" target=\"{}\"/>", ids[a as usize], ids[b as usize])?;
    }
    writeln!(out, "    </edges>\n  </graph>\n</gexf>")
}
