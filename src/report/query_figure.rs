//! The figure of `minifield plot`.

use super::axis::{Axis, Scale};
use super::draw;
use super::figure::{Figure, Ink, MOST_MARKS, Series, Stroke};
use super::layout::{Size, shortened};
use crate::analysis::{Curve, Trend, Wanted};
use crate::error::{Error, Result, invalid};
use crate::monitor::Monitor;
use crate::table::Table;

const MOST_POINTS: usize = 100_000;
const LONGEST_AXIS_LABEL: usize = 40;

pub(crate) struct QueryFigure(Figure);

impl QueryFigure {
    /// `is_log` is for x and y.
    pub fn new(curves: &[Curve], wanted: &Wanted, is_log: [bool; 2], monitor: &mut dyn Monitor) -> Result<Self> {
        let points = || curves.iter().flat_map(|curve| &curve.points);
        let count = points().count();
        if count > MOST_POINTS || curves.len() > MOST_MARKS {
            return Err(Error::TooLarge(format!(
                "the query gives {count} points in {} curves, and a plot holds up to {MOST_POINTS} in {MOST_MARKS}; select fewer",
                curves.len()
            )));
        }
        let can_show = |x: f64, y: f64| (x > 0.0 || !is_log[0]) && (y > 0.0 || !is_log[1]);
        let hidden = points().filter(|point| !can_show(point.x, point.y.value)).count();
        if hidden == count {
            return invalid("no point lies above 0, as a logarithmic axis needs");
        }
        monitor.warnings((hidden > 0).then(|| {
            format!("{hidden} of the {count} points do not lie above 0, so a logarithmic axis cannot show them")
        }));
        let mut drawn = Vec::new();
        for (place, curve) in curves.iter().enumerate() {
            let shown =
                curve.points.iter().filter(|point| can_show(point.x, point.y.value)).map(|point| (point.x, point.y));
            let label = if wanted.by.is_some() { &curve.label } else { wanted.y };
            drawn.push(Series { listed: wanted.by.is_some(), ..Series::points(label, place, shown) });
        }
        let x_scale = if is_log[0] { Scale::logarithmic_for(points().map(|point| point.x)) } else { Scale::Linear };
        let y_scale = if is_log[1] { Scale::Log } else { Scale::Linear };
        let axes = [(x_scale, wanted.x), (y_scale, wanted.y)]
            .map(|(scale, name)| Axis::new(scale, &shortened(name, LONGEST_AXIS_LABEL), name));
        Ok(Self(Figure { shows_title: false, ..Figure::new("", "", axes, drawn, "") }))
    }

    /// In place of the name of its column.
    pub fn call_y(&mut self, name: &str) {
        if let Some([_, y]) = &mut self.0.axes {
            y.label = shortened(name, LONGEST_AXIS_LABEL);
        }
    }

    /// Through the curve at this `place`.
    pub fn add_fit(&mut self, place: usize, trend: &Trend) {
        const STEPS: i32 = 60;
        let [first, last] = trend.range();
        let line = (0..=STEPS)
            .map(|step| first * (last / first).powf(f64::from(step) / f64::from(STEPS)))
            .map(|x| (x, trend.at(x)));
        let slope = format!("{} {}", trend.form.column(), trend.quoted());
        let points = &mut self.0.series[place];
        let fit = Series::line(format!("{}: fit", points.label), Ink::Colour(place), Stroke::Solid, line).unlisted();
        points.remark = Some(slope);
        points.listed = true;
        self.0.series.push(fit);
    }

    /// As PNG, SVG and a table.
    pub fn finish(self) -> std::io::Result<(Vec<u8>, String, Table)> {
        let mut png = Vec::new();
        draw::png(&self.0, &mut png)?;
        Ok((png, draw::svg(&self.0, Size::Full)?, self.0.table()))
    }
}
