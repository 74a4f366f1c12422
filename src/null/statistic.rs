//! What a comparison measures.

use crate::error::{Result, invalid};
use crate::graph::{Graph, Kind, Survey};
use crate::observable::{Observable, Subject};
use std::{fmt, sync::Arc};

type Measurer = dyn Fn(&Graph) -> Result<f64> + Send + Sync;

/// A caller's own statistic. It may be measured on any thread.
#[derive(Clone)]
pub struct Statistic {
    name: String,
    measure: Arc<Measurer>,
}

impl Statistic {
    /// `measure` returns NaN where the statistic is undefined. Its error ends the comparison.
    pub fn new(name: impl Into<String>, measure: impl Fn(&Graph) -> Result<f64> + Send + Sync + 'static) -> Self {
        Self { name: name.into(), measure: Arc::new(measure) }
    }
}

impl fmt::Debug for Statistic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Statistic").field(&self.name).finish()
    }
}

/// The columns of a comparison: ours, then the caller's.
#[derive(Clone)]
pub(crate) struct Statistics {
    pub ours: Vec<Observable>,
    own: Vec<Statistic>,
}

impl Statistics {
    /// Those of ours that are `named`, or all that suit the kind of network.
    pub fn new(kind: Kind, named: Option<&[String]>, own: &[Statistic]) -> Result<Self> {
        let mut ours = Observable::compared(kind);
        let is_named = |name: &String, observable: &Observable| name.eq_ignore_ascii_case(observable.name());
        if let Some(name) = named.into_iter().flatten().find(|name| !ours.iter().any(|known| is_named(name, known))) {
            let known: Vec<&str> = ours.iter().map(|observable| observable.name()).collect();
            return invalid(format!(
                "{} is no statistic of this kind of network, which has {}; --directed and --bipartite give others",
                crate::text::excerpt(name),
                known.join(", ")
            ));
        }
        ours.retain(|known| named.is_none_or(|named| named.iter().any(|name| is_named(name, known))));
        if ours.is_empty() && own.is_empty() {
            return invalid("name at least one statistic");
        }
        if let Some(twin) = own.iter().find(|own| ours.iter().any(|known| is_named(&own.name, known))) {
            return invalid(format!("{} is the name of a built-in statistic; give yours another", twin.name));
        }
        Ok(Self { ours, own: own.to_vec() })
    }

    /// Ours do not depend on which node has which number.
    pub fn may_read_labels(&self) -> bool {
        !self.own.is_empty()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.ours.iter().map(|observable| observable.name()).chain(self.own.iter().map(|own| own.name.as_str()))
    }

    /// A value for each column.
    pub(super) fn measure(&self, graph: &Graph) -> Result<Vec<f64>> {
        let histogram =
            if self.ours.iter().all(|observable| observable.is_strided()) { Vec::new() } else { graph.histogram() };
        let survey = Survey::new(graph.nodes() as u32, graph.links());
        let values = Subject { histogram: &histogram, graph: Some(&survey), acceptance: None }
            .measure(|observable| self.ours.contains(&observable));
        let ours = self.ours.iter().map(|&observable| Ok(values[observable as usize]));
        ours.chain(self.own.iter().map(|own| (own.measure)(graph))).collect()
    }
}
