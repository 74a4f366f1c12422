//! What the writers share.

use super::{Format, names::are_distinct};
use crate::graph::{Graph, Kind};
use std::borrow::Cow;
use std::io::{self, Write};

/// A graph on its way to a file.
pub(crate) struct Export<'a> {
    pub graph: &'a Graph,
    pub kind: Kind,
    /// `None` for nodes that are called by their numbers.
    pub names: Option<&'a [String]>,
    /// Where it came from, for the formats that have comments.
    pub origin: String,
    /// Whether it may have repeated links, which some readers must be told.
    pub is_multi: bool,
}

impl<'a> Export<'a> {
    /// An undirected graph of numbered nodes.
    pub fn plain(graph: &'a Graph, origin: String, is_multi: bool) -> Self {
        Self { graph, kind: Kind::Undirected, names: None, origin, is_multi }
    }

    /// What a file of this format will not hold, in words.
    pub fn losses(&self, format: Format) -> Vec<&'static str> {
        let has_isolated = || self.graph.degrees().contains(&0);
        let has_quotes = || self.names.is_some_and(|names| names.iter().any(|name| name.contains(['"', '\n'])));
        let has_controls = || self.names.is_some_and(|names| names.iter().any(|name| name.contains(is_not_xml)));
        let is_xml = matches!(format, Format::GraphMl | Format::Gexf);
        let losses = [
            (
                !format.keeps_isolated_nodes() && has_isolated(),
                "an edge list cannot hold the isolated nodes; .graphml, .gml, .net and .mtx can",
            ),
            (
                format == Format::Mtx && self.names.is_some(),
                "Matrix Market holds no names: its rows are the nodes in the order of the network's own file",
            ),
            (
                format == Format::Pajek && has_quotes(),
                "Pajek cannot hold quotes or line ends in a name, so they are written as &#34; and &#10;",
            ),
            (
                is_xml && has_controls(),
                "XML cannot hold control characters in a name, so they are written as their pictures",
            ),
            (
                self.shares_names() && (is_xml || matches!(format, Format::Gml | Format::Json)),
                "the two modes share names, which this format does not allow, so those of the second end in an apostrophe",
            ),
        ];
        losses.into_iter().filter(|loss| loss.0).map(|loss| loss.1).collect()
    }

    pub(super) fn nodes(&self) -> std::ops::Range<u32> {
        0..self.graph.nodes() as u32
    }

    /// 0 or 1 in a two-mode network.
    pub(super) fn mode_of(&self, node: u32) -> Option<u8> {
        if let Kind::TwoMode(first) = self.kind { Some((node >= first).into()) } else { None }
    }

    pub(super) fn direction(&self) -> &'static str {
        if self.kind == Kind::Directed { "directed" } else { "undirected" }
    }

    /// Whether a name stands for a node of each mode.
    pub(super) fn shares_names(&self) -> bool {
        self.mode_of(0).is_some() && self.names.is_some_and(|names| !are_distinct(names))
    }

    /// The names, for a format in which no two may be equal.
    pub(super) fn distinct_names(&self) -> Option<Cow<'a, [String]>> {
        let mut names = Cow::Borrowed(self.names?);
        while let Kind::TwoMode(first) = self.kind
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
        self.spelt(self.distinct_names().as_deref(), |name| {
            let picture =
                |c: char| if is_not_xml(c) { char::from_u32(0x2400 + u32::from(c) % 0x400).unwrap_or('?') } else { c };
            with_references(&name.chars().map(picture).collect::<String>(), |c| "&<>\"\t\n\r".contains(c))
        })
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

fn is_not_xml(c: char) -> bool {
    (c < ' ' && !"\t\n\r".contains(c)) || matches!(c, '\u{fffe}' | '\u{ffff}')
}

/// Text with the characters that are `special` written as `&#34;`.
pub(super) fn with_references(text: &str, special: impl Fn(char) -> bool) -> String {
    text.chars().map(|c| if special(c) { format!("&#{};", u32::from(c)) } else { c.into() }).collect()
}

/// Two numbers a line.
pub(super) fn write_pairs(pairs: impl Iterator<Item = [u32; 2]>, separator: u8, out: &mut dyn Write) -> io::Result<()> {
    let (mut lines, mut digits) = (Vec::new(), itoa::Buffer::new());
    for [a, b] in pairs {
        for (number, after) in [(a, separator), (b, b'\n')] {
            lines.extend_from_slice(digits.format(number).as_bytes());
            lines.push(after);
        }
        if lines.len() >= 1 << 16 {
            out.write_all(&lines)?;
            lines.clear();
        }
    }
    out.write_all(&lines)
}
