//! `minifield report`.

use super::{example, flags::Chosen, terminal::Terminal};
use crate::error::{Error, Result};
use crate::{Database, ReportOptions};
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
    chosen: Chosen,
}

impl Args {
    pub fn run(self, db: &Database) -> Result {
        let page = db.report(&self.out, &ReportOptions { runs: self.chosen.ids }, &mut Terminal::default())?;
        print_page(&page)
    }
}

pub(super) fn print_page(page: &Path) -> Result {
    writeln!(std::io::stdout(), "{}", page.display()).map_err(Error::in_output)
}
