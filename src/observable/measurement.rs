//! The value of a statistic, ours or the caller's, with any parts.

/// A statistic of one graph.
#[doc(hidden)]
#[derive(Debug, Clone)]
pub struct Measurement {
    /// Each part's label and value. A single number has an empty label.
    pub parts: Vec<(String, f64)>,
    /// The value of a part that is not among them.
    pub absent: f64,
}

impl Measurement {
    /// The value, if it is a single number.
    pub(crate) fn number(&self) -> Option<f64> {
        self.parts.iter().find(|(label, _)| label.is_empty()).map(|&(_, value)| value)
    }
}

/// A measurement of one of a chain's graphs.
#[derive(Debug, Clone)]
pub(crate) struct OfSweep {
    pub statistic: String,
    pub sweep: u64,
    pub measurement: Measurement,
}

/// As in `triangles` or `distances[3]`.
pub(crate) fn name_of_part(statistic: &str, label: &str) -> String {
    if label.is_empty() { statistic.into() } else { format!("{statistic}[{label}]") }
}

/// The statistic in such a name.
pub(crate) fn statistic_of(name: &str) -> &str {
    name.split_once('[').map_or(name, |(statistic, _)| statistic)
}
