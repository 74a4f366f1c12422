//! How an observable grows with N: a [`Trend`] through each series of runs. The exponent γ of ⟨n_max⟩ ∝ N^γ is one case. See
//! "Fits against N" in `docs/errors.md`.

use super::trend::{Form, LEAST_SIZES, Point};
use super::{Fits, SizeSeries, Trend};
use crate::error::Result;
use crate::named::named_enum;
use crate::observable::Observable;
use crate::table::Table;
use crate::theory::Limits;

named_enum! {
    /// A mean whose growth with N the theory gives.
    Growing, "observables to fit" {
        /// The largest degree
        MaxDegree = "max_degree",
        /// The mean of the squared degree, which has no logarithmic factor for β < 3
        SecondMoment = "second_moment",
    }
}

impl Growing {
    pub(crate) fn observable(self) -> Observable {
        if self == Self::MaxDegree { Observable::MaxDegree } else { Observable::SecondMoment }
    }
}

/// The trend through one series.
#[derive(Debug, Clone)]
pub(crate) struct Scaling<'a> {
    pub series: SizeSeries<'a>,
    /// As in `triangles` or `distances[3]`.
    pub observable: String,
    pub law: Trend,
}

impl<'a> Scaling<'a> {
    /// Fits every series that has enough sizes.
    pub fn fit_all(all: impl IntoIterator<Item = SizeSeries<'a>>, observable: &str, form: Form) -> Result<Fits<Self>> {
        let mut found = Fits { fits: Vec::new(), skipped: Vec::new() };
        for series in all {
            let mut remarks = Vec::new();
            let sizes = series.by_size().count();
            let mut law = None;
            if sizes < LEAST_SIZES {
                remarks
                    .push(format!("too few sizes, {sizes} of the {LEAST_SIZES} that a fit needs; add more to --nodes"));
            } else {
                law = Trend::through(points_of(&series, observable)?, form, "N", &mut remarks)?;
                remarks.extend(law.is_none().then(|| format!("{observable} is left with too few sizes to fit")));
            }
            found.skipped.extend(remarks.iter().map(|remark| format!("{}: {remark}", series.name())));
            found.fits.extend(law.map(|law| Self { series, observable: observable.into(), law }));
        }
        Ok(found)
    }

    /// What it is the exponent of, if that is one of the two that the paper and the theory speak of.
    fn growing(&self) -> Option<Growing> {
        self.observable.parse().ok().filter(|_| self.law.form == Form::Power)
    }

    /// The paper's exponent. For ⟨n²⟩ it is the one that the paper's cut-off implies.
    pub fn predicted(&self) -> Option<f64> {
        let power = if self.growing()? == Growing::MaxDegree { 1.0 } else { (3.0 - self.series.beta()?).max(0.0) };
        Some(self.series.predicted()? * power)
    }

    /// The theory's exponent at infinite N.
    pub fn limit(&self) -> Option<f64> {
        let limits = Limits::of(self.series.model())?;
        Some(if self.growing()? == Growing::MaxDegree { limits.max_degree } else { limits.second_moment })
    }

    pub fn warning(&self) -> Option<String> {
        let Self { series, observable, law } = self;
        law.is_rejected().then(|| {
            format!(
                "{}: {} does not fit {observable} (χ²/dof = {:.1}), so its {} is only a mean slope, to be quoted with total_error as {}; see --slopes, and narrow the range with --min-nodes",
                series.name(), law.form.in_words(), law.chi2_dof(), law.form.column(), law.quoted()
            )
        })
    }
}

fn points_of(series: &SizeSeries, observable: &str) -> Result<Vec<Point>> {
    let theory_at = |nodes: usize| {
        series
            .best_runs()
            .find(|summary| summary.run.model().nodes() == nodes)?
            .predicted(Observable::named(observable)?)
    };
    let means = series.means(observable)?;
    Ok(means.into_iter().map(|(nodes, y)| Point { x: nodes as f64, y, theory: theory_at(nodes) }).collect())
}

/// `column` names the fitted slope.
pub(crate) fn scaling_table(fits: &[Scaling], column: &str) -> Table {
    let table = Table::over(fits)
        .column("ensemble", |fit| fit.series.model().ensemble().name())
        .column("weights", |fit| fit.series.model().weights().to_string())
        .column(column, |fit| fit.law.slope.value)
        .column("error", |fit| fit.law.slope.error)
        .column("predicted", |fit| fit.predicted())
        .column("chi2_dof", |fit| fit.law.chi2_dof())
        .column("sizes", |fit| fit.law.sizes())
        .column("min_nodes", |fit| fit.law.range()[0] as usize)
        .column("max_nodes", |fit| fit.law.range()[1] as usize)
        .column("mean_degree", |fit| fit.series.model().nominal_mean_degree());
    Trend::drift_columns(table, |fit| &fit.law)
        .column("theory", |fit| fit.law.theory)
        .column("limit", |fit| fit.limit())
        .column("observable", |fit| fit.observable.clone())
        .column("constant", |fit| fit.law.constant)
        .finish()
}

pub(crate) fn slope_table(fits: &[Scaling]) -> Table {
    let slopes = fits.iter().flat_map(|fit| fit.law.slopes.iter().map(move |local| (fit, local)));
    Table::over(slopes)
        .column("ensemble", |(fit, _)| fit.series.model().ensemble().name())
        .column("weights", |(fit, _)| fit.series.model().weights().to_string())
        .column("from_nodes", |(_, local)| local.from as usize)
        .column("to_nodes", |(_, local)| local.to as usize)
        .column("slope", |(_, local)| local.slope.value)
        .column("error", |(_, local)| local.slope.error)
        .column("predicted", |(fit, _)| fit.predicted())
        .column("theory", |(_, local)| local.theory)
        .column("limit", |(fit, _)| fit.limit())
        .column("mean_degree", |(fit, _)| fit.series.model().nominal_mean_degree())
        .finish()
}
