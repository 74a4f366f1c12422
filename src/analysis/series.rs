//! Series of runs over N.

use super::frames::{rows, square, weighted};
use super::{PowerLaw, Scope, Summary};
use crate::error::Result;
use crate::model::{Ensemble, Model};
use crate::observable::Observable;
use crate::stats::Measured;
use crate::table::short;
use polars::prelude::*;

/// Finished runs that differ in N alone: one ensemble, the same weights, and the same mean degree.
#[derive(Debug, Clone)]
pub(crate) struct SizeSeries<'a> {
    /// By rising N.
    pub runs: Vec<&'a Summary>,
    /// Those of them that count in a fit.
    counted: Vec<&'a Summary>,
}

fn belong_together(a: &Model, b: &Model) -> bool {
    let rounding = 1.0 / a.nodes() as f64 + 1.0 / b.nodes() as f64;
    let alike = match (a.is_balanced(), b.is_balanced()) {
        _ if a.ensemble() == Ensemble::Tree => true,
        _ if a.nodes() == b.nodes() => a.links() == b.links(),
        (true, true) => true,
        _ => (a.mean_degree() - b.mean_degree()).abs() <= rounding + 1e-9,
    };
    alike && a.ensemble() == b.ensemble() && a.weights().identity() == b.weights().identity()
}

/// Sorts the finished runs into series.
pub(crate) fn series_of(summaries: &[Summary]) -> Result<Vec<SizeSeries<'_>>> {
    let mut sorted: Vec<&Summary> = summaries.iter().filter(|summary| summary.is_complete()).collect();
    sorted.sort_by(|a, b| {
        let (a, b) = (a.run.model(), b.run.model());
        let beta = |model: &Model| model.weights().beta().unwrap_or(f64::INFINITY);
        a.ensemble().cmp(&b.ensemble()).then(beta(a).total_cmp(&beta(b))).then(a.nodes().cmp(&b.nodes()))
    });
    let (mut all, mut places): (Vec<SizeSeries>, Vec<u32>) = Default::default();
    for &summary in &sorted {
        let fits = |series: &SizeSeries| {
            series.runs.iter().all(|other| belong_together(other.run.model(), summary.run.model()))
        };
        let place = all.iter().position(fits).unwrap_or_else(|| {
            all.push(SizeSeries { runs: Vec::new(), counted: Vec::new() });
            all.len() - 1
        });
        all[place].runs.push(summary);
        places.push(place as u32);
    }
    for at in those_that_count(&sorted, &places)? {
        all[places[at] as usize].counted.push(sorted[at]);
    }
    Ok(all)
}

/// At one size of one series, a run with warnings yields to one without. Runs with one seed and method repeat each
/// other's sweeps, so only the longest of those counts.
fn those_that_count(runs: &[&Summary], series: &[u32]) -> Result<Vec<usize>> {
    let column = |value: fn(&Summary) -> i64| runs.iter().map(|summary| value(summary)).collect::<Vec<_>>();
    let frame = df!(
        "series" => series,
        "nodes" => column(|summary| summary.run.model().nodes() as i64),
        "method" => column(|summary| summary.run.plan.method as i64),
        "seed" => column(|summary| summary.run.plan.seed as i64),
        "sweeps" => column(|summary| summary.run.measured_sweeps() as i64),
        "sound" => column(|summary| summary.is_sound(Scope::Degrees).into()),
    )?;
    let (size, stream) = (["series", "nodes"].map(col), ["series", "nodes", "method", "seed"].map(col));
    let counted = frame
        .lazy()
        .with_row_index("at", None)
        .filter(col("sound").eq(col("sound").max().over(size)?))
        .group_by_stable(stream)
        .agg([col("at").filter(col("sweeps").eq(col("sweeps").max())).first()]);
    Ok(rows(counted, ["at"])?.into_iter().map(|[at]| at as usize).collect())
}

impl<'a> SizeSeries<'a> {
    /// The model at the largest size.
    pub fn model(&self) -> &'a Model {
        self.runs[self.runs.len() - 1].run.model()
    }

    pub fn is_balanced(&self) -> bool {
        self.model().is_balanced()
    }

    /// β, if the weights are a power law without an end and the links are just enough for it.
    pub fn beta(&self) -> Option<f64> {
        let weights = self.model().weights();
        weights.beta().filter(|_| weights.max_degree().is_none() && self.is_balanced())
    }

    /// The paper's γ.
    pub fn predicted(&self) -> Option<f64> {
        self.beta().map(|beta| predicted(self.model().ensemble(), beta))
    }

    pub fn name(&self) -> String {
        format!("{}, {}{}", self.model().ensemble(), self.model().weights(), self.density_suffix())
    }

    /// `, 2L/N = 3` where the ensemble and the weights do not imply it.
    pub fn density_suffix(&self) -> String {
        if self.is_balanced() || self.model().ensemble() == Ensemble::Tree {
            String::new()
        } else {
            format!(", 2L/N = {}", short(self.model().mean_degree()))
        }
    }

    /// The runs that count, by size.
    pub fn by_size(&self) -> impl Iterator<Item = &[&'a Summary]> {
        self.counted.chunk_by(|a, b| a.run.model().nodes() == b.run.model().nodes())
    }

    /// Of the runs that count, the one with the most precise degrees at each size.
    pub fn best_runs(&self) -> impl Iterator<Item = &'a Summary> {
        let error = |summary: &Summary| summary.mean(Observable::SecondMoment).map_or(f64::INFINITY, |mean| mean.error);
        self.by_size().filter_map(move |runs| runs.iter().copied().min_by(|a, b| error(a).total_cmp(&error(b))))
    }

    /// The same series with only some of its runs.
    pub fn only(&self, is_kept: impl Fn(&Summary) -> bool) -> Self {
        let kept = |runs: &[&'a Summary]| runs.iter().copied().filter(|summary| is_kept(summary)).collect();
        Self { runs: kept(&self.runs), counted: kept(&self.counted) }
    }

    /// τ of the largest degree under one method, from the longest such run at each size.
    pub fn taus(&self, method: crate::sample::Method) -> Vec<(usize, Measured)> {
        let longest = |runs: &[&'a Summary]| {
            runs.iter()
                .copied()
                .filter(|summary| summary.run.plan.method == method)
                .max_by_key(|summary| summary.run.measured_sweeps())
        };
        let runs = self.runs.chunk_by(|a, b| a.run.model().nodes() == b.run.model().nodes()).filter_map(longest);
        runs.filter_map(|summary| Some((summary.run.model().nodes(), summary.tau(Observable::MaxDegree)?))).collect()
    }

    /// The columns `nodes`, `mean` and `error` of an observable, by rising N. The runs of one size are weighted by
    /// their inverse variances.
    fn pooled(&self, observable: Observable) -> Result<LazyFrame> {
        let means = || self.counted.iter().map(|summary| summary.mean(observable));
        let runs = df!(
            "nodes" => self.counted.iter().map(|summary| summary.run.model().node_count()).collect::<Vec<_>>(),
            "mean" => means().map(|mean| Some(mean?.value)).collect::<Vec<_>>(),
            "error" => means().map(|mean| Some(mean?.error)).collect::<Vec<_>>(),
        )?;
        let runs = runs
            .lazy()
            .filter(col("error").gt(lit(0.0)))
            .with_column((lit(1.0) / square(col("error"))).alias("weight"));
        let pooled = [weighted(col("mean")).alias("mean"), (lit(1.0) / col("weight").sum().sqrt()).alias("error")];
        Ok(runs.group_by_stable([col("nodes")]).agg(pooled))
    }

    /// The mean of an observable at each N.
    pub fn means(&self, observable: Observable) -> Result<Vec<(usize, Measured)>> {
        let sizes = rows(self.pooled(observable)?, ["nodes", "mean", "error"])?;
        Ok(sizes.into_iter().map(|[nodes, value, error]| (nodes as usize, Measured { value, error })).collect())
    }

    /// The power law through an observable's means, of which there must be three.
    pub(super) fn power_law(&self, observable: Observable) -> Result<PowerLaw> {
        let predicted = |summary: &Summary| (summary.run.model().node_count(), summary.predicted(observable));
        let (nodes, theory): (Vec<u32>, Vec<Option<f64>>) = self.best_runs().map(predicted).unzip();
        let theory = df!("nodes" => nodes, "theory" => theory)?.lazy();
        PowerLaw::through(
            self.pooled(observable)?.left_join(theory, col("nodes"), col("nodes")).sort(["nodes"], Default::default()),
        )
    }
}

/// The paper's γ at large N.
pub(crate) fn predicted(ensemble: Ensemble, beta: f64) -> f64 {
    if ensemble == Ensemble::Simple { (beta - 1.0).recip().min(0.5) } else { (beta - 1.0).recip() }
}
