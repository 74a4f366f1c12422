//! Holds each claim of the paper to the data.

use super::claims::{Claim, Rank};
use super::finding::{self, Finding, exponent_allowance};
use super::{Evidence, Scaling};
use crate::error::Result;
use crate::stats::Measured;
use crate::table::Table;

/// How [`Verdict::new`] decides, in words.
pub(crate) const VERDICT_RULE: &str = "A claim about infinite N is judged in two steps. First, do the data agree with the theory at the sizes run? \
    They must lie within three statistical errors of it, plus the theory's own error: none for multigraphs, trees and quenched graphs, and for simple graphs 0.012 in \
    an exponent, 3 % in c and 1 % in a mean. If they do not, the claim is open. Second, does the theory's limit agree with the paper, within the \
    allowance? Any other claim agrees when the measurement itself lies within the allowance, give or take three errors; a τ whose three errors exceed the allowance is then not decided. The allowances are ours, not the paper's: 5 % for an \
    exponent or the condensate; 1 % for a limiting distribution; 10 % for a claim made in words or by a heuristic count; a factor of two for τ, which \
    the paper does not define; and half the last digit of a printed number, which is close if it is missed by less than two in that digit. The \
    conclusion, that large hubs need correlations, agrees if two ratios that would otherwise be 1 lie below ½ by three errors: k_nn over ⟨n²⟩/⟨n⟩ for \
    the nodes of quenched graphs beyond the degree √(2L), and the largest degree of uncorrelated simple graphs over that of multigraphs. Exponents \
    and c are shown with their total errors. A run counts if it is finished, and has no warning about what the claim rests on.";

/// A rounded number is close when it is missed by less than this many allowances.
const CLOSE: f64 = 4.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outcome {
    Agrees,
    Close,
    Differs,
    /// The data do not follow the theory, so its limit decides nothing.
    Open,
    /// The measurement is too noisy to test it.
    NotDecided,
    NotTested,
}

impl Outcome {
    pub fn word(self) -> &'static str {
        match self {
            Self::Agrees => "agrees",
            Self::Close => "close",
            Self::Differs => "differs",
            Self::Open => "open",
            Self::NotDecided => "not decided",
            Self::NotTested => "not tested",
        }
    }
}

pub(crate) struct Verdict<'a> {
    pub claim: &'a Claim,
    pub outcome: Outcome,
    /// With the error to quote.
    pub measured: Option<Measured>,
    /// The theory's value at the sizes run, and at infinite N.
    pub theory: Option<f64>,
    pub limit: Option<f64>,
    /// The sizes that the measurement comes from, or the runs that it lacks.
    pub basis: String,
}

impl<'a> Verdict<'a> {
    /// Whether the theory's limit decided it, and not the measurement itself.
    pub fn is_extrapolated(&self) -> bool {
        self.limit.is_some() && matches!(self.outcome, Outcome::Agrees | Outcome::Differs)
    }

    fn new(claim: &'a Claim, finding: Option<Finding>) -> Self {
        let blank = Self {
            claim,
            outcome: Outcome::NotTested,
            measured: None,
            theory: None,
            limit: None,
            basis: finding::lacking(claim),
        };
        let Some(finding) = finding else { return blank };
        let (least, largest) = finding.sizes;
        let basis = if least < largest { format!("N = {least} to {largest}") } else { format!("N = {largest}") };
        if finding.is_meaningless {
            return Self {
                outcome: Outcome::Differs,
                basis: format!("{basis}, where the factor is not Gaussian at all"),
                ..blank
            };
        }
        let agrees = |claim: &Claim, value| claim.agrees_with(value) == Some(true);
        let wider = Claim { allowance: claim.allowance.map(|allowance| CLOSE * allowance), ..claim.clone() };
        let outcome = match finding.theory {
            Some(theory) if !is_near(finding.measured, theory.value, theory.allowance) => Outcome::Open,
            Some(theory) if agrees(claim, Measured { value: theory.limit, error: 0.0 }) => Outcome::Agrees,
            Some(_) => Outcome::Differs,
            None if finding.needs_theory => Outcome::Open,
            None if agrees(claim, finding.quoted()) && claim.is_blurred_by(finding.quoted().error) => {
                Outcome::NotDecided
            }
            None if agrees(claim, finding.quoted()) => Outcome::Agrees,
            None if claim.rank == Rank::Rounded && agrees(&wider, finding.quoted()) => Outcome::Close,
            None => Outcome::Differs,
        };
        let (theory, limit) = finding.theory.map(|theory| (theory.value, theory.limit)).unzip();
        Self { claim, outcome, measured: Some(finding.quoted()), theory, limit, basis }
    }
}

fn is_near(measured: Measured, theory: f64, allowance: f64) -> bool {
    (measured.value - theory).abs() <= 3.0 * measured.error + allowance
}

/// The first step for an exponent, if the theory has one.
pub(crate) fn follows_theory(fit: &Scaling) -> Option<bool> {
    let allowance = exponent_allowance(fit.series.model().ensemble());
    Some(is_near(fit.law.slope, fit.law.theory?, allowance))
}

pub(crate) fn verdicts<'a>(evidence: &'a Evidence) -> Result<Vec<Verdict<'a>>> {
    evidence.claims.iter().map(|claim| Ok(Verdict::new(claim, finding::measure(claim, evidence)?))).collect()
}

pub(crate) fn verdict_table(verdicts: &[Verdict]) -> Table {
    Table::over(verdicts)
        .column("claim", |verdict| verdict.claim.text.clone())
        .column("published", |verdict| verdict.claim.published)
        .column("measured", |verdict| verdict.measured.map(|measured| measured.value))
        .column("error", |verdict| verdict.measured.map(|measured| measured.error))
        .column("allowance", |verdict| verdict.claim.allowance_text())
        .column("verdict", |verdict| verdict.outcome.word())
        .column("from", |verdict| verdict.basis.clone())
        .column("theory", |verdict| verdict.theory)
        .column("limit", |verdict| verdict.limit)
        .column("rank", |verdict| format!("{:?}", verdict.claim.rank).to_lowercase())
        .column("extrapolated", |verdict| u32::from(verdict.is_extrapolated()))
        .finish()
}

#[cfg(test)]
mod tests {
    use super::super::{claims, finding::Explained};
    use super::*;
    use crate::model::Ensemble;

    #[test]
    fn a_limit_decides_only_where_the_data_follow_the_theory() {
        let claims = claims::of_the_paper().unwrap();
        let outcome = |value, limit| {
            let theory = Some(Explained { value: 0.44, allowance: exponent_allowance(Ensemble::Simple), limit });
            let finding =
                Finding { theory, total_error: 0.05, ..Finding::at(Measured { value, error: 0.001 }, 1 << 14) };
            Verdict::new(&claims[0], Some(finding)).outcome
        };
        assert_eq!(claims[0].published, Some(0.5));
        assert_eq!(
            [outcome(0.45, 0.5), outcome(0.45, 0.345), outcome(0.46, 0.5)],
            [Outcome::Agrees, Outcome::Differs, Outcome::Open]
        );
    }
}
