//! New runs.

use super::{Database, Shard, sampling, shard};
use crate::api::Resources;
use crate::api::limits::{self, within};
use crate::api::seed::Seed;
use crate::error::{Result, invalid};
use crate::model::{Ensemble, Links, Model, Weights};
use crate::monitor::{Gauge, Monitor};
use crate::observable::Observable;
use crate::sample::{Goal, Length, Method, Phases, Plan, check_drawable};
use crate::store::{Share, Shared, Status, Store};
use crate::table::Table;
use std::collections::HashSet;
use std::time::{Duration, Instant};

/// The options of [`Database::run`], which makes one run for each combination of weights, size, ensemble and links.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct RunOptions {
    /// The degree weights.
    pub weights: Vec<Weights>,
    /// The numbers of nodes.
    pub nodes: Vec<usize>,
    /// The kinds of graph; simple by default.
    pub ensembles: Vec<Ensemble>,
    /// The number of links; by default as in [`Model::new`].
    pub links: Option<usize>,
    /// In place of `links`: as in [`Model::with_mean_degree`].
    pub mean_degree: Option<f64>,
    /// More numbers of links, for a scan.
    pub link_counts: Vec<usize>,
    /// More mean degrees, for a scan.
    pub mean_degrees: Vec<f64>,
    /// Further statistics to measure, by the names that [`compare`](crate::compare) knows.
    pub statistics: Vec<String>,
    /// The sampler.
    pub method: Method,
    /// When each chain stops measuring.
    pub length: Length,
    /// Discarded sweeps per chain; by default chosen from the measured autocorrelation.
    pub burn_in: Option<u64>,
    /// Independent chains per run, 4 by default.
    pub chains: usize,
    /// By default one is drawn, and told in a note.
    pub seed: Option<u64>,
    /// Measured sweeps between stored graphs; by default only each chain's last graph is stored.
    pub snapshot_every: Option<u64>,
    /// In place of that: the graphs to keep of each run, evenly spaced, beside each chain's last.
    pub snapshots: Option<usize>,
    /// Sweeps between measurements of the whole graph. By default it is 8 to 50, by sampler, and up to 8 times that for a
    /// costly statistic.
    pub measure_every: Option<u64>,
    /// Whether only to list the runs, with their memory, rough time and size on disk.
    pub dry_run: bool,
    /// The part of the chains to sample; by default all.
    pub shard: Option<Shard>,
    /// The threads and memory.
    pub resources: Resources,
}

impl RunOptions {
    /// These weights at these sizes, and all else by default.
    pub fn new(weights: impl IntoIterator<Item = Weights>, nodes: impl IntoIterator<Item = usize>) -> Self {
        Self {
            weights: weights.into_iter().collect(),
            nodes: nodes.into_iter().collect(),
            ensembles: vec![Ensemble::Simple],
            links: None,
            mean_degree: None,
            link_counts: Vec::new(),
            mean_degrees: Vec::new(),
            statistics: Vec::new(),
            snapshots: None,
            dry_run: false,
            method: Method::Auto,
            length: Length::Enough,
            burn_in: None,
            chains: 4,
            seed: None,
            snapshot_every: None,
            measure_every: None,
            shard: None,
            resources: Resources::default(),
        }
    }

    fn check(&self) -> Result {
        if self.shard.is_some() && self.seed.is_none() {
            return invalid("a shard needs --seed, the same in every shard, so that the parts belong to the same runs");
        }
        if self.snapshots.is_some() && self.snapshot_every.is_some() {
            return invalid("give the number of snapshots or the sweeps between them, not both");
        }
        within("snapshots", self.snapshots, limits::SNAPSHOTS)?;
        check_length(self.length)?;
        within("chains", Some(self.chains), limits::CHAINS)?;
        within("burn_in", self.burn_in, 0..=limits::MOST_SWEEPS)?;
        within("snapshot_every", self.snapshot_every, 1..=limits::MOST_SWEEPS)?;
        within("measure_every", self.measure_every, 1..=limits::MOST_SWEEPS)
    }

    /// Each distinct plan once.
    fn plans(&self, seed: u64) -> Result<Vec<Plan>> {
        let counts = self.links.iter().chain(&self.link_counts).map(|&links| links as u64);
        let scan = Links::each_given(counts, self.mean_degree.iter().chain(&self.mean_degrees).copied())?;
        limits::scan([self.weights.len(), self.nodes.len(), self.ensembles.len(), scan.len()])?;
        let statistics = Observable::for_runs(&self.statistics)?;
        let (mut plans, mut keys) = (Vec::new(), HashSet::new());
        for weights in &self.weights {
            for &nodes in &self.nodes {
                for &ensemble in &self.ensembles {
                    for &links in &scan {
                        let plan =
                            self.plan(Model::sized(ensemble, weights.clone(), nodes, links)?, &statistics, seed)?;
                        plans.extend(keys.insert(plan.key()).then_some(plan));
                    }
                }
            }
        }
        Ok(plans)
    }

    fn plan(&self, model: Model, statistics: &[Observable], seed: u64) -> Result<Plan> {
        let plain = Plan::new(model, seed).using(self.method)?;
        let stride = |statistic| self.measure_every.unwrap_or_else(|| plain.stride_for(statistic));
        Ok(Plan {
            chains: self.chains as u32,
            burn_in: self.burn_in,
            length: self.length,
            measure_every: self.measure_every.unwrap_or(plain.measure_every),
            snapshot_every: self.snapshot_every,
            snapshots: self.snapshots.map(|count| count as u64),
            statistics: statistics.iter().map(|&statistic| (statistic, stride(statistic))).collect(),
            ..plain
        })
    }
}

pub(super) fn check_length(length: Length) -> Result {
    within("sweeps", length.sweeps(), 1..=limits::MOST_SWEEPS)?;
    within("precision", length.precision(), limits::PRECISION)
}

impl Database {
    /// Samples and stores runs, and returns their [`summary`](Self::summary). A run that is already there is
    /// finished, and not repeated.
    ///
    /// # Errors
    /// As [`Model::new`], and [`Error::Interrupted`](crate::Error::Interrupted) once every chain is saved.
    pub fn run(&self, options: &RunOptions, monitor: &mut dyn Monitor) -> Result<Table> {
        options.check()?;
        monitor.notes(options.weights.iter().filter_map(Weights::note));
        let seed = Seed::given_or_drawn(options.seed)?;
        let plans = options.plans(seed.value)?;
        monitor.warnings(plans.iter().filter_map(|plan| plan.model.missed_mean_degree()));
        let budget = options.resources.fitting(&plans)?;
        plans.iter().try_for_each(|plan| check_drawable(&plan.model))?;
        let mut shares = shard::share(options.shard, plans, &self.access, options.dry_run, monitor)?;
        if options.dry_run {
            allow_for_scouts(&mut shares, monitor)?;
            monitor.note(&sampling::forecast_of_shares(&shares, budget.threads));
            return Ok(plans_table(&shares));
        }
        monitor.heed()?;
        let shared = Shared::new(monitor);
        let monitor: &mut dyn Monitor = &mut &shared;
        let store = Store::create(&self.access, &shared)?;
        let ids = store.register(&shares)?;
        seed.show(monitor);
        monitor.notes(shares.iter().find_map(|share| crate::api::hints::own_histogram(&share.plan.model)));
        for run in store.chosen_runs(&ids)? {
            store.verify_to_go_on(&run)?;
            let state = if run.status == Status::Complete { " is already complete" } else { "" };
            let goal = match run.plan.length {
                same if same == options.length => String::new(),
                Length::Sweeps(sweeps) => format!("; `extend` has made its goal {sweeps} sweeps"),
                Length::Precision(relative) => format!("; `extend` has made its goal the precision {relative}"),
                Length::Enough => String::new(),
            };
            monitor.note(&format!("{run}{state}{goal}"));
        }
        sampling::finish_verified(&store, &ids, budget, monitor)
    }
}

/// Scouts may find that a run must be far longer than usual. A forecast sends them out for a few seconds.
fn allow_for_scouts(shares: &mut [Share], monitor: &mut dyn Monitor) -> Result {
    const PATIENCE: Duration = Duration::from_secs(4);
    let started = Instant::now();
    let mut unscouted = 0;
    for Share { plan, .. } in shares.iter_mut().filter(|share| share.plan.length.sweeps().is_none()) {
        if !Phases::are_unknown(&plan.model) {
            continue;
        } else if started.elapsed() >= PATIENCE {
            unscouted += 1;
            continue;
        }
        let scout =
            |gauge: &Gauge| Ok(Phases::of(plan, Goal::Means, &|| gauge.keep_going() && started.elapsed() < PATIENCE));
        match monitor.watch("scouting", 1, scout)? {
            Some(phases) => plan.length = Length::Sweeps(plan.guessed_sweeps().max(phases.fewest_sweeps())),
            None => unscouted += 1,
        }
    }
    if unscouted > 0 {
        monitor.note(&format!("{unscouted} of these runs must first be scouted for hidden phases, and may then take far longer than this says"));
    }
    Ok(())
}

fn plans_table(shares: &[Share]) -> Table {
    let seconds = |share: &Share| share.plan.guessed_seconds() * share.chains.len() as f64;
    Table::over(shares)
        .column("ensemble", |share| share.plan.model.ensemble().name())
        .column("weights", |share| share.plan.model.weights().to_string())
        .column("nodes", |share| share.plan.model.nodes())
        .column("links", |share| share.plan.model.links())
        .column("method", |share| share.plan.method.name())
        .column("chains", |share| share.chains.len())
        .column("mib_per_chain", |share| share.plan.memory() >> 20)
        .column("cpu_seconds", |share| (seconds(share) * 10.0).ceil() / 10.0)
        .column("mib_on_disk", |share| (share.guessed_mib_on_disk() * 10.0).ceil() / 10.0)
        .finish()
}
