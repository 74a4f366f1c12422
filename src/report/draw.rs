//! Draws a figure with plotters.

use super::figure::{Figure, Ink, Mark, Matrix, Series, Stroke};
use super::layout::{
    FAMILY, LEGEND_ROW, LEGEND_TEXT, Layout, Point, Size, TEXT, ZOOM, clipped, legend, row_names, row_text, shortened,
    text_width,
};
use crate::stats::Measured;
use crate::text::printable;
use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use std::io::{self, Write};

/// A PNG's pixel is the mean of this many by this many drawn ones, which smooths its lines.
const SMOOTHING: usize = 2;

type Drawn<B> = Result<(), DrawingAreaErrorKind<<B as DrawingBackend>::ErrorType>>;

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
        self.area.draw(&Text::new(
            printable(text),
            pixel((at.0, at.1 + if self.is_bitmap { 0.09 * size } else { 0.0 })),
            style,
        ))
    }

    fn upright_text(&self, text: &str, (x, y): Point) -> Drawn<B> {
        let font = (FAMILY, TEXT * ZOOM).into_font().transform(FontTransform::Rotate270);
        self.area.draw(&Text::new(
            printable(text),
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
        let asides = series.asides.iter().copied().chain(std::iter::repeat(0.0));
        let places = series.points.iter().zip(asides).map(|((x, y), aside)| (layout.place(x + aside, y.value), *x, *y));
        let mut inside = places.clone().filter(|((x, y), ..)| (0.0..=1.0).contains(x) && (0.0..=1.0).contains(y));
        if series.is_joined {
            self.series(&Series { mark: Mark::Line(Stroke::Thin), is_joined: false, ..series.clone() }, layout)?;
        }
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
            Mark::Band => {
                let edge = |&(x, y): &(f64, Measured), side: f64| {
                    let (x, y) = layout.place(x, y.value + side * y.error);
                    pixel(layout.at((x.clamp(0.0, 1.0), y.clamp(0.0, 1.0))))
                };
                let above = series.points.iter().map(|point| edge(point, 1.0));
                let corners: Vec<_> = above.chain(series.points.iter().rev().map(|point| edge(point, -1.0))).collect();
                self.area.draw(&Polygon::new(corners, colour(series.ink).filled()))
            }
            Mark::Nodes => inside
                .try_for_each(|(place, _, y)| self.mark(series, layout.at(place), (1.4 + y.error.sqrt()).min(11.0))),
            Mark::Points { .. } => inside.try_for_each(|(place, _, y)| {
                let radius = series.scale * if series.points.len() > 16 { 3.4 } else { 4.4 };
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

    /// Each goes to one side of its point, unless it would cover an earlier one.
    fn names(&self, figure: &Figure, layout: &Layout) -> Drawn<B> {
        const SIZE: f64 = 13.0;
        const GAP: f64 = 7.0;
        let mut taken: Vec<(Point, f64)> = Vec::new();
        for (name, (x, y)) in figure.series.iter().flat_map(|series| series.names.iter().zip(&series.points)) {
            let (name, (x, y)) = (shortened(name, 20), layout.at(layout.place(*x, y.value)));
            let width = text_width(&name, SIZE);
            let fits = |&left: &f64| {
                let covers = |&((other, other_y), other_width): &(Point, f64)| {
                    (y - other_y).abs() < SIZE && left < other + other_width && other < left + width
                };
                left > layout.corner.0 && left + width < layout.corner.0 + layout.frame.0 && !taken.iter().any(covers)
            };
            if let Some(left) = [x + GAP, x - GAP - width].into_iter().find(fits) {
                self.text(&name, (left, y), SIZE, HPos::Left)?;
                taken.push(((left, y), width));
            }
        }
        Ok(())
    }

    fn matrix(&self, matrix: &Matrix, layout: &Layout) -> Drawn<B> {
        let side = 1.0 / matrix.names.len() as f64;
        let corner = |row: f64, column: f64| layout.at((column * side, 1.0 - row * side));
        self.bar(layout.at((0.0, 1.0)), layout.at((1.0, 0.0)), Ink::Faint)?;
        for (place, value) in matrix.cells().filter(|(_, value)| !value.is_nan()) {
            let [row, column] = place.map(|at| at as f64);
            self.bar(corner(row, column), corner(row + 1.0, column + 1.0), Ink::Diverging(value / matrix.saturation))?;
        }
        for (row, name) in row_names(matrix).iter().enumerate() {
            let (x, y) = corner(row as f64 + 0.5, 0.0);
            self.text(name, (x - 4.0, y), row_text(matrix), HPos::Right)?;
        }
        Ok(())
    }

    fn axes(&self, labels: [&str; 2], layout: &Layout) -> Drawn<B> {
        for (axis, span) in layout.spans.iter().enumerate() {
            let depth = if axis == 0 { layout.frame.1 } else { layout.frame.0 };
            let at = |along: f64, across: f64| layout.at(if axis == 0 { (along, across) } else { (across, along) });
            for (value, label) in layout.ticks[axis].iter().cloned() {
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
        legend(figure).into_iter().enumerate().try_for_each(|(row, (series, text))| {
            let y = top + (row as f64 + 0.5) * LEGEND_ROW;
            match series.mark {
                Mark::Line(stroke) => self.line(&[(left + 14.0, y), (left + 44.0, y)], series.ink, stroke),
                Mark::Bars(_) | Mark::Band => self.bar((left + 21.0, y - 6.0), (left + 37.0, y + 6.0), series.ink),
                Mark::Points { .. } | Mark::Nodes => self.mark(series, (left + 29.0, y), 4.4),
            }?;
            self.text(&text, (left + 51.0, y), LEGEND_TEXT, HPos::Left)
        })
    }

    fn figure(&self, figure: &Figure, layout: &Layout) -> Drawn<B> {
        self.area.fill(&WHITE)?;
        if figure.shows_title {
            self.text(&shortened(&figure.title, 90), (layout.corner.0, 20.0), TEXT + 1.0, HPos::Left)?;
        }
        for row in 1..figure.axes.as_ref().map_or(0, |[_, y]| y.names.len()) {
            let between_rows = layout.spans[1].place(0.5 - row as f64);
            self.line(&[0.0, 1.0].map(|x| layout.at((x, between_rows))), Ink::Faint, Stroke::Thin)?;
        }
        // Bars at the back, then lines, then markers.
        let mut layers: Vec<&Series> = figure.series.iter().collect();
        layers.sort_by_key(|series| {
            (!matches!(series.mark, Mark::Bars(_) | Mark::Band), !matches!(series.mark, Mark::Line(_)))
        });
        layers.iter().try_for_each(|series| self.series(series, layout))?;
        self.names(figure, layout)?;
        figure.matrix.iter().try_for_each(|matrix| self.matrix(matrix, layout))?;
        figure
            .axes
            .as_ref()
            .map_or(Ok(()), |[x, y]| self.axes([&shortened(&x.label, 56), &shortened(&y.label, 44)], layout))?;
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
