//! P_n and its moments without sampling: a mean-field theory of simple graphs, and exact sums for multigraphs and
//! trees. `docs/theory.md` has the equations.

mod bins;
mod boxes;
mod convolution;
mod field;
mod limit;
mod pair_sums;
mod setting;
mod simple;
#[cfg(test)]
mod tests;
mod validity;

pub(crate) use boxes::Boxes;
pub(crate) use convolution::convolved;
pub(crate) use field::Field;
pub(crate) use limit::Limits;
pub(crate) use setting::MOST_NODES;
pub(crate) use setting::Setting;

use crate::model::Ensemble;

/// Why the theory gives no number, as a clause.
pub(crate) type Declined = String;

/// What the theory says of one [`Setting`].
#[derive(Debug, Clone)]
pub(crate) struct Prediction {
    pub max_degree: f64,
    pub second_moment: f64,
    shape: Shape,
}

#[derive(Debug, Clone)]
enum Shape {
    MeanField(simple::Solution),
    Exact(boxes::Distribution),
}

impl Prediction {
    pub fn of(setting: &Setting) -> Result<Self, Declined> {
        if setting.ensemble == Ensemble::Simple {
            validity::check_setting(setting)?;
        }
        let prediction = Self::unchecked(setting)?;
        if let Shape::MeanField(solution) = &prediction.shape {
            validity::check_solution(setting, solution)?;
        }
        Ok(prediction)
    }

    fn unchecked(setting: &Setting) -> Result<Self, Declined> {
        if setting.ensemble == Ensemble::Simple {
            let solution = simple::Solution::find(setting)?;
            let (max_degree, second_moment) = (solution.max_degree(), solution.second_moment());
            return Ok(Self { max_degree, second_moment, shape: Shape::MeanField(solution) });
        }
        let (distribution, max_degree) = boxes::solve(setting)?;
        Ok(Self { max_degree, second_moment: distribution.second_moment(), shape: Shape::Exact(distribution) })
    }

    /// Whether the hubs of a simple graph stand apart from its other nodes.
    pub fn has_valley(&self) -> bool {
        matches!(&self.shape, Shape::MeanField(solution) if validity::parted_hubs(solution).is_some())
    }

    /// P_n.
    pub fn probability(&self, degree: u64) -> f64 {
        match &self.shape {
            Shape::MeanField(solution) => solution.probability(degree),
            Shape::Exact(distribution) => distribution.probability(degree),
        }
    }

    /// Beyond this degree, fewer than one graph in 10⁹ has a node.
    pub fn last_degree(&self) -> u64 {
        match &self.shape {
            Shape::MeanField(solution) => solution.last_degree(),
            Shape::Exact(distribution) => distribution.last_degree(),
        }
    }
}

/// The nodes that [`Prediction::last_degree`] leaves out.
const NEGLIGIBLE_NODES: f64 = 1e-9;

/// d ln⟨n_max⟩ / d ln N at a fixed mean degree, from a size on either side.
pub(crate) fn local_slope(setting: &Setting) -> Option<f64> {
    const STEP: f64 = 1.125;
    let [below, above] = [setting.scaled(STEP.recip())?, setting.scaled(STEP)?];
    let rise = Prediction::unchecked(&above).ok()?.max_degree / Prediction::unchecked(&below).ok()?.max_degree;
    Some(rise.ln() / (above.nodes / below.nodes).ln()).filter(|slope| slope.is_finite())
}
