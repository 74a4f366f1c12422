//! The values that are measured on a network and on each of its samples. A statistic with parts has one for each.

use super::choices::Choices;
use super::generator::Drawn;
use super::keeper::{Extra, Sample};
use super::length_shares::LengthRanges;
use super::local::LocalRows;
use super::model::NullModel;
use super::original::Original;
use super::profile::profile_of;
use super::statistic::{MOST_PARTS, Setting, Statistics};
use crate::error::{Error, Result, invalid};
use crate::graph::{Kind, Survey};
use crate::observable::{Aspect, Measurement, Observable, name_of_part};
use std::collections::BTreeMap;
use std::sync::Arc;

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
    /// By node or by pair. The `list` then has each statistic's total, by which a database knows it again.
    pub local: Option<Arc<LocalRows>>,
    /// Why a statistic has no column.
    pub notes: Vec<String>,
    statistics: Statistics,
    /// The network's place among those of the call.
    place: usize,
    /// By statistic, the parts that the network has: of ours, and of the caller's.
    keys: Vec<Vec<u32>>,
    labels: Vec<Vec<String>>,
}

impl Columns {
    fn empty(place: usize, statistics: &Statistics) -> Self {
        Self {
            list: Vec::new(),
            local: None,
            notes: Vec::new(),
            statistics: statistics.clone(),
            place,
            keys: Vec::new(),
            labels: Vec::new(),
        }
    }

    /// Measures the network at the `rows`, which have no statistic yet.
    pub fn of_rows(
        network: Original,
        place: usize,
        statistics: &Statistics,
        mut rows: LocalRows,
        keep_going: &dyn Fn() -> bool,
    ) -> Result<Self> {
        let mut survey = network.survey(network.graph);
        survey.keep_going = keep_going;
        statistics.local.iter().for_each(|ours| rows.add_ours(ours, &survey));
        for own in &statistics.custom {
            rows.add_own(&own.name, rows.measure_own(own, place, network.graph)?);
        }
        let mut columns = Self::empty(place, statistics);
        for statistic in &rows.statistics {
            columns.add(&statistic.name, "", None, statistic.observed.iter().filter(|value| !value.is_nan()).sum());
        }
        columns.local = Some(Arc::new(rows));
        if keep_going() { Ok(columns) } else { Err(Error::interrupted()) }
    }

    /// One graph of a null at these `rows`, by statistic and subject.
    pub fn local_values(
        &self,
        rows: &LocalRows,
        network: Original,
        Drawn { graph, bits, .. }: &Drawn,
        keep_going: &dyn Fn() -> bool,
    ) -> Result<Vec<Vec<f64>>> {
        if let Some(bits) = bits {
            return Ok(vec![bits.shared_by_all_pairs(&rows.nodes)]);
        }
        let mut survey = network.survey(graph);
        survey.keep_going = keep_going;
        let mut values: Vec<Vec<f64>> =
            self.statistics.local.iter().map(|ours| (ours.measure)(&survey, &rows.subjects)).collect();
        for own in &self.statistics.custom {
            values.push(rows.measure_own(own, self.place, graph)?);
        }
        if keep_going() { Ok(values) } else { Err(Error::interrupted()) }
    }

    /// Measures the network.
    pub fn of(
        network: Original,
        place: usize,
        statistics: &Statistics,
        choices: &Choices,
        keep_going: &dyn Fn() -> bool,
    ) -> Result<Self> {
        let mut survey = network.survey(network.graph);
        survey.keep_going = keep_going;
        let mut columns = Self::empty(place, statistics);
        for &observable in &statistics.built_in {
            let keys = match observable.parts() {
                Some(_) if observable.has_clubs() && !choices.club_degrees.is_empty() => choices.club_degrees.clone(),
                Some(parts) => (parts.keys)(&survey),
                None => Vec::new(),
            };
            let labels =
                observable.parts().map_or(vec![String::new()], |parts| keys.iter().copied().map(parts.label).collect());
            for (label, value) in labels.iter().zip(measure_ours(observable, &keys, &survey)) {
                columns.add(observable.name(), label, Some(observable), value);
            }
            if let Some(parts) = observable.parts().filter(|_| keys.is_empty()) {
                columns.notes.push(format!("{} has no row, since {}", observable.name(), parts.why_none));
            }
            columns.keys.push(keys);
        }
        for own in &statistics.custom {
            let parts =
                (own.measure)(Setting { network: place, on_other_nodes: None, is_multi: false }, network.graph)?.parts;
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
            return invalid(columns.notes.join("; "));
        }
        if keep_going() { Ok(columns) } else { Err(Error::interrupted()) }
    }

    fn add(&mut self, name: &str, label: &str, built_in: Option<Observable>, observed: f64) {
        let name = name_of_part(name, label);
        self.list.push(Column { name, built_in, observed: without_negative_zero(observed) });
    }

    /// Measures one graph of a null, with its curves if they are wanted and the null has any.
    pub fn sample(
        &self,
        network: Original,
        null: &NullModel,
        drawn: &Drawn,
        wants_profile: bool,
        keep_going: &dyn Fn() -> bool,
    ) -> Result<Sample> {
        let mut survey = network.survey(&drawn.graph);
        survey.keep_going = keep_going;
        if let Some(kind) = drawn.on_other_nodes {
            survey.kind = kind;
            survey.groups = None;
            survey.places = None;
        }
        // What reads only the shape need not be measured on the same shape again.
        let has_same_shape = null.keeps(Aspect::Links);
        let is_wanted = |statistic| null.tests(Some(statistic)) && !(has_same_shape && null.fixes(Some(statistic)));
        let (values, mut extras) = self.measure(drawn, &survey, is_wanted)?;
        extras.extend(drawn.relative_miss.map(|miss| Extra::check(Extra::RELATIVE_MISS, miss)));
        let needs_pieces = |&statistic: &Observable| statistic.is_over_joined_pairs() && is_wanted(statistic);
        if !has_same_shape && self.statistics.built_in.iter().any(needs_pieces) {
            extras.push(Extra::check(Extra::JOINED_SHARE, joined_share(&survey)));
        }
        if let Some(places) = survey.places.filter(|_| wants_profile && null.tests(Some(Observable::LinkLength))) {
            extras.extend(LengthRanges::of(places).extras(places, drawn.graph.links()));
        }
        if !keep_going() {
            return Err(Error::interrupted());
        }
        let has_profile = wants_profile && !has_same_shape && network.kind == Kind::Undirected;
        Ok(Sample {
            values,
            profile: if has_profile { profile_of(&survey) } else { Vec::new() },
            miss: drawn.miss,
            extras,
        })
    }

    /// A value for each column, and the parts that have none. Those of ours that are not `wanted` get the network's.
    fn measure(
        &self,
        drawn: &Drawn,
        survey: &Survey,
        wanted: impl Fn(Observable) -> bool,
    ) -> Result<(Vec<f64>, Vec<Extra>)> {
        let Drawn { graph, on_other_nodes, .. } = drawn;
        let mut values = Vec::with_capacity(self.list.len());
        let mut extras = Vec::new();
        for (&observable, keys) in self.statistics.built_in.iter().zip(&self.keys) {
            if wanted(observable) {
                values.extend(measure_ours(observable, keys, survey));
                extras.extend(parts_beyond(observable, keys, survey));
            } else {
                let own_columns = self.list.iter().filter(|column| column.built_in == Some(observable));
                values.extend(own_columns.map(|column| column.observed));
            }
        }
        for (custom, labels) in self.statistics.custom.iter().zip(&self.labels) {
            let Measurement { parts, absent } = (custom.measure)(
                Setting { network: self.place, on_other_nodes: *on_other_nodes, is_multi: false },
                graph,
            )?;
            let mut parts: BTreeMap<String, f64> = parts.into_iter().collect();
            let shown: Vec<f64> = labels.iter().map(|label| parts.get(label).copied().unwrap_or(absent)).collect();
            values.extend(shown);
            labels.iter().for_each(|label| _ = parts.remove(label));
            for (label, value) in parts.into_iter().filter(|&(_, value)| !are_equal_values(value, absent)) {
                extras.push(Extra {
                    name: name_of_part(&custom.name, &label),
                    value: without_negative_zero(value),
                    absent,
                });
            }
        }
        Ok((values.into_iter().map(without_negative_zero).collect(), extras))
    }
}

/// The share of the ordered pairs of nodes that a path joins.
pub(super) fn joined_share(graph: &Survey) -> f64 {
    let joined: f64 = if graph.kind.is_directed() {
        graph.distances().map(|(_, pairs)| pairs).sum()
    } else {
        graph.clusters().sizes().map(|size| f64::from(size) * f64::from(size - 1)).sum()
    };
    joined / (f64::from(graph.nodes) * (f64::from(graph.nodes) - 1.0))
}

fn measure_ours(observable: Observable, keys: &[u32], survey: &Survey) -> Vec<f64> {
    match observable.parts() {
        Some(parts) => (parts.measure)(survey, keys),
        None => vec![observable.value(survey)],
    }
}

/// The parts of a distribution that a sample has, beyond the network's `shown` ones, which are in rising order.
fn parts_beyond(observable: Observable, shown: &[u32], survey: &Survey) -> Vec<Extra> {
    let Some(parts) = observable.parts().filter(|parts| !parts.absent.is_nan()) else { return Vec::new() };
    let mut keys = (parts.keys)(survey);
    keys.retain(|key| shown.binary_search(key).is_err());
    let mut extras = Vec::new();
    for (&key, value) in keys.iter().zip((parts.measure)(survey, &keys)) {
        if value != parts.absent {
            let name = name_of_part(observable.name(), &(parts.label)(key));
            extras.push(Extra { name, value, absent: parts.absent });
        }
    }
    extras
}

/// SQLite would not give it back.
fn without_negative_zero(value: f64) -> f64 {
    value + 0.0
}

/// Whether two values differ by no more than two machines round.
pub(crate) fn are_equal_values(a: f64, b: f64) -> bool {
    const ROUNDING: f64 = 1e-9;
    a == b || (a.is_nan() && b.is_nan()) || (a - b).abs() <= ROUNDING * a.abs().min(b.abs())
}
