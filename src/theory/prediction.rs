//! What the theory says of one model, by whichever method its ensemble has.

use super::boxes::{self, ExactDistribution};
use super::mean_field::MeanField;
use super::{Declined, Setting, validity};
use crate::model::Ensemble;

#[derive(Debug, Clone)]
pub(crate) struct Prediction {
    /// ⟨n_max⟩.
    pub max_degree: f64,
    /// ⟨n²⟩.
    pub second_moment: f64,
    solution: Solution,
}

#[derive(Debug, Clone)]
enum Solution {
    MeanField(MeanField),
    Exact(ExactDistribution),
}

impl Prediction {
    /// Declines wherever the result is not known to be good.
    pub fn of(setting: &Setting) -> Result<Self, Declined> {
        Self::until_stopped(setting, &|| true)
    }

    /// The same, but once `keep_going` says no, it soon returns something without meaning.
    pub fn until_stopped(setting: &Setting, keep_going: &dyn Fn() -> bool) -> Result<Self, Declined> {
        if setting.ensemble == Ensemble::Simple {
            validity::check_setting(setting)?;
        }
        let prediction = Self::unchecked(setting, keep_going)?;
        if let Solution::MeanField(solution) = &prediction.solution {
            validity::check_solution(setting, solution)?;
        }
        Ok(prediction)
    }

    fn unchecked(setting: &Setting, keep_going: &dyn Fn() -> bool) -> Result<Self, Declined> {
        if setting.ensemble == Ensemble::Simple {
            let solution = MeanField::solve(setting)?;
            return Ok(Self {
                max_degree: solution.max_degree(),
                second_moment: solution.second_moment(),
                solution: Solution::MeanField(solution),
            });
        }
        let exact = boxes::solve(setting, keep_going)?;
        Ok(Self {
            max_degree: exact.max_degree,
            second_moment: exact.second_moment(),
            solution: Solution::Exact(exact),
        })
    }

    /// Whether the hubs of a simple graph stand apart from its other nodes.
    pub fn has_valley(&self) -> bool {
        matches!(&self.solution, Solution::MeanField(solution) if validity::parted_hubs(solution).is_some())
    }

    /// P_n.
    pub fn probability(&self, degree: u64) -> f64 {
        match &self.solution {
            Solution::MeanField(solution) => solution.probability(degree),
            Solution::Exact(distribution) => distribution.probability(degree),
        }
    }

    /// Beyond this degree, fewer than one graph in 10⁹ has a node.
    pub fn last_degree(&self) -> u64 {
        match &self.solution {
            Solution::MeanField(solution) => solution.last_degree(),
            Solution::Exact(distribution) => distribution.last_degree(),
        }
    }
}

/// d ln⟨n_max⟩ / d ln N at a fixed mean degree, as a central difference.
pub(crate) fn local_slope(setting: &Setting, keep_going: &dyn Fn() -> bool) -> Option<f64> {
    const SIZE_RATIO: f64 = 1.125;
    let smaller = setting.scaled(SIZE_RATIO.recip())?;
    let larger = setting.scaled(SIZE_RATIO)?;
    let growth = Prediction::unchecked(&larger, keep_going).ok()?.max_degree
        / Prediction::unchecked(&smaller, keep_going).ok()?.max_degree;
    let slope = growth.ln() / (larger.nodes / smaller.nodes).ln();
    slope.is_finite().then_some(slope)
}
