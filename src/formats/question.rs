//! A file that can be read in several ways. Each way is tried before it is offered.

use super::contents::Contents;
use super::format::Format;
use super::options::{DecimalMark, Naming, ReadOptions};
use super::syntax::counted;
use crate::advice::Advice;
use crate::text::Malformed;

/// A flag may lead to a further question. No more than this many are answered in one go.
const MOST_QUESTIONS: usize = 3;

/// Why a reader gave no network.
#[derive(Debug)]
pub(super) enum Unread {
    Malformed(Malformed),
    Open(Question),
}

impl From<Malformed> for Unread {
    fn from(fault: Malformed) -> Self {
        Self::Malformed(fault)
    }
}

/// A fault of a file that has no lines.
impl From<String> for Unread {
    fn from(cause: String) -> Self {
        Self::Malformed(Malformed { line: 1, cause })
    }
}

/// An option that settles a question.
#[derive(Debug, Clone, PartialEq)]
pub(super) enum Flag {
    Format(Format),
    /// They count from 0.
    Columns([usize; 2]),
    Header(bool),
    SkipLines(usize),
    Names(Naming),
    Decimal(DecimalMark),
    Network(String),
    LinkWeights(String),
}

impl Flag {
    fn set(&self, options: &mut ReadOptions) {
        match self {
            Self::Format(format) => options.format = Some(*format),
            Self::Columns(columns) => options.columns = Some(columns.map(|column| (column + 1).to_string())),
            Self::Header(has_header) => options.header = Some(*has_header),
            Self::SkipLines(lines) => options.skip_lines = *lines,
            Self::Names(naming) => options.names = Some(*naming),
            Self::Decimal(mark) => options.decimal = Some(*mark),
            Self::LinkWeights(name) => options.link_weights = Some(name.clone()),
            Self::Network(name) => options.network = Some(name.clone()),
        }
    }

    fn advice(&self) -> Advice<'_> {
        match self {
            Self::Format(format) => Advice::word("input-format", format.name()),
            Self::Columns(columns) => Advice::columns(columns.map(|column| column + 1)),
            Self::Header(has_header) => Advice::answer("header", *has_header),
            Self::SkipLines(lines) => Advice::number("skip-lines", *lines as u64),
            Self::Names(naming) => Advice::word("names", naming.name()),
            Self::Decimal(mark) => Advice::word("decimal", mark.name()),
            Self::LinkWeights(name) => Advice::word("link-weights", name),
            Self::Network(name) => Advice::word("network", name),
        }
    }
}

/// One way to read a file.
#[derive(Debug, Clone)]
pub(super) struct Answer {
    /// It goes on from "the file can be read".
    pub words: String,
    /// `None` if the file must be mended, as the words say.
    pub flag: Option<Flag>,
}

impl Answer {
    pub fn new(words: impl Into<String>, flag: Flag) -> Self {
        Self { words: words.into(), flag: Some(flag) }
    }
}

#[derive(Debug)]
pub(super) struct Question {
    pub line: usize,
    pub doubt: String,
    pub answers: Vec<Answer>,
}

pub(super) fn ask<T>(line: usize, doubt: impl Into<String>, answers: impl Into<Vec<Answer>>) -> Result<T, Unread> {
    Err(Unread::Open(Question { line, doubt: doubt.into(), answers: answers.into() }))
}

/// Reads the file with other options.
pub(super) type Trial<'a> = &'a dyn Fn(&ReadOptions) -> Result<Contents, Unread>;

impl Unread {
    /// The refusal. That of a question shows each answer with the network that it gives.
    pub fn with_trials(self, options: &ReadOptions, trial: Trial) -> Malformed {
        match self {
            Self::Malformed(fault) => fault,
            Self::Open(question) => question.refusal(options, trial),
        }
    }
}

impl Question {
    fn refusal(&self, options: &ReadOptions, trial: Trial) -> Malformed {
        let ways = self.ways(options, &[], trial);
        let count = if ways.len() > 2 { "two ways or more" } else { "two ways" };
        let choice = if ways.len() > 1 { format!("can be read in {count}") } else { "needs a flag".into() };
        Malformed { line: self.line, cause: format!("{}, so the file {choice}:\n  {}", self.doubt, ways.join("\n  ")) }
    }

    /// `earlier` are the flags that answered the questions before this one.
    fn ways(&self, options: &ReadOptions, earlier: &[String], trial: Trial) -> Vec<String> {
        let mut ways = Vec::new();
        for Answer { words, flag } in &self.answers {
            let Some(flag) = flag else {
                ways.push(words.clone());
                continue;
            };
            let mut options = options.clone();
            flag.set(&mut options);
            let flags = [earlier, &[flag.advice().to_string()]].concat();
            // Python spells them as keywords.
            let separator = if flags[0].starts_with("--") { " " } else { ", " };
            match trial(&options) {
                Ok(network) => {
                    ways.push(format!("{words}: add {} ({})", flags.join(separator), size_in_words(&network)))
                }
                Err(Unread::Open(next)) if flags.len() < MOST_QUESTIONS => {
                    ways.extend(next.ways(&options, &flags, trial).iter().map(|way| format!("{words}, {way}")));
                }
                Err(Unread::Open(Question { doubt: cause, .. }) | Unread::Malformed(Malformed { cause, .. })) => {
                    ways.push(format!("{words}, but {cause}"));
                }
            }
        }
        ways
    }
}

fn size_in_words(network: &Contents) -> String {
    let graph = &network.graph;
    let size = format!("{}, {}", counted(graph.nodes(), "node"), counted(graph.links().len(), "link"));
    match graph.link_weights() {
        Some(weights) => format!("{size}, a total weight of {}", weights.iter().sum::<f64>() as f32),
        None => size,
    }
}
