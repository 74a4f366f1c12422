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
    concat!(
        include_str!("../../sql/migrations/004_comparisons.sql"),
        include_str!("../../sql/migrations/004_measurements.sql")
    ),
];

/// The tables that we make, in any format. Users may keep others beside them.
pub(super) fn our_tables() -> impl Iterator<Item = &'static str> {
    let definitions = MIGRATIONS.iter().flat_map(|sql| sql.split("CREATE TABLE ").skip(1));
    definitions.filter_map(|definition| definition.split_whitespace().next())
}
