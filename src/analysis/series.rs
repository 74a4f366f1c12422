//! Series of runs over N.

use super::frames::{rows, square, weighted};
use super::{Scope, Summary};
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

/// Whether a model that was given its L, and not the weights' own, is what this mean degree would give.
fn rounds_to(mean_degree: f64, model: &Model) -> bool {
    !model.is_balanced() && (model.mean_degree() - mean_degree).abs() <= 1.0 / model.nodes() as f64 + 1e-9
}

fn belong_together(a: &Model, b: &Model) -> bool {
    let rounding = 1.0 / a.nodes() as f64 + 1.0 / b.nodes() as f64;
    let alike = match (a.asked_other_mean_degree(), b.asked_other_mean_degree()) {
        _ if a.ensemble() == Ensemble::Tree => true,
        (Some(of_a), Some(of_b)) => of_a == of_b,
        (Some(asked), None) => rounds_to(asked, b),
        (None, Some(asked)) => rounds_to(asked, a),
        _ if a.nodes() == b.nodes() => a.links() == b.links(),
        _ => (a.is_balanced() && b.is_balanced()) || (a.mean_degree() - b.mean_degree()).abs() <= rounding + 1e-9,
    };
    alike && a.ensemble() == b.ensemble() && a.weights().identity() == b.weights().identity()
}

/// Sorts the finished runs into series.
pub(crate) fn series_of<'a>(summaries: impl IntoIterator<Item = &'a Summary>) -> Result<Vec<SizeSeries<'a>>> {
    let mut sorted: Vec<&Summary> = summaries.into_iter().filter(|summary| summary.is_complete()).collect();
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
            format!(", 2L/N = {}", short(self.mean_degree()))
        }
    }

    /// The one that was asked for, or else the shortest decimal that rounds to the runs' L.
    pub fn mean_degree(&self) -> f64 {
        let model = self.model();
        if let Some(asked) = self.runs.iter().find_map(|summary| summary.run.model().asked_mean_degree()) {
            return asked;
        } else if let Some(mean) = model.weights().mean().filter(|_| self.is_balanced()) {
            return mean;
        }
        let rounded = |decimals| (model.mean_degree() * 10f64.powi(decimals)).round() / 10f64.powi(decimals);
        let gives_the_links = |mean: &f64| (mean * model.nodes() as f64 / 2.0 - model.links() as f64).abs() < 0.5;
        (0..9).map(rounded).find(gives_the_links).unwrap_or(model.mean_degree())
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

    /// The mean of an observable at each N that has one, with an error of NaN if it has none. The runs of one size are
    /// weighted by their inverse variances, and one without a positive error counts only if all are such.
    pub fn means(&self, observable: &str) -> Result<Vec<(usize, Measured)>> {
        let readings: Vec<_> =
            self.counted.iter().filter_map(|summary| Some((summary, summary.named(observable)?))).collect();
        let runs = df!(
            "nodes" => readings.iter().map(|(summary, _)| summary.run.model().node_count()).collect::<Vec<_>>(),
            "mean" => readings.iter().map(|(_, reading)| reading.mean).collect::<Vec<_>>(),
            "error" => readings.iter().map(|(_, reading)| reading.error).collect::<Vec<_>>(),
        )?;
        let weight = when(col("error").gt(lit(0.0))).then(lit(1.0) / square(col("error"))).otherwise(lit(0.0));
        let sizes = runs.lazy().with_column(weight.alias("weight")).group_by_stable([col("nodes")]).agg([
            weighted(col("mean")).alias("weighted"),
            col("weight").sum(),
            col("mean").mean(),
            col("error").max(),
        ]);
        let pooled = |[nodes, weighted, weight, mean, error]: [f64; 5]| match weight > 0.0 {
            true => (nodes as usize, Measured { value: weighted, error: 1.0 / weight.sqrt() }),
            false => (nodes as usize, Measured { value: mean, error }),
        };
        Ok(rows(sizes, ["nodes", "weighted", "weight", "mean", "error"])?.into_iter().map(pooled).collect())
    }
}

/// The paper's γ at large N.
pub(crate) fn predicted(ensemble: Ensemble, beta: f64) -> f64 {
    if ensemble == Ensemble::Simple { (beta - 1.0).recip().min(0.5) } else { (beta - 1.0).recip() }
}
