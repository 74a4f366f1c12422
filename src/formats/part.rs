//! A path such as `study.mat:sc`, which names a file and one part of it.

use std::path::{Path, PathBuf};

/// The part is what `--network` would name. A file that has the whole name is always taken as it is.
#[must_use]
pub fn file_and_part(path: &Path) -> (PathBuf, Option<String>) {
    let name = path.file_name().and_then(|name| name.to_str()).filter(|_| !path.exists()).unwrap_or_default();
    for (colon, _) in name.match_indices(':') {
        let file = path.with_file_name(&name[..colon]);
        if file.is_file() {
            return (file, Some(name[colon + 1..].into()));
        }
    }
    (path.into(), None)
}
