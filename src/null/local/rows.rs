//! A network's own value of each statistic, at each node or pair that is tested.

use crate::error::{Result, invalid};
use crate::graph::{Graph, Survey};
use crate::null::choices::Choices;
use crate::null::original::Original;
use crate::null::statistic::{Setting, Statistic};
use crate::observable::{Local, Per, Subjects};

pub(crate) struct LocalRows {
    pub per: Per,
    /// Those that are tested, alone or in pairs; rising.
    pub nodes: Vec<u32>,
    pub subjects: Subjects,
    /// Ours, then the caller's.
    pub statistics: Vec<LocalColumn>,
    /// By node.
    pub names: Vec<String>,
    pub first_mode: Option<u32>,
}

pub(crate) struct LocalColumn {
    pub name: String,
    /// `None` for one of the caller's.
    pub built_in: Option<&'static Local>,
    /// By subject; NaN where it is undefined.
    pub observed: Vec<f64>,
}

impl LocalRows {
    /// With no statistic yet.
    pub fn new(network: Original, names: Vec<String>, choices: &Choices) -> Result<Self> {
        let first_mode = network.kind.first_mode();
        let mut nodes = choices.only.clone().unwrap_or_else(|| (0..network.graph.nodes() as u32).collect());
        nodes.retain(|&node| choices.per == Per::Node || first_mode.is_none_or(|first| node < first));
        let subjects = Subjects::of(&network.survey(network.graph), choices.per, nodes.clone())?;
        Ok(Self { per: choices.per, nodes, subjects, statistics: Vec::new(), names, first_mode })
    }

    pub fn add_ours(&mut self, statistic: &'static Local, network: &Survey) {
        let observed = (statistic.measure)(network, &self.subjects);
        self.statistics.push(LocalColumn { name: statistic.name.into(), built_in: Some(statistic), observed });
    }

    pub fn add_own(&mut self, name: &str, observed: Vec<f64>) {
        self.statistics.push(LocalColumn { name: name.into(), built_in: None, observed });
    }

    /// One of the caller's statistics, on a graph of the network at this `place` of the call.
    pub fn measure_own(&self, statistic: &Statistic, place: usize, graph: &Graph) -> Result<Vec<f64>> {
        let setting = Setting { network: place, on_other_nodes: None, is_multi: false };
        let parts = (statistic.measure)(setting, graph)?.parts;
        if parts.len() != graph.nodes() {
            return invalid(format!(
                "{} must give one value for each of the {} nodes, not {}",
                statistic.name,
                graph.nodes(),
                parts.len()
            ));
        }
        let defined = |value: f64| if value.is_finite() { value + 0.0 } else { f64::NAN };
        Ok(self.subjects.among(parts.into_iter().map(|(_, value)| defined(value)).collect()))
    }

    pub fn count(&self) -> usize {
        self.statistics.len() * self.subjects.count()
    }

    /// 1 or 2, if there are two modes.
    pub fn mode_of(&self, node: u32) -> Option<u32> {
        self.first_mode.map(|first| 1 + u32::from(node >= first))
    }

    /// "node" or "pair", with its number.
    pub fn counted(&self, count: usize) -> String {
        format!("{count} {}{}", self.per, if count == 1 { "" } else { "s" })
    }

    /// As people read it.
    pub fn name_of(&self, [first, second]: [u32; 2]) -> String {
        let name = |node: u32| &self.names[node as usize];
        if self.per == Per::Node { name(first).clone() } else { format!("{} – {}", name(first), name(second)) }
    }
}
