//! ⟨n_max⟩ and ⟨n²⟩ against N. The first, for simple graphs, is the paper's Fig. 2.

use super::{against_size, graphs, key, over_sizes, series_label, theory_over_sizes};
use crate::analysis::{Evidence, Growing};
use crate::error::Result;
use crate::model::Ensemble;
use crate::report::axis::{Axis, Scale};
use crate::report::figure::{Figure, Ink, Series, Stroke};

pub(in crate::report) fn figure(evidence: &Evidence, ensemble: Ensemble, growing: Growing) -> Result<Option<Figure>> {
    let (what, symbol, exponent) = match growing {
        Growing::MaxDegree => ("largest degree", "⟨nₘₐₓ⟩", "γ ="),
        Growing::SecondMoment => ("second moment", "⟨n²⟩", "slope"),
    };
    let (mut drawn, mut has_theory, mut has_paper) = (Vec::new(), false, false);
    for (colour, series) in over_sizes(&evidence.series, ensemble) {
        let (label, points, ink) =
            (series_label(series), series.means(growing.observable().name())?, Ink::Colour(colour));
        let [(first, start), .., (last, _)] = points[..] else { continue };
        let fit = evidence.fit_of(series, growing);
        let slope = fit.map_or(String::new(), |fit| format!(": {exponent} {}", fit.law.quoted()));
        drawn.push(Series::points(format!("{label}{slope}"), colour, against_size(&points)));
        let theory = theory_over_sizes(series, |summary| summary.predicted(growing.observable()));
        has_theory |= theory.len() > 1;
        drawn.push(Series::line(format!("{label}: theory"), ink, Stroke::Solid, theory).unlisted());
        if let Some(gamma) = series.predicted().filter(|_| growing == Growing::MaxDegree && evidence.tests_the_paper) {
            let line =
                [first, last].map(|nodes| (nodes as f64, start.value * (nodes as f64 / first as f64).powf(gamma)));
            drawn.push(Series::line(format!("{label}: the paper's slope"), ink, Stroke::Dashed, line).unlisted());
            has_paper = true;
        }
    }
    drawn.extend(has_theory.then(|| key("theory", Stroke::Solid)));
    drawn.extend(has_paper.then(|| key("the paper's slope", Stroke::Dashed)));
    let (name, title) = match (evidence.is_reproduction, ensemble, growing) {
        (true, Ensemble::Simple, Growing::MaxDegree) => {
            ("fig2_max_degree".into(), "Fig. 2: the largest degree of simple graphs".into())
        }
        _ => (format!("{growing}_{ensemble}"), format!("The {what} of {}", graphs(ensemble))),
    };
    let mut caption =
        "For three or more sizes, the legend gives the slope of a power law through them, with its total error."
            .to_owned();
    caption += if has_theory { " Solid lines are the theory, which has no free parameter." } else { "" };
    caption += if has_paper {
        " Dashed lines have the paper's slope for large N, and start from the smallest size."
    } else {
        ""
    };
    Ok(Figure::new(name, title, [Axis::nodes(), Axis::new(Scale::Log, symbol, growing.name())], drawn, caption)
        .if_any())
}
