//! The marks that stand for a missing value, among ends, link weights and groups alike.

/// As R, pandas, spreadsheets and databases write them.
pub const MISSING_MARKS: [&str; 11] = ["NA", "NaN", "nan", "N/A", "n/a", "#N/A", "NULL", "-", "–", "—", "."];

pub(super) fn is_a_mark(text: &str) -> bool {
    MISSING_MARKS.contains(&text)
}
