//! GML: keys with values, where a value is a word, a quoted string or a list in brackets.

use super::builder::Builder;
use super::export::Export;
use super::syntax::MAX_DEPTH;
use crate::text::{Malformed, excerpt, line_of, malformed};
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

    /// Reads a node's or an edge's list: the values of the `wanted` keys, and whether it has others.
    fn fields<const N: usize>(&mut self, wanted: [&str; N]) -> Result<([&'a str; N], bool), Malformed> {
        let (mut found, mut others) = ([None; N], false);
        while let Some((key, value)) = self.pair(false)? {
            match (wanted.iter().position(|name| name.eq_ignore_ascii_case(key)), value) {
                (Some(at), Some(_)) if found[at].is_some() => {
                    return self.fail(format!("`{}` is given twice", wanted[at]));
                }
                (Some(at), Some(_)) => found[at] = value,
                (_, Some(_)) => others = true,
                (_, None) => self.skip_list(3)?,
            }
        }
        match found.iter().position(Option::is_none) {
            Some(at) => self.fail(format!("this list has no `{}`", wanted[at])),
            None => Ok((found.map(Option::unwrap_or_default), others)),
        }
    }
}

/// Whether `graph [` comes after at most a few other keys.
pub(super) fn recognises(text: &str) -> bool {
    let mut tokens = Tokens { text, start: 0, at: 0 };
    let mut pairs = std::iter::from_fn(|| tokens.pair(true).ok().flatten()).take(50);
    pairs.find(|pair| pair.1.is_none()).is_some_and(|pair| pair.0.eq_ignore_ascii_case("graph"))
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
    while let Some((key, value)) = tokens.pair(false)? {
        let is = |name: &str| key.eq_ignore_ascii_case(name);
        let taken = match value {
            None if is("node") => network.declare(tokens.fields(["id"])?.0[0]),
            None if is("edge") => {
                let (ends, others) = tokens.fields(["source", "target"])?;
                network.weighted |= others;
                network.link_declared(ends, tokens.start)
            }
            None => Ok(tokens.skip_list(2)?),
            Some(_) if is("node") || is("edge") => Err(format!("`{key}` must be followed by a list in brackets")),
            Some(value) => {
                network.directed |= is("directed") && value != "0";
                Ok(())
            }
        };
        taken.or_else(|cause| tokens.fail(cause))?;
    }
    Ok(())
}

pub(super) fn write(export: &Export, out: &mut dyn Write) -> io::Result<()> {
    let comment = export.comment().replace('&', "&amp;").replace('"', "&quot;");
    writeln!(out, "graph [\n  comment \"{comment}\"\n  directed 0")?;
    if export.is_multi {
        writeln!(out, "  multigraph 1")?;
    }
    (0..export.graph.nodes()).try_for_each(|node| writeln!(out, "  node [ id {node} label \"{node}\" ]"))?;
    export.graph.links().iter().try_for_each(|[a, b]| writeln!(out, "  edge [ source {a} target {b} ]"))?;
    writeln!(out, "]")
}
