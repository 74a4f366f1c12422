//! `minifield plot`.

use super::statement::{CurveFlags, statement};
use super::{flags, help::example, terminal::Terminal};
use crate::analysis::Form;
use crate::api::{Database, PlotOptions};
use crate::error::Result;
use std::path::PathBuf;

/// Draw a query as PNG or SVG, and write its points beside that as CSV
#[derive(clap::Args)]
#[command(after_help = example("plot \"SELECT * FROM results WHERE observable = 'max_degree'\" --x nodes --y mean --out hubs.png"))]
pub(super) struct Args {
    #[command(flatten)]
    curves: CurveFlags,
    /// The logarithmic axes
    #[arg(long, value_parser = ["x", "y", "xy"])]
    log: Option<String>,
    /// Draw this fit through each curve, as `fit curve` gives it
    #[arg(long, value_name = "FORM", value_parser = flags::choice::<Form>())]
    fit: Option<Form>,
    /// The picture, which ends in .png or .svg
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Replace a CSV of the picture's name that no plot wrote
    #[arg(long)]
    force: bool,
}

impl Args {
    pub fn run(self, db: &Database) -> Result {
        let CurveFlags { sql, x, y, error, by, limits } = self.curves;
        let log = self.log.unwrap_or_default().to_ascii_lowercase();
        let options = PlotOptions {
            x,
            y,
            error,
            by,
            log_x: log.contains('x'),
            log_y: log.contains('y'),
            fit: self.fit,
            out: Some(self.out),
            force: self.force,
            query: limits.get(),
        };
        db.plot(&statement(&sql, None)?, &options, &mut Terminal::default()).map(drop)
    }
}
