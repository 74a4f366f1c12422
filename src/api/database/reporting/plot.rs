//! A figure of a query.

use crate::analysis::{self, Curve, Form, Wanted};
use crate::api::database::{Database, QueryOptions};
use crate::error::{Error, Result, invalid};
use crate::files::{refuse_to_overwrite, write_whole};
use crate::monitor::Monitor;
use crate::report::QueryFigure;
use crate::table::{Style, Table};
use std::io::Read;
use std::path::{Path, PathBuf};

/// The options of [`Database::plot`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct PlotOptions {
    /// The column along the horizontal axis.
    pub x: String,
    /// The column of the values.
    pub y: String,
    /// The column of their errors.
    pub error: Option<String>,
    /// A column with one value for each curve.
    pub by: Option<String>,
    /// Whether the horizontal axis is logarithmic.
    pub log_x: bool,
    /// Whether the vertical axis is logarithmic.
    pub log_y: bool,
    /// A law to draw through each curve, as [`Database::fit_curve`] gives it.
    pub fit: Option<Form>,
    /// A file that ends in `.png` or `.svg`. The points go beside it, in one that ends in `.csv`.
    pub out: Option<PathBuf>,
    /// Whether to replace such a CSV that no plot wrote.
    pub force: bool,
    /// The limits of the query.
    pub query: QueryOptions,
}

impl PlotOptions {
    /// These columns, and all else by default.
    pub fn new(x: impl Into<String>, y: impl Into<String>) -> Self {
        Self {
            x: x.into(),
            y: y.into(),
            error: None,
            by: None,
            log_x: false,
            log_y: false,
            fit: None,
            out: None,
            force: false,
            query: QueryOptions::default(),
        }
    }
}

/// The result of [`Database::plot`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Plot {
    /// The picture as PNG.
    pub png: Vec<u8>,
    /// The picture as SVG.
    pub svg: String,
    /// Every number that is drawn.
    pub table: Table,
}

/// The two files of a plot.
struct Files<'a> {
    picture: &'a Path,
    is_png: bool,
    csv: PathBuf,
}

impl<'a> Files<'a> {
    fn new(picture: &'a Path, force: bool) -> Result<Self> {
        const OUR_HEADER: &[u8] = b"series,";
        let ends_in = |kind: &str| picture.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(kind));
        if !ends_in("png") && !ends_in("svg") {
            return invalid(format!("{} must end in .png or .svg", picture.display()));
        }
        let csv = picture.with_extension("csv");
        refuse_to_overwrite(picture, &[])?;
        refuse_to_overwrite(&csv, &[])?;
        let mut start = [0; OUR_HEADER.len()];
        let is_ours = csv.is_file()
            && std::fs::File::open(&csv).and_then(|mut file| file.read_exact(&mut start)).is_ok()
            && start == OUR_HEADER;
        if csv.exists() && !is_ours && !force {
            return invalid(format!(
                "{} is not from a plot, so it stays; give --out another name, or replace it with --force",
                csv.display()
            ));
        }
        Ok(Self { picture, is_png: ends_in("png"), csv })
    }

    fn write(&self, plot: &Plot) -> Result {
        write_whole(self.picture, |out| out.write_all(if self.is_png { &plot.png } else { plot.svg.as_bytes() }))?;
        write_whole(&self.csv, |out| plot.table.write_to(Style::Csv, out))
    }
}

/// What the column `mean` of `results` or `summaries` is a mean of, if all these rows have the same.
fn only_observable(table: &Table) -> Option<String> {
    let column = table.columns.iter().position(|name| name == "observable")?;
    let first = &table.rows.first()?[column];
    table.rows.iter().all(|row| row[column] == *first).then(|| first.shown())
}

impl Database {
    /// Draws the rows of a query, in the style of the report.
    pub fn plot(&self, sql: &str, options: &PlotOptions, monitor: &mut dyn Monitor) -> Result<Plot> {
        let files = options.out.as_deref().map(|out| Files::new(out, options.force)).transpose()?;
        let wanted =
            Wanted { x: &options.x, y: &options.y, error: options.error.as_deref(), by: options.by.as_deref() };
        let rows = self.query(sql, &options.query, monitor)?;
        let curves = Curve::all(&rows, &wanted, monitor)?;
        let mut figure = QueryFigure::new(&curves, &wanted, [options.log_x, options.log_y], monitor)?;
        if let Some(name) = only_observable(&rows).filter(|_| options.y.eq_ignore_ascii_case("mean")) {
            figure.call_y(&name);
        }
        if let Some(form) = options.fit {
            analysis::start_polars()?;
            for (place, curve) in curves.iter().enumerate() {
                if let Some(trend) = curve.fit(form, &wanted, monitor)? {
                    figure.add_fit(place, &trend);
                }
            }
        }
        let (png, svg, table) = figure.finish().map_err(Error::in_output)?;
        let plot = Plot { png, svg, table };
        files.map_or(Ok(()), |files| files.write(&plot))?;
        Ok(plot)
    }
}
