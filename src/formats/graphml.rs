//! GraphML. Nested graphs are flattened, and no entity is ever expanded beyond XML's own five.

use super::builder::{Builder, Refusal};
use super::export::Export;
use super::syntax::{MAX_DEPTH, starts_with_ignoring_case};
use crate::text::{Malformed, line_of, malformed};
use quick_xml::events::{BytesStart, Event};
use std::borrow::Cow;
use std::io::{self, Write};

pub(super) fn recognises(text: &str) -> bool {
    ["<?xml", "<graphml", "<!--", "<!doctype", "<html", "<gexf"]
        .iter()
        .any(|start| starts_with_ignoring_case(text.trim_start(), start))
}

/// What an open element is to the reader.
#[derive(Clone, Copy, PartialEq)]
enum Open {
    Root,
    Edge,
    /// A graph or a node.
    Structure,
    /// Data, whose content is not GraphML's.
    Foreign,
}

pub(super) fn read(text: &str, network: &mut Builder) -> Result<(), Malformed> {
    let mut reader = quick_xml::Reader::from_str(text);
    let (mut open, mut graphs) = (Vec::new(), 0);
    let fail = |place: usize, cause: String| malformed(line_of(text.trim_end().as_bytes(), place), cause);
    loop {
        let place = reader.buffer_position() as usize;
        let taken = match reader.read_event() {
            Err(error) => {
                return fail(reader.error_position() as usize, format!("the XML is malformed or truncated: {error}"));
            }
            Ok(Event::Eof) => break,
            Ok(Event::DocType(content)) if content.contains("<!ENTITY") => {
                Err("the file defines XML entities, which are never expanded; remove its DOCTYPE".into())
            }
            Ok(Event::Start(_)) if open.len() >= MAX_DEPTH => {
                Err(format!("elements are nested past the limit of {MAX_DEPTH}"))
            }
            Ok(Event::Start(tag)) => {
                element(&tag, open.last().copied(), &mut graphs, place, network).map(|kind| open.push(kind))
            }
            Ok(Event::Empty(tag)) => element(&tag, open.last().copied(), &mut graphs, place, network).map(drop),
            Ok(Event::End(_)) => open.pop().map(drop).ok_or_else(|| "an element closes that never opened".into()),
            Ok(_) => Refusal::Ok(()),
        };
        taken.or_else(|cause| fail(place, cause))?;
    }
    match network.first_undeclared() {
        _ if !open.is_empty() => fail(text.len(), "the file is truncated: it ends inside an element".into()),
        _ if graphs == 0 => fail(text.len(), "found no <graph> element".into()),
        Some((place, cause)) => fail(place, cause),
        None => Ok(()),
    }
}

fn element(
    tag: &BytesStart,
    parent: Option<Open>,
    graphs: &mut usize,
    place: usize,
    network: &mut Builder,
) -> Result<Open, String> {
    let name = tag.local_name();
    let is = |known: &str| name.as_ref().eq_ignore_ascii_case(known);
    let required = |key: &str| attribute(tag, key)?.ok_or_else(|| format!("this element has no `{key}`"));
    Ok(match parent {
        None if is("graphml") => Open::Root,
        None => return Err("this is XML, but not GraphML: its first element is not <graphml>".into()),
        Some(Open::Foreign) => Open::Foreign,
        _ if is("graph") => {
            *graphs += usize::from(parent == Some(Open::Root));
            if *graphs > 1 {
                return Err("a second graph starts here; keep one graph to a file".into());
            }
            network.directed |=
                attribute(tag, "edgedefault")?.is_some_and(|default| default.eq_ignore_ascii_case("directed"));
            Open::Structure
        }
        _ if is("node") => network.declare(&required("id")?).map(|()| Open::Structure)?,
        _ if is("edge") => {
            network.directed |=
                attribute(tag, "directed")?.is_some_and(|directed| directed.eq_ignore_ascii_case("true"));
            network.link_declared([&required("source")?, &required("target")?], place).map(|()| Open::Edge)?
        }
        _ if is("hyperedge") => return Err("a hyperedge is no link of a graph".into()),
        _ => {
            network.weighted |= parent == Some(Open::Edge);
            Open::Foreign
        }
    })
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

pub(super) fn write(export: &Export, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">"
    )?;
    writeln!(
        out,
        "  <desc>{}</desc>\n  <graph id=\"G\" edgedefault=\"undirected\">",
        quick_xml::escape::escape(export.comment())
    )?;
    (0..export.graph.nodes()).try_for_each(|node| writeln!(out, "    <node id=\"{node}\"/>"))?;
    export.graph.links().iter().try_for_each(|[a, b]| writeln!(out, "    <edge source=\"{a}\" target=\"{b}\"/>"))?;
    writeln!(out, "  </graph>\n</graphml>")
}
