//! Node-link JSON, as NetworkX and D3 write it.

use super::builder::{Builder, Direction, Refusal};
use super::export::Export;
use crate::text::{Malformed, excerpt, malformed};
use serde::{Deserialize, de::IgnoredAny};
use serde_json::Value;
use std::borrow::Cow;
use std::io::{self, Write};

#[derive(Deserialize)]
struct Document {
    directed: Option<bool>,
    /// Graphology says here, under `type`, whether its links have directions.
    options: Option<Value>,
    nodes: Option<Vec<Object>>,
    #[serde(alias = "edges")]
    links: Option<Vec<Link>>,
    /// Cytoscape's own layout.
    elements: Option<IgnoredAny>,
}

type Object = serde_json::Map<String, Value>;

#[derive(Deserialize)]
struct Link {
    #[serde(alias = "from")]
    source: Value,
    #[serde(alias = "to")]
    target: Value,
    weight: Option<Box<Value>>,
    value: Option<Box<Value>>,
    /// In a mixed graph of Graphology.
    undirected: Option<Box<Value>>,
}

/// A second reading, with all of the links' attributes. It takes several times the memory.
#[derive(Deserialize)]
struct WholeLinks {
    #[serde(alias = "edges")]
    links: Vec<Object>,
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

/// Python writes `NaN` and `Infinity` bare, which JSON does not allow.
fn with_quoted_constants(text: &str) -> Cow<'_, str> {
    const CONSTANTS: [&str; 3] = ["NaN", "Infinity", "-Infinity"];
    if !CONSTANTS.iter().any(|constant| text.contains(constant)) {
        return text.into();
    }
    let (mut quoted, mut copied) = (String::new(), 0);
    let (mut is_in_string, mut is_escaped) = (false, false);
    for (at, byte) in text.bytes().enumerate() {
        if is_in_string {
            is_in_string = is_escaped || byte != b'"';
            is_escaped = !is_escaped && byte == b'\\';
        } else if byte == b'"' {
            is_in_string = true;
        } else if let Some(constant) =
            CONSTANTS.iter().find(|constant| text.as_bytes()[at..].starts_with(constant.as_bytes()))
            && at >= copied
        {
            quoted.extend([&text[copied..at], "\"", constant, "\""]);
            copied = at + constant.len();
        }
    }
    (quoted + &text[copied..]).into()
}

pub(super) fn read(text: &str, network: &mut Builder) -> Result<(), Malformed> {
    const OTHER: &str = "this JSON is not node-link data, an object with `nodes` and `links` or `edges`; write that with NetworkX's node_link_data, or save the links as CSV";
    if !text.trim_start().starts_with('{') {
        return malformed(1, OTHER);
    }
    let text = &*with_quoted_constants(text);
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
    let direction = match document.options.as_ref().and_then(|options| options.get("type")?.as_str()) {
        Some("directed" | "mixed") => Direction::Directed,
        Some("undirected") => Direction::Undirected,
        _ => document.directed.map_or(Direction::Unsaid, Direction::said),
    };
    network.set_direction(direction);
    add(document.nodes, &links, direction, network).or_else(|cause| malformed(1, cause))?;
    let wanted = network.options.link_weights.as_deref().unwrap_or("weight");
    if network.options.needs_link_weights() && !network.link_attributes.has(wanted) {
        let whole: WholeLinks = serde_json::from_str(text).or_else(|_| malformed(1, OTHER))?;
        for (link, object) in whole.links.iter().enumerate() {
            for (name, value) in
                attributes(object).filter(|(name, _)| !["source", "target", "from", "to"].contains(name))
            {
                network.link_attribute(link, name, &value);
            }
        }
    }
    Ok(())
}

/// Graphology keeps them in an object of their own.
fn attributes(object: &Object) -> impl Iterator<Item = (&str, String)> {
    let inner = object.get("attributes").and_then(Value::as_object);
    let plain =
        object.iter().chain(inner.into_iter().flatten()).filter(|(_, value)| !value.is_null() && !value.is_object());
    plain.map(|(name, value)| (name.as_str(), name_of(value)))
}

fn first_of<'a>(node: &'a Object, keys: &[&str]) -> Option<&'a Value> {
    keys.iter().find_map(|&key| node.get(key).filter(|value| !value.is_null()))
}

fn add(nodes: Option<Vec<Object>>, links: &[Link], direction: Direction, network: &mut Builder) -> Refusal {
    let ends = || links.iter().flat_map(|link| [&link.source, &link.target]);
    let ids: Vec<Option<&Value>> = nodes.iter().flatten().map(|node| first_of(node, &["id", "key", "name"])).collect();
    // D3 lets a link give its nodes' places in the list.
    let has_numbered_ids =
        nodes.iter().flatten().any(|node| first_of(node, &["id", "key"]).is_some_and(Value::is_number));
    let is_by_place = nodes.is_some() && !has_numbered_ids && ends().all(Value::is_u64);
    for (place, (id, object)) in ids.iter().zip(nodes.iter().flatten()).enumerate() {
        let name = id.filter(|_| !is_by_place).map_or_else(|| place.to_string(), name_of);
        let node = network.declare(&name)?;
        network.labels.extend(id.filter(|_| is_by_place).map(|id| (node, name_of(id))));
        network.unquoted.extend(id.is_none_or(|id| !id.is_string()).then_some(node));
        for (name, value) in attributes(object).filter(|(name, _)| *name != "id") {
            network.node_attribute(node, name, &value);
        }
    }
    // Numbers could be places or ids, if the ids are the same numbers as text.
    if is_by_place
        && (0..).zip(&ids).any(|(place, id)| {
            id.and_then(Value::as_str).and_then(|id| id.parse::<u64>().ok()).is_some_and(|id| id != place)
        })
    {
        network.remarks.doubt("the links' numbers were taken as places in the list of nodes, since the ids are text; quote the numbers if they are ids");
    }
    for link in links {
        if let Some(end) = [&link.source, &link.target].into_iter().find(|end| end.is_object() || end.is_null()) {
            return Err(format!("a link ends at {}, which is no node's id", excerpt(&end.to_string())));
        }
        let is_undirected = link.undirected.as_deref() == Some(&Value::Bool(true));
        network.set_direction(if is_undirected && direction != Direction::Unsaid {
            Direction::Undirected
        } else {
            direction
        });
        network.link_declared([&name_of(&link.source), &name_of(&link.target)], 0)?;
        let at = network.links.len() - 1;
        for (name, value) in [("weight", &link.weight), ("value", &link.value)] {
            value.iter().for_each(|value| network.link_attribute(at, name, &name_of(value)));
        }
        if nodes.is_none() {
            let ends = network.links[at].into_iter().zip([&link.source, &link.target]);
            network.unquoted.extend(ends.filter(|(_, id)| !id.is_string()).map(|(node, _)| node));
        }
    }
    network.first_undeclared().filter(|_| nodes.is_some()).map_or(Ok(()), |(_, cause)| Err(cause))
}

/// The links come as `edges`, which NetworkX reads by default from version 3.6 on.
pub(super) fn write(export: &Export, out: &mut dyn Write) -> io::Result<()> {
    let names = export.distinct_names();
    let id = |node: usize| match &names {
        Some(names)
            if export.known.unquoted.get(node) == Some(&true)
                && serde_json::from_str::<IgnoredAny>(&names[node]).is_ok() =>
        {
            names[node].clone()
        }
        Some(names) => Value::from(&*names[node]).to_string(),
        None => node.to_string(),
    };
    let ids: Vec<String> = (0..export.graph.nodes()).map(id).collect();
    let (directed, multi, comment) = (export.kind.is_directed(), export.is_multi, Value::from(export.comment()));
    write!(
        out,
        "{{\"directed\": {directed}, \"multigraph\": {multi}, \"graph\": {{\"comment\": {comment}}},\n\"nodes\": ["
    )?;
    let columns = export.node_columns(true);
    for (node, id) in ids.iter().enumerate() {
        write!(out, "{}\n{{\"id\": {id}", if node == 0 { "" } else { "," })?;
        for column in &columns {
            let value =
                if column.is_whole { column.values[node].into() } else { Value::from(column.values[node]).to_string() };
            write!(out, ", \"{}\": {value}", column.name)?;
        }
        write!(out, "}}")?;
    }
    write!(out, "],\n\"edges\": [")?;
    for (at, &[a, b]) in export.graph.links().iter().enumerate() {
        let numbers: String =
            export.link_attributes(at).map(|(name, value)| format!(", \"{name}\": {value}")).collect();
        write!(
            out,
            "{}\n{{\"source\": {}, \"target\": {}{numbers}}}",
            if at == 0 { "" } else { "," },
            ids[a as usize],
            ids[b as usize]
        )?;
    }
    writeln!(out, "]}}")
}
