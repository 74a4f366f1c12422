//! Some of a chain's stored graphs, as a job for the scheduler.

use crate::error::{Error, Result, invalid};
use crate::graph::{Graph, Survey};
use crate::jobs::{Cost, Job, Ledger, Supervisor};
use crate::model::Ensemble;
use crate::monitor::Monitor;
use crate::null::{MOST_PARTS, Setting, Statistic};
use crate::observable::{Observable, OfSweep};
use crate::sample::SOURCES_IN_RUNS;
use crate::store::{Run, Store};
use std::collections::{BTreeMap, BTreeSet};

/// Stored graphs are few, so their distances are exact up to this many nodes.
const MOST_EXACT_NODES: u32 = 4096;
/// A job has this many links, or one graph, or the most graphs.
const LINKS_PER_JOB: usize = 1 << 17;
const MOST_GRAPHS: usize = 64;

pub(super) struct MeasureJob<'a> {
    pub run: &'a Run,
    chain: u32,
    /// Each one's sweep, and the built-in statistics that it lacks.
    graphs: Vec<(i64, Vec<Observable>)>,
    custom: &'a [Statistic],
}

#[derive(Default)]
pub(super) struct Found {
    built_in: Vec<OfSweep>,
    custom: Vec<OfSweep>,
    graphs: usize,
}

impl<'a> MeasureJob<'a> {
    /// For a run's graphs that lack any of the statistics. The caller's own may have changed, so every graph lacks those.
    pub fn all(store: &Store, run: &'a Run, built_in: &[Observable], custom: &'a [Statistic]) -> Result<Vec<Self>> {
        let mut jobs = Vec::new();
        for places in store.snapshot_places(run)?.chunk_by(|a, b| a.0 == b.0) {
            let chain = places[0].0;
            let mut graphs: Vec<_> = places.iter().map(|&(_, sweep)| (sweep, Vec::new())).collect();
            for &statistic in built_in {
                let done = store.measured_at(run.id, chain, statistic.name())?;
                for (sweep, lacking) in &mut graphs {
                    lacking.extend(done.binary_search(sweep).is_err().then_some(statistic));
                }
            }
            graphs.retain(|(_, lacking)| !lacking.is_empty() || !custom.is_empty());
            let per_job = (LINKS_PER_JOB / run.model().links().max(1)).clamp(1, MOST_GRAPHS);
            jobs.extend(graphs.chunks(per_job).map(|graphs| Self { run, chain, graphs: graphs.to_vec(), custom }));
        }
        Ok(jobs)
    }

    fn measure_custom(&self, statistic: &Statistic, sweep: i64, graph: &Graph) -> Result<OfSweep> {
        let is_multi = self.run.model().ensemble() == Ensemble::Multi;
        let measurement = (statistic.measure)(Setting { network: 0, on_other_nodes: None, is_multi }, graph)?;
        let labels: BTreeSet<&String> = measurement.parts.iter().map(|(label, _)| label).collect();
        let name = &statistic.name;
        if labels.len() > MOST_PARTS {
            return invalid(format!(
                "{name} gives {} values, and a statistic may give up to {MOST_PARTS}",
                labels.len()
            ));
        } else if labels.len() < measurement.parts.len() || (measurement.number().is_some() && labels.len() > 1) {
            return invalid(format!("the parts of {name} need labels that differ, and are not empty"));
        }
        Ok(OfSweep { statistic: name.clone(), sweep: sweep as u64, measurement })
    }
}

impl Job for MeasureJob<'_> {
    type Batch = Found;

    fn cost(&self) -> Cost {
        const SECONDS_PER_LINK: f64 = 5e-8;
        let plan = &self.run.plan;
        let reading = SECONDS_PER_LINK * (self.graphs.len() * (plan.model.links() + 1)) as f64;
        let statistics = self.graphs.iter().flat_map(|(_, lacking)| lacking);
        let seconds = reading + statistics.map(|&statistic| plan.guessed_seconds_of(statistic)).sum::<f64>();
        Cost { seconds, memory: plan.memory() + plan.measuring_memory() }
    }

    /// Its "checkpoint" holds its graphs, which only the scheduler's thread can read.
    fn work(&self, graphs: Option<Vec<u8>>, supervisor: &dyn Supervisor<Found>) -> Result<Option<Found>> {
        let all: Vec<Vec<[u32; 2]>> = postcard::from_bytes(&graphs.unwrap_or_default()).map_err(unpacked)?;
        let keep_going = || !supervisor.should_stop();
        let mut found = Found::default();
        for ((sweep, lacking), links) in self.graphs.iter().zip(all) {
            let graph = Graph::new(self.run.model().node_count(), links);
            let mut survey = Survey::new(self.run.model().node_count(), graph.links());
            survey.most_sources = if survey.nodes <= MOST_EXACT_NODES { survey.nodes } else { SOURCES_IN_RUNS };
            survey.is_multi = self.run.model().ensemble() == Ensemble::Multi;
            survey.keep_going = &keep_going;
            let built_in: Vec<OfSweep> =
                lacking.iter().map(|statistic| statistic.of_sweep(*sweep as u64, &survey)).collect();
            if !keep_going() {
                break;
            }
            found.built_in.extend(built_in);
            for statistic in self.custom {
                found.custom.push(self.measure_custom(statistic, *sweep, &graph)?);
            }
            found.graphs += 1;
        }
        Ok(Some(found))
    }
}

fn unpacked(error: postcard::Error) -> Error {
    Error::Failed(format!("a graph did not reach its thread: {error}"))
}

/// The database as the scheduler's ledger. Values of the caller's statistics wait until their run is done, and then replace
/// any of their name at once, so that two functions never mix.
pub(super) struct Recorder<'a> {
    store: &'a Store<'a>,
    monitor: &'a mut dyn Monitor,
    /// By run.
    graphs_to_go: BTreeMap<i64, usize>,
    waiting: BTreeMap<i64, Vec<(u32, Vec<OfSweep>)>>,
    pub is_stopped: bool,
}

impl<'a> Recorder<'a> {
    pub fn new(store: &'a Store<'a>, jobs: &[MeasureJob], monitor: &'a mut dyn Monitor) -> Self {
        let mut graphs_to_go = BTreeMap::new();
        for job in jobs {
            *graphs_to_go.entry(job.run.id).or_default() += job.graphs.len();
        }
        Self { store, monitor, graphs_to_go, waiting: BTreeMap::new(), is_stopped: false }
    }

    fn replace_custom(&mut self, run: &Run, statistics: &[Statistic]) -> Result {
        let found = self.waiting.remove(&run.id).unwrap_or_default();
        for Statistic { name, .. } in statistics {
            let all = || found.iter().flat_map(|(_, values)| values).filter(|value| value.statistic == *name);
            let numbers = all().filter(|value| value.measurement.number().is_some()).count();
            if numbers > 0 && numbers < all().count() {
                return invalid(format!("{name} gives a number for some graphs of {run}, and parts for others"));
            }
        }
        self.store.in_one_commit(|| {
            statistics.iter().try_for_each(|statistic| self.store.forget_statistic(run, &statistic.name))?;
            found.iter().try_for_each(|(chain, values)| self.store.keep_measurements(run.id, *chain, values))
        })
    }
}

impl Ledger<MeasureJob<'_>> for Recorder<'_> {
    fn checkpoint(&mut self, job: &MeasureJob) -> Result<Option<Vec<u8>>> {
        let links = |(sweep, _): &(i64, _)| Ok(self.store.snapshot_at(job.run, job.chain, *sweep)?.graph.into_links());
        let all: Vec<Vec<[u32; 2]>> = job.graphs.iter().map(links).collect::<Result<_>>()?;
        postcard::to_stdvec(&all).map(Some).map_err(unpacked)
    }

    fn keep(&mut self, job: &MeasureJob, found: Found) -> Result {
        if !found.built_in.is_empty() {
            self.store.keep_measurements(job.run.id, job.chain, &found.built_in)?;
        }
        self.waiting.entry(job.run.id).or_default().push((job.chain, found.custom));
        let to_go = self.graphs_to_go.entry(job.run.id).or_default();
        *to_go -= found.graphs;
        if *to_go == 0 && !job.custom.is_empty() { self.replace_custom(job.run, job.custom) } else { Ok(()) }
    }

    fn progress(&mut self, share: f64) -> bool {
        self.is_stopped |= self.monitor.step("measuring", share).is_err();
        !self.is_stopped
    }
}
