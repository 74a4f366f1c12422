//! Balls in boxes, drawn exactly by rejection. The counts of the rarer degrees are multinomial, N and 2L then fix those of the
//! two commonest, and the draw is kept with their binomial chance over its bound. So it has no phase to be caught in.

use crate::model::{Histogram, Model, Tilted};
use crate::random::{Rng, stream, unit};
use crate::sample::moves::histogram_offer::{Closure, Proposal};
use rand::Rng as _;

pub(in crate::sample) enum Boxes {
    /// N and 2L leave no choice.
    Forced(Histogram),
    Drawn {
        proposal: Proposal,
        most_ln_split: f64,
    },
}

impl Boxes {
    /// On the degrees up to `cap`. `None` if so few draws are kept that they would cost more than the wiring, as where a few
    /// nodes hold much of the sum.
    pub fn new(model: &Model, cap: u32) -> Option<Self> {
        const KEPT_IN_TRIAL: f64 = 3.0;
        const LEAST_TRIES: usize = 3000;
        const LINKS_PER_TRY: usize = 32;
        let support = model.support();
        let second = support.above(support.min);
        if second.is_none_or(|second| second == support.max) {
            return Some(Self::Forced(model.flat_degrees().clone()));
        }
        let mut ln_weights = model.weights().ln_weights(cap);
        ln_weights[..support.min as usize].fill(f64::NEG_INFINITY);
        let proposal = Proposal::new(model, &ln_weights, cap, &Tilted::new(model, cap, 0.0));
        let boxes = Self::Drawn { most_ln_split: proposal.most_ln_split(), proposal };
        // The seed is fixed, so that the answer is the model's alone.
        let mut rng = stream(0, "trial of exact boxes");
        let mut kept = 0.0;
        for _ in 0..LEAST_TRIES.max(model.links() / LINKS_PER_TRY) {
            kept += boxes.offer(&mut rng).map_or(0.0, |(_, chance)| chance);
            if kept >= KEPT_IN_TRIAL {
                return Some(boxes);
            }
        }
        None
    }

    /// With the chance to keep it.
    fn offer(&self, rng: &mut Rng) -> Option<(Histogram, f64)> {
        match self {
            Self::Forced(degrees) => Some((degrees.clone(), 1.0)),
            Self::Drawn { proposal, most_ln_split } => {
                let degrees = proposal.draw(Closure::Commonest, &[], rng)?;
                let chance = (proposal.ln_split(&degrees) - most_ln_split).exp();
                Some((degrees, chance))
            }
        }
    }

    pub fn draw(&self, rng: &mut Rng) -> Histogram {
        loop {
            if let Some((degrees, _)) = self.offer(rng).filter(|&(_, chance)| unit(rng.next_u64()) < chance) {
                return degrees;
            }
        }
    }
}
