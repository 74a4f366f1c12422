//! The options that a message advises. They are data, which the command spells as flags and Python as keywords.

use std::cell::RefCell;
use std::fmt;
use std::sync::{Arc, OnceLock};

/// An option, with the value that is advised for it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Advice<'a> {
    /// Its flag, without the dashes.
    pub option: &'static str,
    /// What to set it to.
    pub value: Value<'a>,
}

/// What an [`Advice`] says of its option.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Value<'a> {
    /// Only that it is the option to use.
    Unspecified,
    /// A switch, to be turned on.
    On,
    /// Yes or no.
    Answer(bool),
    /// A name.
    Word(&'a str),
    /// A whole number.
    Number(u64),
    /// Two columns, by their numbers from 1.
    Columns([usize; 2]),
}

impl<'a> Advice<'a> {
    pub(crate) const BIPARTITE: Self = Self::switch("bipartite");
    pub(crate) const CONNECTED: Self = Self::switch("connected");
    pub(crate) const DIRECTED: Self = Self::switch("directed");
    pub(crate) const WEIGHTED: Self = Self::switch("weighted");

    pub(crate) const fn option(option: &'static str) -> Self {
        Self { option, value: Value::Unspecified }
    }

    pub(crate) const fn switch(option: &'static str) -> Self {
        Self { option, value: Value::On }
    }

    pub(crate) fn answer(option: &'static str, answer: bool) -> Self {
        Self { option, value: Value::Answer(answer) }
    }

    pub(crate) fn word(option: &'static str, word: &'a str) -> Self {
        Self { option, value: Value::Word(word) }
    }

    pub(crate) fn number(option: &'static str, number: u64) -> Self {
        Self { option, value: Value::Number(number) }
    }

    pub(crate) fn columns(columns: [usize; 2]) -> Self {
        Self { option: "columns", value: Value::Columns(columns) }
    }

    /// As the command takes it.
    #[must_use]
    pub fn as_flag(&self) -> String {
        let option = self.option;
        match self.value {
            Value::Unspecified | Value::On => format!("--{option}"),
            Value::Answer(answer) => format!("--{option} {}", if answer { "yes" } else { "no" }),
            Value::Word("") => format!("--{option} ''"),
            Value::Word(word) if word.contains([' ', '#']) && !word.contains('\'') => format!("--{option} '{word}'"),
            Value::Word(word) => format!("--{option} {word}"),
            Value::Number(number) => format!("--{option} {number}"),
            Value::Columns([first, second]) => format!("--{option} {first},{second}"),
        }
    }
}

/// A front end's way to write advice.
pub type Spelling = Arc<dyn Fn(&Advice) -> String + Send + Sync>;

static OF_THE_PROCESS: OnceLock<Spelling> = OnceLock::new();

thread_local! {
    static OF_THIS_CALL: RefCell<Option<Spelling>> = const { RefCell::new(None) };
}

/// From now on, advice is spelt so and not as flags.
pub fn spell_advice(spelling: Spelling) {
    OF_THE_PROCESS.get_or_init(|| spelling);
}

/// The same for some `work` on this thread alone.
pub fn spelling_advice<T>(spelling: Spelling, work: impl FnOnce() -> T) -> T {
    let earlier = OF_THIS_CALL.replace(Some(spelling));
    let result = work();
    OF_THIS_CALL.set(earlier);
    result
}

impl fmt::Display for Advice<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match OF_THIS_CALL.with_borrow(Clone::clone).or_else(|| OF_THE_PROCESS.get().cloned()) {
            Some(spell) => out.write_str(&spell(self)),
            None => out.write_str(&self.as_flag()),
        }
    }
}
