//! The library's advice, as keywords.

use minifield::__front::{Advice, Spelling, Value};
use std::sync::Arc;

/// `labels` are those of a frame's columns, as Python writes them. They stand in place of the columns' numbers.
pub fn as_keywords(labels: Vec<String>) -> Spelling {
    Arc::new(move |advice: &Advice| {
        let value = match advice.value {
            Value::Unspecified => String::new(),
            Value::On | Value::Answer(true) => "True".into(),
            Value::Answer(false) => "False".into(),
            Value::Word(word) => format!("{word:?}"),
            Value::Number(number) => number.to_string(),
            Value::Columns(columns) => {
                let label = |column: usize| labels.get(column - 1).cloned().unwrap_or(column.to_string());
                format!("[{}]", columns.map(label).join(", "))
            }
        };
        format!("{}={value}", advice.option.replace('-', "_"))
    })
}

/// For the command, and for the reading of a file: most of the flags for its layout are keywords of `read` alone.
pub fn as_flags() -> Spelling {
    Arc::new(|advice: &Advice| advice.as_flag())
}
