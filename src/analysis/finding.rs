//! What the runs and the theory say about one claim of the paper.

use super::claims::{Claim, Quantity};
use super::correlations::DegreeCorrelations;
use super::suppression::are_twins;
use super::trend::{Form, Point};
use super::{DegreeBlocks, Estimator, Evidence, Growing, Scaling, Scope, SizeSeries, Summary, Trend};
use crate::error::Result;
use crate::model::{Ensemble, Tilted};
use crate::observable::Observable;
use crate::sample::Method;
use crate::stats::Measured;
use crate::theory::{MOST_NODES, Prediction, Setting};

/// A claim about large N is not tested on fewer nodes.
const LARGE: usize = 1000;
/// The relative errors of the theory of simple graphs, in a mean and in c.
const MEAN_ALLOWANCE: f64 = 0.01;
const C_ALLOWANCE: f64 = 0.03;

#[derive(Clone, Copy)]
pub(super) struct Finding {
    /// With its statistical error.
    pub measured: Measured,
    pub total_error: f64,
    /// The least and the greatest N behind it.
    pub sizes: (usize, usize),
    pub theory: Option<Explained>,
    /// Whether only the theory can take it to the claim's infinite N.
    pub needs_theory: bool,
    /// Whether the data do not have the claimed form at all.
    pub is_meaningless: bool,
}

/// The theory's side of a finding.
#[derive(Clone, Copy)]
pub(super) struct Explained {
    /// At the sizes run, and its own error there.
    pub value: f64,
    pub allowance: f64,
    /// At infinite N.
    pub limit: f64,
}

impl Finding {
    pub fn at(measured: Measured, nodes: usize) -> Self {
        Self {
            measured,
            total_error: measured.error,
            sizes: (nodes, nodes),
            theory: None,
            needs_theory: false,
            is_meaningless: false,
        }
    }

    fn of_law(law: &Trend) -> Self {
        let sizes = law.range().map(|nodes| nodes as usize).into();
        Self { total_error: law.total_error, sizes, ..Self::at(law.slope, 0) }
    }

    fn explained(self, value: Option<f64>, allowance: f64, limit: Option<f64>) -> Self {
        let theory = value.zip(limit).map(|(value, limit)| Explained { value, allowance, limit });
        Self { theory, needs_theory: true, ..self }
    }

    pub fn quoted(&self) -> Measured {
        Measured { error: self.total_error, ..self.measured }
    }
}

/// The runs that would test a claim.
pub(super) fn lacking(claim: &Claim) -> String {
    let (nodes, more) = match claim.quantity {
        Quantity::HubsOverMultigraphs => ("2^14", " --ensemble simple,multi"),
        Quantity::Gamma => ("2^12..2^14", ""),
        Quantity::GammaRatio => ("2^12..2^14", " --weights scale-free:3"),
        Quantity::Tau => ("", " --method metropolis"),
        Quantity::TauSlope => ("2^10..2^12", " --method metropolis"),
        Quantity::Damping => ("2^14", " --links 12288"),
        Quantity::Condensate => ("2^14", " --links 24576"),
        _ => ("2^14", ""),
    };
    let ensemble = if claim.ensemble == "simple" { String::new() } else { format!(" --ensemble {}", claim.ensemble) };
    let nodes = claim.nodes.map_or(nodes.into(), |nodes| nodes.to_string());
    format!("needs run --weights {} --nodes {nodes}{ensemble}{more}", claim.weights)
}

pub(super) fn measure(claim: &Claim, evidence: &Evidence) -> Result<Option<Finding>> {
    let is_about_links =
        matches!(claim.quantity, Quantity::GiantNodes | Quantity::GiantLinks | Quantity::HubsNeighbours);
    let scope = if is_about_links { Scope::Sweeps } else { Scope::Degrees };
    let counts = |summary: &Summary| {
        summary.is_sound(scope) && claim.nodes.is_none_or(|nodes| nodes == summary.run.model().nodes())
    };
    let mut about: Vec<&SizeSeries> = evidence.series.iter().filter(|series| claim.is_about(series)).collect();
    // Of a scan, the mean degree that lies furthest from the transition tests damping or condensation best.
    let distance = |series: &SizeSeries| (series.mean_degree() - series.model().weights().mean().unwrap_or(0.0)).abs();
    about.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
    let about = about.into_iter().map(|series| series.only(counts));
    let Some((run, series)) = about.rev().find_map(|series| Some((series.best_runs().last()?, series))) else {
        return Ok(None);
    };
    let finding = measure_in(claim, evidence, &series, run)?;
    Ok(finding.filter(|finding| finding.measured.error.is_finite() && finding.sizes.1 >= LARGE))
}

/// `run` is the series' best at its largest size.
fn measure_in(claim: &Claim, evidence: &Evidence, series: &SizeSeries, run: &Summary) -> Result<Option<Finding>> {
    let model = run.run.model();
    let mean_over = |observable: Observable, scale: f64| -> Result<_> {
        Ok(series.means(observable.name())?.last().map(|(nodes, mean)| Finding::at(mean.over(scale), *nodes)))
    };
    let is_simple = model.ensemble() == Ensemble::Simple;
    // Where the theory's moments converge, they have done so at its largest size.
    let far = || {
        Prediction::of(
            &Setting { ensemble: Ensemble::Simple, ..Setting::of(model) }
                .scaled(MOST_NODES as f64 / model.nodes() as f64)?,
        )
        .ok()
    };
    let limiting_mean = |observable, limit: Option<f64>| -> Result<_> {
        let allowance = |finding: &Finding| if is_simple { MEAN_ALLOWANCE * finding.measured.value } else { 0.0 };
        Ok(mean_over(observable, 1.0)?
            .map(|finding| finding.explained(run.predicted(observable), allowance(&finding), limit)))
    };
    match claim.quantity {
        Quantity::SecondMoment => limiting_mean(Observable::SecondMoment, far().map(|far| far.second_moment)),
        Quantity::LeafShare => limiting_mean(Observable::LeafShare, far().map(|far| far.probability(1))),
        Quantity::GiantNodes => mean_over(Observable::GiantNodes, 1.0),
        Quantity::GiantLinks => mean_over(Observable::GiantLinks, 1.0),
        Quantity::Damping => {
            mean_over(Observable::LeafShare, Tilted::new(model, model.support().max, 0.0).probability(model, 1))
        }
        Quantity::Condensate => mean_over(Observable::MaxDegree, Setting::of(model).surplus().unwrap_or(f64::NAN)),
        Quantity::Gamma => gamma(series),
        Quantity::GammaRatio => {
            let at_three = Claim { quantity: Quantity::Gamma, weights: "scale-free:3".into(), ..claim.clone() };
            Ok(gamma(series)?.zip(measure(&at_three, evidence)?).map(|(above, below)| ratio(above, below)))
        }
        Quantity::Tau => Ok(series.taus(Method::Metropolis).last().map(|(nodes, tau)| Finding::at(*tau, *nodes))),
        Quantity::TauSlope => tau_slope(&series.taus(Method::Metropolis)),
        Quantity::C => {
            let fit = evidence.suppression_of(run, if is_simple { Estimator::Weights } else { Estimator::CleanShare });
            Ok(fit.map(|fit| {
                let finding = Finding {
                    total_error: fit.quoted().error,
                    is_meaningless: fit.is_plainly_wrong(),
                    ..Finding::at(fit.c, model.nodes())
                };
                let limit = || match series.beta() {
                    Some(beta) if beta <= 3.0 => Some(f64::INFINITY),
                    _ => far().map(|far| far.second_moment / model.mean_degree().powi(2)),
                };
                if is_simple { finding.explained(fit.theory, C_ALLOWANCE * fit.c.value, limit()) } else { finding }
            }))
        }
        Quantity::Deviation => {
            let (weights, bins) =
                (model.weights(), DegreeBlocks::load(evidence.store, run)?.distribution(model.support().max)?);
            let ratios = bins.iter().map(|bin| {
                bin.probability.over((weights.ln_weight(bin.from) - weights.ln_norm().unwrap_or(0.0)).exp())
            });
            let deviations = ratios.map(|ratio| Measured { value: (ratio.value - 1.0).abs(), ..ratio });
            Ok(deviations.max_by(|a, b| a.value.total_cmp(&b.value)).map(|largest| Finding::at(largest, model.nodes())))
        }
        Quantity::HubsNeighbours => {
            let hubs = model.ends().isqrt() as u32..=u32::MAX;
            let bin = DegreeCorrelations::load(evidence.store, run)?.and_then(|correlations| correlations.over(hubs));
            Ok(bin.map(|bin| Finding::at(bin.neighbour_degree, model.nodes())))
        }
        Quantity::HubsOverMultigraphs => {
            let ratio = |simple: &Summary| {
                let is_twin = |other: &&Summary| {
                    other.is_sound(Scope::Degrees) && are_twins(other.run.model(), simple.run.model())
                };
                let [simple_top, multi_top] =
                    [simple, evidence.summaries.iter().find(is_twin)?].map(|run| run.mean(Observable::MaxDegree));
                Some(Finding::at(simple_top?.ratio(multi_top?), simple.run.model().nodes()))
            };
            Ok(series.best_runs().filter_map(ratio).last())
        }
    }
}

/// The error of the theory's exponents at the sizes from 2¹⁰ on. It is exact for multigraphs and trees.
pub(super) fn exponent_allowance(ensemble: Ensemble) -> f64 {
    if ensemble == Ensemble::Simple { 0.012 } else { 0.0 }
}

fn gamma(series: &SizeSeries) -> Result<Option<Finding>> {
    let allowance = exponent_allowance(series.model().ensemble());
    let fit = Scaling::fit_all([series.clone()], Growing::MaxDegree.name(), Form::Power)?.fits.pop();
    Ok(fit.map(|fit| Finding::of_law(&fit.law).explained(fit.law.theory, allowance, fit.limit())))
}

fn ratio(above: Finding, below: Finding) -> Finding {
    let theory = above.theory.zip(below.theory).map(|(above, below)| Explained {
        value: above.value / below.value,
        allowance: above.allowance / below.value,
        limit: above.limit / below.limit,
    });
    Finding {
        measured: above.measured.ratio(below.measured),
        total_error: above.quoted().ratio(below.quoted()).error,
        theory,
        ..above
    }
}

fn tau_slope(taus: &[(usize, Measured)]) -> Result<Option<Finding>> {
    let points = taus.iter().map(|&(nodes, y)| Point { x: nodes as f64, y, theory: None }).collect();
    Ok(Trend::through(points, Form::Power, "N", &mut Vec::new())?.as_ref().map(Finding::of_law))
}
