//! The local exponents of simple graphs, with the theory going on to its largest size.

use super::{coloured, key, series_label};
use crate::analysis::{Evidence, Growing, Scaling};
use crate::model::Ensemble;
use crate::report::axis::{Axis, Scale};
use crate::report::figure::{Figure, Ink, Series, Stroke};
use crate::theory::{MOST_NODES, Prediction, Setting};

const MOST_SERIES: usize = 6;
/// The limits are drawn beyond the theory's curves, between these multiples of its largest size. One that equals an
/// earlier one goes on from where that ends.
const LIMITS: [f64; 2] = [4.0, 64.0];

/// The figures for ⟨n_max⟩ and for ⟨n²⟩.
pub(in crate::report) fn figures(evidence: &Evidence) -> [Option<Figure>; 2] {
    let power_laws = evidence.cutoffs.iter().map(|fit| &fit.series);
    let chosen = power_laws.filter(|series| series.model().ensemble() == Ensemble::Simple && series.beta().is_some());
    let chosen = coloured(chosen.take(MOST_SERIES).collect());
    let theories: Vec<_> =
        chosen.iter().map(|(_, series)| ever_larger(&Setting::of(series.runs[0].run.model()))).collect();
    [Growing::MaxDegree, Growing::SecondMoment].map(|growing| {
        let fits = chosen
            .iter()
            .zip(&theories)
            .filter_map(|(&(colour, series), theory)| Some((colour, evidence.fit_of(series, growing)?, &theory[..])));
        figure(fits, growing)
    })
}

/// The theory from this size to its largest, in steps that widen as its slope flattens.
fn ever_larger(smallest: &Setting) -> Vec<(f64, Prediction)> {
    let most = MOST_NODES as f64;
    let next = |&nodes: &f64| (nodes < most).then(|| (nodes * nodes.powf(0.12).max(2.0)).min(most));
    // The last step is short, so that its middle is near the largest size.
    let mut sizes: Vec<f64> =
        std::iter::successors(Some(smallest.nodes), next).filter(|&nodes| nodes < most / 4.0).collect();
    sizes.extend([most / 2.0, most]);
    let solved = |nodes: f64| Some((nodes, Prediction::of(&smallest.scaled(nodes / smallest.nodes)?).ok()?));
    sizes.into_iter().filter_map(solved).collect()
}

fn figure<'a>(
    fits: impl Iterator<Item = (usize, &'a Scaling<'a>, &'a [(f64, Prediction)])>,
    growing: Growing,
) -> Option<Figure> {
    let is_cutoff = growing == Growing::MaxDegree;
    let value = |theory: &Prediction| if is_cutoff { theory.max_degree } else { theory.second_moment };
    let (mut drawn, mut papers_half) = (Vec::new(), None);
    let mut limits = Vec::new();
    for (colour, fit, theory) in fits {
        let (label, ink, limit) = (series_label(&fit.series), Ink::Colour(colour), fit.limit()?);
        let earlier = limits.iter().filter(|&&other| other == limit).count();
        limits.push(limit);
        let beyond = LIMITS.map(|factor| factor * MOST_NODES as f64 * (LIMITS[1] / LIMITS[0]).powi(earlier as i32));
        let slopes = fit.law.slopes.iter().map(|local| ((local.from * local.to).sqrt(), local.slope));
        drawn.push(Series::points(format!("{label}: limit {limit:.3}"), colour, slopes));
        let curve = theory.windows(2).map(|pair| {
            let [(from, below), (to, above)] = [&pair[0], &pair[1]];
            ((from * to).sqrt(), (value(above) / value(below)).ln() / (to / from).ln())
        });
        drawn.push(Series::line(format!("{label}: theory"), ink, Stroke::Solid, curve).framed().unlisted());
        drawn.push(
            Series::line(format!("{label}: limit"), ink, Stroke::Dotted, beyond.map(|nodes| (nodes, limit)))
                .framed()
                .unlisted(),
        );
        if is_cutoff && fit.predicted() == Some(0.5) {
            papers_half = Some(papers_half.unwrap_or(f64::INFINITY).min(fit.law.range()[0]));
        }
    }
    drawn.extend([key("theory", Stroke::Solid), key("its limit", Stroke::Dotted)]);
    drawn.extend(papers_half.map(|from| {
        Series::line("paper, β ≤ 3: 1/2", Ink::Black, Stroke::Dashed, [(from, 0.5), (MOST_NODES as f64, 0.5)]).framed()
    }));
    let (name, title, label, limits) = match is_cutoff {
        true => (
            "local_slopes",
            "The local exponent γ of the largest degree, in simple graphs",
            "d ln⟨nₘₐₓ⟩ / d ln N",
            "1/(5 − β) below β = 3, and 1/(β − 1) from there on",
        ),
        false => (
            "local_slopes_second_moment",
            "The local exponent of ⟨n²⟩, in simple graphs",
            "d ln⟨n²⟩ / d ln N",
            "(3 − β)/(5 − β) below β = 3, with no logarithmic factor to slow it, and 0 from there on",
        ),
    };
    let caption = format!(
        "Points are slopes between neighbouring sizes. Lines are the theory, up to N = 2⁵⁰, and the dotted ends are its limits: {limits}."
    );
    Figure::new(name, title, [Axis::nodes(), Axis::new(Scale::Linear, label, "slope")], drawn, caption).if_any()
}
