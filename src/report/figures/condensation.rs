//! Degree distributions of the same weights at several mean degrees, or at one that is not their own.

use super::distribution::{axes, measured, theory_line, weights_line};
use super::{graphs, scan::some_of, size_label, spread, weights_label};
use crate::analysis::{Evidence, Place, Varied};
use crate::error::Result;
use crate::model::Ensemble;
use crate::report::figure::{Figure, Series, Stroke};
use crate::table::short;

const MOST_FIGURES: usize = 4;
const MOST_DENSITIES: usize = 12;

pub(in crate::report) fn figures(evidence: &Evidence) -> Result<Vec<Figure>> {
    let mut places = Place::all(&evidence.series);
    places.sort_by(|a, b| {
        a.curve(Varied::MeanDegree).cmp(&b.curve(Varied::MeanDegree)).then(a.mean_degree.total_cmp(&b.mean_degree))
    });
    let mut families: Vec<&[Place]> =
        places.chunk_by(|a, b| a.curve(Varied::MeanDegree) == b.curve(Varied::MeanDegree)).collect();
    families.retain(|family| {
        family.iter().any(|place| !place.model().is_balanced() && place.model().weights().mean().is_some())
    });
    // Of each ensemble and weights, the largest size among those with the most mean degrees.
    let kind = |family: &[Place]| (family[0].model().ensemble(), family[0].model().weights().identity());
    families.sort_by_key(|family| (kind(family), std::cmp::Reverse((family.len(), family[0].model().nodes()))));
    families.dedup_by_key(|family| kind(family));
    (1..)
        .zip(families)
        .take(MOST_FIGURES)
        .filter_map(|(number, family)| figure(evidence, number, family).transpose())
        .collect()
}

fn figure(evidence: &Evidence, number: usize, family: &[Place]) -> Result<Option<Figure>> {
    let model = family[0].model();
    let mean = model.weights().mean().unwrap_or(0.0);
    let mut shown = spread(&Vec::from_iter(0..family.len()), MOST_DENSITIES);
    // The mean degree nearest to ⟨n⟩ is where a condensate begins, so it takes the place of its nearest neighbour.
    let distance = |&at: &usize| (family[at].mean_degree - mean).abs();
    let critical = (0..family.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
    if let Some(nearest) = shown.iter_mut().min_by_key(|at| at.abs_diff(critical)) {
        *nearest = critical;
    }
    let mut drawn = Vec::new();
    for (index, &at) in shown.iter().enumerate() {
        let (summary, label) = (family[at].summary, format!("2L/N = {}", short(family[at].mean_degree)));
        drawn.push(Series::points(&label, index, measured(evidence, summary)?).nested(index, shown.len()));
        drawn.extend(theory_line(summary, &label, index));
    }
    drawn.extend(drawn.iter().any(|series| !series.frames).then(|| super::key("theory", Stroke::Solid)));
    let measured = drawn.iter().filter(|series| series.frames).flat_map(|series| &series.points);
    let top = measured.map(|point| point.0).fold(1.0, f64::max);
    let has_tail = model.weights().beta().is_some();
    drawn.extend(weights_line(model, top, true));
    let title = format!(
        "Degrees by the mean degree: {}, {}, {}",
        graphs(model.ensemble()),
        weights_label(model.weights()),
        size_label(model.nodes())
    );
    let can_condense = has_tail
        && model.weights().max_degree().is_none()
        && matches!(model.ensemble(), Ensemble::Multi | Ensemble::Tree);
    let caption = format!(
        "The weights have the mean ⟨n⟩ = {}. With 2L/N below it, pₙ is damped by xⁿ, where x gives the right mean.{}{}",
        short(mean),
        if can_condense { " Above it, the bulk keeps pₙ, and one node takes the surplus." } else { "" },
        some_of(family.len(), MOST_DENSITIES, "mean degrees")
    );
    Ok(Figure::new(format!("condensation_{number}"), title, axes(has_tail || top > 40.0), drawn, caption).if_any())
}
