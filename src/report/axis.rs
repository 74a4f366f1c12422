//! Axes: their ranges and ticks.

use crate::table::short;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Scale {
    Linear,
    /// Linear, from zero.
    FromZero,
    Log,
    /// Logarithmic, with ticks at powers of two.
    Octaves,
    /// Linear near zero, and logarithmic far from it on both sides.
    Symmetric,
    /// The places 1, 2, …, without ticks: the legend says what stands there.
    Unmarked,
}

impl Scale {
    pub fn logarithmic_for(mut values: impl Iterator<Item = f64>) -> Self {
        if values.all(|value| value.log2().fract() == 0.0) { Self::Octaves } else { Self::Log }
    }
}

#[derive(Debug, Clone)]
pub(super) struct Axis {
    pub scale: Scale,
    pub label: String,
    /// The name of its column in the CSV.
    pub key: String,
    /// If it lists things: the first stands at 0, the next at −1, and so on.
    pub names: Vec<String>,
}

impl Axis {
    pub fn new(scale: Scale, label: &str, key: &str) -> Self {
        Self { scale, label: label.into(), key: key.into(), names: Vec::new() }
    }

    pub fn of_names(key: &str, names: Vec<String>) -> Self {
        Self { names, ..Self::new(Scale::Linear, "", key) }
    }

    pub fn nodes() -> Self {
        Self::new(Scale::Octaves, "nodes, N", "nodes")
    }
}

/// The stretch of an axis that a figure shows.
#[derive(Debug, Clone, Copy)]
pub(super) struct Span {
    scale: Scale,
    /// In logarithms, where the scale is logarithmic.
    low: f64,
    high: f64,
}

/// An exponent in raised digits.
pub(super) fn raised(exponent: i32) -> String {
    let digit = |c: char| c.to_digit(10).and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize)).unwrap_or('⁻');
    exponent.to_string().chars().map(digit).collect()
}

impl Span {
    /// The span that holds all the values which the scale can show, with a margin.
    pub fn around(scale: Scale, values: impl Iterator<Item = f64>) -> Self {
        let unit = Self { scale, low: 0.0, high: 1.0 };
        let shown = values.map(|value| unit.place(value)).filter(|value| value.is_finite());
        let (low, high) =
            shown.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| (low.min(value), high.max(value)));
        if low > high {
            return unit;
        }
        let from_zero = scale == Scale::FromZero && high > 0.0;
        let low = if from_zero { 0.0 } else { low };
        let margin = if scale == Scale::Unmarked {
            0.5
        } else if high - low > 1e-9 * high.abs() {
            0.05 * (high - low)
        } else if unit.is_linear() {
            0.1 * high.abs().max(1.0)
        } else {
            0.4
        };
        Self { scale, low: if from_zero { 0.0 } else { low - margin }, high: high + margin }
    }

    fn is_linear(&self) -> bool {
        matches!(self.scale, Scale::Linear | Scale::FromZero | Scale::Symmetric | Scale::Unmarked)
    }

    /// Where a value lies: 0 and 1 are the ends. On a logarithmic scale, zero and less are at −∞.
    pub fn place(&self, value: f64) -> f64 {
        /// A symmetric scale bends at about this distance from zero.
        const BEND: f64 = 2.0;
        let value = match self.scale {
            Scale::Symmetric => (value / BEND).asinh(),
            _ if self.is_linear() || value.is_nan() => value,
            _ => value.max(0.0).log10(),
        };
        (value - self.low) / (self.high - self.low)
    }

    /// The ticks inside the span. Minor ones have no label.
    pub fn ticks(&self) -> Vec<(f64, Option<String>)> {
        let decades = self.high - self.low;
        let mut ticks = match self.scale {
            Scale::Octaves if decades > 0.55 => {
                let (first, last) =
                    ((self.low / 2f64.log10()).ceil() as i32, (self.high / 2f64.log10()).floor() as i32);
                let every = [1, 2, 5, 10].into_iter().find(|every| last - first < 10 * every).unwrap_or(10);
                (first..=last)
                    .map(|power| (2f64.powi(power), (power % every == 0).then(|| format!("2{}", raised(power)))))
                    .collect()
            }
            Scale::Log if decades > 0.55 => self.decade_ticks(),
            Scale::Log | Scale::Octaves => even_ticks(10f64.powf(self.low), 10f64.powf(self.high)),
            Scale::Symmetric => self.symmetric_ticks(),
            Scale::Unmarked => Vec::new(),
            Scale::Linear | Scale::FromZero => even_ticks(self.low, self.high),
        };
        ticks.retain(|tick| (-1e-9..=1.0).contains(&self.place(tick.0)));
        ticks
    }

    fn symmetric_ticks(&self) -> Vec<(f64, Option<String>)> {
        /// Beyond these widths there is no room to label 3, 30, …, and then every other power of ten.
        const CROWDED: [f64; 2] = [8.0, 18.0];
        let width = self.high - self.low;
        let mut ticks = vec![(0.0, Some("0".into()))];
        for power in 0..15 {
            for multiple in [1.0, 3.0, -1.0, -3.0f64] {
                let value = multiple * 10f64.powi(power);
                let has_room = match multiple.abs() {
                    1.0 if power == 0 => width < CROWDED[0],
                    1.0 => width < CROWDED[1] || power % 2 == 0,
                    _ => width < CROWDED[usize::from(power == 0)],
                };
                ticks.push((value, has_room.then(|| short(value).replace('-', "−"))));
            }
        }
        ticks
    }

    fn decade_ticks(&self) -> Vec<(f64, Option<String>)> {
        let decades = self.high - self.low;
        let every = 1 + decades as i32 / 10;
        let is_plain = self.low >= -3.3 && self.high < 5.0;
        let multiples = if decades > 8.0 { 1..=1 } else { 1..=9 };
        let tick = |power: i32, multiple: i32| {
            let value = f64::from(multiple) * 10f64.powi(power);
            let label = match multiple {
                1 if power % every != 0 => None,
                1 if is_plain => Some(short(value)),
                1 => Some(format!("10{}", raised(power))),
                _ if (decades < 2.4 && [2, 5].contains(&multiple)) || (decades < 1.3 && [3, 7].contains(&multiple)) => {
                    Some(if is_plain { short(value) } else { format!("{multiple}×10{}", raised(power)) })
                }
                _ => None,
            };
            (value, label)
        };
        (self.low.floor() as i32..=self.high.floor() as i32)
            .flat_map(|power| multiples.clone().map(move |multiple| tick(power, multiple)))
            .collect()
    }
}

/// Three to seven ticks at a round step, all with the same decimals.
fn even_ticks(low: f64, high: f64) -> Vec<(f64, Option<String>)> {
    let rough = (high - low) / 6.5;
    let decade = 10f64.powf(rough.log10().floor());
    let step = [1.0, 2.0, 5.0].into_iter().find(|multiple| multiple * decade >= rough).unwrap_or(10.0) * decade;
    let decimals = (-(step.log10() + 1e-9).floor()).max(0.0) as usize;
    let is_plain = decimals <= 6 || low.abs().max(high.abs()) > 1e-3;
    let tick = |index: i64| {
        let value = index as f64 * step;
        let label = if is_plain && step < 1e7 {
            format!("{value:.decimals$}")
        } else if index == 0 {
            "0".into()
        } else {
            format!("{:e}", format!("{value:.10e}").parse().unwrap_or(value))
        };
        (value, Some(label.replace('-', "−")))
    };
    ((low / step).ceil() as i64..=(high / step).floor() as i64).map(tick).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_and_zero_is_left_off_a_logarithmic_axis() {
        let labels = |scale, values: &[f64]| {
            Span::around(scale, values.iter().copied())
                .ticks()
                .into_iter()
                .filter_map(|tick| tick.1)
                .collect::<Vec<_>>()
                .join(" ")
        };
        assert_eq!(labels(Scale::Log, &[0.0, 20.0, 600.0]), "20 50 100 200 500");
        assert_eq!(labels(Scale::Log, &[1e-5, 1e-2]), "10⁻⁵ 10⁻⁴ 10⁻³ 10⁻²");
        assert_eq!(labels(Scale::Octaves, &[1024.0, 4096.0]), "2¹⁰ 2¹¹ 2¹²");
        assert_eq!(labels(Scale::Linear, &[-0.1, 0.3]), "−0.1 0.0 0.1 0.2 0.3");
    }
}
