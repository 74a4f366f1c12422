//! Degree distributions when the links are too few or too many for the weights.

use super::distribution::{axes, measured, theory_line, weights_line};
use super::{graphs, size_label, weights_label};
use crate::analysis::{Evidence, Summary};
use crate::error::Result;
use crate::report::figure::{Figure, Series, Stroke};
use crate::table::short;

const MOST_FIGURES: usize = 4;

pub(in crate::report) fn figures(evidence: &Evidence) -> Result<Vec<Figure>> {
    let runs: Vec<&Summary> = evidence.series.iter().flat_map(|series| series.best_runs()).collect();
    let kind = |summary: &Summary| (summary.run.model().ensemble(), summary.run.model().weights().identity());
    let mut examples: Vec<&Summary> = runs
        .iter()
        .copied()
        .filter(|summary| summary.run.model().weights().mean().is_some() && !summary.run.model().is_balanced())
        .collect();
    // The largest size of each kind.
    examples.sort_by_key(|summary| (kind(summary), std::cmp::Reverse(summary.run.model().nodes())));
    examples.dedup_by_key(|summary| kind(summary));
    let figure = |(number, example): (usize, &Summary)| {
        let model = example.run.model();
        let mut family: Vec<&Summary> = runs
            .iter()
            .copied()
            .filter(|other| kind(other) == kind(example) && other.run.model().nodes() == model.nodes())
            .collect();
        family.sort_by_key(|summary| summary.run.model().links());
        let (mut drawn, mean) = (Vec::new(), model.weights().mean().unwrap_or(0.0));
        for (index, summary) in super::spread(&family, 5).into_iter().enumerate() {
            let (model, points) = (summary.run.model(), measured(evidence, summary)?);
            let label = format!("2L/N = {}", short(model.mean_degree()));
            drawn.push(Series::points(&label, index, points).nested(index, family.len().min(5)));
            drawn.extend(theory_line(summary, &label, index));
        }
        drawn.extend(drawn.iter().any(|series| !series.frames).then(|| super::key("theory", Stroke::Solid)));
        let top = drawn
            .iter()
            .filter(|series| series.frames)
            .flat_map(|series| &series.points)
            .map(|point| point.0)
            .fold(1.0, f64::max);
        drawn.extend(weights_line(model, top, true));
        let title = format!(
            "Damping and condensation: {}, {}, {}",
            graphs(model.ensemble()),
            weights_label(model.weights()),
            size_label(model.nodes())
        );
        let caption = format!(
            "The weights have the mean ⟨n⟩ = {}. With 2L/N below it, the paper expects pₙ damped by xⁿ, where x gives the right mean. \
             Above it, scale-free multigraphs and trees should keep pₙ, and put the surplus on one node.",
            short(mean)
        );
        Ok(Figure::new(format!("condensation_{number}"), title, axes(true), drawn, caption).if_any())
    };
    (1..).zip(examples).take(MOST_FIGURES).map(figure).filter_map(Result::transpose).collect()
}
