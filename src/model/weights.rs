//! The degree weights p_n.

use crate::error::Error;
use statrs::function::gamma::ln_gamma;
use std::{ops::RangeInclusive, sync::Arc};

/// The largest degree a specification may name.
pub(crate) const MAX_DEGREE: u32 = 2 * super::MAX_LINKS;

/// A degree distribution p_n, in any normalisation.
///
/// Parse one from `scale-free:β`, `uniform:a-b`, `poisson:μ`, `power:β[,min=m][,max=M]` or `file:PATH`
/// (which reads the file), where M may follow the size as `sqrt` or `N^0.4`; or list the weights with [`Weights::from_table`].
///
/// ```
/// let weights: minifield::Weights = "power:2.5,min=3".parse()?;
/// assert_eq!(weights.to_string(), "power:2.5,min=3");
/// assert!("scale-free:1.5".parse::<minifield::Weights>().is_err());
/// # Ok::<(), minifield::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Weights(pub(super) Formula);

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Formula {
    ScaleFree {
        beta: f64,
    },
    Uniform {
        min: u32,
        max: u32,
    },
    Poisson {
        mean: f64,
    },
    Power {
        beta: f64,
        min: u32,
        max: Option<u32>,
        /// The x of `max=N^x`. [`Weights::at`] then sets `max`.
        max_exponent: Option<f64>,
    },
    /// Positive weights, by rising degree.
    Table {
        label: String,
        rows: Arc<[(u32, f64)]>,
        note: Note,
    },
    /// ln p_n is `head` from the degree `min` on, and then the `tail` up to `max`; all plus `tilt · n`.
    Fitted {
        min: u32,
        max: u32,
        head: Arc<[f64]>,
        tail: FittedTail,
        tilt: f64,
    },
}

/// ln p_n = `level + exponent · ln n − bend · n²`.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(crate) struct FittedTail {
    pub level: f64,
    pub exponent: f64,
    pub bend: f64,
}

/// How a file was read. It is no part of the weights, so all notes are equal.
#[derive(Debug, Clone)]
pub(super) struct Note(Option<String>);

impl PartialEq for Note {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Weights {
    /// Weights from (degree, weight) pairs. Degrees that are not listed are forbidden.
    ///
    /// # Errors
    /// [`Error::Invalid`] if a degree is listed twice, a weight is negative or not finite, or none is positive.
    ///
    /// ```
    /// let weights = minifield::Weights::from_table([(1, 0.5), (2, 0.25), (3, 0.25)])?;
    /// let model = minifield::Model::new(minifield::Ensemble::Simple, weights, 800)?;
    /// assert_eq!(model.links(), 700);
    /// # Ok::<(), minifield::Error>(())
    /// ```
    pub fn from_table(rows: impl IntoIterator<Item = (u32, f64)>) -> Result<Self, Error> {
        Self::labelled("table", rows.into_iter().collect())
    }

    pub(crate) fn labelled(label: &str, mut rows: Vec<(u32, f64)>) -> Result<Self, Error> {
        let invalid = |cause: String| Err(Error::Invalid(format!("{label}: {cause}")));
        rows.sort_by_key(|row| row.0);
        if let Some(pair) = rows.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return invalid(format!("degree {} is listed twice", pair[0].0));
        }
        if let Some((degree, weight)) = rows.iter().find(|row| !(row.1.is_finite() && row.1 >= 0.0)) {
            return invalid(format!(
                "degree {degree} has the weight {weight}; weights must be finite and not negative"
            ));
        }
        rows.retain(|row| row.1 > 0.0);
        if rows.is_empty() {
            return invalid("no degree has a positive weight".into());
        }
        Ok(Self(Formula::Table { label: label.into(), rows: rows.into(), note: Note(None) }))
    }

    pub(crate) fn with_note(mut self, text: Option<String>) -> Self {
        if let Formula::Table { note, .. } = &mut self.0 {
            note.0 = text;
        }
        self
    }

    /// How their file was read, if there was any choice.
    #[must_use]
    pub fn note(&self) -> Option<&str> {
        if let Formula::Table { note, .. } = &self.0 { note.0.as_deref() } else { None }
    }

    /// A stored label without the ` #2` that tells it from other weights of its name.
    pub(crate) fn without_number(label: &str) -> &str {
        label.rsplit_once(" #").filter(|(_, number)| number.parse::<u32>().is_ok()).map_or(label, |(name, _)| name)
    }

    /// The x of an upper limit N^x.
    pub(crate) fn max_exponent(&self) -> Option<f64> {
        if let Formula::Power { max_exponent, .. } = self.0 { max_exponent } else { None }
    }

    /// The weights of a graph with this many nodes: any upper limit that follows N is rounded down.
    pub(crate) fn at(&self, nodes: f64) -> Result<Self, Error> {
        /// 1000^(1/3) may come out just below 10.
        const ROUNDING: f64 = 1.0 + 1e-14;
        let Formula::Power { beta, min, max_exponent: Some(exponent), .. } = self.0 else { return Ok(self.clone()) };
        let max = if exponent == 0.5 { nodes.sqrt() } else { nodes.powf(exponent) * ROUNDING }.floor();
        if max < min.into() {
            return Err(Error::Impossible(format!("at N = {nodes}, {self} ends at {max}, below its least degree")));
        } else if max > MAX_DEGREE.into() {
            return Err(Error::TooLarge(format!("at N = {nodes}, {self} ends past the limit of {MAX_DEGREE}")));
        }
        Ok(Self(Formula::Power { beta, min, max: Some(max as u32), max_exponent: Some(exponent) }))
    }

    /// The file that they were read from.
    pub(crate) fn file(&self) -> Option<std::path::PathBuf> {
        let Formula::Table { label, .. } = &self.0 else { return None };
        Some(crate::platform::paths::input_file(label.strip_prefix("file:")?.as_ref()))
    }

    /// Free weights `exp(head)` for the first of the `degrees`, then a power law; all times exp(`tilt` · n).
    pub(crate) fn fitted(degrees: RangeInclusive<u32>, head: &[f64], tail: FittedTail, tilt: f64) -> Self {
        Self(Formula::Fitted { min: *degrees.start(), max: *degrees.end(), head: head.into(), tail, tilt })
    }

    /// The listed weights, if they come from a table.
    pub(crate) fn table(&self) -> Option<&[(u32, f64)]> {
        match &self.0 {
            Formula::Table { rows, .. } => Some(rows),
            _ => None,
        }
    }

    /// Text that is equal for equal weights, wherever their file lies.
    pub(crate) fn identity(&self) -> String {
        match self.table() {
            Some(rows) => rows.iter().map(|(degree, weight)| format!("{degree}={weight:e};")).collect(),
            None => self.to_string(),
        }
    }

    /// The exponent of a power law.
    pub(crate) fn beta(&self) -> Option<f64> {
        match self.0 {
            Formula::ScaleFree { beta } | Formula::Power { beta, .. } => Some(beta),
            _ => None,
        }
    }

    pub(crate) fn is_fitted(&self) -> bool {
        matches!(self.0, Formula::Fitted { .. })
    }

    pub(crate) fn is_poisson(&self) -> bool {
        matches!(self.0, Formula::Poisson { .. })
    }

    /// The least allowed degree, and the greatest if there is one.
    pub(crate) fn range(&self) -> (u32, Option<u32>) {
        match &self.0 {
            Formula::ScaleFree { .. } => (1, None),
            Formula::Poisson { .. } => (0, None),
            Formula::Uniform { min, max } | Formula::Fitted { min, max, .. } => (*min, Some(*max)),
            Formula::Power { min, max, .. } => (*min, *max),
            Formula::Table { rows, .. } => (rows[0].0, Some(rows[rows.len() - 1].0)),
        }
    }

    /// The greatest allowed degree, if there is one.
    pub(crate) fn max_degree(&self) -> Option<u32> {
        self.range().1
    }

    /// ln p_n, up to a constant; −∞ for a forbidden degree.
    pub(crate) fn ln_weight(&self, degree: u32) -> f64 {
        let (min, max) = self.range();
        if degree < min || max.is_some_and(|max| degree > max) {
            return f64::NEG_INFINITY;
        }
        let n = f64::from(degree);
        match &self.0 {
            Formula::ScaleFree { beta } => ln_gamma(n - 1.0 + (beta - 2.0)) - ln_gamma(n + 2.0 * beta - 3.0),
            Formula::Uniform { .. } => 0.0,
            Formula::Poisson { mean } => n * mean.ln() - ln_gamma(n + 1.0),
            Formula::Power { beta, .. } => -beta * n.ln(),
            Formula::Table { rows, .. } => {
                rows.binary_search_by_key(&degree, |row| row.0).map_or(f64::NEG_INFINITY, |at| rows[at].1.ln())
            }
            Formula::Fitted { head, tail, tilt, .. } => {
                let in_the_tail = || tail.level + tail.exponent * n.ln() - tail.bend * n * n;
                tilt * n + head.get((degree - min) as usize).copied().unwrap_or_else(in_the_tail)
            }
        }
    }

    /// [`Self::ln_weight`] at any size of degree, and for a formula between the whole degrees too.
    pub(crate) fn ln_weight_at(&self, n: f64) -> f64 {
        match self.0 {
            // The difference of the two Γ would lose its digits.
            Formula::ScaleFree { beta } if n > 1e5 * beta => -beta * (n + 1.5 * beta - 3.5).ln(),
            Formula::ScaleFree { beta } => ln_gamma(n - 1.0 + (beta - 2.0)) - ln_gamma(n + 2.0 * beta - 3.0),
            Formula::Poisson { mean } => n * mean.ln() - ln_gamma(n + 1.0),
            Formula::Power { beta, .. } => -beta * n.ln(),
            _ => self.ln_weight(n.round() as u32),
        }
    }

    /// Σ p_n and Σ n p_n over the degrees from a large `first` on, for a normalised power law that has a mean.
    pub(crate) fn tail_from(&self, first: f64) -> Option<(f64, f64)> {
        let (beta, ln_norm) = (self.beta().filter(|&beta| beta > 2.0)?, self.ln_norm()?);
        if let Formula::Power { max, .. } = self.0 {
            let (from, to) = (first - 0.5, max.map_or(f64::INFINITY, |max| f64::from(max) + 0.5));
            let integral = |rise: f64| ((rise * from.ln() - ln_norm).exp() - (rise * to.ln() - ln_norm).exp()) / -rise;
            return Some((integral(1.0 - beta), integral(2.0 - beta)));
        }
        let edge = (self.ln_weight_at(first) - ln_norm).exp() * (first + 2.0 * beta - 4.0);
        let share = edge / (beta - 1.0);
        Some((share, edge * (first + beta - 3.0) / (beta - 2.0) - (beta - 3.0) * share))
    }

    /// [`Self::ln_weight`] of the degrees `0..=max`, cheaper than one by one.
    pub(crate) fn ln_weights(&self, max: u32) -> Vec<f64> {
        let mut last = 0.0;
        (0..=max)
            .map(|degree| {
                last = match self.0 {
                    Formula::ScaleFree { beta } if degree > 64 && degree % 4096 != 0 => {
                        last + (-beta / (f64::from(degree) + 2.0 * beta - 4.0)).ln_1p()
                    }
                    _ => self.ln_weight(degree),
                };
                last
            })
            .collect()
    }

    /// ln Σ n^`power` p_n over all degrees, or `None` where it diverges. `power` is 0 or 1.
    fn ln_moment(&self, power: u8) -> Option<f64> {
        let ln_term = |n: u32| self.ln_weight(n) + if power == 0 { 0.0 } else { f64::from(n).ln() };
        let k = f64::from(power);
        Some(match self.0 {
            Formula::ScaleFree { beta } => {
                k * 2f64.ln() + ln_gamma(beta - 2.0) - ln_gamma(2.0 * beta - 3.0) - (beta - 1.0).ln()
            }
            Formula::Uniform { min, max } => {
                (f64::from(max - min + 1) * f64::from(min).midpoint(max.into()).powf(k)).ln()
            }
            Formula::Poisson { mean } => mean + k * mean.ln(),
            Formula::Power { beta, max: None, .. } if beta - k <= 1.0 => return None,
            Formula::Power { beta, min, max, .. } => {
                // The first terms one by one, the rest as an integral between the half-integers.
                let last = max.unwrap_or(u32::MAX).min(min + 20_000);
                let (from, to) = (f64::from(last) + 0.5, max.map_or(f64::INFINITY, |max| f64::from(max) + 0.5));
                let rise = 1.0 + k - beta;
                let span = (to / from).ln();
                let width = if rise == 0.0 { span } else { (-rise.abs() * span).exp_m1() / -rise.abs() };
                let rest = rise * if rise > 0.0 { to } else { from }.ln() + width.ln();
                ln_sum((min..=last).map(ln_term).chain([rest]))
            }
            Formula::Table { ref rows, .. } => ln_sum(rows.iter().map(|row| ln_term(row.0))),
            Formula::Fitted { min, max, .. } => ln_sum((min..=max).map(ln_term)),
        })
    }

    /// ln Σ p_n, to subtract from [`Self::ln_weight`] for a probability.
    pub(crate) fn ln_norm(&self) -> Option<f64> {
        self.ln_moment(0)
    }

    /// ⟨n⟩, if it is finite.
    pub(crate) fn mean(&self) -> Option<f64> {
        let mean = (self.ln_moment(1)? - self.ln_moment(0)?).exp();
        // Rounding undoes the logarithms' noise, so that a mean of 5.5 ties the same way everywhere.
        Some((mean * 1e9).round() / 1e9)
    }
}

/// ln Σ exp(term), without overflow.
pub(crate) fn ln_sum(terms: impl Iterator<Item = f64> + Clone) -> f64 {
    let top = terms.clone().fold(f64::NEG_INFINITY, f64::max);
    if top.is_infinite() { top } else { top + terms.map(|term| (term - top).exp()).sum::<f64>().ln() }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn weights(spec: &str) -> Weights {
        spec.parse().unwrap()
    }

    #[test]
    fn means_are_the_known_ones() {
        // ζ(2)/ζ(3), ζ(1.5)/ζ(2.5), and H(10^6)/H(10^6, 2).
        for (spec, mean) in [
            ("scale-free:2.001", 2.0),
            ("uniform:1-10", 5.5),
            ("uniform:0-0", 0.0),
            ("poisson:4", 4.0),
            ("power:3", 1.368_432_777_6),
            ("power:2.5", 1.947_372_466_3),
            ("power:2,max=1000000", 8.749_733_96),
        ] {
            assert!((weights(spec).mean().unwrap() - mean).abs() < 1e-7, "{spec}: {:?}", weights(spec).mean());
        }
        assert_eq!(weights("power:2").mean(), None);
        assert!((weights("power:-100,max=100000000").mean().unwrap() / 1e8 - 101.0 / 102.0).abs() < 1e-6);
    }

    #[test]
    fn scale_free_weights_follow_the_formula() {
        let weights = weights("scale-free:3");
        let table = weights.ln_weights(10_000);
        for n in [1u32, 2, 65, 4095, 10_000] {
            let p = (table[n as usize] - weights.ln_norm().unwrap()).exp();
            let n = f64::from(n);
            assert!((p * n * (n + 1.0) * (n + 2.0) / 4.0 - 1.0).abs() < 1e-9);
        }
    }
}
