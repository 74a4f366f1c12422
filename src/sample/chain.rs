//! One Markov chain of a run: its kernel, its generator and what it has measured.

use super::blocks::Blocks;
use super::checkpoint::{self, Writer};
use super::cost::SOURCES_IN_RUNS;
use super::kernels::{self, Kernel, KernelKind};
use super::method::Method;
use super::moves::HubRange;
use super::pace::Pace;
use super::plan::Plan;
use super::start;
use crate::graph::{Graph, Survey};
use crate::model::{Ensemble, Histogram};
use crate::observable::{Observable, OfSweep, Subject, Values};
use crate::random::{Rng, stream};
use rand::{Rng as _, seq::SliceRandom};

/// Independent graphs are this many τ apart, which leaves a correlation below 1 %.
const GAP_TAUS: f64 = 6.0;
/// The burn-in measures τ of the degrees only, so a gap is also long enough to renew the links. This is about 4τ of
/// the slowest measure of the whole graph under `auto`.
const REWIRING_SWEEPS: u64 = 40;
/// The paper's move takes several times as long to reach the links between hubs.
const PAPERS_REWIRING_SWEEPS: u64 = 200;

/// A row of the `sweeps` table.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Sweep {
    /// From 1, burn-in included.
    pub number: u64,
    pub burn_in: bool,
    pub values: Values,
}

/// All of a chain's state but the kernel's.
struct ChainState {
    rng: Rng,
    /// Seeds the streams that build and label graphs, so that looking at a graph never disturbs the chain.
    graph_seed: u64,
    pace: Pace,
    blocks: Blocks,
    moves: Option<u64>,
}

pub(crate) struct Chain {
    plan: Plan,
    kind: KernelKind,
    kernel: Box<dyn Kernel>,
    state: ChainState,
}

impl Chain {
    /// A chain of a model that has one phase.
    pub fn start(plan: &Plan, index: u32) -> Self {
        Self::start_from(plan, plan.stream(index, "moves"), start::degrees(&plan.model, index), 0.0)
    }

    /// A chain that starts from these degrees, and takes no τ to be shorter than `least_tau`.
    pub(super) fn start_from(plan: &Plan, mut rng: Rng, degrees: Histogram, least_tau: f64) -> Self {
        let (kind, kernel) = kernels::start(&plan.model, plan.method, degrees, &mut rng);
        let state = ChainState {
            graph_seed: rng.next_u64(),
            rng,
            pace: Pace::new(plan, least_tau),
            blocks: Blocks::default(),
            moves: None,
        };
        Self { plan: plan.clone(), kind, kernel, state }
    }

    /// Aims its moves at hubs that are too rare for its burn-in to show.
    pub(super) fn expect_rare_hubs(&mut self, hubs: HubRange) {
        self.kernel.expect_rare_hubs(hubs);
    }

    /// Whether every sweep draws from the ensemble itself, whatever came before.
    pub(super) fn is_direct(&self) -> bool {
        matches!(self.kind, KernelKind::ErdosRenyi | KernelKind::ExactBoxes)
    }

    /// The chain that [`Self::save`] wrote, if the bytes fit the plan. The plan may have been lengthened since.
    pub fn restore(plan: &Plan, bytes: &[u8]) -> Option<Self> {
        let saved = checkpoint::open(bytes, &plan.model, plan.method)?;
        let (rng, graph_seed) = saved.get("generator")?;
        let pace = Pace::restore(plan, &saved)?;
        let state =
            ChainState { rng, graph_seed, pace, blocks: Blocks::restore(&saved)?, moves: saved.get("accepted")? };
        let (kind, kernel) = kernels::restore(&plan.model, &saved)?;
        Some(Self { plan: plan.clone(), kind, kernel, state })
    }

    pub fn save(&self) -> Vec<u8> {
        let mut out = Writer::new();
        out.put("generator", &(&self.state.rng, self.state.graph_seed));
        self.state.pace.save(&mut out);
        self.state.blocks.save(&mut out);
        out.put("accepted", &self.state.moves);
        kernels::save(self.kind, &*self.kernel, &mut out);
        out.finish()
    }

    /// Makes one sweep, and measures it.
    pub fn advance(&mut self) -> Sweep {
        self.advance_measuring(&mut Vec::new())
    }

    /// The same, and any of the plan's further statistics that are due go to `further`.
    pub(super) fn advance_measuring(&mut self, further: &mut Vec<OfSweep>) -> Sweep {
        let moves = self.kernel.sweep(&mut self.state.rng);
        self.state.pace.sweeps += 1;
        let histogram = self.kernel.histogram();
        let burn_in = self.burn_in().is_none();
        let is_multi = self.plan.model.ensemble() == Ensemble::Multi;
        let is_due = |stride| !burn_in && (self.state.pace.measured() - 1).is_multiple_of(stride);
        let mut survey = is_due(self.plan.measure_every).then(|| self.survey());
        if let Some(survey) = &mut survey {
            survey.most_sources = SOURCES_IN_RUNS;
            survey.is_multi = is_multi;
            for &(statistic, stride) in &self.plan.statistics {
                further.extend(is_due(stride).then(|| statistic.of_sweep(self.sweeps(), survey)));
            }
        }
        let subject = Subject { histogram: &histogram, graph: survey.as_ref(), acceptance: moves.acceptance };
        let values = subject.measure(Observable::is_stored);
        let structure = survey.map(|survey| survey.structure().clone());
        if burn_in {
            self.kernel.learn(self.state.pace.retunes());
        } else {
            self.state.blocks.push(&histogram, structure.as_ref(), is_multi);
            self.state.moves = moves.accepted.map(|accepted| accepted + self.state.moves.unwrap_or(0));
        }
        self.state.pace.record(&self.plan, &values);
        Sweep { number: self.sweeps(), burn_in, values }
    }

    /// Finishes the burn-in.
    pub fn equilibrate(&mut self, keep_going: &dyn Fn() -> bool) {
        while self.burn_in().is_none() && keep_going() {
            self.advance();
        }
    }

    /// The sweeps that make two graphs independent.
    pub fn gap(&self) -> u64 {
        let rewiring = match (self.plan.method, self.kind) {
            (Method::Metropolis, _) => PAPERS_REWIRING_SWEEPS,
            (_, KernelKind::PaperAlone | KernelKind::AllMoves) => REWIRING_SWEEPS,
            // These build every graph anew.
            (_, KernelKind::BallsInBoxes | KernelKind::ExactBoxes | KernelKind::ErdosRenyi) => 1,
        };
        ((GAP_TAUS * self.state.pace.tau).ceil() as u64).max(rewiring)
    }

    /// Makes sweeps after the burn-in without measuring them.
    pub fn skip(&mut self, sweeps: u64, keep_going: &dyn Fn() -> bool) {
        for _ in (0..sweeps).take_while(|_| keep_going()) {
            self.kernel.sweep(&mut self.state.rng);
            self.state.pace.sweeps += 1;
        }
    }

    /// Keeps the degrees and redraws the links, which the paper's move alone may renew very slowly.
    pub fn rewire(&mut self) {
        if self.plan.method == Method::Metropolis {
            self.kernel = kernels::start(&self.plan.model, self.plan.method, self.histogram(), &mut self.state.rng).1;
        }
    }

    fn graph_stream(&self) -> Rng {
        stream(self.state.graph_seed, &self.sweeps().to_string())
    }

    /// The graph of the latest sweep, up to its labels.
    pub fn survey(&self) -> Survey<'_> {
        Survey::new(self.plan.model.node_count(), self.kernel.links(&mut self.graph_stream()))
    }

    pub fn histogram(&self) -> Histogram {
        self.kernel.histogram()
    }

    /// The graph of the latest sweep. `auto` samples shapes, so its labels are drawn here.
    pub fn graph(&self) -> Graph {
        self.graph_with(self.plan.method == Method::Auto)
    }

    /// The graph of the latest sweep, with random labels or the kernel's own.
    pub fn graph_with(&self, random_labels: bool) -> Graph {
        let (mut rng, nodes) = (self.graph_stream(), self.plan.model.node_count());
        let mut graph = Graph::new(nodes, self.kernel.links(&mut rng).into_owned());
        if random_labels {
            let mut labels: Vec<u32> = (0..nodes).collect();
            labels.shuffle(&mut rng);
            graph.relabel(&labels);
        }
        graph
    }

    /// Whether the latest sweep's graph is to be stored, if this is the run's chain of that `index`.
    pub fn snapshot_is_due(&self, index: u32) -> bool {
        self.plan.keeps_graph(index, self.state.pace.measured())
    }

    pub fn is_finished(&self) -> bool {
        self.state.pace.is_finished(&self.plan)
    }

    /// Sweeps made, burn-in included.
    pub fn sweeps(&self) -> u64 {
        self.state.pace.sweeps
    }

    /// The present estimate of the sweeps that it will have made at the end.
    pub fn expected_sweeps(&self) -> u64 {
        self.state.pace.expected(&self.plan, self.plan.guessed_sweeps())
    }

    /// The length of the burn-in, once it is over.
    pub fn burn_in(&self) -> Option<u64> {
        self.state.pace.burn_in
    }

    /// Steps accepted while measuring; `None` if the chain cannot get stuck, or has nowhere to go.
    pub fn moves(&self) -> Option<u64> {
        self.state.moves.filter(|_| !self.plan.model.has_one_shape())
    }

    pub fn blocks(&self) -> &[super::Block] {
        &self.state.blocks.blocks
    }
}
