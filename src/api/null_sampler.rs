//! The pipeline's first step: one null's pilot, and then its blocks.

use super::inquiry::Inquiry;
use crate::error::Result;
use crate::monitor::Monitor;
use crate::null::blocks::{Drawing, Measure, Wanted};
use crate::null::{Drawn, NullModel, Piloted, Sample};

/// One null of an inquiry, after its pilot.
pub(super) struct NullSampler<'a> {
    pub inquiry: &'a Inquiry<'a>,
    pub null: &'a NullModel,
    pub piloted: Piloted,
}

impl<'a> NullSampler<'a> {
    pub fn new(inquiry: &'a Inquiry, null: &'a NullModel, monitor: &mut dyn Monitor) -> Result<Self> {
        let pilot = |gauge: &_| inquiry.question.pilot(null, inquiry.network, inquiry.threads, gauge);
        Ok(Self { inquiry, null, piloted: monitor.watch(&format!("pilot of the {null} null"), 1, pilot)? })
    }

    /// The samples of one block, which nothing keeps.
    pub fn draw_block(&self, block: Wanted, monitor: &mut dyn Monitor) -> Result<Vec<Sample>> {
        self.with_drawing(&|drawn, keep_going| self.sample(&drawn, keep_going), usize::MAX, |drawing| {
            drawing.collect(&[block], monitor)
        })
    }

    pub fn sample(&self, drawn: &Drawn, keep_going: &dyn Fn() -> bool) -> Result<Sample> {
        let Inquiry { network, columns, wants_profiles, .. } = self.inquiry;
        columns.sample(*network, self.null, drawn, *wants_profiles, keep_going)
    }

    /// Finished blocks go on once they hold `batch` samples.
    pub fn with_drawing<S, T>(&self, measure: Measure<S>, batch: usize, work: impl FnOnce(&Drawing<S>) -> T) -> T {
        let Inquiry { network, question, threads, .. } = self.inquiry;
        work(&Drawing {
            generator: &*self.piloted.generator,
            measure,
            seconds: self.null.seconds(*network, 1) + question.seconds(*network),
            batch,
            threads: *threads,
            task: &format!("{} null", self.null),
        })
    }
}
