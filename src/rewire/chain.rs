//! What the pilot and the copies need of a chain.

use super::problem::Problem;
use crate::random::Rng;

/// Who is paired off in a round.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Partners {
    Any,
    /// Nodes of nearly equal degree, or links that end at such nodes. In a nested or nearly rigid graph no others can
    /// exchange anything, and they would seldom meet by chance.
    Near,
}

pub(super) trait Chain: Send {
    /// Starts again from these links. What follows depends on them and on the generator alone.
    fn load(&mut self, problem: &Problem, links: &[[u32; 2]]);

    fn round(&mut self, problem: &Problem, partners: Partners, rng: &mut Rng);

    fn links(&mut self) -> &[[u32; 2]];

    /// The same as the rows of its first side, one after the other, if that is how it holds them.
    fn rows_of_bits(&self) -> Option<&[u64]> {
        None
    }

    /// Its work so far, in units of about one link in a round of swaps. It is a count and no time, so a seed decides it.
    fn work(&self) -> u64;
}
