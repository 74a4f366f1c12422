//! What a figure shows, apart from how it is drawn.

use super::axis::Axis;
use crate::stats::Measured;
use crate::table::{Cell, Table};

/// Okabe and Ito's palette, which survives colour blindness, without its yellow. Marker shapes differ too.
const PALETTE: [[u8; 3]; 6] =
    [[0, 114, 178], [213, 94, 0], [0, 158, 115], [204, 121, 167], [230, 159, 0], [86, 180, 233]];

/// Six colours and five shapes repeat after this many.
pub(super) const MOST_MARKS: usize = 30;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Ink {
    Colour(usize),
    Black,
    Grey,
    Faint,
    /// From −1, the first colour, through white to 1, the second.
    Diverging(f64),
}

impl Ink {
    pub fn rgb(self) -> [u8; 3] {
        match self {
            Self::Colour(index) => PALETTE[index % PALETTE.len()],
            Self::Black => [20; 3],
            Self::Grey => [150; 3],
            Self::Faint => [226; 3],
            Self::Diverging(share) => PALETTE[usize::from(share > 0.0)]
                .map(|full| (255.0 - share.abs().min(1.0) * f64::from(255 - full)) as u8),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Stroke {
    Solid,
    Dashed,
    Dotted,
    Thin,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Mark {
    /// Markers with error bars.
    Points { shape: usize, filled: bool },
    /// A line through the points; a NaN breaks it.
    Line(Stroke),
    /// Bars from the axis, of this width.
    Bars(f64),
    /// The area within the errors of the points, which go from left to right.
    Band,
    /// A graph's nodes, sized by the degree that each holds in place of an error.
    Nodes,
}

#[derive(Debug, Clone)]
pub(super) struct Series {
    /// Its name in the CSV, and in the legend unless it is unlisted.
    pub label: String,
    /// It follows the label in the legend, however long that is.
    pub remark: Option<String>,
    pub listed: bool,
    /// Whether the axes must reach all of it. If not, it is clipped.
    pub frames: bool,
    /// Whether a thin line leads from each marker to the next.
    pub is_joined: bool,
    pub ink: Ink,
    pub mark: Mark,
    /// Of its markers, over the usual size.
    pub scale: f64,
    /// An error of NaN means that there is none.
    pub points: Vec<(f64, Measured)>,
    /// Of its first points. They are written beside them, as far as there is room.
    pub names: Vec<String>,
    /// By point, how far to the right it is drawn, so that it does not cover another. The CSV has its true place.
    pub asides: Vec<f64>,
}

/// A number for each two things.
#[derive(Debug, Clone)]
pub(super) struct Matrix {
    pub names: Vec<String>,
    /// Row after row; NaN where there is none.
    pub values: Vec<f64>,
    /// The name of their column in the CSV.
    pub key: &'static str,
    /// The value that has the full colour.
    pub saturation: f64,
}

impl Matrix {
    /// Each with its row and its column.
    pub fn cells(&self) -> impl Iterator<Item = ([usize; 2], f64)> {
        self.values.iter().enumerate().map(|(at, &value)| ([at / self.names.len(), at % self.names.len()], value))
    }
}

/// A value without an error.
pub(super) fn exact(value: f64) -> Measured {
    Measured { value, error: f64::NAN }
}

impl Series {
    pub fn new(
        label: impl Into<String>,
        ink: Ink,
        mark: Mark,
        points: impl IntoIterator<Item = (f64, Measured)>,
    ) -> Self {
        Self {
            label: label.into(),
            remark: None,
            listed: true,
            frames: true,
            is_joined: false,
            ink,
            mark,
            scale: 1.0,
            points: points.into_iter().collect(),
            names: Vec::new(),
            asides: Vec::new(),
        }
    }

    /// Filled markers with the colour and shape of `index`.
    pub fn points(label: impl Into<String>, index: usize, points: impl IntoIterator<Item = (f64, Measured)>) -> Self {
        Self::new(label, Ink::Colour(index), Mark::Points { shape: index, filled: true }, points)
    }

    /// A line that guides the eye, and is clipped to the data.
    pub fn line(
        label: impl Into<String>,
        ink: Ink,
        stroke: Stroke,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        Self {
            frames: false,
            ..Self::new(label, ink, Mark::Line(stroke), points.into_iter().map(|(x, y)| (x, exact(y))))
        }
    }

    pub fn open(self) -> Self {
        let Mark::Points { shape, .. } = self.mark else { return self };
        Self { mark: Mark::Points { shape, filled: false }, ..self }
    }

    /// For the series `index` of `count` that may coincide: each has smaller markers than the one beneath it.
    pub fn nested(self, index: usize, count: usize) -> Self {
        Self { scale: if count < 2 { 1.0 } else { 1.55 - 0.75 * index as f64 / (count - 1) as f64 }, ..self }
    }

    pub fn framed(self) -> Self {
        Self { frames: true, ..self }
    }

    pub fn unlisted(self) -> Self {
        Self { listed: false, ..self }
    }
}

#[derive(Debug, Clone)]
pub(super) struct Figure {
    /// The stem of its files.
    pub name: String,
    pub title: String,
    pub caption: String,
    /// Whether the title is drawn in the picture too.
    pub shows_title: bool,
    /// x and y; a picture has none.
    pub axes: Option<[Axis; 2]>,
    pub series: Vec<Series>,
    /// It fills a picture, whose series are then only its legend.
    pub matrix: Option<Matrix>,
}

impl Figure {
    pub fn new(
        name: impl Into<String>,
        title: impl Into<String>,
        axes: [Axis; 2],
        series: Vec<Series>,
        caption: impl Into<String>,
    ) -> Self {
        Self {
            name: name.into(),
            title: title.into(),
            caption: caption.into(),
            shows_title: true,
            axes: Some(axes),
            series,
            matrix: None,
        }
    }

    /// The figure, unless it has no data.
    pub fn if_any(self) -> Option<Self> {
        self.series.iter().any(|series| series.frames && !series.points.is_empty()).then_some(self)
    }

    /// Every number that is drawn, to nine digits.
    pub fn table(&self) -> Table {
        let rounded = |value: f64| format!("{value:.8e}").parse().unwrap_or(value);
        if let Some(matrix) = &self.matrix {
            return Table::over(matrix.cells().filter(|([row, column], value)| row < column && !value.is_nan()))
                .column("first", |([row, _], _)| matrix.names[*row].as_str())
                .column("second", |([_, column], _)| matrix.names[*column].as_str())
                .column(matrix.key, |&(_, value)| rounded(value))
                .finish();
        }
        let mut points = Vec::new();
        for series in &self.series {
            let drawn = series.points.iter().filter(|(x, _)| !x.is_nan());
            points.extend(drawn.map(|&(x, y)| (series.label.as_str(), x, y)));
        }
        // A picture of a graph has no axes, and keeps each node's degree in place of an error.
        let [x_name, y_name, error_name] =
            self.axes.as_ref().map_or(["x", "y", "degree"], |[x, y]| [x.key.as_str(), y.key.as_str(), "error"]);
        let names = self.axes.as_ref().map_or(&[][..], |[_, y]| &y.names);
        let y_cell = |y: f64| match names.len().checked_sub(1) {
            Some(last) => Cell::from(names[((-y).round() as usize).min(last)].as_str()),
            None => rounded(y).into(),
        };
        Table::over(points)
            .column("series", |&(label, _, _)| label)
            .column(x_name, |&(_, x, _)| rounded(x))
            .column(y_name, |(_, _, y)| y_cell(y.value))
            .column(error_name, |(_, _, y)| rounded(y.error))
            .finish()
    }
}
