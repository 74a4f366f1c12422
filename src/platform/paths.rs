//! What a path leads to, and how a shell spells it.

use std::fs;
use std::path::{Path, PathBuf};

/// As on Linux.
const MOST_SYMLINKS: usize = 40;

/// The folder that holds `path`.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// `path`, and each name that its symbolic links lead to in turn.
fn steps(path: &Path) -> impl Iterator<Item = PathBuf> {
    let next = |path: &PathBuf| Some(folder_of(path).join(fs::read_link(path).ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(MOST_SYMLINKS)
}

/// The name at the end of any symbolic links, whether or not a file has it yet.
pub(crate) fn followed(path: &Path) -> PathBuf {
    steps(path).last().unwrap_or_else(|| path.into())
}

/// The open stream that a name such as `/dev/stdout` or `/dev/fd/3` stands for.
pub(crate) fn descriptor(path: &Path) -> Option<u32> {
    steps(path).find_map(|step| {
        let folder = fs::canonicalize(folder_of(&step)).ok()?;
        let lists_streams = folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"));
        step.file_name()?.to_str()?.parse().ok().filter(|_| lists_streams)
    })
}

/// The file behind an input's name, under a name that outlasts a change of folder.
pub(crate) fn input_file(path: &Path) -> PathBuf {
    if path == Path::new("-") { "/dev/stdin".into() } else { std::path::absolute(path).unwrap_or_else(|_| path.into()) }
}

/// Whether two paths lead to one existing file.
#[cfg(unix)]
pub(crate) fn are_same(a: &Path, b: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    matches!((fs::metadata(a), fs::metadata(b)), (Ok(a), Ok(b)) if (a.dev(), a.ino()) == (b.dev(), b.ino()))
}

#[cfg(not(unix))]
pub(crate) fn are_same(a: &Path, b: &Path) -> bool {
    matches!((fs::canonicalize(a), fs::canonicalize(b)), (Ok(a), Ok(b)) if a == b)
}

/// The shell's command that removes a file.
pub(crate) const REMOVE: &str = if cfg!(windows) { "del" } else { "rm" };

/// A path as one word of a shell command.
pub(crate) fn shell_word(path: &Path) -> String {
    let path = path.to_string_lossy();
    if cfg!(windows) { windows_word(&path) } else { shlex::try_quote(&path).unwrap_or_default().into_owned() }
}

/// cmd and PowerShell both take double quotes, which no name there may hold. PowerShell would still expand `$` and
/// backticks in them, and cmd `%`, so a name with those gets PowerShell's single quotes.
fn windows_word(path: &str) -> String {
    if path.chars().all(|c| c.is_alphanumeric() || r"\/:._-".contains(c)) {
        path.into()
    } else if path.contains(['$', '`', '%']) {
        format!("'{}'", path.replace('\'', "''"))
    } else {
        format!("\"{path}\"")
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_path_of_windows_keeps_its_backslashes() {
        let words = [r"C:\runs\a.db", r"C:\My runs\a.db", "$it's.db"].map(super::windows_word);
        assert_eq!(words, [r"C:\runs\a.db", r#""C:\My runs\a.db""#, "'$it''s.db'"]);
    }
}
