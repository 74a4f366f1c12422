//! `minifield report`.

use super::{
    flags::{Chosen, ChosenComparisons, Force},
    help::example,
    terminal::Terminal,
    values,
};
use crate::api::{Database, ReportOptions};
use crate::error::{Error, Result};
use std::io::Write;
use std::path::{Path, PathBuf};

/// Draw the figures and write index.html, from stored data alone
#[derive(clap::Args)]
#[command(after_help = example("report --out my-report"))]
pub(super) struct Args {
    /// The report's folder
    #[arg(long, value_name = "DIR", default_value = "minifield-report")]
    out: PathBuf,
    #[command(flatten)]
    force: Force,
    #[command(flatten)]
    chosen: Chosen,
    #[command(flatten)]
    compared: ChosenComparisons,
    /// The least size to show
    #[arg(long, value_name = "N", value_parser = values::nodes)]
    min_nodes: Option<usize>,
    /// The greatest size to show
    #[arg(long, value_name = "N", value_parser = values::nodes)]
    max_nodes: Option<usize>,
    /// Draw the figures without their titles, for a manuscript
    #[arg(long)]
    no_titles: bool,
}

impl Args {
    pub fn run(self, db: &Database) -> Result {
        let options = ReportOptions {
            runs: self.chosen.get(),
            comparisons: self.compared.get(),
            min_nodes: self.min_nodes,
            max_nodes: self.max_nodes,
            no_titles: self.no_titles,
            force: self.force.force,
        };
        let page = db.report(&self.out, &options, &mut Terminal::heeding_signals())?;
        print_page(&page)
    }
}

pub(super) fn print_page(page: &Path) -> Result {
    writeln!(std::io::stdout(), "{}", page.display()).map_err(Error::in_output)
}
