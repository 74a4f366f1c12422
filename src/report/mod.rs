//! Reports: figures as PNG, SVG and CSV, and a page that shows them.

mod axis;
mod draw;
mod figure;
mod figures;
mod findings;
mod folder;
mod layout;
mod page;
mod query_figure;
mod runs;
mod springs;
mod study;
mod tables;
mod traces;

pub(crate) use folder::Folder;
pub(crate) use query_figure::QueryFigure;
pub(crate) use runs::{ReportContents, write_runs};
pub(crate) use study::StudyPages;
