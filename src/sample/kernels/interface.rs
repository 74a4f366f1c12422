//! What a chain needs of a kernel.

use crate::model::Histogram;
use crate::random::Rng;
use crate::sample::checkpoint::Writer;
use crate::sample::moves::HubRange;
use std::borrow::Cow;

/// What one sweep did.
pub(in crate::sample) struct Activity {
    /// The share of the paper's moves that moved an end.
    pub acceptance: Option<f64>,
    /// Accepted steps; `None` where a sweep refuses nothing.
    pub accepted: Option<u64>,
}

pub(in crate::sample) trait Kernel: Send + Sync {
    fn sweep(&mut self, rng: &mut Rng) -> Activity;

    /// Learns from a burn-in sweep, and with `retune` acts on what it has learnt.
    fn learn(&mut self, _retune: bool) {}

    /// Hears, before the first sweep, of hubs that are too rare for a burn-in to show.
    fn expect_rare_hubs(&mut self, _hubs: HubRange) {}

    /// Goes back to degrees that it has had. Only a kernel that holds nothing else can.
    fn return_to(&mut self, _degrees: Histogram) {}

    fn histogram(&self) -> Histogram;

    /// The graph, up to its labels. `rng` serves a kernel that holds only degrees.
    fn links(&self, rng: &mut Rng) -> Cow<'_, [[u32; 2]]>;

    /// Writes its state and its tuning.
    fn save(&self, out: &mut Writer);
}
