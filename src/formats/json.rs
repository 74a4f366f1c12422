//! Node-link JSON, as NetworkX and D3 write it.

use super::builder::{Builder, Direction, Refusal};
use super::export::Export;
use crate::graph::Kind;
use crate::text::{Malformed, excerpt, malformed};
use serde::{Deserialize, de::IgnoredAny};
use serde_json::Value;
use std::io::{self, Write};

#[derive(Deserialize)]
struct Document {
    directed: Option<bool>,
    nodes: Option<Vec<JsonNode>>,
    #[serde(alias = "edges")]
    links: Option<Vec<Link>>,
    /// Cytoscape's own layout.
    elements: Option<IgnoredAny>,
}

#[derive(Deserialize)]
struct JsonNode {
    id: Option<Value>,
    key: Option<Value>,
    name: Option<Value>,
}

#[derive(Deserialize)]
struct Link {
    #[serde(alias = "from")]
    source: Value,
    #[serde(alias = "to")]
    target: Value,
    weight: Option<IgnoredAny>,
    value: Option<IgnoredAny>,
}

pub(super) fn recognises(text: &str) -> bool {
    let text = text.trim_start();
    let inside = |opening: char| text.strip_prefix(opening).map(str::trim_start);
    inside('{').is_some_and(|rest| rest.starts_with('"'))
        || inside('[').is_some_and(|rest| rest.starts_with(['{', '[']))
}

fn name_of(id: &Value) -> String {
    id.as_str().map_or_else(|| id.to_string(), Into::into)
}

pub(super) fn read(text: &str, network: &mut Builder) -> Result<(), Malformed> {
    const OTHER: &str = "this JSON is not node-link data, an object with `nodes` and `links` or `edges`; write that with NetworkX's node_link_data, or save the links as CSV";
    if !text.trim_start().starts_with('{') {
        return malformed(1, OTHER);
    }
    let last_line = || text.trim_end().lines().count();
    let document: Document = serde_json::from_str(text).or_else(|error| {
        let cause = if error.is_data() {
            format!("{OTHER} ({error})")
        } else {
            format!("the JSON is malformed or truncated: {error}")
        };
        malformed(error.line().min(last_line()), cause)
    })?;
    let Some(links) = document.links else {
        let cytoscape = "this is Cytoscape JSON, which is not read; export GraphML or SIF, or convert it with NetworkX's cytoscape_graph";
        return malformed(1, if document.elements.is_some() { cytoscape } else { OTHER });
    };
    network.set_direction(document.directed.map_or(Direction::Unsaid, Direction::said));
    add(document.nodes, &links, network).or_else(|cause| malformed(1, cause))
}

fn add(nodes: Option<Vec<JsonNode>>, links: &[Link], network: &mut Builder) -> Refusal {
    let ends = || links.iter().flat_map(|link| [&link.source, &link.target]);
    let ids: Vec<Option<&Value>> =
        nodes.iter().flatten().map(|node| node.id.as_ref().or(node.key.as_ref()).or(node.name.as_ref())).collect();
    // D3 lets a link give its nodes' places in the list.
    let has_numbered_ids = nodes
        .iter()
        .flatten()
        .zip(&ids)
        .any(|(node, id)| node.name.as_ref() != *id && id.is_some_and(Value::is_number));
    let is_by_place = nodes.is_some() && !has_numbered_ids && ends().all(Value::is_u64);
    for (place, id) in ids.iter().enumerate() {
        let name = id.filter(|_| !is_by_place).map_or_else(|| place.to_string(), name_of);
        let node = network.declare(&name)?;
        network.labels.extend(id.filter(|_| is_by_place).map(|id| (node, name_of(id))));
    }
    // Numbers could be places or ids, if the ids are the same numbers as text.
    if is_by_place
        && (0..).zip(&ids).any(|(place, id)| {
            id.and_then(Value::as_str).and_then(|id| id.parse::<u64>().ok()).is_some_and(|id| id != place)
        })
    {
        network.doubts.push("the links' numbers were taken as places in the list of nodes, since the ids are text; quote the numbers if they are ids".into());
    }
    for link in links {
        if let Some(end) = [&link.source, &link.target].into_iter().find(|end| end.is_object() || end.is_null()) {
            return Err(format!("a link ends at {}, which is no node's id", excerpt(&end.to_string())));
        }
        network.weighted |= link.weight.is_some() || link.value.is_some();
        network.link_declared([&name_of(&link.source), &name_of(&link.target)], 0)?;
    }
    network.first_undeclared().filter(|_| nodes.is_some()).map_or(Ok(()), |(_, cause)| Err(cause))
}

/// The links come as `edges`, which NetworkX reads by default from version 3.6 on.
pub(super) fn write(export: &Export, out: &mut dyn Write) -> io::Result<()> {
    let names = export.distinct_names();
    let id = |node: u32| {
        names.as_ref().map_or_else(|| node.to_string(), |names| Value::from(&*names[node as usize]).to_string())
    };
    let (directed, multi, comment) = (export.kind == Kind::Directed, export.is_multi, Value::from(export.comment()));
    write!(
        out,
        "{{\"directed\": {directed}, \"multigraph\": {multi}, \"graph\": {{\"comment\": {comment}}},\n\"nodes\": ["
    )?;
    for node in export.nodes() {
        let mode = export.mode_of(node).map_or(String::new(), |mode| format!(", \"bipartite\": {mode}"));
        write!(out, "{}\n{{\"id\": {}{mode}}}", if node == 0 { "" } else { "," }, id(node))?;
    }
    write!(out, "],\n\"edges\": [")?;
    for (at, &[a, b]) in export.graph.links().iter().enumerate() {
        write!(out, "{}\n{{\"source\": {}, \"target\": {}}}", if at == 0 { "" } else { "," }, id(a), id(b))?;
    }
    writeln!(out, "]}}")
}
