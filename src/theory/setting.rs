//! A model as the theory sees it: at sizes far beyond any graph, and with N and L as real numbers.

use crate::error::{Error, Result, invalid};
use crate::model::{Ensemble, Links, MAX_LINKS, MAX_NODES, Model, Weights};

/// The most nodes that the theory takes.
pub(crate) const MOST_NODES: u64 = 1 << 50;
const MOST_LINKS: f64 = (1u64 << 62) as f64;

#[derive(Debug, Clone)]
pub(crate) struct Setting {
    pub ensemble: Ensemble,
    pub weights: Weights,
    pub nodes: f64,
    /// 2L.
    pub ends: f64,
}

impl Setting {
    pub fn of(model: &Model) -> Self {
        Self {
            ensemble: model.ensemble(),
            weights: model.weights().clone(),
            nodes: model.nodes() as f64,
            ends: model.ends() as f64,
        }
    }

    /// At a size that can be sampled, this comes with its [`Model`], whose L it has, and is refused when that is.
    pub fn new(ensemble: Ensemble, weights: &Weights, nodes: u64, links: Links) -> Result<(Self, Option<Model>)> {
        if nodes > MOST_NODES {
            return Err(Error::TooLarge(format!("{nodes} nodes are past the theory's limit of 2^50")));
        }
        let weights = &weights.at(nodes as f64)?;
        let count = match links {
            Links::Count(count) => count as f64,
            _ if ensemble == Ensemble::Tree => nodes as f64 - 1.0,
            _ => (links.mean_degree(weights)? * nodes as f64 / 2.0).round(),
        };
        if nodes <= MAX_NODES.into() && count <= MAX_LINKS.into() {
            let model = Model::sized(ensemble, weights.clone(), nodes as usize, links)?;
            return Ok((Self::of(&model), Some(model)));
        }
        if count > MOST_LINKS {
            return Err(Error::TooLarge(format!("{count:.0} links are past the theory's limit of 2^62")));
        }
        links.suits(ensemble)?;
        let setting = Self { ensemble, weights: weights.clone(), nodes: nodes as f64, ends: 2.0 * count };
        let (min, max) = weights.range();
        if !(min.into()..=max.map_or(f64::INFINITY, f64::from)).contains(&setting.mean_degree()) {
            let mean = setting.mean_degree();
            return Err(Error::Impossible(format!("the degrees of {weights} cannot have the mean 2L/N = {mean}")));
        }
        if ensemble == Ensemble::Tree && count != setting.nodes - 1.0 {
            return invalid(format!("a tree of {nodes} nodes has {} links", nodes - 1));
        }
        Ok((setting, None))
    }

    pub fn mean_degree(&self) -> f64 {
        self.ends / self.nodes
    }

    /// The link ends beyond N times the weights' own mean.
    pub fn surplus(&self) -> Option<f64> {
        Some(self.ends - self.nodes * self.weights.mean()?)
    }

    /// 2L of the same model with this many nodes. A surplus that is only the rounding of L does not grow.
    fn ends_at(&self, nodes: f64) -> f64 {
        match (self.ensemble, self.surplus()) {
            (Ensemble::Tree, _) => 2.0 * (nodes - 1.0),
            (_, Some(surplus)) if surplus.abs() <= 2.0 && self.weights.max_exponent().is_some() => {
                let mean = self.weights.at(nodes).ok().and_then(|weights| weights.mean());
                nodes * mean.unwrap_or(self.mean_degree()) + surplus
            }
            (_, Some(surplus)) if surplus.abs() <= 2.0 => nodes * (self.ends - surplus) / self.nodes + surplus,
            _ => nodes * self.mean_degree(),
        }
    }

    /// The same model at about `factor` times the size.
    pub fn scaled(&self, factor: f64) -> Option<Self> {
        if self.ensemble != Ensemble::Simple {
            return self.scaled_to_whole_numbers(factor);
        }
        let nodes = self.nodes * factor;
        Some(Self { nodes, ends: self.ends_at(nodes), weights: self.weights.at(nodes).ok()?, ensemble: self.ensemble })
    }

    /// The same for an exact sum: at the nearby N where 2L has to be rounded least.
    pub fn scaled_to_whole_numbers(&self, factor: f64) -> Option<Self> {
        let first = if factor > 1.0 { (self.nodes * factor).ceil() } else { (self.nodes * factor).floor() };
        let nearby = (0..=(self.nodes / 32.0).min(64.0) as u32).map(|step| first + f64::from(step));
        let rounding = |&nodes: &f64| (self.ends_at(nodes) - self.ends_at(nodes).round()).abs();
        let nodes = nearby.min_by(|a, b| rounding(a).total_cmp(&rounding(b)))?;
        let weights = self.weights.at(nodes).ok()?;
        (nodes >= 2.0).then(|| Self { nodes, ends: self.ends_at(nodes).round(), weights, ensemble: self.ensemble })
    }
}

impl std::fmt::Display for Setting {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{}, {}, N = {:.0}, L = {:.0}", self.ensemble, self.weights, self.nodes, self.ends / 2.0)
    }
}
