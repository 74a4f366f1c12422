//! The samples of one null, in numbered blocks.

use super::choice::Null;
use super::columns::Columns;
use super::copies::{NetworkCopies, Room};
use super::ensemble::EnsembleGraphs;
use super::links::deal_link_weights;
use super::mutual;
use super::original::Original;
use super::profile::{Profile, profile_of};
use super::question::Question;
use crate::error::Result;
use crate::graph::{Graph, Kind};
use crate::monitor::Gauge;
use crate::observable::Observable;

/// What was measured on one graph of a null.
pub(crate) struct Sample {
    /// By column.
    pub values: Vec<f64>,
    /// Empty if it was not kept.
    pub profile: Profile,
    pub strength_error: Option<f64>,
}

/// The same for many, in their order.
#[derive(Default)]
pub(crate) struct Samples {
    pub by_column: Vec<Vec<f64>>,
    pub profiles: Vec<Profile>,
    pub strength_errors: Vec<f64>,
}

impl Extend<Sample> for Samples {
    fn extend<More: IntoIterator<Item = Sample>>(&mut self, more: More) {
        for sample in more {
            self.by_column.resize(sample.values.len(), Vec::new());
            for (column, value) in self.by_column.iter_mut().zip(sample.values) {
                column.push(value);
            }
            self.profiles.extend(Some(sample.profile).filter(|profile| !profile.is_empty()));
            self.strength_errors.extend(sample.strength_error);
        }
    }
}

/// What a null's pilot or fit has found.
#[derive(Debug, Clone)]
pub(crate) struct Setup {
    pub room: Room,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
    /// Each degree with its weight in the ensemble, if they were fitted.
    pub fitted: Vec<(u32, f64)>,
}

enum Source<'a> {
    Copies(Box<NetworkCopies<'a>>),
    Ensemble(Box<EnsembleGraphs>),
}

pub(crate) struct NullSampler<'a> {
    network: Original<'a>,
    null: Null,
    columns: &'a Columns,
    seed: u64,
    source: Source<'a>,
    pub setup: Setup,
    /// Whether the samples keep their curves, where the null has any.
    pub keeps_profiles: bool,
}

impl<'a> NullSampler<'a> {
    /// Runs the pilot, or the fit.
    pub fn new(
        network: Original<'a>,
        question: &Question,
        columns: &'a Columns,
        null: Null,
        threads: usize,
        gauge: &Gauge,
    ) -> Result<Self> {
        let seed = question.seed;
        let (source, setup) = if null == Null::Ensemble {
            let graphs = EnsembleGraphs::new(network.graph, question.weights.as_ref(), seed, threads, gauge)?;
            let setup = Setup {
                room: Room::Wide,
                notes: vec![graphs.note.clone()],
                warnings: graphs.warnings.clone(),
                fitted: graphs.fitted.clone(),
            };
            (Source::Ensemble(graphs.into()), setup)
        } else {
            let copies = NetworkCopies::new(network, null, question.is_connected, seed, &|| gauge.keep_going())?;
            let setup = setup_of(&copies, network, question, null, &|| gauge.keep_going())?;
            (Source::Copies(copies.into()), setup)
        };
        Ok(Self { network, null, columns, seed, source, setup, keeps_profiles: false })
    }

    /// The samples of a block, when the null has `total` in all. A shorter block is the start of a longer one.
    pub fn block(
        &self,
        block: usize,
        total: usize,
        keep_going: &dyn Fn() -> bool,
        tick: &dyn Fn(),
    ) -> Result<Vec<Sample>> {
        let count = self.null.block().min(total - block * self.null.block());
        let mut samples = Vec::with_capacity(count);
        let mut take = |graph: Graph, strength_error| {
            samples.push(self.measure(&graph, strength_error, keep_going)?);
            tick();
            Ok(())
        };
        match &self.source {
            Source::Copies(copies) => {
                copies.each_of_block(block, count, keep_going, |copy| take(copy.graph, copy.strength_error))
            }
            Source::Ensemble(graphs) => {
                graphs.each_of_block(block, count, self.columns.may_read_labels(), keep_going, |number, mut graph| {
                    // The caller's own statistics may ask for them.
                    deal_link_weights(self.network.graph, &mut graph, self.seed, number);
                    take(graph, None)
                })
            }
        }?;
        Ok(samples)
    }

    fn measure(&self, graph: &Graph, strength_error: Option<f64>, keep_going: &dyn Fn() -> bool) -> Result<Sample> {
        let mut survey = self.network.survey(graph);
        survey.keep_going = keep_going;
        let has_new_links = self.null != Null::Links;
        let wanted = |ours: Observable| self.null.tests(Some(ours)) && (has_new_links || ours.reads_link_weights());
        let values = self.columns.measure(graph, &survey, wanted)?;
        let has_profile = self.keeps_profiles && has_new_links && self.network.kind == Kind::Undirected;
        Ok(Sample { values, profile: if has_profile { profile_of(&survey) } else { Vec::new() }, strength_error })
    }
}

fn setup_of(
    copies: &NetworkCopies,
    network: Original,
    question: &Question,
    null: Null,
    keep_going: &dyn Fn() -> bool,
) -> Result<Setup> {
    let mut setup =
        Setup { room: copies.room(keep_going)?, notes: Vec::new(), warnings: Vec::new(), fitted: Vec::new() };
    if copies.rounds() > 0 {
        setup
            .notes
            .push(format!("{null} samples are {} rounds apart, which renews the links that can move", copies.rounds()));
    }
    setup.warnings.extend(copies.two_mode_warning(keep_going)?);
    setup.warnings.extend(copies.mixing_warning());
    // Where reciprocity is among the statistics, its own test gives this advice.
    let is_unwatched =
        !question.nulls.contains(&Null::Mutual) && !question.statistics.ours.contains(&Observable::Reciprocity);
    if network.kind.is_directed()
        && is_unwatched
        && copies.at_the_pilots_end().is_some_and(|copy| mutual::differ_in_reciprocity(network.graph, &copy))
    {
        setup.warnings.push(mutual::ADVICE.into());
    }
    Ok(setup)
}
