//! The runs that `reproduce` needs.

use crate::error::Error;
use crate::model::{Ensemble, Ensemble::*, Model};
use crate::named::named_enum;
use crate::sample::{Length, Method, Plan};

named_enum! {
    /// How far a reproduction of the paper goes. Each preset includes the one before.
    Preset, "presets" {
        /// Sizes up to 2^14: about a minute on two cores
        Quick = "quick",
        /// The paper's sizes, 2^13 to 2^18, at 1 %, and its own move up to 2^13: about 20 minutes
        Paper = "paper",
        /// Also 2^20 for β = 2.1, 2.5 and 3, and 2^22 for β = 2.1 and 3: about 20 minutes more
        Beyond = "beyond",
    }
}

struct List {
    seed: u64,
    plans: Vec<Plan>,
}

impl List {
    /// Adds a plan, in place of an earlier one for the same model and method.
    fn push(&mut self, plan: Plan) {
        match self.plans.iter_mut().find(|known| known.method == plan.method && known.model == plan.model) {
            Some(known) => *known = plan,
            None => self.plans.push(plan),
        }
    }

    fn add(
        &mut self,
        ensembles: &[Ensemble],
        weights: &str,
        sizes: &[usize],
        change: impl Fn(Plan) -> Result<Plan, Error>,
    ) -> Result<(), Error> {
        for (&ensemble, &nodes) in
            ensembles.iter().flat_map(|ensemble| sizes.iter().map(move |nodes| (ensemble, nodes)))
        {
            self.push(change(Plan::new(Model::new(ensemble, weights.parse()?, nodes)?, self.seed))?);
        }
        Ok(())
    }

    fn scale_free(
        &mut self,
        ensembles: &[Ensemble],
        betas: &[f64],
        powers: impl IntoIterator<Item = u32>,
        change: impl Fn(Plan) -> Result<Plan, Error>,
    ) -> Result<(), Error> {
        let sizes: Vec<usize> = powers.into_iter().map(|power| 1 << power).collect();
        betas.iter().try_for_each(|beta| self.add(ensembles, &format!("scale-free:{beta}"), &sizes, &change))
    }
}

impl Preset {
    pub(crate) fn plans(self, seed: u64) -> Result<Vec<Plan>, Error> {
        let mut list = List { seed, plans: Vec::new() };
        list.add(&[Simple, Multi], "uniform:1-10", &[100, 1000], Ok)?;
        list.scale_free(&[Simple], &[2.1, 3.0, 4.0], 10..=14, Ok)?;
        list.scale_free(&[Multi, Tree], &[2.1, 3.0, 4.0], [10, 12, 14], Ok)?;
        list.scale_free(&[Quenched], &[2.1], [10, 12, 14], Ok)?;
        // A bounded tail has one c at every N, so its sizes collapse onto one curve.
        list.add(&[Simple, Multi], "uniform:1-30", &[200, 400, 800], Ok)?;
        // Graphs small enough to draw.
        list.add(&[Simple, Multi, Tree], "scale-free:2.7", &[150], Ok)?;
        // Too few links for the weights, and too many.
        for links in [3 << 12, 3 << 13] {
            list.push(Plan::new(Model::with_links(Multi, "scale-free:4".parse()?, 1 << 14, links)?, seed));
        }
        if self >= Self::Paper {
            let precise = |plan| Ok(Plan { length: Length::Precision(0.01), ..plan });
            let by_metropolis = |plan: Plan| Ok(Plan { chains: 2, ..plan.using(Method::Metropolis)? });
            list.scale_free(&[Simple], &[2.1, 3.0, 4.0], 13..=18, precise)?;
            list.scale_free(&[Simple], &[2.5], 13..=16, precise)?;
            list.scale_free(&[Multi, Tree], &[2.1, 2.5, 3.0, 4.0], 13..=18, precise)?;
            list.scale_free(&[Quenched], &[2.1, 3.0], [10, 12, 14, 16], Ok)?;
            list.scale_free(&[Simple], &[2.1, 3.0], 10..=13, by_metropolis)?;
            list.add(&[Simple], "poisson:4", &[1024], by_metropolis)?;
        }
        if self >= Self::Beyond {
            // τ hardly grows with N: at 2^18 the slowest is 9 sweeps for β = 2.1 and 7 for β = 3. So one chain of a
            // fixed 250τ or more is enough, and its time is known in advance.
            for (beta, powers, sweeps) in [(2.1, 20..=22, 2400), (2.5, 20..=20, 2400), (3.0, 20..=22, 1800)] {
                let fixed = |plan| Ok(Plan { chains: 1, burn_in: Some(200), length: Length::Sweeps(sweeps), ..plan });
                list.scale_free(&[Simple], &[beta], powers.step_by(2), fixed)?;
            }
        }
        Ok(list.plans)
    }
}
