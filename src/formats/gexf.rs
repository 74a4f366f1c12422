//! Writes GEXF 1.2, which `xml` reads.

use super::export::{Export, xml_text};
use std::io::{self, Write};

pub(super) fn write(export: &Export, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<gexf xmlns=\"http://www.gexf.net/1.2draft\" version=\"1.2\">"
    )?;
    writeln!(out, "  <meta><description>{}</description></meta>", quick_xml::escape::escape(export.comment()))?;
    writeln!(out, "  <graph mode=\"static\" defaultedgetype=\"{}\">", export.direction())?;
    let columns = export.node_columns(false);
    if !columns.is_empty() {
        writeln!(out, "    <attributes class=\"node\" mode=\"static\">")?;
        for (key, column) in columns.iter().enumerate() {
            let kind = if column.is_whole { "integer" } else { "string" };
            writeln!(out, "      <attribute id=\"{key}\" title=\"{}\" type=\"{kind}\"/>", column.name)?;
        }
        writeln!(out, "    </attributes>")?;
    }
    if !export.link_columns.is_empty() {
        writeln!(out, "    <attributes class=\"edge\" mode=\"static\">")?;
        for name in export.link_columns.iter().map(|column| column.name) {
            writeln!(out, "      <attribute id=\"{name}\" title=\"{name}\" type=\"double\"/>")?;
        }
        writeln!(out, "    </attributes>")?;
    }
    writeln!(out, "    <nodes>")?;
    let ids = export.xml_names();
    for (node, id) in ids.iter().enumerate() {
        let label = export.known.captions.as_ref().map_or_else(|| id.clone(), |captions| xml_text(&captions[node]));
        write!(
            out,
            "      <node id=\"{id}\" label=\"{label}\"{}",
            if columns.is_empty() { "/>" } else { "><attvalues>" }
        )?;
        for (key, column) in columns.iter().enumerate() {
            write!(out, "<attvalue for=\"{key}\" value=\"{}\"/>", xml_text(column.values[node]))?;
        }
        writeln!(out, "{}", if columns.is_empty() { "" } else { "</attvalues></node>" })?;
    }
    writeln!(out, "    </nodes>\n    <edges>")?;
    for (at, ([a, b], weight)) in export.links().enumerate() {
        let weight = weight.map_or(String::new(), |weight| format!(" weight=\"{weight}\""));
        let further = export.link_attributes(at).filter(|&(name, _)| name != "weight");
        let values: String =
            further.map(|(name, value)| format!("<attvalue for=\"{name}\" value=\"{value}\"/>")).collect();
        let end = if values.is_empty() { "/>".into() } else { format!("><attvalues>{values}</attvalues></edge>") };
        writeln!(
            out,
            "      <edge id=\"{at}\" source=\"{}\" target=\"{}\"{weight}{end}",
            ids[a as usize], ids[b as usize]
        )?;
    }
    writeln!(out, "    </edges>\n  </graph>\n</gexf>")
}
