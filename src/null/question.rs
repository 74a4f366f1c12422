//! What is asked about one network.

use super::choices::Choices;
use super::fit::model_for;
use super::generator::{Generator, GivenCopies, Piloted, Request};
use super::given::GivenNull;
use super::model::NullModel;
use super::models::Null;
use super::original::Original;
use super::statistic::Statistics;
use crate::advice::Advice;
use crate::error::{Result, invalid};
use crate::graph::Kind;
use crate::model::Weights;
use crate::monitor::{Gauge, Monitor, roughly};
use crate::observable::{Aspect, Extent, Per};
use crate::rewire::MOST_LENGTH_BINS;

/// With the network, it settles every sample.
#[derive(Clone)]
pub(crate) struct Question {
    /// In the order of a table's rows.
    pub nulls: Vec<NullModel>,
    /// For each of those that are the caller's, in their order. A stored question has none.
    pub copies: Vec<GivenCopies>,
    pub statistics: Statistics,
    pub is_connected: bool,
    /// The ensemble's weights, if they are not to be fitted.
    pub weights: Option<Weights>,
    pub seed: u64,
    pub choices: Choices,
}

impl Question {
    /// Takes on the `named` nulls, or the usual ones if there are none. One that cannot be used is refused, or skipped with a
    /// note where the caller would not miss it.
    pub fn choose_nulls(&mut self, named: &[Null], network: Original, monitor: &mut dyn Monitor) -> Result {
        for &null in Null::ALL {
            let definition = null.definition();
            let is_asked = if named.is_empty() { self.is_usual(&null.into(), network) } else { named.contains(&null) };
            if !is_asked {
                continue;
            }
            let Some(obstacle) = self.obstacle(&null.into(), network) else {
                self.nulls.push(null.into());
                continue;
            };
            let has_stand_in = named.iter().any(|other| definition.stand_in == Some(other.name()));
            let has_own_options = definition.takes_weights && self.weights.is_some();
            if (named.is_empty() || has_stand_in) && !has_own_options {
                monitor.note(&format!("{obstacle}, so it is skipped"));
            } else if let Some(stand_in) = definition.stand_in {
                return invalid(format!("{obstacle}; use {}", Advice::word("null", stand_in)));
            } else {
                return invalid(obstacle);
            }
        }
        Ok(())
    }

    /// By node or by pair, the usual nulls are those that keep the nodes and do not repeat another's test.
    fn is_usual(&self, null: &NullModel, network: Original) -> bool {
        let repeats = null.keeps_only_degrees()
            && self.nulls.iter().any(NullModel::keeps_only_degrees)
            && !self.statistics.read(Aspect::LinkWeights);
        (null.definition().is_usual)(network) && !(self.choices.is_local() && (repeats || !null.keeps_the_nodes()))
    }

    /// Takes on a null of the caller's, after the built-in ones.
    pub fn add_given(&mut self, null: GivenNull, copies: GivenCopies, network: Original) -> Result {
        let null = NullModel::Given(null);
        if let Some(obstacle) = self.obstacle(&null, network) {
            return invalid(format!("{obstacle}, as its copies do not have the network's names"));
        }
        self.nulls.push(null);
        self.copies.push(copies);
        Ok(())
    }

    fn copies_of(&self, null: &NullModel) -> Option<&GivenCopies> {
        self.copies.get(null.given()?.place)
    }

    /// The samples of one null, where this many are asked of each.
    pub fn samples_of(&self, null: &NullModel, asked: usize) -> usize {
        self.copies_of(null).map_or(asked, |copies| copies.samples)
    }

    fn obstacle(&self, null: &NullModel, network: Original) -> Option<String> {
        let Statistics { built_in, custom, .. } = &self.statistics;
        if self.choices.is_local() && !null.keeps_the_nodes() {
            return Some(format!("the {null} null cannot test single nodes or pairs"));
        } else if self.choices.per == Per::Pair
            && network.kind == Kind::Undirected
            && null.keeps(Aspect::Links)
            && !null.keeps(Aspect::LinkedNodes)
        {
            return Some(format!(
                "the {null} null would test linked pairs against any pairs, which share fewer neighbours in every clustered network"
            ));
        }
        let tests_any = self.choices.is_local()
            || !custom.is_empty()
            || built_in.iter().any(|&statistic| null.tests(Some(statistic)));
        let meaningless = (!tests_any).then(|| format!("the {null} null gives none of these statistics a meaning"));
        null.obstacle(network, self.is_connected).or(meaningless)
    }

    /// Refuses what cannot be answered.
    pub fn check(&self, network: Original, monitor: &mut dyn Monitor) -> Result {
        self.nulls.iter().try_for_each(|null| null.check(network, self.is_connected))?;
        if self.is_connected && !self.copies.is_empty() {
            monitor.note(&format!(
                "{} is for the built-in nulls; your own copies are taken as they are",
                Advice::CONNECTED
            ));
        }
        if network.graph.link_weights().is_some()
            && !self.statistics.read(Aspect::LinkWeights)
            && self.choices.per != Per::Pair
        {
            let reader = if self.choices.is_local() { "weighted_clustering" } else { "weighted_path_length" };
            monitor.note(&format!(
                "none of these statistics reads the link weights, so only the links are tested; {} does",
                Advice::word("statistics", reader)
            ));
        }
        check_length_bins(self.choices.length_bins, &self.nulls)?;
        if !self.choices.club_degrees.is_empty() && !self.statistics.built_in.iter().any(|ours| ours.has_clubs()) {
            return invalid(format!(
                "{} is for rich_club and weighted_rich_club, on undirected networks of one mode; name one with {}",
                Advice::option("club-degrees"),
                Advice::option("statistics")
            ));
        }
        for null in Null::ALL.iter().map(|&null| NullModel::from(null)).filter(|null| !self.nulls.contains(null)) {
            if let Some(speciality) = &null.definition().speciality
                && null.obstacle(network, false).is_none()
                && network.has_unequal_link_weights()
                && !self.choices.is_local()
            {
                monitor.note(&(speciality.note)());
            }
        }
        if let Some(weights) = &self.weights {
            if !self.nulls.iter().any(|null| null.definition().takes_weights) {
                return invalid(format!(
                    "{} belongs to {}; the other nulls take the network's own degrees",
                    Advice::option("weights"),
                    Advice::word("null", "ensemble")
                ));
            }
            model_for(network.graph, weights.clone())?;
        }
        Ok(())
    }

    /// Runs the pilot of one of its nulls.
    pub fn pilot(&self, null: &NullModel, network: Original, threads: usize, gauge: &Gauge) -> Result<Piloted> {
        let request = Request {
            is_connected: self.is_connected,
            weights: self.weights.as_ref(),
            needs_random_labels: !self.statistics.custom.is_empty(),
            copies: self.copies_of(null),
            takes_bits: self.choices.per == Per::Pair,
            length_bins: self.choices.length_bins,
            threads,
            ..Request::plain(network, self.seed, gauge)
        };
        let Piloted { generator, mut setup } = (null.definition().pilot)(&request)?;
        let rounds = generator.rounds();
        if rounds > 0 {
            setup.notes.push(format!("{null} samples are {rounds} rounds apart, which renews the links that can move"));
        }
        setup.warnings.extend(self.remedies(network, &*generator));
        for other in Null::ALL.iter().filter(|&&other| null.given().is_none() && *null != other.into()) {
            if let Some(speciality) = &other.definition().speciality
                && self.statistics.built_in.contains(&speciality.statistics[0])
            {
                setup.warnings.push((speciality.warning)(null.name()));
            }
        }
        Ok(Piloted { generator, setup })
    }

    /// The advice of the nulls that were not asked, where one copy shows the need. If the statistic that shows it is measured
    /// anyway, its own test gives that advice.
    fn remedies(&self, network: Original, generator: &dyn Generator) -> Vec<String> {
        let mut advice = Vec::new();
        for null in Null::ALL.iter().map(|&null| NullModel::from(null)) {
            if let Some(remedy) = &null.definition().remedy
                && !self.nulls.contains(&null)
                && !self.statistics.built_in.contains(&remedy.statistic)
                && null.obstacle(network, false).is_none()
                && generator.at_the_pilots_end().is_some_and(|copy| (remedy.differ)(network, &copy))
            {
                advice.push((remedy.advice)());
            }
        }
        advice
    }

    /// A rough guess at the seconds that the statistics take on one graph. The caller's own may take any time.
    pub fn seconds(&self, network: Original) -> f64 {
        const OF_ANY_GRAPH: f64 = 5e-6;
        let extent = Extent::of(&network.survey(network.graph));
        let built_in: f64 = self.statistics.built_in.iter().map(|statistic| statistic.seconds(extent)).sum();
        let local: f64 = self.statistics.local.iter().map(|statistic| (statistic.seconds)(extent)).sum();
        if self.statistics.custom.is_empty() { OF_ANY_GRAPH + built_in + local } else { f64::INFINITY }
    }

    /// A note for each statistic that will take long.
    pub fn forecasts(&self, network: Original, samples: usize, threads: usize) -> Vec<String> {
        const LONG_SECONDS: f64 = 30.0;
        let extent = Extent::of(&network.survey(network.graph));
        let mut costs = Vec::new();
        for &ours in &self.statistics.built_in {
            let nulls = self.nulls.iter().filter(|null| null.tests(Some(ours)) && !null.fixes(Some(ours))).count();
            costs.push((ours.name(), ours.seconds(extent), nulls));
        }
        costs.extend(self.statistics.local.iter().map(|ours| (ours.name, (ours.seconds)(extent), self.nulls.len())));
        let mut notes = Vec::new();
        for (name, of_one_graph, nulls) in costs {
            let seconds = of_one_graph * (1.0 + (nulls * samples) as f64 / threads as f64);
            if seconds > LONG_SECONDS {
                notes.push(format!(
                    "{name} will take roughly {}; fewer {} take less",
                    roughly(seconds),
                    Advice::option("samples")
                ));
            }
        }
        notes
    }
}

/// Refuses a number of bins that is out of range, or that none of the `nulls` takes.
pub(crate) fn check_length_bins(bins: Option<usize>, nulls: &[NullModel]) -> Result {
    let option = Advice::option("length-bins");
    match bins {
        Some(bins) if !(1..=MOST_LENGTH_BINS).contains(&bins) => {
            invalid(format!("{option} must be from 1 to {MOST_LENGTH_BINS}, not {bins}"))
        }
        Some(_) if !nulls.iter().any(NullModel::takes_length_bins) => {
            invalid(format!("{option} belongs to {}", Advice::word("null", "lengths")))
        }
        _ => Ok(()),
    }
}
