//! Holds each claim of the paper to the data.

use super::claims::{Claim, Quantity};
use super::cutoff::{LEAST_SIZES, line_through};
use super::{DegreeBlocks, Estimator, Evidence, Scope, SizeSeries};
use crate::error::Result;
use crate::model::Tilted;
use crate::observable::Observable;
use crate::sample::Method;
use crate::stats::Measured;
use crate::table::{Table, cells};

/// A claim about large N is not tested on fewer nodes.
const LARGE: usize = 1000;

pub(crate) struct Verdict<'a> {
    pub claim: &'a Claim,
    measured: Option<Measured>,
    /// The sizes that the measurement comes from, or the runs that it lacks.
    pub basis: String,
}

impl Verdict<'_> {
    pub fn word(&self) -> &'static str {
        match self.measured.and_then(|measured| self.claim.agrees_with(measured)) {
            Some(true) => "agrees",
            Some(false) => "differs",
            None => "not tested",
        }
    }

    pub fn measured_text(&self) -> Option<String> {
        self.measured.map(|measured| measured.to_string())
    }
}

/// A measurement, with the least and greatest N behind it.
type Finding = Option<(Measured, usize, usize)>;

pub(crate) fn verdicts<'a>(evidence: &'a Evidence) -> Result<Vec<Verdict<'a>>> {
    let verdict = |claim: &'a Claim| {
        let finding =
            measure(claim, evidence)?.filter(|(measured, _, largest)| measured.error.is_finite() && *largest >= LARGE);
        let basis = match finding {
            Some((_, least, largest)) if least < largest => format!("N = {least} to {largest}"),
            Some((_, _, largest)) => format!("N = {largest}"),
            None => lacking(claim),
        };
        Ok(Verdict { claim, measured: finding.map(|finding| finding.0), basis })
    };
    evidence.claims.iter().map(verdict).collect()
}

fn lacking(claim: &Claim) -> String {
    let (nodes, more) = match claim.quantity {
        Quantity::RealNetworks => return "minifield compare tests a network of yours".into(),
        Quantity::Gamma => ("2^12..2^14", ""),
        Quantity::GammaRatio => ("2^12..2^14", " --weights scale-free:3"),
        Quantity::Tau => ("", " --method metropolis"),
        Quantity::TauSlope => ("2^10..2^12", " --method metropolis"),
        Quantity::Damping => ("2^14", " --links 12288"),
        Quantity::Condensate => ("2^14", " --links 24576"),
        _ => ("2^14", ""),
    };
    let ensemble = if claim.ensemble == "simple" { String::new() } else { format!(" --ensemble {}", claim.ensemble) };
    format!(
        "needs run --weights {} --nodes {}{ensemble}{more}",
        claim.weights,
        claim.nodes.map_or(nodes.into(), |nodes| nodes.to_string())
    )
}

fn measure(claim: &Claim, evidence: &Evidence) -> Result<Finding> {
    let scope = if matches!(claim.quantity, Quantity::GiantNodes | Quantity::GiantLinks) {
        Scope::Everything
    } else {
        Scope::Degrees
    };
    let sound = |series: &SizeSeries<'_>| series.runs.iter().any(|summary| summary.is_sound(scope));
    let Some(whole) = evidence.series.iter().rfind(|series| claim.is_about(series) && sound(series)) else {
        return Ok(None);
    };
    let mut series = whole.clone();
    series.runs.retain(|summary| {
        summary.is_sound(scope) && claim.nodes.is_none_or(|nodes| nodes == summary.run.model().nodes())
    });
    let Some(run) = series.best_runs().last() else { return Ok(None) };
    let model = run.run.model();
    let at_largest = |measured: Measured| (measured, model.nodes(), model.nodes());
    let mean_over = |observable, scale: f64| {
        Ok(series.means(observable)?.last().map(|(nodes, mean)| (mean.over(scale), *nodes, *nodes)))
    };
    let slope = |points: &[(usize, Measured)]| {
        (points.len() >= LEAST_SIZES).then(|| (line_through(points).slope, points[0].0, points[points.len() - 1].0))
    };
    let gamma =
        || series.means(Observable::MaxDegree).map(|points| slope(&points[points.len().saturating_sub(LEAST_SIZES)..]));
    match claim.quantity {
        Quantity::SecondMoment => mean_over(Observable::SecondMoment, 1.0),
        Quantity::LeafShare => mean_over(Observable::LeafShare, 1.0),
        Quantity::GiantNodes => mean_over(Observable::GiantNodes, 1.0),
        Quantity::GiantLinks => mean_over(Observable::GiantLinks, 1.0),
        Quantity::Damping => {
            mean_over(Observable::LeafShare, Tilted::new(model, model.support().max, 0.0).probability(model, 1))
        }
        Quantity::Condensate => mean_over(
            Observable::MaxDegree,
            model.ends() as f64 - model.nodes() as f64 * model.weights().mean().unwrap_or(0.0),
        ),
        Quantity::Gamma => gamma(),
        Quantity::GammaRatio => {
            let gamma_at_three = Claim { quantity: Quantity::Gamma, weights: "scale-free:3".into(), ..claim.clone() };
            Ok(gamma()?
                .zip(measure(&gamma_at_three, evidence)?)
                .map(|((above, least, largest), (below, ..))| (above.ratio(below), least, largest)))
        }
        Quantity::Tau => Ok(series.taus(Method::Metropolis).last().map(|(_, tau)| at_largest(*tau))),
        Quantity::TauSlope => Ok(slope(&series.taus(Method::Metropolis))),
        Quantity::C => {
            let mut fits = evidence.suppressions.fits.iter();
            Ok(fits
                .find(|fit| fit.estimator == Estimator::CleanShare && fit.run.run.id == run.run.id)
                .map(|fit| at_largest(fit.c)))
        }
        Quantity::Deviation => {
            let (weights, bins) =
                (model.weights(), DegreeBlocks::load(evidence.store, run)?.distribution(model.support().max)?);
            let ratios = bins.iter().map(|bin| {
                bin.probability.over((weights.ln_weight(bin.from) - weights.ln_norm().unwrap_or(0.0)).exp())
            });
            let deviations = ratios.map(|ratio| Measured { value: (ratio.value - 1.0).abs(), ..ratio });
            Ok(deviations.max_by(|a, b| a.value.total_cmp(&b.value)).map(at_largest))
        }
        Quantity::RealNetworks => Ok(None),
    }
}

pub(crate) fn verdict_table(verdicts: &[Verdict]) -> Table {
    let row = |verdict: &Verdict| {
        let (claim, measured) = (verdict.claim, verdict.measured);
        cells![
            claim.text.as_str(),
            claim.published,
            measured.map(|m| m.value),
            measured.map(|m| m.error),
            claim.allowance_text(),
            verdict.word(),
            verdict.basis.as_str()
        ]
    };
    Table::new("claim published measured error allowance verdict from", verdicts.iter().map(row))
}
