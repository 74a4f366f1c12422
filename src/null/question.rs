//! What is asked about one network.

use super::choice::Null;
use super::fit::model_for;
use super::original::Original;
use super::statistic::Statistics;
use crate::error::{Result, invalid};
use crate::model::Weights;
use crate::monitor::{Monitor, roughly};

/// With the network, it settles every sample.
#[derive(Clone)]
pub(crate) struct Question {
    /// In the order of [`Null::ALL`].
    pub nulls: Vec<Null>,
    pub statistics: Statistics,
    pub is_connected: bool,
    /// The ensemble's weights, if they are not to be fitted.
    pub weights: Option<Weights>,
    pub seed: u64,
}

impl Question {
    /// Puts the nulls in order, or chooses the usual ones if there are none, and refuses what cannot be answered.
    pub fn settled(mut self, network: Original, monitor: &mut dyn Monitor) -> Result<Self> {
        if network.graph.links().is_empty() {
            return invalid("the network has no links, so there is nothing to compare");
        }
        let is_usual = |null: Null| match null {
            Null::Degrees | Null::Ensemble => true,
            Null::Groups => network.groups.is_some(),
            Null::Strengths => network.graph.link_weights().is_some(),
            Null::Joint | Null::Mutual | Null::Links => false,
        };
        let named = std::mem::take(&mut self.nulls);
        for &null in
            Null::ALL.iter().filter(|&&null| if named.is_empty() { is_usual(null) } else { named.contains(&null) })
        {
            let tests_any =
                !self.statistics.own.is_empty() || self.statistics.ours.iter().any(|&ours| null.tests(Some(ours)));
            let meaningless =
                || (!tests_any).then(|| format!("the {null} null gives none of these statistics a meaning"));
            let may_be_skipped = match null {
                Null::Ensemble => self.weights.is_none() && (named.is_empty() || named.contains(&Null::Degrees)),
                _ => named.is_empty(),
            };
            match null.obstacle(network, self.is_connected).or_else(meaningless) {
                Some(obstacle) if may_be_skipped => monitor.note(&format!("{obstacle}, so it is skipped")),
                Some(obstacle) if null == Null::Ensemble => return invalid(format!("{obstacle}; use --null degrees")),
                Some(obstacle) => return invalid(obstacle),
                None => self.nulls.push(null),
            }
        }
        self.nulls.iter().try_for_each(|null| null.check(network, self.is_connected))?;
        let reads_link_weights =
            !self.statistics.own.is_empty() || self.statistics.ours.iter().any(|ours| ours.reads_link_weights());
        if network.graph.link_weights().is_some() && !reads_link_weights {
            monitor.note("none of these statistics reads the link weights, so only the links are tested; --statistics weighted_path_length does");
        }
        if let Some(weights) = &self.weights {
            if !self.nulls.contains(&Null::Ensemble) {
                return invalid("--weights belongs to --null ensemble; the other nulls take the network's own degrees");
            }
            model_for(network.graph, weights.clone())?;
        }
        Ok(self)
    }

    /// A note for each statistic that will take long.
    pub fn forecasts(&self, network: Original, samples: usize, threads: usize) -> Vec<String> {
        const LONG_SECONDS: f64 = 30.0;
        let survey = network.survey(network.graph);
        let mut notes = Vec::new();
        for &ours in &self.statistics.ours {
            let nulls = self.nulls.iter().filter(|null| null.tests(Some(ours)) && !null.fixes(Some(ours))).count();
            let seconds = ours.seconds(&survey) * (1.0 + (nulls * samples) as f64 / threads as f64);
            if seconds > LONG_SECONDS {
                notes.push(format!(
                    "{} will take roughly {}; fewer --samples take less",
                    ours.name(),
                    roughly(seconds)
                ));
            }
        }
        notes
    }
}
