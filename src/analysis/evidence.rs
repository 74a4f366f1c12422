//! All that the stored runs say, gathered once for the verdicts and the figures.

use super::claims::{self, Claim};
use super::{Cutoff, Fits, SizeSeries, Summary, Suppression, fit_suppression, series_of};
use crate::error::Result;
use crate::store::Store;

pub(crate) struct Evidence<'a> {
    pub store: &'a Store,
    pub summaries: &'a [Summary],
    pub series: Vec<SizeSeries<'a>>,
    pub cutoffs: Fits<Cutoff<'a>>,
    pub suppressions: Fits<Suppression<'a>>,
    pub claims: Vec<Claim>,
}

impl<'a> Evidence<'a> {
    pub fn gather(store: &'a Store, summaries: &'a [Summary]) -> Result<Self> {
        let series = series_of(summaries);
        let (cutoffs, suppressions) =
            (Cutoff::fit_all(series.clone())?, fit_suppression(store, summaries, &(0..=u32::MAX))?);
        Ok(Self { store, summaries, series, cutoffs, suppressions, claims: claims::of_the_paper()? })
    }

    pub fn cutoff_of(&self, series: &SizeSeries) -> Option<&Cutoff<'a>> {
        self.cutoffs.fits.iter().find(|fit| fit.series.runs[0].run.id == series.runs[0].run.id)
    }
}
