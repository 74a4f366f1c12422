//! ⟨n_max⟩ against N: the paper's Fig. 2, and the same for multigraphs and trees.

use super::{against_size, graphs, over_sizes, series_label};
use crate::Ensemble;
use crate::analysis::Evidence;
use crate::error::Result;
use crate::observable::Observable;
use crate::report::axis::{Axis, Scale};
use crate::report::figure::{Figure, Ink, Series, Stroke};

pub(in crate::report) fn figure(evidence: &Evidence, ensemble: Ensemble) -> Result<Option<Figure>> {
    let mut drawn = Vec::new();
    for (index, series) in over_sizes(&evidence.series, ensemble).into_iter().enumerate() {
        let (label, points) = (series_label(series), series.means(Observable::MaxDegree)?);
        let [(first, start), .., (last, _)] = points[..] else { continue };
        let ends = [first as f64, last as f64];
        drawn.push(Series::points(&label, index, against_size(&points)));
        if let Some(fit) = evidence.cutoff_of(series) {
            let line = ends.map(|nodes| (nodes, (fit.line.intercept + fit.line.slope.value * nodes.ln()).exp()));
            drawn.push(Series::line(format!("fit, γ = {}", fit.line.slope), Ink::Colour(index), Stroke::Solid, line));
        }
        if let Some(gamma) = series.predicted() {
            let line = ends.map(|nodes| (nodes, start.value * (nodes / ends[0]).powf(gamma)));
            drawn.push(Series::line(format!("predicted, γ = {gamma:.3}"), Ink::Colour(index), Stroke::Dashed, line));
        }
    }
    let (name, title) = match ensemble {
        Ensemble::Simple => ("fig2_max_degree".into(), "Fig. 2: the largest degree of simple graphs".into()),
        _ => (format!("max_degree_{ensemble}"), format!("The largest degree of {}", graphs(ensemble))),
    };
    let caption = "Solid lines are power laws fitted to all the sizes. Dashed lines have the paper's slope for large N, and start from the smallest size.";
    Ok(Figure::new(name, title, [Axis::nodes(), Axis::new(Scale::Log, "⟨nₘₐₓ⟩", "max_degree")], drawn, caption)
        .if_any())
}
