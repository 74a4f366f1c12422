//! What a comparison is asked to measure.

use super::original::Original;
use crate::advice::Advice;
use crate::error::{Result, invalid};
use crate::graph::{Graph, Kind};
use crate::observable::{Aspect, Local, Measurement, Observable, Per};
use crate::text::excerpt;
use std::{fmt, sync::Arc};

/// Of one of the caller's statistics.
pub(crate) const MOST_PARTS: usize = 10_000;

/// Where a graph that is measured belongs.
#[doc(hidden)]
#[derive(Debug, Clone, Copy)]
pub struct Setting {
    /// The place of its network among those of the call.
    pub network: usize,
    /// Its own kind, if its nodes are not that network's.
    pub on_other_nodes: Option<Kind>,
    /// Whether it is of a run of multigraphs.
    pub is_multi: bool,
}

type Measurer = dyn Fn(Setting, &Graph) -> Result<Measurement> + Send + Sync;

/// A caller's own statistic. It may be measured on any thread.
#[derive(Clone)]
pub struct Statistic {
    pub(crate) name: String,
    pub(crate) measure: Arc<Measurer>,
}

impl Statistic {
    /// `measure` returns NaN where the statistic is undefined. Its error ends the comparison.
    pub fn new(name: impl Into<String>, measure: impl Fn(&Graph) -> Result<f64> + Send + Sync + 'static) -> Self {
        Self::with_parts(name, move |graph| Ok(vec![(String::new(), measure(graph)?)]))
    }

    /// A statistic with several values, each under a label, and a row for each, as in `name[label]`. The network's own labels
    /// choose the rows. In a sample that lacks one, its value is undefined. Labels that only samples have get no row, but count
    /// in q.
    pub fn with_parts(
        name: impl Into<String>,
        measure: impl Fn(&Graph) -> Result<Vec<(String, f64)>> + Send + Sync + 'static,
    ) -> Self {
        Self::by_network(name.into(), move |_, graph| Ok(Measurement { parts: measure(graph)?, absent: f64::NAN }))
    }

    /// A statistic with one value for each node, in their order, for [`Per::Node`].
    pub fn of_nodes(
        name: impl Into<String>,
        measure: impl Fn(&Graph) -> Result<Vec<f64>> + Send + Sync + 'static,
    ) -> Self {
        Self::with_parts(name, move |graph| Ok((0..).map(|node: u32| node.to_string()).zip(measure(graph)?).collect()))
    }

    /// The same for a function that is also told where the graph belongs.
    #[doc(hidden)]
    pub fn by_network(
        name: String,
        measure: impl Fn(Setting, &Graph) -> Result<Measurement> + Send + Sync + 'static,
    ) -> Self {
        Self { name, measure: Arc::new(measure) }
    }
}

impl fmt::Debug for Statistic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Statistic").field(&self.name).finish()
    }
}

/// Ours, then the caller's.
#[derive(Clone)]
pub(crate) struct Statistics {
    pub built_in: Vec<Observable>,
    /// In their place, by node or by pair.
    pub local: Vec<&'static Local>,
    pub custom: Vec<Statistic>,
}

impl Statistics {
    /// Whether any may read this.
    pub fn read(&self, aspect: Aspect) -> bool {
        let is_read_locally = aspect == Aspect::LinkWeights && self.local.iter().any(|ours| ours.reads_link_weights);
        !self.custom.is_empty() || is_read_locally || self.built_in.iter().any(|statistic| statistic.reads() == aspect)
    }

    /// Those of ours that are `named`, or the usual ones for such a network and any that are `implied`.
    pub fn new(network: Original, named: Option<&[String]>, implied: &[Observable], own: &[Statistic]) -> Result<Self> {
        let survey = network.survey(network.graph);
        let mut ours = Observable::compared();
        ours.retain(|known| known.suits(&survey));
        let mut wanted = Vec::new();
        for name in named.into_iter().flatten() {
            let known = Observable::named(name).filter(|known| Observable::compared().contains(known));
            let cause = match known {
                Some(known) if ours.contains(&known) => {
                    wanted.push(known);
                    continue;
                }
                Some(known) => format!("it is for {}", known.networks()),
                None if Local::named(name).is_some() => format!("it is for {} or pair", Advice::word("per", "node")),
                None if name.contains('[') => "name it without the brackets, and it gives all its parts".into(),
                None => format!(
                    "{directed}, {bipartite}, {groups} and {weighted} give others",
                    directed = Advice::DIRECTED,
                    bipartite = Advice::BIPARTITE,
                    groups = Advice::option("groups"),
                    weighted = Advice::WEIGHTED
                ),
            };
            let names: Vec<&str> = ours.iter().map(|observable| observable.name()).collect();
            return invalid(format!(
                "{} is no statistic of this kind of network, which has {}; {cause}",
                excerpt(name),
                names.join(", ")
            ));
        }
        ours.retain(|known| {
            if named.is_some() {
                wanted.contains(known)
            } else {
                known.is_compared_by_default() || implied.contains(known)
            }
        });
        if ours.is_empty() && own.is_empty() {
            return invalid("name at least one statistic");
        }
        if let Some(twin) =
            own.iter().find(|own| Observable::named(&own.name).is_some_and(|known| ours.contains(&known)))
        {
            return invalid(format!("{} is the name of a built-in statistic; give yours another", twin.name));
        }
        if let Some(statistic) = ours.iter().find(|statistic| statistic.needs_positive_link_weights())
            && survey.link_weights.unwrap_or_default().iter().any(|&weight| weight <= 0.0)
        {
            return invalid(format!(
                "{} needs link weights above 0; add {}",
                statistic.name(),
                Advice::number("threshold", 0)
            ));
        }
        Ok(Self { built_in: ours, local: Vec::new(), custom: own.to_vec() })
    }

    /// The same by node or by pair.
    pub fn local(network: Original, per: Per, named: Option<&[String]>, own: &[Statistic]) -> Result<Self> {
        let survey = network.survey(network.graph);
        let mut ours: Vec<&Local> =
            Local::ALL.iter().filter(|known| known.per == per && known.suits(&survey)).collect();
        if ours.is_empty() {
            return invalid(format!("pairs are tested in networks without {}", Advice::DIRECTED));
        } else if per == Per::Pair && !own.is_empty() {
            return invalid("a function of your own may give a value for each node, but not for each pair");
        }
        for name in
            named.into_iter().flatten().filter(|name| ours.iter().all(|known| !known.name.eq_ignore_ascii_case(name)))
        {
            let cause = Local::named(name)
                .filter(|known| known.per == per)
                .map(|known| format!("; it is for {}", known.networks()));
            let names: Vec<&str> = ours.iter().map(|known| known.name).collect();
            invalid::<()>(format!(
                "{} is no statistic of this network's {per}s, which have {}{}",
                excerpt(name),
                names.join(", "),
                cause.unwrap_or_default()
            ))?;
        }
        ours.retain(|known| {
            named.map_or(known.is_usual, |named| named.iter().any(|name| known.name.eq_ignore_ascii_case(name)))
        });
        if ours.is_empty() && own.is_empty() {
            return invalid("name at least one statistic");
        } else if let Some(twin) =
            own.iter().find(|own| ours.iter().any(|known| known.name.eq_ignore_ascii_case(&own.name)))
        {
            return invalid(format!("{} is the name of a built-in statistic; give yours another", twin.name));
        }
        Ok(Self { built_in: Vec::new(), local: ours, custom: own.to_vec() })
    }

    pub fn built_in_names(&self) -> Vec<&str> {
        self.built_in.iter().map(|ours| ours.name()).chain(self.local.iter().map(|ours| ours.name)).collect()
    }

    pub fn custom_names(&self) -> Vec<&str> {
        self.custom.iter().map(|own| own.name.as_str()).collect()
    }
}
