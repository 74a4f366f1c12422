//! Reads GraphML and GEXF. Nested graphs are flattened, and no entity is ever expanded beyond XML's own five.

use super::Format;
use super::builder::{Builder, Direction, Refusal};
use super::syntax::{MAX_DEPTH, starts_with_ignoring_case};
use crate::text::{Malformed, line_of, malformed};
use hashbrown::HashMap;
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

/// What has attributes.
#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Node(u32),
    Link(usize),
}

/// What an attribute is declared for.
#[derive(Clone, Copy, PartialEq)]
enum Class {
    Nodes,
    Links,
    Both,
    /// The graph, or its ports.
    Neither,
}

impl Class {
    fn of(word: &str) -> Self {
        match word {
            "node" => Self::Nodes,
            "edge" => Self::Links,
            "all" => Self::Both,
            _ => Self::Neither,
        }
    }
}

/// What an open element is to the reader.
#[derive(Clone, PartialEq)]
enum Open {
    Root,
    /// A graph, or GEXF's list of nodes or edges, with the direction of its links.
    Graph(Direction),
    /// A node or a link, or GEXF's list of its values.
    Owner(Owner),
    /// GEXF's declarations of attributes, for links or for nodes.
    Declarations(Class),
    /// The declaration of one attribute, by its key.
    Declaration {
        class: Class,
        key: String,
    },
    /// Its default, whose text starts at this place.
    Default {
        class: Class,
        key: String,
        start: usize,
    },
    /// GraphML's value of an attribute.
    Data {
        owner: Owner,
        key: String,
        start: usize,
    },
    /// Data, whose content is not the format's own.
    Foreign,
}

struct Reader<'a> {
    network: &'a mut Builder,
    format: Format,
    open: Vec<Open>,
    graphs: usize,
    /// The attributes' names by their keys: those of nodes, and those of links.
    names: [HashMap<String, String>; 2],
}

/// Returns the format that the first element shows.
pub(super) fn read(text: &str, format: Format, network: &mut Builder) -> Result<Format, Malformed> {
    let mut events = quick_xml::Reader::from_str(text);
    let mut reader = Reader { network, format, open: Vec::new(), graphs: 0, names: Default::default() };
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
        None => {
            // GEXF's own default.
            if reader.format == Format::Gexf && reader.network.link_attributes.has("weight") {
                reader.network.link_attributes.set_default("weight", 1.0, &reader.network.options);
            }
            Ok(reader.format)
        }
    }
}

impl Reader<'_> {
    /// `before` is the text up to the closing tag.
    fn close(&mut self, before: &str) -> Refusal {
        let text_from = |start: usize| before.get(start..).and_then(plain_text);
        match self.open.pop().ok_or("an element closes that never opened")? {
            Open::Data { owner, key, start } => {
                text_from(start).into_iter().for_each(|value| self.take_value(owner, &key, &value))
            }
            Open::Default { class, key, start } => {
                text_from(start).into_iter().for_each(|value| self.take_default(class, &key, value.trim()));
            }
            _ => {}
        }
        Ok(())
    }

    fn take_value(&mut self, owner: Owner, key: &str, value: &str) {
        let of_links = matches!(owner, Owner::Link(_));
        let name = self.names[usize::from(of_links)].get(key).map_or(key, String::as_str);
        match owner {
            Owner::Node(node) if key == IGRAPH_NAME => self.network.labels.push((node, value.into())),
            Owner::Node(node) => self.network.node_attribute(node, name, value),
            // A link of GEXF lists an attribute once for each time.
            Owner::Link(link) if self.format == Format::Gexf => {
                self.network.link_attributes.add_in_time(link, name, value, &self.network.options);
            }
            Owner::Link(link) => self.network.link_attribute(link, name, value),
        }
    }

    fn take_default(&mut self, class: Class, key: &str, value: &str) {
        let name = self.names[usize::from(class == Class::Links)].get(key).map_or(key, String::as_str);
        let network = &mut *self.network;
        if let (Class::Links | Class::Both, Ok(number)) = (class, value.parse::<f64>())
            && number.is_finite()
        {
            network.link_attributes.set_default(name, number, &network.options);
        }
        if let Class::Nodes | Class::Both = class {
            network.node_attributes.set_default(name, value);
        }
    }

    /// A `<key>` of GraphML, or an `<attribute>` of GEXF.
    fn declare(&mut self, tag: &BytesStart, class: Class, name_key: &str) -> Result<Open, String> {
        let of_links = class == Class::Links;
        let Some(key) = attribute(tag, "id")? else { return Ok(Open::Foreign) };
        let name = attribute(tag, name_key)?.unwrap_or(key.clone());
        self.names[usize::from(of_links)].insert(key.to_string(), name.to_string());
        // GraphML's keys are shared, and one may be for both.
        if self.format == Format::GraphMl {
            self.names[usize::from(!of_links)].entry(key.to_string()).or_insert(name.into());
        }
        Ok(Open::Declaration { class, key: key.into() })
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
        Ok(match self.open.last().cloned() {
            None if is("graphml") || is("gexf") => {
                self.format = if is("gexf") { Format::Gexf } else { Format::GraphMl };
                Open::Root
            }
            None => {
                return Err(
                    "this is XML or HTML, but not GraphML or GEXF; save the links as CSV, or export GraphML".into()
                );
            }
            Some(Open::Foreign | Open::Data { .. } | Open::Default { .. }) => Open::Foreign,
            Some(Open::Root) if is("key") => {
                self.declare(tag, attribute(tag, "for")?.map_or(Class::Both, |word| Class::of(&word)), "attr.name")?
            }
            Some(Open::Graph(_)) if is("attributes") => {
                Open::Declarations(attribute(tag, "class")?.map_or(Class::Nodes, |word| Class::of(&word)))
            }
            Some(Open::Declarations(class)) => self.declare(tag, class, "title")?,
            Some(Open::Declaration { class, key }) if is("default") => Open::Default { class, key, start: after },
            parent if is("graph") => {
                self.graphs += usize::from(parent == Some(Open::Root));
                if self.graphs > 1 {
                    return Err("a second graph starts here; keep one graph to a file".into());
                }
                if is_gexf && attribute(tag, "mode")?.is_some_and(|mode| mode == "dynamic") {
                    self.network.remarks.note("took the links of all times together");
                }
                let default = if is_gexf { Direction::Undirected } else { self.direction() };
                Open::Graph(direction(if is_gexf { "defaultedgetype" } else { "edgedefault" })?.unwrap_or(default))
            }
            _ if is_gexf && (is("nodes") || is("edges")) => Open::Graph(self.direction()),
            _ if is("node") => {
                let node = self.network.declare(&required("id")?)?;
                if is_gexf && let Some(label) = attribute(tag, "label")? {
                    self.network.node_attribute(node, "label", &label);
                }
                Open::Owner(Owner::Node(node))
            }
            _ if is("edge") => {
                self.network
                    .set_direction(direction(if is_gexf { "type" } else { "directed" })?.unwrap_or(self.direction()));
                self.network.link_declared([&required("source")?, &required("target")?], place)?;
                let link = self.network.links.len() - 1;
                if is_gexf && let Some(weight) = attribute(tag, "weight")? {
                    self.network.link_attribute(link, "weight", &weight);
                }
                Open::Owner(Owner::Link(link))
            }
            _ if is("hyperedge") => return Err("a hyperedge is no link of a graph".into()),
            _ if is("locator") => return Err("this graph's content is in another file, which is not fetched".into()),
            Some(Open::Owner(owner)) if is("data") => {
                Open::Data { owner, key: attribute(tag, "key")?.unwrap_or_default().into(), start: after }
            }
            Some(Open::Owner(owner)) if is("attvalues") => Open::Owner(owner),
            Some(Open::Owner(owner)) if is("attvalue") => {
                if let (Some(key), Some(value)) =
                    (attribute(tag, "for")?.or(attribute(tag, "id")?), attribute(tag, "value")?)
                {
                    self.take_value(owner, &key, &value);
                }
                Open::Foreign
            }
            _ => Open::Foreign,
        })
    }
}

/// An element's content, unless it has elements of its own.
fn plain_text(content: &str) -> Option<Cow<'_, str>> {
    match content.trim().strip_prefix("<![CDATA[").and_then(|rest| rest.strip_suffix("]]>")) {
        Some(verbatim) => Some(verbatim.into()),
        None if content.contains('<') => None,
        None => quick_xml::escape::unescape(content).ok(),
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
