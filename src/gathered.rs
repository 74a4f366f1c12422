//! Says once what holds for many networks.

use crate::monitor::Monitor;
use std::collections::{HashMap, HashSet};

/// What holds for no more than this many is said of each.
pub(crate) const FEW_NETWORKS: usize = 3;

/// Messages about single networks, in groups of one wording.
#[derive(Default)]
pub(crate) struct Alike {
    /// Each network's name, and its own text.
    groups: Vec<Vec<(String, String)>>,
    places: HashMap<String, usize>,
}

/// A message without its numbers and its quoted names.
fn wording(text: &str) -> String {
    let unquoted = text.split('`').step_by(2).collect::<String>();
    let words = unquoted.split_whitespace().filter(|word| !word.contains(|c: char| c.is_ascii_digit()));
    words.map(|word| word.trim_end_matches(['s', ',', ';'])).collect()
}

impl Alike {
    pub fn add(&mut self, name: &str, text: &str) {
        let place = *self.places.entry(wording(text)).or_insert(self.groups.len());
        self.groups.resize_with(self.groups.len().max(place + 1), Vec::new);
        self.groups[place].push((name.into(), text.into()));
    }

    /// The lines to say. `all` is the number of networks.
    pub fn lines(self, all: usize) -> Vec<String> {
        let mut lines = Vec::new();
        for group in self.groups {
            let (name, text) = &group[0];
            let networks = group.iter().map(|(name, _)| name).collect::<HashSet<_>>().len();
            if networks <= FEW_NETWORKS {
                lines.extend(group.iter().map(|(name, text)| format!("{name}: {text}")));
            } else if networks == all && group.iter().all(|(_, other)| other == text) {
                lines.push(format!("all {all} networks: {text}"));
            } else if networks == all {
                lines.push(format!("all {all} networks, such as {name}: {text}"));
            } else {
                lines.push(format!("{networks} of {all} networks, such as {name}: {text}"));
            }
        }
        lines
    }
}

/// Holds back the messages that begin with a network's name, until it is dropped.
pub(crate) struct Gathering<'a> {
    monitor: &'a mut dyn Monitor,
    /// None, if they are few.
    names: HashSet<String>,
    notes: Alike,
    warnings: Alike,
}

impl<'a> Gathering<'a> {
    pub fn new(monitor: &'a mut dyn Monitor, names: impl IntoIterator<Item: Into<String>>) -> Self {
        let names =
            Some(names.into_iter().map(Into::into).collect::<HashSet<_>>()).filter(|names| names.len() > FEW_NETWORKS);
        Self { monitor, names: names.unwrap_or_default(), notes: Alike::default(), warnings: Alike::default() }
    }

    fn name_and_rest<'t>(&self, text: &'t str) -> Option<(&'t str, &'t str)> {
        text.rmatch_indices(": ")
            .map(|(at, colon)| (&text[..at], &text[at + colon.len()..]))
            .find(|(name, _)| self.names.contains(*name))
    }
}

impl Monitor for Gathering<'_> {
    fn warning(&mut self, text: &str) {
        match self.name_and_rest(text) {
            Some((name, rest)) => self.warnings.add(name, rest),
            None => self.monitor.warning(text),
        }
    }

    fn note(&mut self, text: &str) {
        match self.name_and_rest(text) {
            Some((name, rest)) => self.notes.add(name, rest),
            None => self.monitor.note(text),
        }
    }

    fn progress(&mut self, task: &str, share: f64) {
        self.monitor.progress(task, share);
    }

    fn should_stop(&mut self) -> bool {
        self.monitor.should_stop()
    }
}

impl Drop for Gathering<'_> {
    fn drop(&mut self) {
        self.monitor.notes(std::mem::take(&mut self.notes).lines(self.names.len()));
        self.monitor.warnings(std::mem::take(&mut self.warnings).lines(self.names.len()));
    }
}
