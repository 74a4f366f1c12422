//! Series of runs over N.

use super::{Scope, Summary, predicted};
use crate::error::Result;
use crate::observable::Observable;
use crate::stats::Measured;
use crate::table::short;
use crate::{Ensemble, Model};
use polars::prelude::*;

/// Finished runs that differ in N alone: one ensemble, the same weights, and the same mean degree.
#[derive(Debug, Clone)]
pub(crate) struct SizeSeries<'a> {
    /// By rising N.
    pub runs: Vec<&'a Summary>,
}

/// Whether 2L/N is the weights' own mean, as nearly as whole numbers allow.
pub(crate) fn is_balanced(model: &Model) -> bool {
    let slack = f64::from(model.support().period().max(2)) / model.nodes() as f64;
    model.weights().mean().is_some_and(|mean| (mean - model.mean_degree()).abs() <= slack + 1e-9)
}

fn belong_together(a: &Model, b: &Model) -> bool {
    let rounding = 1.0 / a.nodes() as f64 + 1.0 / b.nodes() as f64;
    let alike = match (is_balanced(a), is_balanced(b)) {
        _ if a.ensemble() == Ensemble::Tree => true,
        _ if a.nodes() == b.nodes() => a.links() == b.links(),
        (true, true) => true,
        _ => (a.mean_degree() - b.mean_degree()).abs() <= rounding + 1e-9,
    };
    alike && a.ensemble() == b.ensemble() && a.weights().identity() == b.weights().identity()
}

/// Sorts the finished runs into series.
pub(crate) fn series_of(summaries: &[Summary]) -> Vec<SizeSeries<'_>> {
    let mut sorted: Vec<&Summary> = summaries.iter().filter(|summary| summary.is_complete()).collect();
    sorted.sort_by(|a, b| {
        let (a, b) = (a.run.model(), b.run.model());
        let beta = |model: &Model| model.weights().beta().unwrap_or(f64::INFINITY);
        a.ensemble().cmp(&b.ensemble()).then(beta(a).total_cmp(&beta(b))).then(a.nodes().cmp(&b.nodes()))
    });
    let mut all: Vec<SizeSeries> = Vec::new();
    for summary in sorted {
        match all
            .iter_mut()
            .find(|series| series.runs.iter().all(|other| belong_together(other.run.model(), summary.run.model())))
        {
            Some(series) => series.runs.push(summary),
            None => all.push(SizeSeries { runs: vec![summary] }),
        }
    }
    all
}

impl<'a> SizeSeries<'a> {
    /// The model at the largest size.
    pub fn model(&self) -> &'a Model {
        self.runs[self.runs.len() - 1].run.model()
    }

    pub fn is_balanced(&self) -> bool {
        is_balanced(self.model())
    }

    /// β, if the weights are a power law without an end and the links are just enough for it.
    pub fn beta(&self) -> Option<f64> {
        let weights = self.model().weights();
        weights.beta().filter(|_| weights.range().1.is_none() && self.is_balanced())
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

    /// The runs that count, by size. A run with warnings yields to one without. Runs with one seed and method
    /// repeat each other's sweeps, so only the longest of those counts.
    pub fn by_size(&self) -> impl Iterator<Item = Vec<&'a Summary>> {
        self.runs.chunk_by(|a, b| a.run.model().nodes() == b.run.model().nodes()).map(|runs| {
            let mut kept: Vec<&Summary> =
                runs.iter().copied().filter(|summary| summary.is_sound(Scope::Degrees)).collect();
            if kept.is_empty() {
                kept = runs.to_vec();
            }
            let stream = |summary: &Summary| (summary.run.plan.method, summary.run.plan.seed);
            kept.sort_by_key(|summary| (stream(summary), std::cmp::Reverse(summary.run.measured_sweeps())));
            kept.dedup_by_key(|summary| stream(summary));
            kept
        })
    }

    /// Of the runs that count, the most precise at each size.
    pub fn best_runs(&self) -> impl Iterator<Item = &'a Summary> {
        let worth = |summary: &Summary| summary.run.measured_sweeps() as f64 / summary.slowest_degree_tau();
        self.by_size().filter_map(move |runs| runs.into_iter().max_by(|a, b| worth(a).total_cmp(&worth(b))))
    }

    /// τ of the largest degree under one method, from the longest such run at each size.
    #[cfg(feature = "report")]
    pub fn taus(&self, method: crate::Method) -> Vec<(usize, Measured)> {
        let longest = |runs: &[&'a Summary]| {
            runs.iter()
                .copied()
                .filter(|summary| summary.run.plan.method == method)
                .max_by_key(|summary| summary.run.measured_sweeps())
        };
        let runs = self.runs.chunk_by(|a, b| a.run.model().nodes() == b.run.model().nodes()).filter_map(longest);
        runs.filter_map(|summary| Some((summary.run.model().nodes(), summary.tau(Observable::MaxDegree)?))).collect()
    }

    /// The mean of an observable at each N, the runs of one size weighted by their inverse variances.
    pub fn means(&self, observable: Observable) -> Result<Vec<(usize, Measured)>> {
        let with_error = |summary: &Summary| {
            Some((summary.run.model().node_count(), summary.mean(observable).filter(|mean| mean.error > 0.0)?))
        };
        let (nodes, means): (Vec<u32>, Vec<Measured>) = self.by_size().flatten().filter_map(with_error).unzip();
        let runs = df!(
            "nodes" => nodes,
            "mean" => means.iter().map(|mean| mean.value).collect::<Vec<_>>(),
            "weight" => means.iter().map(|mean| mean.error.powi(-2)).collect::<Vec<_>>(),
        )?;
        let pooled = [((col("mean") * col("weight")).sum() / col("weight").sum()).alias("mean"), col("weight").sum()];
        let sizes = runs.lazy().group_by_stable([col("nodes")]).agg(pooled).collect()?;
        let rows = sizes["nodes"]
            .u32()?
            .into_no_null_iter()
            .zip(sizes["mean"].f64()?.into_no_null_iter())
            .zip(sizes["weight"].f64()?.into_no_null_iter());
        Ok(rows
            .map(|((nodes, value), weight)| (nodes as usize, Measured { value, error: weight.sqrt().recip() }))
            .collect())
    }
}
