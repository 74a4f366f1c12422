//! The one way through a comparison: draw, measure, keep, judge, show. `compare` takes it with keepers in memory, and the calls
//! on a database with keepers in the store.

use super::inquiry::Inquiry;
use super::null_sampler::NullSampler;
use super::pages::Pages;
use super::summing::fill_sums;
use crate::error::Result;
use crate::monitor::Monitor;
use crate::null::{Keeper, NullModel, Original, Study};

/// A keeper is given about this many numbers at a time.
const BATCH_NUMBERS: usize = 1 << 15;
/// About as many as a sample's curves hold.
const PROFILE_NUMBERS: usize = 64;

/// Draws, measures and keeps the samples that a keeper lacks.
pub(super) fn fill(keeper: &mut dyn Keeper, inquiry: &Inquiry, null: &NullModel, monitor: &mut dyn Monitor) -> Result {
    let missing = keeper.missing_blocks()?;
    if missing.is_empty() {
        return Ok(());
    }
    let sampler = NullSampler::new(inquiry, null, monitor)?;
    keeper.keep_setup(sampler.piloted.setup.clone())?;
    if let Some(rows) = &inquiry.columns.local {
        return fill_sums(keeper, &sampler, rows, &missing, monitor);
    }
    let batch = BATCH_NUMBERS / (inquiry.columns.list.len() + PROFILE_NUMBERS);
    sampler.with_drawing(&|drawn, keep_going| sampler.sample(&drawn, keep_going), batch, |drawing| {
        drawing.run(&missing, &mut |blocks| keeper.keep(blocks), monitor)
    })
}

/// Tells what is to be said of a judged network, and writes any page. There is a keeper for each of its comparisons.
pub(super) fn show(
    study: &Study,
    network: Original,
    keepers: &[impl Keeper],
    pages: &mut Pages,
    monitor: &mut dyn Monitor,
) -> Result {
    study.tell(monitor);
    pages.add(study, network, &keepers.iter().map(|keeper| keeper as &dyn Keeper).collect::<Vec<_>>(), monitor)
}
