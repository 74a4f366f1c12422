//! The most random graphs with given degrees and a given mean assortativity.
//!
//! At fixed degrees the assortativity is linear in S = Σ n_i n_j over the links,
//!
//! ```text
//! r = (2 S M₁ − M₂²) / (M₃ M₁ − M₂²),   with M_k = Σ nᵏ over the nodes,
//! ```
//!
//! so those graphs weigh exp(J S), and ⟨r⟩ rises with the coupling J. A pilot doubles J until it has passed the aim, halves
//! the bracket, and ends with Newton's steps on independent graphs. Then J is frozen.

use super::chain::{Chain, Partners};
use super::mixing::Mixing;
use super::part::Part;
use super::problem::Problem;
use super::rigid::allows_no_swap;
use super::rule::Rule;
use super::structure::Structure;
use crate::error::{Error, Result};
use crate::random::Rng;
use crate::stats::{Estimate, Measured};

/// S changes by whole numbers, so beyond this coupling no swap goes against it.
const FROZEN_COUPLING: f64 = 16.0;
const BISECTIONS: usize = 5;
const MOST_NEWTON_STEPS: usize = 8;
/// The search ends once ⟨r⟩ is this near the aim, or within its own error.
const CLOSE: f64 = 0.001;
/// A mean that ends further off than this is refused.
const TOO_FAR: f64 = 0.01;
/// The links times the rounds of one stage of the search, and of one measurement on independent graphs.
const STAGE_WORK: usize = 1 << 20;
const MEASURING_WORK: usize = 1 << 23;
/// Of the pilot for mixing. Near a bound it would go on for long, only to give up.
const EFFORT: f64 = 1.0 / 64.0;

/// What the pilot found.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Coupled {
    pub coupling: f64,
    pub assortativity: Measured,
}

/// r = slope · S − offset.
#[derive(Clone, Copy)]
struct Pearson {
    slope: f64,
    offset: f64,
}

impl Pearson {
    /// `None` if all degrees are equal.
    fn of(problem: &Problem) -> Option<Self> {
        let [ends, squares, cubes] =
            [1, 2, 3].map(|power| problem.degrees[0].iter().map(|&n| u128::from(n).pow(power)).sum::<u128>());
        let spread = (cubes * ends - squares * squares) as f64;
        (spread > 0.0).then(|| Self { slope: 2.0 * ends as f64 / spread, offset: (squares * squares) as f64 / spread })
    }

    fn of_graph(self, problem: &Problem, chain: &mut dyn Chain) -> f64 {
        self.slope * problem.degree_products(chain.links()) as f64 - self.offset
    }
}

/// A coupling, and the mean that it gave.
#[derive(Clone, Copy)]
struct Point {
    coupling: f64,
    assortativity: f64,
}

struct Search<'a> {
    part: Part,
    pearson: Pearson,
    chain: Box<dyn Chain>,
    rng: &'a mut Rng,
    keep_going: &'a dyn Fn() -> bool,
}

/// The part whose graphs have the mean assortativity `aim`.
pub(super) fn coupled(rule: Rule, aim: f64, rng: &mut Rng, keep_going: &dyn Fn() -> bool) -> Result<(Part, Coupled)> {
    let mut part = Part::unpiloted(rule);
    part.structure = Structure::for_swaps(&part.problem);
    let pearson = Pearson::of(&part.problem)
        .ok_or_else(|| Error::Impossible("all degrees are equal, so there is no assortativity".into()))?;
    let mut search = Search { chain: part.chain(), part, pearson, rng, keep_going };
    if allows_no_swap(&search.part.problem, &search.part.start) {
        let only = pearson.of_graph(&search.part.problem, &mut *search.chain);
        return Err(Error::Impossible(format!("only one graph has these degrees, and its assortativity is {only:.3}")));
    }
    let free = search.stage(0.0)?;
    let sign = if aim >= free.mean { 1.0 } else { -1.0 };
    // This coupling moves the mean by about one spread.
    let first_coupling = pearson.slope / free.variance.sqrt().max(pearson.slope);
    let free = Point { coupling: 0.0, assortativity: free.mean };

    let (mut short, mut beyond) = search.double(free, sign * first_coupling, aim)?;
    if sign * (aim - beyond.assortativity) <= 0.0 {
        for _ in 0..BISECTIONS {
            let middle = search.point(short.coupling.midpoint(beyond.coupling))?;
            *(if sign * (aim - middle.assortativity) > 0.0 { &mut short } else { &mut beyond }) = middle;
        }
        if let Some(found) = search.settle(short.coupling.midpoint(beyond.coupling), aim)? {
            return Ok((search.part, found));
        }
    }
    let mut bounds = [0.0; 2];
    for (bound, sign) in bounds.iter_mut().zip([-1.0, 1.0]) {
        search.stage(0.0)?;
        *bound = search.double(free, sign * first_coupling, sign * f64::INFINITY)?.1.assortativity;
    }
    let [least, most] = bounds;
    let cause = if (least..=most).contains(&aim) {
        "so near an end of that range the links freeze"
    } else {
        "that lies outside"
    };
    Err(Error::Unreachable(format!(
        "with these degrees the assortativity was brought from {least:.3} to {most:.3}, and random graphs have {:.3}. It cannot be held at {aim}, since {cause}",
        free.assortativity
    )))
}

impl Search<'_> {
    /// r at this coupling, over the second half of a short stretch.
    fn stage(&mut self, coupling: f64) -> Result<Estimate> {
        let problem = &mut self.part.problem;
        problem.coupling = coupling;
        let rounds = (STAGE_WORK / problem.link_count).clamp(24, 8000);
        let mut series = Vec::new();
        for round in 0..rounds {
            (self.keep_going)().then_some(()).ok_or_else(Error::interrupted)?;
            // Under a strong coupling only nodes of like degrees exchange anything.
            self.chain.round(problem, if round % 2 == 0 { Partners::Any } else { Partners::Near }, self.rng);
            series.extend((2 * round >= rounds).then(|| self.pearson.of_graph(problem, &mut *self.chain)));
        }
        Estimate::of(&[series]).ok_or_else(Error::interrupted)
    }

    fn point(&mut self, coupling: f64) -> Result<Point> {
        Ok(Point { coupling, assortativity: self.stage(coupling)?.mean })
    }

    /// Doubles the coupling until the mean passes `aim`, or the links are frozen. Returns the last two points.
    fn double(&mut self, free: Point, first_coupling: f64, aim: f64) -> Result<(Point, Point)> {
        let mut before = free;
        let mut last = self.point(first_coupling)?;
        while last.coupling * (aim - last.assortativity) > 0.0 && last.coupling.abs() < FROZEN_COUPLING {
            (before, last) = (last, self.point(2.0 * last.coupling)?);
        }
        Ok((before, last))
    }

    /// Finds the gap, and corrects the coupling on independent graphs by Newton's rule, with d⟨S⟩/dJ = Var S. `None` if the
    /// chain does not mix there, or does not reach the aim.
    fn settle(&mut self, coupling: f64, aim: f64) -> Result<Option<Coupled>> {
        self.part.problem.coupling = coupling;
        self.chain.links().clone_into(&mut self.part.start);
        self.part.run_pilot(EFFORT, self.rng, self.keep_going).ok_or_else(Error::interrupted)?;
        if self.part.mixing != Mixing::Good {
            return Ok(None);
        }
        self.chain = self.part.chain();
        let graphs = (MEASURING_WORK / (self.part.gap.rounds * self.part.problem.link_count)).clamp(16, 40_000);
        for step in 1.. {
            let mut series = Vec::new();
            for _ in 0..=graphs {
                self.part.advance(&mut *self.chain, self.rng, self.keep_going).ok_or_else(Error::interrupted)?;
                series.push(self.pearson.of_graph(&self.part.problem, &mut *self.chain));
            }
            let Some(found) = Estimate::of(&[&series[1..]]).filter(|found| found.variance > 0.0) else { break };
            let assortativity = Measured { value: found.mean, error: found.error().unwrap_or(f64::NAN) };
            let miss = aim - found.mean;
            if miss.abs() <= CLOSE.max(assortativity.error) || step == MOST_NEWTON_STEPS {
                self.chain.links().clone_into(&mut self.part.start);
                return Ok(
                    (miss.abs() <= TOO_FAR).then_some(Coupled { coupling: self.part.problem.coupling, assortativity })
                );
            }
            // The gap was found for about this coupling, so no step may go far from it.
            let most = coupling.abs() / 4.0 + self.pearson.slope / found.variance.sqrt();
            self.part.problem.coupling += (miss * self.pearson.slope / found.variance).clamp(-most, most);
        }
        Ok(None)
    }
}
