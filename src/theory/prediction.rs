//! What the theory says of one model, by whichever method its ensemble has.

use super::boxes::{self, ExactDistribution};
use super::mean_field::MeanField;
use super::{Declined, Setting, fixed_sum, validity};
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
    IndependentNodes(MeanField),
    /// Exact for multigraphs and trees. For simple graphs its weights come from the mean field.
    FixedSum(ExactDistribution),
}

impl Prediction {
    /// Declines wherever the result is not known to be good.
    pub fn of(setting: &Setting) -> Result<Self, Declined> {
        Self::until_stopped(setting, &|| true)
    }

    /// The same, but once `keep_going` says no, it soon returns something without meaning.
    pub fn until_stopped(setting: &Setting, keep_going: &dyn Fn() -> bool) -> Result<Self, Declined> {
        if setting.ensemble != Ensemble::Simple {
            return Ok(Self::new(Solution::FixedSum(boxes::solve(setting, keep_going)?)));
        }
        let mean_field = valid_mean_field(setting)?;
        Ok(Self::new(match fixed_sum::correction(setting, &mean_field)? {
            Some(corrected) => Solution::FixedSum(corrected),
            None => Solution::IndependentNodes(mean_field),
        }))
    }

    /// For simple graphs: the mean field, with the reason if it may not hold or has hubs that stand apart from the other nodes.
    /// It is not corrected for the fixed sum, so that it can serve as the weights of a draw with that sum.
    pub fn of_independent_nodes(setting: &Setting) -> Result<(Self, Option<Declined>), Declined> {
        validity::check_setting(setting)?;
        let mean_field = MeanField::solve(setting).map_err(|cause| format!("the theory fails, as {cause}"))?;
        let parted = validity::parted_hubs(&mean_field).map(|_| "its hubs stand apart from the other nodes".into());
        let doubt = validity::check_solution(setting, &mean_field).err().or(parted);
        Ok((Self::new(Solution::IndependentNodes(mean_field)), doubt))
    }

    fn new(solution: Solution) -> Self {
        let (max_degree, second_moment) = match &solution {
            Solution::IndependentNodes(mean_field) => (mean_field.max_degree(), mean_field.second_moment()),
            Solution::FixedSum(distribution) => (distribution.max_degree, distribution.second_moment()),
        };
        Self { max_degree, second_moment, solution }
    }

    /// P_n.
    pub fn probability(&self, degree: u64) -> f64 {
        match &self.solution {
            Solution::IndependentNodes(mean_field) => mean_field.probability(degree),
            Solution::FixedSum(distribution) => distribution.probability(degree),
        }
    }

    /// Beyond this degree, fewer than one graph in 10⁹ has a node.
    pub fn last_degree(&self) -> u64 {
        match &self.solution {
            Solution::IndependentNodes(mean_field) => mean_field.last_degree(),
            Solution::FixedSum(distribution) => distribution.last_degree(),
        }
    }

    /// d ln⟨n_max⟩ / d ln N at a fixed mean degree, as a central difference about `setting`, which must be its own. Both
    /// sides take its own method.
    pub fn local_slope(&self, setting: &Setting, keep_going: &dyn Fn() -> bool) -> Option<f64> {
        const SIZE_RATIO: f64 = 1.125;
        /// An upper limit that follows N moves in whole steps, and a short stretch would show only those.
        const SIZE_RATIO_UNDER_A_MOVING_LIMIT: f64 = 2.0;
        let ratio = if setting.weights.max_exponent().is_some() { SIZE_RATIO_UNDER_A_MOVING_LIMIT } else { SIZE_RATIO };
        let has_fixed_sum = matches!(self.solution, Solution::FixedSum(_));
        let size_and_max_degree = |factor: f64| {
            let other =
                if has_fixed_sum { setting.scaled_to_whole_numbers(factor)? } else { setting.scaled(factor)? };
            let max_degree = match (other.ensemble, has_fixed_sum) {
                (Ensemble::Simple, false) => MeanField::solve(&other).ok()?.max_degree(),
                (Ensemble::Simple, true) => {
                    fixed_sum::with_fixed_sum(&other, &MeanField::solve(&other).ok()?)?.max_degree
                }
                _ => boxes::solve(&other, keep_going).ok()?.max_degree,
            };
            Some((other.nodes, max_degree))
        };
        let (fewer_nodes, smaller) = size_and_max_degree(ratio.recip())?;
        let (more_nodes, larger) = size_and_max_degree(ratio)?;
        let slope = (larger / smaller).ln() / (more_nodes / fewer_nodes).ln();
        slope.is_finite().then_some(slope)
    }
}

fn valid_mean_field(setting: &Setting) -> Result<MeanField, Declined> {
    validity::check_setting(setting)?;
    let solution = MeanField::solve(setting)?;
    validity::check_solution(setting, &solution)?;
    Ok(solution)
}
