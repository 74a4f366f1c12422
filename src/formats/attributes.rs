//! The attributes of links in GraphML, GEXF, GML and JSON. Only those that the options ask for are kept.

use super::link_weights::{Listed, Numbers};
use super::options::ReadOptions;
use crate::advice::Advice;
use crate::text::excerpt;

/// Further names of attributes are not remembered.
const MOST_NAMES: usize = 64;
/// Numbers on links that are never weights.
const IDENTIFIERS: [&str; 6] = ["id", "key", "networkx_key", "label", "name", "SUID"];

/// The names that were met, for a message.
#[derive(Debug, Clone, Default)]
struct Seen(Vec<String>);

impl Seen {
    fn add(&mut self, name: &str) {
        if self.0.len() < MOST_NAMES && !self.0.iter().any(|seen| seen == name) {
            self.0.push(name.into());
        }
    }

    fn in_words(&self) -> String {
        if self.0.is_empty() {
            "none".into()
        } else {
            self.0.iter().map(|name| excerpt(name)).collect::<Vec<_>>().join(", ")
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct LinkAttributes {
    seen: Seen,
    /// The attributes that may hold the link weights.
    candidates: Vec<Candidate>,
}

#[derive(Debug)]
struct Candidate {
    name: String,
    numbers: Listed,
    /// Its first value that is no number.
    stray: Option<String>,
    /// The values that hold only for a time, each with its link.
    in_time: Vec<(usize, f64)>,
}

impl LinkAttributes {
    pub fn is_empty(&self) -> bool {
        self.seen.0.is_empty()
    }

    fn candidate(&mut self, name: &str, options: &ReadOptions) -> Option<&mut Candidate> {
        if let Some(at) = self.candidates.iter().position(|known| known.name.eq_ignore_ascii_case(name)) {
            return self.candidates.get_mut(at);
        }
        let is = |known: &str| known.eq_ignore_ascii_case(name);
        let is_identifier = IDENTIFIERS.into_iter().any(is);
        if !is_identifier {
            self.seen.add(name);
        }
        let may_be_weights = match &options.link_weights {
            Some(wanted) => is(wanted),
            None if is("weight") || is("value") => true,
            None => options.needs_link_weights() && !is_identifier && self.candidates.len() < MOST_NAMES,
        };
        may_be_weights.then(|| {
            let numbers = Listed::new(options, Numbers::Attribute(None));
            self.candidates.push_mut(Candidate { name: name.into(), numbers, stray: None, in_time: Vec::new() })
        })
    }

    pub fn add(&mut self, link: usize, name: &str, value: &str, options: &ReadOptions) {
        if let Some(candidate) = self.candidate(name, options).filter(|candidate| candidate.stray.is_none()) {
            match value.trim().parse() {
                Ok(number) => candidate.numbers.set(link, number),
                Err(_) if value.trim().is_empty() => {}
                Err(_) => candidate.stray = Some(excerpt(value)),
            }
        }
    }

    /// The same for one of the values that a link has at different times.
    pub fn add_in_time(&mut self, link: usize, name: &str, value: &str, options: &ReadOptions) {
        self.add(link, name, value, options);
        if let (Some(candidate), Ok(number)) = (self.candidate(name, options), value.trim().parse()) {
            candidate.in_time.push((link, number));
        }
    }

    /// The value for the links that have none, unless an earlier call gave one.
    pub fn set_default(&mut self, name: &str, value: f64, options: &ReadOptions) {
        if let Some(candidate) = self.candidate(name, options)
            && candidate.numbers.source == Numbers::Attribute(None)
        {
            candidate.numbers.source = Numbers::Attribute(Some(value));
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.candidates.iter().any(|candidate| candidate.name.eq_ignore_ascii_case(name))
    }

    /// The link weights and their name: the attribute that was asked for, or `weight`, or the only one of numbers.
    pub fn into_weights(mut self, options: &ReadOptions) -> Result<Option<(String, Listed)>, String> {
        let wanted = options.link_weights.as_deref().unwrap_or("weight");
        if self.has(wanted) {
            self.candidates.retain(|candidate| candidate.name.eq_ignore_ascii_case(wanted));
        } else {
            self.candidates.retain(|candidate| candidate.stray.is_none());
        }
        match self.candidates.pop().filter(|_| self.candidates.is_empty()) {
            Some(Candidate { name, mut numbers, stray: None, in_time }) => {
                for values in in_time.chunk_by(|a, b| a.0 == b.0).filter(|_| options.needs_link_weights()) {
                    match options.combine {
                        Some(combine) => numbers.set(values[0].0, combine.of(values.iter().map(|value| value.1))),
                        None if values.iter().all(|value| value.1 == values[0].1) => {}
                        None => {
                            return Err(format!(
                                "the links' attribute {} changes in time; say how its values become one with {}, mean or max",
                                excerpt(&name),
                                Advice::word("combine", "sum")
                            ));
                        }
                    }
                }
                Ok(Some((name, numbers)))
            }
            _ if !options.needs_link_weights() => Ok(None),
            Some(Candidate { name, stray: Some(stray), .. }) => {
                Err(format!("the links' attribute {} holds {stray}, which is no number", excerpt(&name)))
            }
            None => Err(format!(
                "the links have no attribute {}; name the one that holds their weights with --link-weights. They have: {}",
                excerpt(wanted),
                self.seen.in_words()
            )),
        }
    }
}
