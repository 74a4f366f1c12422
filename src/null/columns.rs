//! The values that are measured on a network and on each of its samples. A statistic with parts has one for each.

use super::original::Original;
use super::statistic::Statistics;
use crate::error::{Error, Result, invalid};
use crate::graph::{Graph, Survey};
use crate::observable::{Observable, Subject};
use hashbrown::HashMap;

/// Of one of the caller's statistics.
const MOST_PARTS: usize = 10_000;

#[derive(Debug, Clone)]
pub(crate) struct Column {
    /// As in `triangles` or `triads[030T]`.
    pub name: String,
    /// `None` for one of the caller's.
    pub built_in: Option<Observable>,
    /// The network's value; NaN where it is undefined.
    pub observed: f64,
}

pub(crate) struct Columns {
    pub list: Vec<Column>,
    statistics: Statistics,
    /// The network's place among those of the call.
    place: usize,
    /// By statistic, the parts that the network has: of ours, and of the caller's.
    keys: Vec<Vec<u32>>,
    labels: Vec<Vec<String>>,
}

impl Columns {
    /// Measures the network.
    pub fn of(network: Original, place: usize, statistics: &Statistics, keep_going: &dyn Fn() -> bool) -> Result<Self> {
        let mut survey = network.survey(network.graph);
        survey.keep_going = keep_going;
        let mut columns =
            Self { list: Vec::new(), statistics: statistics.clone(), place, keys: Vec::new(), labels: Vec::new() };
        for &observable in &statistics.ours {
            let keys = observable.parts().map_or(Vec::new(), |parts| (parts.keys)(&survey));
            let labels =
                observable.parts().map_or(vec![String::new()], |parts| keys.iter().copied().map(parts.label).collect());
            for (label, value) in labels.iter().zip(measure_ours(observable, &keys, network.graph, &survey)) {
                columns.add(observable.name(), label, Some(observable), value);
            }
            columns.keys.push(keys);
        }
        for own in &statistics.own {
            let parts = (own.measure)(place, network.graph)?;
            if !(1..=MOST_PARTS).contains(&parts.len()) {
                return invalid(format!(
                    "{} gives {} values, and a statistic may give 1 to {MOST_PARTS}",
                    own.name,
                    parts.len()
                ));
            }
            for (label, value) in &parts {
                columns.add(&own.name, label, None, *value);
            }
            columns.labels.push(parts.into_iter().map(|(label, _)| label).collect());
        }
        if columns.list.is_empty() {
            return invalid("the network has no rich club: no degree has five nodes above it");
        }
        if keep_going() { Ok(columns) } else { Err(Error::interrupted()) }
    }

    fn add(&mut self, name: &str, label: &str, built_in: Option<Observable>, observed: f64) {
        let name = if label.is_empty() { name.into() } else { format!("{name}[{label}]") };
        self.list.push(Column { name, built_in, observed: without_negative_zero(observed) });
    }

    /// Ours do not depend on which node has which number.
    pub fn may_read_labels(&self) -> bool {
        !self.statistics.own.is_empty()
    }

    /// A value for each column. Those of ours that are not `wanted` get the network's.
    pub(super) fn measure(
        &self,
        graph: &Graph,
        survey: &Survey,
        wanted: impl Fn(Observable) -> bool,
    ) -> Result<Vec<f64>> {
        let mut values = Vec::with_capacity(self.list.len());
        for (&observable, keys) in self.statistics.ours.iter().zip(&self.keys) {
            if wanted(observable) {
                values.extend(measure_ours(observable, keys, graph, survey));
            } else {
                let own_columns = self.list.iter().filter(|column| column.built_in == Some(observable));
                values.extend(own_columns.map(|column| column.observed));
            }
        }
        for (own, labels) in self.statistics.own.iter().zip(&self.labels) {
            let parts: HashMap<String, f64> = (own.measure)(self.place, graph)?.into_iter().collect();
            values.extend(labels.iter().map(|label| parts.get(label).copied().unwrap_or(f64::NAN)));
        }
        if (survey.keep_going)() {
            Ok(values.into_iter().map(without_negative_zero).collect())
        } else {
            Err(Error::interrupted())
        }
    }
}

fn measure_ours(observable: Observable, keys: &[u32], graph: &Graph, survey: &Survey) -> Vec<f64> {
    if let Some(parts) = observable.parts() {
        return (parts.measure)(survey, keys);
    }
    let histogram = if observable.is_strided() { Vec::new() } else { graph.histogram() };
    let subject = Subject { histogram: &histogram, graph: Some(survey), acceptance: None };
    vec![subject.measure(|wanted| wanted == observable)[observable as usize]]
}

/// SQLite would not give it back.
fn without_negative_zero(value: f64) -> f64 {
    value + 0.0
}
