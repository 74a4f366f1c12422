//! All that the stored runs say, gathered once for the verdicts and the figures.

use super::claims::{self, Claim};
use super::{Estimator, Form, Growing, Scaling, SizeSeries, Summary, Suppression, fit_suppression, series_of};
use crate::error::Result;
use crate::store::Store;

pub(crate) struct Evidence<'a> {
    pub store: &'a Store<'a>,
    pub summaries: &'a [Summary],
    pub series: Vec<SizeSeries<'a>>,
    /// The exponents of ⟨n_max⟩, and those of ⟨n²⟩.
    pub cutoffs: Vec<Scaling<'a>>,
    pub moments: Vec<Scaling<'a>>,
    pub suppressions: Vec<Suppression<'a>>,
    pub claims: Vec<Claim>,
    /// Whether these are the runs of a preset, and not a user's own.
    pub is_reproduction: bool,
    /// Whether they test any of the paper's claims. A report speaks of the paper only then.
    pub tests_the_paper: bool,
}

impl<'a> Evidence<'a> {
    pub fn gather(store: &'a Store<'a>, summaries: &'a [Summary], is_reproduction: bool) -> Result<Self> {
        let series = series_of(summaries)?;
        Ok(Self {
            cutoffs: Scaling::fit_all(series.clone(), Growing::MaxDegree.name(), Form::Power)?.fits,
            moments: Scaling::fit_all(series.clone(), Growing::SecondMoment.name(), Form::Power)?.fits,
            suppressions: fit_suppression(store, summaries, &(0..=u32::MAX))?.fits,
            claims: claims::of_the_paper()?,
            store,
            summaries,
            series,
            is_reproduction,
            tests_the_paper: is_reproduction,
        })
    }

    pub fn fit_of(&self, series: &SizeSeries, growing: Growing) -> Option<&Scaling<'a>> {
        let fits = if growing == Growing::MaxDegree { &self.cutoffs } else { &self.moments };
        fits.iter().find(|fit| fit.series.runs[0].run.id == series.runs[0].run.id)
    }

    pub fn suppression_of(&self, summary: &Summary, estimator: Estimator) -> Option<&Suppression<'a>> {
        self.suppressions.iter().find(|fit| fit.estimator == estimator && fit.run.run.id == summary.run.id)
    }
}
