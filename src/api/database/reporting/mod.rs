//! The calls that end in a report.

mod plot;
mod preset;
mod report;
mod reproduce;

pub use plot::{Plot, PlotOptions};
pub use preset::Preset;
pub use report::ReportOptions;
pub use reproduce::ReproduceOptions;
