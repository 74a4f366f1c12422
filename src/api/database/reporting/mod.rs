//! The calls that end in a report.

mod preset;
mod report;
mod reproduce;

pub use preset::Preset;
pub use report::ReportOptions;
pub use reproduce::ReproduceOptions;
