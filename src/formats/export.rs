//! What the writers share.

use super::contents::Contents;
use super::groups::Groups;
use super::names::are_distinct;
use crate::graph::{Graph, Kind};
use std::borrow::Cow;
use std::io::{self, Write};

/// What a network's copies keep of its nodes.
#[derive(Debug, Default)]
pub(crate) struct Nodes {
    /// `None` for nodes that are called by their numbers.
    pub names: Option<Vec<String>>,
    /// What a drawing shows in place of the names.
    pub captions: Option<Vec<String>>,
    /// By node, whether its name is a number or a list in JSON. It is empty if none is.
    pub unquoted: Vec<bool>,
    pub groups: Option<Groups>,
}

impl Nodes {
    pub fn of(network: &Contents) -> Self {
        let names = &network.names;
        Self {
            names: Some(names.list()),
            captions: names.caption_list(),
            unquoted: names.unquoted_list(),
            groups: network.groups.clone(),
        }
    }
}

/// A graph on its way to a file.
pub(crate) struct Export<'a> {
    pub graph: &'a Graph,
    pub kind: Kind,
    pub known: &'a Nodes,
    /// Where it came from, for the formats that have comments.
    pub origin: String,
    /// Whether it may have repeated links, which some readers must be told.
    pub is_multi: bool,
    /// Further numbers on its links, for the formats that have room.
    pub link_columns: &'a [LinkColumn],
}

pub(crate) struct LinkColumn {
    pub name: &'static str,
    /// By link; NaN where it has none.
    pub values: Vec<f64>,
}

/// An attribute that every node has.
pub(super) struct NodeColumn<'a> {
    pub name: &'a str,
    /// Whether its values are whole numbers, and not text.
    pub is_whole: bool,
    pub values: Vec<&'a str>,
}

impl<'a> Export<'a> {
    /// An undirected graph of numbered nodes.
    pub fn plain(graph: &'a Graph, origin: String, is_multi: bool) -> Self {
        const NUMBERED: &Nodes = &Nodes { names: None, captions: None, unquoted: Vec::new(), groups: None };
        Self { graph, kind: Kind::Undirected, known: NUMBERED, origin, is_multi, link_columns: &[] }
    }

    pub(super) fn names(&self) -> Option<&'a [String]> {
        self.known.names.as_deref()
    }

    /// The modes, the groups and, if they are wanted, the captions.
    pub(super) fn node_columns(&self, with_captions: bool) -> Vec<NodeColumn<'a>> {
        let mut columns = Vec::new();
        if let Some(first) = self.kind.first_mode() {
            let values = self.nodes().map(|node| if node < first { "0" } else { "1" }).collect();
            columns.push(NodeColumn { name: "bipartite", is_whole: true, values });
        }
        if let Some(groups) = &self.known.groups {
            let values = self.nodes().map(|node| groups.name_of(node)).collect();
            columns.push(NodeColumn { name: attribute_for(groups), is_whole: groups.are_numbers(), values });
        }
        if let Some(captions) = self.known.captions.as_ref().filter(|_| with_captions) {
            columns.push(NodeColumn {
                name: "label",
                is_whole: false,
                values: captions.iter().map(String::as_str).collect(),
            });
        }
        columns
    }

    /// Each link, with its weight as text if it has one.
    pub(super) fn links(&self) -> impl Iterator<Item = ([u32; 2], Option<String>)> {
        let weights = self.graph.link_weights();
        self.graph.links().iter().enumerate().map(move |(at, &link)| (link, weights.map(|weights| number(weights[at]))))
    }

    /// The names of the numbers on its links: `weight`, and those of the further columns.
    pub(super) fn link_attribute_names(&self) -> impl Iterator<Item = &'static str> {
        self.graph
            .link_weights()
            .map(|_| "weight")
            .into_iter()
            .chain(self.link_columns.iter().map(|column| column.name))
    }

    /// Those that the link at this place has, each as text.
    pub(super) fn link_attributes(&self, at: usize) -> impl Iterator<Item = (&'static str, String)> {
        let values =
            self.graph.link_weights().into_iter().chain(self.link_columns.iter().map(|column| &column.values[..]));
        let defined = self.link_attribute_names().zip(values).filter(move |(_, values)| !values[at].is_nan());
        defined.map(move |(name, values)| (name, number(values[at])))
    }

    pub(super) fn nodes(&self) -> std::ops::Range<u32> {
        0..self.graph.nodes() as u32
    }

    pub(super) fn direction(&self) -> &'static str {
        if self.kind.is_directed() { "directed" } else { "undirected" }
    }

    /// Whether a name stands for a node of each mode.
    pub(super) fn shares_names(&self) -> bool {
        self.kind.first_mode().is_some() && self.names().is_some_and(|names| !are_distinct(names))
    }

    /// The names, for a format in which no two may be equal.
    pub(super) fn distinct_names(&self) -> Option<Cow<'a, [String]>> {
        let mut names = Cow::Borrowed(self.names()?);
        while let Some(first) = self.kind.first_mode()
            && !are_distinct(&names)
        {
            names.to_mut()[first as usize..].iter_mut().for_each(|name| name.push('\''));
        }
        Some(names)
    }

    /// The same, or else the numbers, each as `escaped` gives it.
    pub(super) fn spelt(&self, names: Option<&[String]>, escaped: impl Fn(&str) -> String) -> Vec<String> {
        self.nodes()
            .map(|node| names.map_or_else(|| node.to_string(), |names| escaped(&names[node as usize])))
            .collect()
    }

    /// The distinct names, as values of attributes.
    pub(super) fn xml_names(&self) -> Vec<String> {
        self.spelt(self.distinct_names().as_deref(), xml_text)
    }

    /// The origin as one line of ASCII, which every format's comment can hold.
    pub(super) fn comment(&self) -> String {
        self.origin
            .chars()
            .take(900)
            .map(|c| {
                if c.is_ascii_graphic() {
                    c
                } else if c.is_ascii() {
                    ' '
                } else {
                    '?'
                }
            })
            .collect()
    }
}

pub(super) fn is_not_xml(c: char) -> bool {
    (c < ' ' && !"\t\n\r".contains(c)) || matches!(c, '\u{fffe}' | '\u{ffff}')
}

/// Text with the characters that are `special` written as `&#34;`.
pub(super) fn with_references(text: &str, special: impl Fn(char) -> bool) -> String {
    text.chars().map(|c| if special(c) { format!("&#{};", u32::from(c)) } else { c.into() }).collect()
}

/// Text as an element's content or an attribute's value. A control character becomes its picture.
pub(super) fn xml_text(text: &str) -> String {
    let picture =
        |c: char| if is_not_xml(c) { char::from_u32(0x2400 + u32::from(c) % 0x400).unwrap_or('?') } else { c };
    with_references(&text.chars().map(picture).collect::<String>(), |c| "&<>\"\t\n\r".contains(c))
}

/// The groups' own attribute, unless a format would not allow its name, or gives that another meaning.
fn attribute_for(groups: &Groups) -> &str {
    let name = groups.attribute.as_str();
    let is_word = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let is_taken = ["id", "key", "label", "name", "bipartite"].iter().any(|taken| taken.eq_ignore_ascii_case(name));
    if is_word && !is_taken { name } else { Groups::ATTRIBUTE }
}

/// The shortest text that gives the number back. GML needs a point before an exponent.
fn number(value: f64) -> String {
    if value.fract() == 0.0 && value.abs() < f64::from(i32::MAX) {
        return value.to_string();
    }
    let text = format!("{value:?}");
    if text.contains('.') { text } else { text.replacen('e', ".0e", 1) }
}

/// A line for each link: the two numbers that `ends` makes of it, and any weight.
pub(super) fn write_numbered(
    export: &Export,
    ends: impl Fn([u32; 2]) -> [u32; 2],
    separator: u8,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut digits = itoa::Buffer::new();
    write_lines(export, separator, out, |link, line| {
        let [a, b] = ends(link);
        line.extend_from_slice(digits.format(a).as_bytes());
        line.push(separator);
        line.extend_from_slice(digits.format(b).as_bytes());
    })
}

/// A line for each link: what `write_ends` makes of it, and any weight.
pub(super) fn write_lines(
    export: &Export,
    separator: u8,
    out: &mut dyn Write,
    mut write_ends: impl FnMut([u32; 2], &mut Vec<u8>),
) -> io::Result<()> {
    let mut lines = Vec::new();
    let has_a_header = separator == b',';
    for (at, (link, weight)) in export.links().enumerate() {
        write_ends(link, &mut lines);
        if let Some(weight) = weight {
            lines.push(separator);
            lines.extend_from_slice(weight.as_bytes());
        }
        for value in export.link_columns.iter().filter(|_| has_a_header).map(|column| column.values[at]) {
            lines.push(separator);
            lines.extend(if value.is_nan() { String::new() } else { number(value) }.into_bytes());
        }
        lines.push(b'\n');
        if lines.len() >= 1 << 16 {
            out.write_all(&lines)?;
            lines.clear();
        }
    }
    out.write_all(&lines)
}
