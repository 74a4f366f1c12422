//! What the help of every command shares.

/// The end of a command's help.
pub(super) fn example(arguments: &str) -> String {
    format!("Example:\n  minifield {arguments}")
}
