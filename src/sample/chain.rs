//! One Markov chain of a run: its kernel, its generator and what it has measured.

use super::blocks::{Block, Blocks};
use super::codec::{put, take};
use super::kernel::{self, Kernel};
use super::kind::Kind;
use super::observable::Observable;
use super::pace::Pace;
use super::plan::{Method, Plan};
use super::random::{Rng, stream};
use super::start;
use crate::graph::Structure;
use crate::{Ensemble, Graph};
use rand::{Rng as _, seq::SliceRandom};
use serde::{Deserialize, Serialize};

/// A row of the `sweeps` table.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Sweep {
    /// From 1, burn-in included.
    pub number: u64,
    pub burn_in: bool,
    /// In the order of [`Observable::ALL`]; NaN where undefined or not measured.
    pub values: [f64; Observable::COUNT],
}

/// All of a chain's state but the kernel's.
#[derive(Serialize, Deserialize)]
struct State {
    rng: Rng,
    /// Seeds the streams that build and label graphs, so that looking at a graph never disturbs the chain.
    graph_seed: u64,
    pace: Pace,
    blocks: Blocks,
    moves: Option<u64>,
}

pub(crate) struct Chain {
    plan: Plan,
    kind: Kind,
    kernel: Box<dyn Kernel>,
    state: State,
}

impl Chain {
    pub fn start(plan: &Plan, index: u32) -> Self {
        let mut rng = plan.stream(index, "moves");
        let kind = Kind::of(&plan.model, plan.method);
        let kernel = kernel::start(kind, &plan.model, start::degrees(&plan.model, index), &mut rng);
        let state =
            State { graph_seed: rng.next_u64(), rng, pace: Pace::new(plan), blocks: Blocks::default(), moves: None };
        Self { plan: plan.clone(), kind, kernel, state }
    }

    /// The chain that [`Self::save`] wrote, if the bytes fit the plan. The plan may have been lengthened since.
    pub fn restore(plan: &Plan, mut bytes: &[u8]) -> Option<Self> {
        let mut state: State = take(&mut bytes)?;
        let kind = Kind::of(&plan.model, plan.method);
        let kernel = kernel::restore(kind, &plan.model, &mut bytes).filter(|_| bytes.is_empty())?;
        state.pace.review(plan);
        Some(Self { plan: plan.clone(), kind, kernel, state })
    }

    pub fn save(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        put(&mut bytes, &self.state);
        self.kernel.save(&mut bytes);
        bytes
    }

    /// Makes one sweep, and measures it.
    pub fn advance(&mut self) -> Sweep {
        let moves = self.kernel.sweep(&mut self.state.rng);
        self.state.pace.sweeps += 1;
        let histogram = self.kernel.histogram();
        let burn_in = self.burn_in().is_none();
        let mut structure = None;
        if burn_in {
            self.kernel.learn(self.state.pace.retunes());
        } else {
            structure =
                (self.state.pace.measured() - 1).is_multiple_of(self.plan.measure_every).then(|| self.structure());
            let of_multigraph = structure.as_ref().filter(|_| self.plan.model.ensemble() == Ensemble::Multi);
            self.state.blocks.push(&histogram, of_multigraph.map(|structure| &structure.unclean[..]));
            self.state.moves = moves.accepted.map(|accepted| accepted + self.state.moves.unwrap_or(0));
        }
        let values = Observable::ALL
            .map(|observable| observable.value(&histogram, moves.acceptance, structure.as_ref()).unwrap_or(f64::NAN));
        self.state.pace.record(&self.plan, &values);
        Sweep { number: self.sweeps(), burn_in, values }
    }

    /// Finishes the burn-in.
    pub fn equilibrate(&mut self, keep_going: &dyn Fn() -> bool) {
        while self.burn_in().is_none() && keep_going() {
            self.advance();
        }
    }

    /// The sweeps that make two graphs independent: 6τ of the burn-in, which leaves a correlation below 1 %,
    /// and enough to rewire the graph whatever its degrees do.
    pub fn gap(&self) -> u64 {
        let rewiring = match (self.plan.method, self.kind) {
            (Method::Metropolis, _) => 200,
            (_, Kind::Metropolis | Kind::Trading) => 40,
            (_, Kind::Boxes | Kind::ErdosRenyi) => 1,
        };
        ((6.0 * self.state.pace.tau).ceil() as u64).max(rewiring)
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
            self.kernel = kernel::start(self.kind, &self.plan.model, self.histogram(), &mut self.state.rng);
        }
    }

    fn graph_stream(&self) -> Rng {
        stream(self.state.graph_seed, &self.sweeps().to_string())
    }

    pub fn structure(&self) -> Structure {
        Structure::of(self.plan.model.node_count(), &self.kernel.links(&mut self.graph_stream()))
    }

    pub fn histogram(&self) -> crate::model::Histogram {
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

    /// Whether the latest sweep is one of those whose graph `--snapshot-every` keeps.
    pub fn snapshot_is_due(&self) -> bool {
        let measured = self.state.pace.measured();
        measured > 0 && self.plan.snapshot_every.is_some_and(|every| measured.is_multiple_of(every))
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
        self.state.pace.expected(&self.plan)
    }

    /// The length of the burn-in, once it is over.
    pub fn burn_in(&self) -> Option<u64> {
        self.state.pace.burn_in
    }

    /// Steps accepted while measuring; `None` if the chain cannot get stuck, or has nowhere to go.
    pub fn moves(&self) -> Option<u64> {
        self.state.moves.filter(|_| !self.plan.model.has_one_shape())
    }

    pub fn blocks(&self) -> &[Block] {
        &self.state.blocks.blocks
    }
}
