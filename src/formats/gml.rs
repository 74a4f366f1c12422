//! GML: keys with values, where a value is a word, a quoted string or a list in brackets.

use super::builder::{Builder, Direction, Refusal};
use super::export::{Export, with_references};
use super::syntax::{MAX_DEPTH, without_references};
use crate::text::{Malformed, excerpt, line_of, malformed};
use std::borrow::Cow;
use std::io::{self, Write};

#[derive(Debug, Clone, Copy, PartialEq)]
enum Token<'a> {
    Word(&'a str),
    Quoted(&'a str),
    Open,
    Close,
    End,
}

struct Tokens<'a> {
    text: &'a str,
    /// Where the last token starts, and where the next is looked for.
    start: usize,
    at: usize,
}

impl<'a> Tokens<'a> {
    fn fail<T>(&self, cause: impl Into<String>) -> Result<T, Malformed> {
        malformed(line_of(self.text.trim_end().as_bytes(), self.start), cause)
    }

    fn next(&mut self) -> Result<Token<'a>, Malformed> {
        let mut rest = self.text[self.at..].trim_start();
        while rest.starts_with('#') {
            rest = rest.split_once('\n').map_or("", |(_, after)| after.trim_start());
        }
        self.start = self.text.len() - rest.len();
        let (token, length) = match rest.as_bytes().first() {
            None => (Token::End, 0),
            Some(b'[') => (Token::Open, 1),
            Some(b']') => (Token::Close, 1),
            Some(b'"') => match rest[1..].find('"') {
                Some(length) => (Token::Quoted(&rest[1..=length]), length + 2),
                None => return self.fail("a quote opens here and never closes"),
            },
            Some(_) => {
                let length =
                    rest.find(|c: char| c.is_whitespace() || matches!(c, '[' | ']' | '"')).unwrap_or(rest.len());
                (Token::Word(&rest[..length]), length)
            }
        };
        self.at = self.start + length;
        Ok(token)
    }

    /// The next key of a list with its value, `None` for a list that the caller must now read or skip.
    fn pair(&mut self, is_top: bool) -> Result<Option<(&'a str, Option<&'a str>)>, Malformed> {
        let key = match self.next()? {
            Token::Word(key) if key.starts_with(|c: char| c.is_alphabetic() || c == '_') => key,
            Token::End if is_top => return Ok(None),
            Token::Close if !is_top => return Ok(None),
            Token::End => return self.fail("the file is truncated: it ends inside a list"),
            _ => return self.fail(format!("expected a key, not {}", excerpt(&self.text[self.start..self.at]))),
        };
        match self.next()? {
            Token::Word(value) | Token::Quoted(value) => Ok(Some((key, Some(value)))),
            Token::Open => Ok(Some((key, None))),
            Token::Close => self.fail(format!("the key {} has no value", excerpt(key))),
            Token::End => self.fail("the file is truncated: it ends after a key"),
        }
    }

    fn skip_list(&mut self, depth: usize) -> Result<(), Malformed> {
        if depth > MAX_DEPTH {
            return self.fail(format!("lists are nested past the limit of {MAX_DEPTH}"));
        }
        while let Some((_, value)) = self.pair(false)? {
            if value.is_none() {
                self.skip_list(depth + 1)?;
            }
        }
        Ok(())
    }

    /// Reads a node's or an edge's list. Returns the values of the `wanted` keys, and leaves the rest in `others`.
    fn fields<const N: usize>(
        &mut self,
        wanted: [&str; N],
        others: &mut Vec<(&'a str, &'a str)>,
    ) -> Result<[Option<&'a str>; N], Malformed> {
        let mut found = [None; N];
        others.clear();
        while let Some((key, value)) = self.pair(false)? {
            match (wanted.iter().position(|name| name.eq_ignore_ascii_case(key)), value) {
                // NetworkX writes a list as one key many times.
                (Some(at), Some(_)) if found[at].is_some() && ["label", "name"].contains(&wanted[at]) => {}
                (Some(at), Some(_)) if found[at].is_some() => {
                    return self.fail(format!("`{}` is given twice", wanted[at]));
                }
                (Some(at), Some(_)) => found[at] = value,
                (None, Some(value)) => others.push((key, value)),
                (_, None) => self.skip_list(3)?,
            }
        }
        Ok(found)
    }
}

/// Whether `graph [` comes after at most a few other keys.
pub(super) fn recognises(text: &str) -> bool {
    let mut tokens = Tokens { text, start: 0, at: 0 };
    for _ in 0..50 {
        match tokens.pair(true) {
            Ok(Some((key, None))) if key.eq_ignore_ascii_case("graph") => return true,
            Ok(Some((_, value))) if value.is_some() || tokens.skip_list(1).is_ok() => {}
            _ => break,
        }
    }
    false
}

/// Ids are integers, so `01` and `+1` are one. Some writers use words.
fn id(value: &str) -> Cow<'_, str> {
    let is_plain = !value.starts_with(['0', '+', '-']) || value == "0";
    (!is_plain).then(|| value.parse::<i64>().ok()).flatten().map_or(value.into(), |number| number.to_string().into())
}

fn add_link(ends: [Option<&str>; 2], attributes: &[(&str, &str)], place: usize, network: &mut Builder) -> Refusal {
    let [Some(source), Some(target)] = ends else {
        return Err(format!("this list has no `{}`", if ends[0].is_none() { "source" } else { "target" }));
    };
    network.link_declared([&id(source), &id(target)], place)?;
    attributes.iter().for_each(|(name, value)| network.link_attribute(network.links.len() - 1, name, value));
    Ok(())
}

fn add_node([own, label]: [Option<&str>; 2], attributes: &[(&str, &str)], network: &mut Builder) -> Refusal {
    // A node that no link names needs no id.
    let node = match own {
        Some(own) => network.declare(&id(own))?,
        None => network.names.unnamed(),
    };
    attributes.iter().for_each(|(name, value)| network.node_attribute(node, name, &without_references(value)));
    let label = label.map(|label| without_references(label).into_owned());
    network
        .labels
        .extend(label.or_else(|| own.is_none().then(|| format!("unnamed {node}"))).map(|label| (node, label)));
    Ok(())
}

pub(super) fn read(text: &str, network: &mut Builder) -> Result<(), Malformed> {
    let mut tokens = Tokens { text, start: 0, at: 0 };
    let mut seen = false;
    while let Some((key, value)) = tokens.pair(true)? {
        match (key.eq_ignore_ascii_case("graph"), value) {
            (true, None) if seen => return tokens.fail("a second graph starts here; keep one graph to a file"),
            (true, None) => seen = read_graph(&mut tokens, network).map(|()| true)?,
            (false, None) => tokens.skip_list(1)?,
            (_, Some(_)) => {}
        }
    }
    match network.first_undeclared() {
        Some((place, cause)) => malformed(line_of(text.as_bytes(), place), cause),
        None if seen => Ok(()),
        None => tokens.fail("found no `graph [ … ]`"),
    }
}

fn read_graph(tokens: &mut Tokens, network: &mut Builder) -> Result<(), Malformed> {
    let mut is_directed = false;
    let mut attributes = Vec::new();
    while let Some((key, value)) = tokens.pair(false)? {
        let is = |name: &str| key.eq_ignore_ascii_case(name);
        let taken = match value {
            None if is("node") => {
                // igraph keeps names under `name`.
                let [own, label, name] = tokens.fields(["id", "label", "name"], &mut attributes)?;
                add_node([own, label.or(name)], &attributes, network)
            }
            None if is("edge") => {
                let ends = tokens.fields(["source", "target"], &mut attributes)?;
                add_link(ends, &attributes, tokens.start, network)
            }
            None => Ok(tokens.skip_list(2)?),
            Some(_) if is("node") || is("edge") => Err(format!("`{key}` must be followed by a list in brackets")),
            Some(value) => {
                is_directed |= is("directed") && id(value) != "0";
                Ok(())
            }
        };
        taken.or_else(|cause| tokens.fail(cause))?;
    }
    network.set_direction_of_all(Direction::said(is_directed));
    Ok(())
}

/// One key a line, which some readers need.
pub(super) fn write(export: &Export, out: &mut dyn Write) -> io::Result<()> {
    let escaped = |text: &str| with_references(text, |c| !(' '..='~').contains(&c) || "&\"".contains(c));
    writeln!(
        out,
        "graph [\n  comment \"{}\"\n  directed {}",
        escaped(&export.comment()),
        u8::from(export.kind.is_directed())
    )?;
    if export.is_multi {
        writeln!(out, "  multigraph 1")?;
    }
    let columns = export.node_columns(false);
    for (node, label) in export.spelt(export.distinct_names().as_deref(), escaped).iter().enumerate() {
        writeln!(out, "  node [\n    id {node}\n    label \"{label}\"")?;
        for column in &columns {
            let quote = if column.is_whole { "" } else { "\"" };
            writeln!(out, "    {} {quote}{}{quote}", column.name, escaped(column.values[node]))?;
        }
        writeln!(out, "  ]")?;
    }
    for (at, [a, b]) in export.graph.links().iter().enumerate() {
        let numbers: String = export.link_attributes(at).map(|(name, value)| format!("    {name} {value}\n")).collect();
        writeln!(out, "  edge [\n    source {a}\n    target {b}\n{numbers}  ]")?;
    }
    writeln!(out, "]")
}
