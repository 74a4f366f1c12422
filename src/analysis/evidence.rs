//! All that the stored runs say, gathered once for the verdicts and the figures.

use super::claims::{self, Claim};
use super::{Cutoff, Estimator, Growing, SizeSeries, Summary, Suppression, fit_suppression, series_of};
use crate::error::Result;
use crate::store::Store;

pub(crate) struct Evidence<'a> {
    pub store: &'a Store<'a>,
    pub summaries: &'a [Summary],
    pub series: Vec<SizeSeries<'a>>,
    /// The exponents of ⟨n_max⟩, and those of ⟨n²⟩.
    pub cutoffs: Vec<Cutoff<'a>>,
    pub moments: Vec<Cutoff<'a>>,
    pub suppressions: Vec<Suppression<'a>>,
    pub claims: Vec<Claim>,
    /// Whether these are the runs of a preset, and not a user's own.
    pub is_reproduction: bool,
}

impl<'a> Evidence<'a> {
    pub fn gather(store: &'a Store<'a>, summaries: &'a [Summary], is_reproduction: bool) -> Result<Self> {
        let series = series_of(summaries)?;
        Ok(Self {
            cutoffs: Cutoff::fit_all(series.clone(), Growing::MaxDegree)?.fits,
            moments: Cutoff::fit_all(series.clone(), Growing::SecondMoment)?.fits,
            suppressions: fit_suppression(store, summaries, &(0..=u32::MAX))?.fits,
            claims: claims::of_the_paper()?,
            store,
            summaries,
            series,
            is_reproduction,
        })
    }

    pub fn fit_of(&self, series: &SizeSeries, growing: Growing) -> Option<&Cutoff<'a>> {
        let fits = if growing == Growing::MaxDegree { &self.cutoffs } else { &self.moments };
        fits.iter().find(|fit| fit.series.runs[0].run.id == series.runs[0].run.id)
    }

    pub fn suppression_of(&self, summary: &Summary, estimator: Estimator) -> Option<&Suppression<'a>> {
        self.suppressions.iter().find(|fit| fit.estimator == estimator && fit.run.run.id == summary.run.id)
    }
}
