//! A file with one name on each line.

use crate::error::{Error, Result};
use crate::text::{decode, source};
use std::path::Path;

const MOST_BYTES: usize = 1 << 28;

/// Blank lines are passed over, and quotes round a name are dropped, as R and spreadsheets add them.
pub fn names_in(path: &Path) -> Result<Vec<String>> {
    let unreadable = |cause: String| Error::Invalid(format!("{}: {cause}", path.display()));
    let text = decode(source::bytes(path, MOST_BYTES, &[]).map_err(unreadable)?)
        .map_err(|fault| unreadable(fault.to_string()))?;
    let unquoted = |name: &str| match name.strip_prefix('"').and_then(|name| name.strip_suffix('"')) {
        Some(inner) => inner.replace("\"\"", "\""),
        None => name.to_owned(),
    };
    Ok(text.lines().map(str::trim).filter(|name| !name.is_empty()).map(unquoted).collect())
}
