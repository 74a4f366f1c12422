//! Reads GraphML and GEXF. Nested graphs are flattened, and no entity is ever expanded beyond XML's own five.

use super::Format;
use super::builder::{Builder, Direction, Refusal};
use super::syntax::{MAX_DEPTH, starts_with_ignoring_case};
use crate::text::{Malformed, line_of, malformed};
use quick_xml::events::{BytesStart, Event};
use std::borrow::Cow;

/// igraph numbers its nodes, and keeps their names as data under this key.
const IGRAPH_NAME: &str = "v_name";

pub(super) fn recognises(text: &str) -> bool {
    let Some(tag) = text.trim_start().strip_prefix('<') else { return false };
    let name = tag.split(|c: char| c.is_whitespace() || c == '>').next().unwrap_or("");
    let name = name.rsplit(':').next().unwrap_or(name);
    ["?xml", "!--", "!doctype"].iter().any(|start| starts_with_ignoring_case(tag, start))
        || ["graphml", "gexf", "html", "table", "svg"].iter().any(|root| name.eq_ignore_ascii_case(root))
}

/// What an open element is to the reader.
#[derive(Clone, Copy, PartialEq)]
enum Open {
    Root,
    /// A graph, or GEXF's list of nodes or edges, with the direction of its links.
    Graph(Direction),
    Node(u32),
    Edge,
    /// The name of a node, whose text starts at this place.
    Name(u32, usize),
    /// Data, whose content is not the format's own.
    Foreign,
}

struct Reader<'a> {
    network: &'a mut Builder,
    format: Format,
    open: Vec<Open>,
    graphs: usize,
}

/// Returns the format that the first element shows.
pub(super) fn read(text: &str, format: Format, network: &mut Builder) -> Result<Format, Malformed> {
    let mut events = quick_xml::Reader::from_str(text);
    let mut reader = Reader { network, format, open: Vec::new(), graphs: 0 };
    let fail = |place: usize, cause: String| Malformed { line: line_of(text.trim_end().as_bytes(), place), cause };
    loop {
        let place = events.buffer_position() as usize;
        let event = events.read_event().map_err(|error| {
            fail(events.error_position() as usize, format!("the XML is malformed or truncated: {error}"))
        })?;
        let after = events.buffer_position() as usize;
        let taken = match event {
            Event::Eof => break,
            Event::DocType(content) if content.contains("<!ENTITY") => {
                Err("the file defines XML entities, which are never expanded; remove its DOCTYPE".into())
            }
            Event::Start(_) if reader.open.len() >= MAX_DEPTH => {
                Err(format!("elements are nested past the limit of {MAX_DEPTH}"))
            }
            Event::Start(tag) => reader.element(&tag, place, after).map(|kind| reader.open.push(kind)),
            Event::Empty(tag) => reader.element(&tag, place, after).map(drop),
            Event::End(_) => reader.close(text.get(..place).unwrap_or("")),
            _ => Ok(()),
        };
        taken.map_err(|cause| fail(place, cause))?;
    }
    match reader.network.first_undeclared() {
        _ if !reader.open.is_empty() => {
            Err(fail(text.len(), "the file is truncated: it ends inside an element".into()))
        }
        _ if reader.graphs == 0 => {
            malformed(line_of(text.trim_end().as_bytes(), text.len()), "found no <graph> element")
        }
        Some((place, cause)) => Err(fail(place, cause)),
        None => Ok(reader.format),
    }
}

impl Reader<'_> {
    /// `before` is the text up to the closing tag.
    fn close(&mut self, before: &str) -> Refusal {
        if let Open::Name(node, start) = self.open.pop().ok_or("an element closes that never opened")? {
            let name = before
                .get(start..)
                .filter(|name| !name.contains('<'))
                .and_then(|name| quick_xml::escape::unescape(name).ok());
            self.network.labels.extend(name.map(|name| (node, name.into())));
        }
        Ok(())
    }

    /// The direction of the innermost graph.
    fn direction(&self) -> Direction {
        self.open
            .iter()
            .rev()
            .find_map(|open| if let Open::Graph(direction) = open { Some(*direction) } else { None })
            .unwrap_or_default()
    }

    fn element(&mut self, tag: &BytesStart, place: usize, after: usize) -> Result<Open, String> {
        let (name, is_gexf) = (tag.local_name(), self.format == Format::Gexf);
        let is = |known: &str| name.as_ref().eq_ignore_ascii_case(known);
        let required = |key: &str| attribute(tag, key)?.ok_or_else(|| format!("this element has no `{key}`"));
        let direction = |key: &str| -> Result<Option<Direction>, String> {
            Ok(attribute(tag, key)?.map(|said| {
                Direction::said(["directed", "true", "1"].iter().any(|yes| said.eq_ignore_ascii_case(yes)))
            }))
        };
        Ok(match self.open.last().copied() {
            None if is("graphml") || is("gexf") => {
                self.format = if is("gexf") { Format::Gexf } else { Format::GraphMl };
                Open::Root
            }
            None => {
                return Err(
                    "this is XML or HTML, but not GraphML or GEXF; save the links as CSV, or export GraphML".into()
                );
            }
            Some(Open::Foreign | Open::Name(..)) => Open::Foreign,
            parent if is("graph") => {
                self.graphs += usize::from(parent == Some(Open::Root));
                if self.graphs > 1 {
                    return Err("a second graph starts here; keep one graph to a file".into());
                }
                if is_gexf && attribute(tag, "mode")?.is_some_and(|mode| mode == "dynamic") {
                    self.network.notes.push("took the links of all times together".into());
                }
                let default = if is_gexf { Direction::Undirected } else { self.direction() };
                Open::Graph(direction(if is_gexf { "defaultedgetype" } else { "edgedefault" })?.unwrap_or(default))
            }
            _ if is_gexf && (is("nodes") || is("edges")) => Open::Graph(self.direction()),
            _ if is("node") => Open::Node(self.network.declare(&required("id")?)?),
            _ if is("edge") => {
                self.network
                    .set_direction(direction(if is_gexf { "type" } else { "directed" })?.unwrap_or(self.direction()));
                self.network.weighted |= is_gexf && attribute(tag, "weight")?.is_some();
                self.network.link_declared([&required("source")?, &required("target")?], place).map(|()| Open::Edge)?
            }
            _ if is("hyperedge") => return Err("a hyperedge is no link of a graph".into()),
            _ if is("locator") => return Err("this graph's content is in another file, which is not fetched".into()),
            Some(Open::Node(node)) if is("data") && attribute(tag, "key")?.is_some_and(|key| key == IGRAPH_NAME) => {
                Open::Name(node, after)
            }
            parent => {
                self.network.weighted |= parent == Some(Open::Edge);
                Open::Foreign
            }
        })
    }
}

fn attribute<'a>(tag: &'a BytesStart, key: &str) -> Result<Option<Cow<'a, str>>, String> {
    let bad = |error: &dyn std::fmt::Display| format!("the XML is malformed: {error}");
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute.map_err(|error| bad(&error))?;
        if attribute.key.as_ref().eq_ignore_ascii_case(key) {
            return attribute.normalized_value(quick_xml::XmlVersion::default()).map(Some).map_err(|error| bad(&error));
        }
    }
    Ok(None)
}
