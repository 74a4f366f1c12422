//! The one way through a comparison: draw, measure, keep, judge, show. `compare` takes it with keepers in memory, and the calls
//! on a database with keepers in the store.

use super::inquiry::Inquiry;
use super::pages::Pages;
use crate::error::Result;
use crate::monitor::Monitor;
use crate::null::blocks::{Drawing, Wanted};
use crate::null::{Drawn, Keeper, NullModel, Original, Piloted, Sample, Study};

/// A keeper is given about this many numbers at a time.
const BATCH_NUMBERS: usize = 1 << 15;
/// About as many as a sample's curves hold.
const PROFILE_NUMBERS: usize = 64;

/// One null of an inquiry, after its pilot.
pub(super) struct NullSampler<'a> {
    inquiry: &'a Inquiry<'a>,
    null: &'a NullModel,
    piloted: Piloted,
}

impl<'a> NullSampler<'a> {
    pub fn new(inquiry: &'a Inquiry, null: &'a NullModel, monitor: &mut dyn Monitor) -> Result<Self> {
        let pilot = |gauge: &_| inquiry.question.pilot(null, inquiry.network, inquiry.threads, gauge);
        Ok(Self { inquiry, null, piloted: monitor.watch(&format!("pilot of the {null} null"), 1, pilot)? })
    }

    /// The samples of one block, which nothing keeps.
    pub fn draw_block(&self, block: Wanted, monitor: &mut dyn Monitor) -> Result<Vec<Sample>> {
        self.with_drawing(|drawing| drawing.collect(&[block], monitor))
    }

    fn with_drawing<T>(&self, work: impl FnOnce(&Drawing<Sample>) -> T) -> T {
        let Inquiry { network, question, columns, threads, wants_profiles, .. } = self.inquiry;
        let measure = |drawn: Drawn, keep_going: &dyn Fn() -> bool| {
            columns.sample(*network, self.null, &drawn, *wants_profiles, keep_going)
        };
        work(&Drawing {
            generator: &*self.piloted.generator,
            measure: &measure,
            seconds: self.null.seconds(*network, 1) + question.seconds(*network),
            batch: BATCH_NUMBERS / (columns.list.len() + PROFILE_NUMBERS),
            threads: *threads,
            task: &format!("{} null", self.null),
        })
    }
}

/// Draws, measures and keeps the samples that a keeper lacks.
pub(super) fn fill(keeper: &mut dyn Keeper, inquiry: &Inquiry, null: &NullModel, monitor: &mut dyn Monitor) -> Result {
    let missing = keeper.missing_blocks()?;
    if missing.is_empty() {
        return Ok(());
    }
    let sampler = NullSampler::new(inquiry, null, monitor)?;
    keeper.keep_setup(sampler.piloted.setup.clone())?;
    sampler.with_drawing(|drawing| drawing.run(&missing, &mut |blocks| keeper.keep(blocks), monitor))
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
