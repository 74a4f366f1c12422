//! Draws a figure with plotters. The legend stands beside the frame, so it never covers data.

use super::axis::{Scale, Span};
use super::figure::{Figure, Ink, Mark, Series, Stroke};
use crate::table::printable;
use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use std::io::{self, Write};

/// plotters has whole-number coordinates, so it gets this many to each unit of the layout.
const ZOOM: f64 = 4.0;
/// A PNG's pixel is the mean of this many by this many drawn ones, which smooths its lines.
const SMOOTHING: usize = 2;
const FAMILY: &str = "sans-serif";
const TEXT: f64 = 17.0;
const LEGEND_TEXT: f64 = 15.0;
const LEGEND_ROW: f64 = 22.0;
const LONGEST_LABEL: usize = 44;

type Point = (f64, f64);
type Drawn<B> = Result<(), DrawingAreaErrorKind<<B as DrawingBackend>::ErrorType>>;

/// The size of a figure's frame.
#[derive(Clone, Copy)]
pub(super) enum Size {
    Full,
    Small,
}

struct Layout {
    /// The frame's top left corner and its size, and the size of the whole.
    corner: Point,
    frame: Point,
    whole: Point,
    spans: [Span; 2],
}

fn shortened(label: &str, longest: usize) -> String {
    let label = printable(label);
    if label.chars().count() > longest { label.chars().take(longest - 1).chain(['…']).collect() } else { label }
}

fn text_width(text: &str, size: f64) -> f64 {
    static FONT: std::sync::Once = std::sync::Once::new();
    FONT.call_once(|| _ = plotters::style::register_font(FAMILY, FontStyle::Normal, dejavu::sans::regular()));
    f64::from((FAMILY, size * ZOOM).into_font().box_size(text).map_or(0, |size| size.0)) / ZOOM
}

impl Layout {
    fn of(figure: &Figure, size: Size) -> Self {
        let framing = || figure.series.iter().filter(|series| series.frames);
        let scale = |axis: usize| figure.axes.as_ref().map_or(Scale::Linear, |axes| axes[axis].scale);
        let xs = framing().flat_map(|series| {
            let half = if let Mark::Bars(width) = series.mark { width / 2.0 } else { 0.0 };
            series.points.iter().flat_map(move |(x, _)| [x - half, x + half])
        });
        // An error bar that nearly reaches zero would stretch a logarithmic axis without end.
        let ys = framing().flat_map(|series| &series.points).flat_map(|(_, y)| {
            let error = if figure.axes.is_some() { y.error } else { 0.0 };
            [
                y.value,
                y.value + error,
                if scale(1) == Scale::Log && error > y.value / 2.0 { y.value / 2.0 } else { y.value - error },
            ]
        });
        let spans = [Span::around(scale(0), xs), Span::around(scale(1), ys)];
        let frame: Point = match (size, &figure.axes) {
            (_, None) => (420.0, 420.0),
            (Size::Full, _) => (520.0, 370.0),
            (Size::Small, _) => (380.0, 200.0),
        };
        let title = text_width(&shortened(&figure.title, 90), TEXT + 1.0);
        let ticks = spans[1]
            .ticks()
            .iter()
            .filter_map(|tick| tick.1.as_ref())
            .map(|label| text_width(label, TEXT))
            .fold(0.0, f64::max);
        let (left, below): Point = if figure.axes.is_some() { (ticks + 48.0, 62.0) } else { (12.0, 12.0) };
        let listed = || figure.series.iter().filter(|series| series.listed);
        let legend = listed()
            .map(|series| 62.0 + text_width(&shortened(&series.label, LONGEST_LABEL), LEGEND_TEXT))
            .fold(24.0, f64::max);
        let height = (frame.1 + below).max(listed().count() as f64 * LEGEND_ROW + 12.0);
        Self {
            corner: (left.ceil(), 40.0),
            frame,
            whole: ((left + (frame.0 + legend).max(title + 12.0)).ceil(), (40.0 + height).ceil()),
            spans,
        }
    }

    fn pixels(&self) -> (u32, u32) {
        ((self.whole.0 * ZOOM) as u32, (self.whole.1 * ZOOM) as u32)
    }

    /// A place in the frame, from (0, 0) at its bottom left to (1, 1).
    fn at(&self, (x, y): Point) -> Point {
        (self.corner.0 + x * self.frame.0, self.corner.1 + (1.0 - y) * self.frame.1)
    }

    fn place(&self, x: f64, y: f64) -> Point {
        (self.spans[0].place(x), self.spans[1].place(y))
    }
}

/// The part of a segment inside the frame. plotters would draw the rest on its border.
fn clipped(from: Point, to: Point) -> Option<[Point; 2]> {
    let (mut enter, mut leave) = (0f64, 1f64);
    for (start, step) in [(from.0, to.0 - from.0), (from.1, to.1 - from.1)] {
        if !step.is_finite() || (step == 0.0 && !(0.0..=1.0).contains(&start)) {
            return None;
        }
        if step != 0.0 {
            let (a, b) = (-start / step, (1.0 - start) / step);
            (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
        }
    }
    let along = |t: f64| if t == 1.0 { to } else { (from.0 + t * (to.0 - from.0), from.1 + t * (to.1 - from.1)) };
    (enter < leave).then(|| [along(enter), along(leave)])
}

struct Pen<B: DrawingBackend> {
    area: DrawingArea<B, Shift>,
    /// plotters' bitmaps give a sharp corner a long spike, so their lines go segment by segment.
    is_bitmap: bool,
}

fn pixel((x, y): Point) -> (i32, i32) {
    ((x * ZOOM).round() as i32, (y * ZOOM).round() as i32)
}

fn colour(ink: Ink) -> RGBColor {
    let [red, green, blue] = ink.rgb();
    RGBColor(red, green, blue)
}

impl<B: DrawingBackend> Pen<B> {
    fn line(&self, points: &[Point], ink: Ink, stroke: Stroke) -> Drawn<B> {
        let style = colour(ink).stroke_width((if stroke == Stroke::Thin { 1.0 } else { 1.75 } * ZOOM) as u32);
        let pixels: Vec<_> = points.iter().copied().map(pixel).collect();
        match stroke {
            Stroke::Dashed => self.area.draw(&DashedPathElement::new(pixels, 7.0 * ZOOM, 4.5 * ZOOM, style)),
            Stroke::Dotted => self.area.draw(&DashedPathElement::new(pixels, 2.0 * ZOOM, 3.0 * ZOOM, style)),
            _ if self.is_bitmap => pixels
                .windows(2)
                .filter(|pair| pair[0] != pair[1])
                .try_for_each(|pair| self.area.draw(&PathElement::new(pair, style))),
            _ => self.area.draw(&PathElement::new(pixels, style)),
        }
    }

    fn text(&self, text: &str, at: Point, size: f64, align: HPos) -> Drawn<B> {
        let style = (FAMILY, size * ZOOM).into_font().color(&colour(Ink::Black)).pos(Pos::new(align, VPos::Center));
        // A bitmap centres text a little higher than a browser does.
        self.area.draw(&Text::new(text, pixel((at.0, at.1 + if self.is_bitmap { 0.09 * size } else { 0.0 })), style))
    }

    fn upright_text(&self, text: &str, (x, y): Point) -> Drawn<B> {
        let font = (FAMILY, TEXT * ZOOM).into_font().transform(FontTransform::Rotate270);
        self.area.draw(&Text::new(
            text,
            pixel((x, y)),
            font.color(&colour(Ink::Black)).pos(Pos::new(HPos::Center, VPos::Center)),
        ))
    }

    /// A circle, square, triangle, diamond or inverted triangle.
    fn marker(&self, (x, y): Point, shape: usize, radius: f64, fill: RGBColor) -> Drawn<B> {
        let (corners, turn, stretch) =
            [(0, 0.0, 1.0), (4, 0.5, 1.25), (3, 0.0, 1.4), (4, 0.0, 1.3), (3, 0.5, 1.4)][shape % 5];
        if corners == 0 {
            return self.area.draw(&Circle::new(pixel((x, y)), radius * ZOOM, fill.filled()));
        }
        let corner = |index: i32| {
            let (sin, cos) = (std::f64::consts::TAU * (f64::from(index) + turn) / f64::from(corners)).sin_cos();
            pixel((x + radius * stretch * sin, y - radius * stretch * cos))
        };
        self.area.draw(&Polygon::new((0..corners).map(corner).collect::<Vec<_>>(), fill.filled()))
    }

    /// One mark of a series, in the figure or in its legend.
    fn mark(&self, series: &Series, at: Point, radius: f64) -> Drawn<B> {
        let (shape, filled) =
            if let Mark::Points { shape, filled } = series.mark { (shape, filled) } else { (0, true) };
        self.marker(at, shape, radius, colour(series.ink))?;
        if filled { Ok(()) } else { self.marker(at, shape, radius - 1.4, WHITE) }
    }

    fn bar(&self, from: Point, to: Point, ink: Ink) -> Drawn<B> {
        self.area.draw(&Rectangle::new([pixel(from), pixel(to)], colour(ink).filled()))
    }

    fn series(&self, series: &Series, layout: &Layout) -> Drawn<B> {
        let places = series.points.iter().map(|(x, y)| (layout.place(*x, y.value), *x, *y));
        let mut inside = places.clone().filter(|((x, y), ..)| (0.0..=1.0).contains(x) && (0.0..=1.0).contains(y));
        match series.mark {
            Mark::Line(stroke) => {
                let mut paths: Vec<Vec<Point>> = Vec::new();
                for [from, to] in places
                    .clone()
                    .zip(places.skip(1))
                    .filter_map(|(a, b)| clipped(a.0, b.0))
                    .map(|ends| ends.map(|end| layout.at(end)))
                {
                    match paths.last_mut().filter(|path| path.last() == Some(&from)) {
                        Some(path) => path.push(to),
                        None => paths.push(vec![from, to]),
                    }
                }
                paths.iter().try_for_each(|path| self.line(path, series.ink, stroke))
            }
            Mark::Bars(width) => inside.filter(|(_, _, y)| y.value > 0.0).try_for_each(|(place, x, _)| {
                let [left, right] = [-0.46, 0.46].map(|side| layout.spans[0].place(x + side * width));
                self.bar(layout.at((left, place.1)), layout.at((right, 0.0)), series.ink)
            }),
            Mark::Nodes => inside
                .try_for_each(|(place, _, y)| self.mark(series, layout.at(place), (1.4 + y.error.sqrt()).min(11.0))),
            Mark::Points { .. } => inside.try_for_each(|(place, _, y)| {
                let radius = if series.points.len() > 16 { 3.4 } else { 4.4 };
                let [low, high] = [-y.error, y.error]
                    .map(|shift| layout.at((place.0, layout.spans[1].place(y.value + shift).clamp(0.0, 1.0))));
                if low.1 - high.1 > 1.5 * radius {
                    self.line(&[low, high], series.ink, Stroke::Thin)?;
                    [low, high]
                        .iter()
                        .try_for_each(|&(x, y)| self.line(&[(x - 3.0, y), (x + 3.0, y)], series.ink, Stroke::Thin))?;
                }
                self.mark(series, layout.at(place), radius)
            }),
        }
    }

    fn axes(&self, labels: [&str; 2], layout: &Layout) -> Drawn<B> {
        for (axis, span) in layout.spans.iter().enumerate() {
            let depth = if axis == 0 { layout.frame.1 } else { layout.frame.0 };
            let at = |along: f64, across: f64| layout.at(if axis == 0 { (along, across) } else { (across, along) });
            for (value, label) in span.ticks() {
                let (along, length) = (span.place(value), if label.is_some() { 7.0 } else { 3.5 } / depth);
                self.line(&[at(along, 0.0), at(along, length)], Ink::Black, Stroke::Thin)?;
                let (gap, align) = if axis == 0 { (16.0, HPos::Center) } else { (7.0, HPos::Right) };
                label.map_or(Ok(()), |label| self.text(&label, at(along, -gap / depth), TEXT, align))?;
            }
        }
        self.line(
            &[(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0), (0.0, 0.0)].map(|corner| layout.at(corner)),
            Ink::Black,
            Stroke::Thin,
        )?;
        let (centre, bottom) = (layout.at((0.5, 0.5)), layout.at((0.0, 0.0)).1);
        self.text(labels[0], (centre.0, bottom + 43.0), TEXT, HPos::Center)?;
        self.upright_text(labels[1], (19.0, centre.1))
    }

    fn legend(&self, figure: &Figure, layout: &Layout) -> Drawn<B> {
        let (left, top) = layout.at((1.0, 1.0));
        figure.series.iter().filter(|series| series.listed).enumerate().try_for_each(|(row, series)| {
            let y = top + (row as f64 + 0.5) * LEGEND_ROW;
            match series.mark {
                Mark::Line(stroke) => self.line(&[(left + 14.0, y), (left + 44.0, y)], series.ink, stroke),
                Mark::Bars(_) => self.bar((left + 21.0, y - 6.0), (left + 37.0, y + 6.0), series.ink),
                Mark::Points { .. } | Mark::Nodes => self.mark(series, (left + 29.0, y), 4.4),
            }?;
            self.text(&shortened(&series.label, LONGEST_LABEL), (left + 51.0, y), LEGEND_TEXT, HPos::Left)
        })
    }

    fn figure(&self, figure: &Figure, layout: &Layout) -> Drawn<B> {
        self.area.fill(&WHITE)?;
        self.text(&shortened(&figure.title, 90), (layout.corner.0, 20.0), TEXT + 1.0, HPos::Left)?;
        // Bars at the back, then lines, then markers.
        let mut layers: Vec<&Series> = figure.series.iter().collect();
        layers.sort_by_key(|series| (!matches!(series.mark, Mark::Bars(_)), !matches!(series.mark, Mark::Line(_))));
        layers.iter().try_for_each(|series| self.series(series, layout))?;
        figure.axes.as_ref().map_or(Ok(()), |[x, y]| self.axes([&x.label, &y.label], layout))?;
        self.legend(figure, layout)?;
        self.area.present()
    }
}

/// The figure's size on a page, in CSS pixels.
pub(super) fn dimensions(figure: &Figure) -> (u32, u32) {
    let (width, height) = Layout::of(figure, Size::Full).whole;
    (width as u32, height as u32)
}

pub(super) fn svg(figure: &Figure, size: Size) -> io::Result<String> {
    let (layout, mut svg) = (Layout::of(figure, size), String::new());
    let (width, height) = layout.pixels();
    Pen { area: SVGBackend::with_string(&mut svg, (width, height)).into_drawing_area(), is_bitmap: false }
        .figure(figure, &layout)
        .map_err(|error| io::Error::other(error.to_string()))?;
    let natural = format!("width=\"{}\" height=\"{}\" stroke-linejoin=\"round\"", layout.whole.0, layout.whole.1);
    Ok(svg.replacen(&format!("width=\"{width}\" height=\"{height}\""), &natural, 1))
}

pub(super) fn png(figure: &Figure, out: &mut dyn Write) -> io::Result<()> {
    let layout = Layout::of(figure, Size::Full);
    let (width, height) = layout.pixels();
    let row = 3 * width as usize;
    let mut drawn = vec![0; row * height as usize];
    Pen { area: BitMapBackend::with_buffer(&mut drawn, (width, height)).into_drawing_area(), is_bitmap: true }
        .figure(figure, &layout)
        .map_err(|error| io::Error::other(error.to_string()))?;
    let mut smooth = Vec::with_capacity(drawn.len() / SMOOTHING / SMOOTHING);
    for rows in drawn.chunks_exact(row * SMOOTHING) {
        for left in (0..row).step_by(3 * SMOOTHING) {
            let sum = |channel: usize| {
                (0..SMOOTHING * SMOOTHING)
                    .map(|at| usize::from(rows[at / SMOOTHING * row + left + at % SMOOTHING * 3 + channel]))
                    .sum::<usize>()
            };
            smooth.extend([sum(0), sum(1), sum(2)].map(|sum| (sum / (SMOOTHING * SMOOTHING)) as u8));
        }
    }
    let mut encoder = png::Encoder::new(out, width / SMOOTHING as u32, height / SMOOTHING as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_filter(png::Filter::Up);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&smooth)?;
    Ok(writer.finish()?)
}
