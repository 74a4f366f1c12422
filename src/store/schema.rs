//! What marks a file as ours, and the formats that it may have.

/// "mfld".
pub(super) const APPLICATION_ID: u32 = 0x6d66_6c64;
/// Entry `i` takes a file from format `i` to format `i + 1`. Released entries never change.
pub(super) const MIGRATIONS: &[&str] = &[
    concat!(include_str!("../../sql/migrations/001_tables.sql"), include_str!("../../sql/migrations/001_views.sql")),
    include_str!("../../sql/migrations/002_summaries.sql"),
    concat!(
        include_str!("../../sql/migrations/003_correlations.sql"),
        include_str!("../../sql/migrations/003_comparisons.sql")
    ),
];
