//! What the runs show, in the few sentences that open the report.

use super::figures::{graphs, scan::Scan, series_label, size_label};
use crate::analysis::{Estimator, Evidence, Outcome, Quantity, Scaling, SizeSeries, follows_theory, verdicts};
use crate::error::Result;
use crate::model::Ensemble;
use crate::observable::Observable;
use crate::table::short;

/// A sentence lists at most this many series.
const MOST_LISTED: usize = 4;

/// Each finding's point, and its grounds.
pub(super) fn findings(evidence: &Evidence, scan: &Scan) -> Result<Vec<(String, String)>> {
    let is_scan = scan.is_wide() && !evidence.is_reproduction;
    let has_tail = |fit: &&Scaling| !(evidence.is_reproduction || is_scan) || fit.series.beta().is_some();
    let (simple, exact): (Vec<&Scaling>, Vec<&Scaling>) =
        evidence.cutoffs.iter().filter(has_tail).partition(|fit| fit.series.model().ensemble() == Ensemble::Simple);
    let is_explained =
        |fit: &Scaling| follows_theory(fit) == Some(true) && fit.predicted().is_some() && fit.limit().is_some();
    let (explained, mut others): (Vec<&Scaling>, Vec<&Scaling>) =
        simple.into_iter().partition(|fit| is_explained(fit) && bears_out_its_headline(fit));
    let (lower, reached): (Vec<&Scaling>, Vec<&Scaling>) =
        explained.into_iter().partition(|fit| fit.series.beta() < Some(3.0));
    let (exact, unexplained): (Vec<&Scaling>, Vec<&Scaling>) = exact.into_iter().partition(|fit| is_explained(fit));
    others.extend(unexplained);

    let mut found = Vec::from_iter(conclusion(evidence)?);
    let mut add = |fits: &[&Scaling], point: &str, grounds: String| {
        found.extend((!fits.is_empty()).then(|| (point.to_owned(), grounds)))
    };
    let limits = |fits: &[&Scaling]| listed(fits, |fit| format!("{:.3}", fit.limit().unwrap_or(f64::NAN)));
    add(
        &lower,
        "For β < 3, the largest degree of simple graphs grows more slowly than the paper's √N.",
        format!(
            "{} A theory with no free parameter gives {} at these sizes, and tends to 1/(5 − β) = {}.",
            measured(&lower),
            theories(&lower),
            limits(&lower)
        ),
    );
    add(
        &reached,
        "For β ≥ 3, the paper's γ = 1/(β − 1) is the limit of simple graphs, but is reached slowly.",
        format!("{} The theory gives {}, and tends to {}.", measured(&reached), theories(&reached), limits(&reached)),
    );
    add(
        &exact,
        match exact.iter().any(|fit| fit.series.model().ensemble() == Ensemble::Quenched) {
            true => "Multigraphs, trees and quenched graphs follow the exact theory of balls in boxes,",
            false => "Multigraphs and trees follow their exact theory,",
        },
        match exact[..] {
            [only] => format!("whose limit is the paper's 1/(β − 1) = {}. {}", limits(&[only]), measured(&[only])),
            _ => format!("whose limit is the paper's 1/(β − 1), in {} series.", exact.len()),
        },
    );
    for fit in others.iter().take(MOST_LISTED) {
        let theory = match (fit.law.theory, follows_theory(fit)) {
            (Some(theory), Some(true)) => format!("The theory gives {theory:.3} at these sizes."),
            (Some(theory), _) => format!("The theory gives {theory:.3}, which is further off than the errors allow."),
            (None, _) => "The theory does not apply at every size.".into(),
        };
        let limit = fit.limit().map_or(String::new(), |limit| format!(" At infinite N the exponent is {limit:.3}."));
        found.push((format!("{}: γ = {}.", named(&fit.series), fit.law.quoted()), theory + &limit));
    }
    if is_scan {
        found.insert(0, what_varies(scan));
        return Ok(found);
    }
    found.extend(suppression(evidence));
    if evidence.cutoffs.is_empty() {
        found.splice(0..0, evidence.series.iter().take(MOST_LISTED).filter_map(largest_run));
    }
    Ok(found)
}

/// Below β = 3 the headline says that simple graphs fall short of √N, which small ones do not.
fn bears_out_its_headline(fit: &Scaling) -> bool {
    fit.series.beta() >= Some(3.0) || fit.law.slope.value + 2.0 * fit.law.total_error < 0.5
}

fn what_varies(scan: &Scan) -> (String, String) {
    let (_, shared) = scan.names(&scan.places.iter().collect::<Vec<_>>(), scan.varied);
    let point = format!("A scan of {} models{}{shared}.", scan.places.len(), if shared.is_empty() { "" } else { ": " });
    let values = || scan.places.iter().filter_map(|place| place.along(scan.varied?));
    let range = values().reduce(f64::min).zip(values().reduce(f64::max));
    let range = range.map_or(String::new(), |(least, most)| format!(", from {} to {}", short(least), short(most)));
    (point, format!("The figures show each observable {}{range}.", scan.against()))
}

/// The paper's conclusion, if the runs test both its halves.
fn conclusion(evidence: &Evidence) -> Result<Option<(String, String)>> {
    let verdicts = verdicts(evidence)?;
    let half = |quantity| {
        verdicts
            .iter()
            .find(|verdict| verdict.claim.quantity == quantity)
            .and_then(|verdict| Some((verdict, verdict.measured?)))
    };
    let Some(((correlated, neighbours), (suppressed, hubs))) =
        half(Quantity::HubsNeighbours).zip(half(Quantity::HubsOverMultigraphs))
    else {
        return Ok(None);
    };
    let point = match [correlated, suppressed].iter().all(|verdict| verdict.outcome == Outcome::Agrees) {
        true => "Large hubs in a simple graph need correlations, as the paper concludes.",
        false => {
            "These runs do not bear out the paper's conclusion, that large hubs in a simple graph need correlations."
        }
    };
    let grounds = format!(
        "At β = 2.1, simple graphs that keep the hubs of their weights give those hubs neighbours of {neighbours} times the uncorrelated degree ({}). \
         The least correlated simple graphs have {hubs} times the multigraphs' largest degree ({}).",
        correlated.basis, suppressed.basis
    );
    Ok(Some((point.into(), grounds)))
}

fn listed<T>(items: &[T], text: impl Fn(&T) -> String) -> String {
    match &items.iter().take(MOST_LISTED).map(text).collect::<Vec<_>>()[..] {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        few => few.concat(),
    }
}

fn measured(fits: &[&Scaling]) -> String {
    let values = listed(fits, |fit| {
        let largest = size_label(fit.series.model().nodes());
        format!("{} at {} (up to {largest})", fit.law.quoted(), series_label(&fit.series))
    });
    format!("Its exponent γ is {values}.")
}

fn theories(fits: &[&Scaling]) -> String {
    listed(fits, |fit| format!("{:.3}", fit.law.theory.unwrap_or(f64::NAN)))
}

fn named(series: &SizeSeries) -> String {
    let kind = graphs(series.model().ensemble());
    format!("{}{}, {}", kind[..1].to_uppercase(), &kind[1..], series_label(series))
}

fn suppression(evidence: &Evidence) -> Option<(String, String)> {
    let chosen = evidence
        .series
        .iter()
        .filter(|series| !evidence.is_reproduction || (series.beta().is_some() && series.by_size().count() > 1));
    let fits = chosen
        .filter_map(|series| Some((series, evidence.suppression_of(series.best_runs().last()?, Estimator::Weights)?)));
    let fits: Vec<_> =
        fits.filter(|(_, fit)| !fit.is_plainly_wrong() && fit.c.value > 3.0 * fit.quoted().error).collect();
    let exceeds_one =
        evidence.tests_the_paper && fits.iter().all(|(_, fit)| fit.c.value > 1.0 + 3.0 * fit.quoted().error);
    let point = format!(
        "Simple graphs suppress a degree n by about exp(−c n²/2N){}",
        if exceeds_one { ", with c above the paper's 1." } else { "." }
    );
    let values = listed(&fits, |(series, fit)| {
        format!("{} at {} ({})", fit.quoted(), series_label(series), size_label(fit.run.run.model().nodes()))
    });
    (!fits.is_empty()).then(|| (point, format!("At the largest size, c is {values}.")))
}

fn largest_run(series: &SizeSeries) -> Option<(String, String)> {
    let summary = series.best_runs().last()?;
    let (top, moment) = (summary.mean(Observable::MaxDegree)?, summary.mean(Observable::SecondMoment)?);
    let theory = summary.theory().map_or("The theory does not apply here.".into(), |theory| {
        format!("The theory gives {:.1} and {:.2}.", theory.max_degree, theory.second_moment)
    });
    let point = format!("{}, {}:", named(series), size_label(summary.run.model().nodes()));
    Some((point, format!("the largest degree is {top} on average, and ⟨n²⟩ = {moment}. {theory}")))
}
