//! The report on stored runs: what goes on its page, and in which order.

use super::figure::Figure;
use super::figures::{condensation, cutoff, distribution, exponents, giant, picture, suppression, tau};
use super::{page::Page, traces};
use crate::Ensemble;
use crate::analysis::{self, Evidence, Scope, Summary, Suppression, Verdict};
use crate::error::Result;
use crate::monitor::Monitor;
use crate::store::Store;
use crate::table::{Table, cells};
use std::path::Path;

const OPENING: &str = "Z. Burda and A. Krzywicki, Uncorrelated random networks, Phys. Rev. E 67, 046118 (2003), tested on the runs of one \
    database. Error bars are one standard error and allow for autocorrelation; where none shows, it is smaller than its marker.";

/// Writes the report on the runs with these ids, or on all. Returns a note on each figure that lacks its runs.
pub(crate) fn write_runs(store: &Store, ids: &[i64], folder: &Path, monitor: &mut dyn Monitor) -> Result<Vec<String>> {
    let summaries = Summary::load(store, ids)?;
    let mut traces = Page::new(folder, "Traces and autocorrelation")?;
    traces.link("index.html", "Back to the report");
    traces.paragraph(traces::INTRODUCTION);
    for (done, summary) in summaries.iter().enumerate() {
        monitor.step("drawing", 0.3 * done as f64 / summaries.len() as f64)?;
        traces::add(&mut traces, summary, store)?;
    }
    traces.finish("traces.html")?;

    let evidence = Evidence::gather(store, &summaries)?;
    let warnings = summaries.iter().flat_map(|summary| summary.warnings(Scope::Everything)).collect();
    let mut report = Report {
        page: Page::new(folder, "Uncorrelated random networks")?,
        evidence: &evidence,
        warnings,
        notes: Vec::new(),
    };
    let parts = [
        Report::verdicts,
        Report::papers_figures,
        Report::exponents,
        Report::suppression,
        Report::other_claims,
        Report::appendix,
    ];
    for (done, part) in parts.into_iter().enumerate() {
        monitor.step("drawing", 0.4 + 0.6 * done as f64 / parts.len() as f64)?;
        part(&mut report)?;
    }
    report.page.finish("index.html")?;
    monitor.warnings(report.warnings);
    Ok(report.notes)
}

struct Report<'a> {
    page: Page<'a>,
    evidence: &'a Evidence<'a>,
    warnings: Vec<String>,
    notes: Vec<String>,
}

impl Report<'_> {
    /// Shows the figures, or says which run would give `what`.
    fn show(&mut self, figures: impl IntoIterator<Item = Figure>, what: &str, flags: &str) -> Result {
        let shown = figures.into_iter().map(|figure| self.page.figure(&figure)).collect::<Result<Vec<()>>>()?;
        if shown.is_empty() {
            let text = format!("{what} is not drawn; it needs runs such as `minifield run {flags}`");
            self.page.missing(&format!("{text}."));
            self.notes.push(text);
        }
        Ok(())
    }

    fn verdicts(&mut self) -> Result {
        let verdicts = analysis::verdicts(self.evidence)?;
        self.page.paragraph(OPENING);
        self.page.section("Verdicts");
        let count = |word: &str| verdicts.iter().filter(|verdict| verdict.word() == word).count();
        self.page.paragraph(&format!(
            "Of the paper's {} claims, these runs agree with {}, differ from {} and do not test {}.",
            verdicts.len(),
            count("agrees"),
            count("differs"),
            count("not tested")
        ));
        let row = |verdict: &Verdict| {
            cells![
                verdict.claim.text.as_str(),
                verdict.word(),
                verdict.claim.published,
                verdict.measured_text(),
                verdict.claim.allowance_text(),
                verdict.basis.as_str()
            ]
        };
        self.page.table(&Table::new("claim verdict published measured allowance from", verdicts.iter().map(row)));
        self.page.download("verdicts", "This table as CSV", &analysis::verdict_table(&verdicts))?;
        self.page.paragraph(analysis::VERDICT_RULE);
        if !self.warnings.is_empty() {
            self.page.heading("Runs that cannot be trusted as they are");
            self.page.paragraph(
                "Unfinished runs are in no figure or fit. Other runs with a warning are drawn, but decide no verdict that the warning touches.",
            );
            self.page.warnings(&self.warnings);
        }
        Ok(())
    }

    fn papers_figures(&mut self) -> Result {
        let evidence = self.evidence;
        self.page.section("The paper's figures");
        self.show(distribution::of_the_paper(evidence, 1)?, "Fig. 1", "--weights uniform:1-10 --nodes 100,1000")?;
        self.show(
            cutoff::figure(evidence, Ensemble::Simple)?,
            "Fig. 2",
            "--weights scale-free:2.1 --weights scale-free:3 --nodes 2^10..2^14",
        )?;
        self.show(
            distribution::of_the_paper(evidence, 3)?,
            "Fig. 3",
            "--weights scale-free:2.1 --nodes 2^10,2^12,2^14",
        )?;
        self.show(distribution::of_the_paper(evidence, 4)?, "Fig. 4", "--weights scale-free:3 --nodes 2^10,2^12,2^14")
    }

    fn exponents(&mut self) -> Result {
        let (evidence, fits) = (self.evidence, &self.evidence.cutoffs.fits);
        self.page.section("The cut-off exponent");
        if !fits.is_empty() {
            self.page.table_with_csv("fit_cutoff", &analysis::cutoff_table(fits))?;
            self.page.warnings(fits.iter().filter_map(analysis::Cutoff::warning));
        }
        let flags = "--weights scale-free:2.1 --weights scale-free:3 --nodes 2^10..2^14 --ensemble";
        self.show(exponents::against_beta(fits), "γ against β", &format!("{flags} simple,multi,tree"))?;
        self.show(exponents::local_slopes(fits), "The local slope", &format!("{flags} simple"))?;
        let others = [cutoff::figure(evidence, Ensemble::Multi)?, cutoff::figure(evidence, Ensemble::Tree)?];
        self.show(others.into_iter().flatten(), "The cut-off of multigraphs and trees", &format!("{flags} multi,tree"))
    }

    fn suppression(&mut self) -> Result {
        let fits = &self.evidence.suppressions.fits;
        self.page.section("The suppression ratio");
        let figures = suppression::factors(self.evidence).into_iter().chain(suppression::constants(self.evidence));
        self.show(
            figures,
            "The suppression ratio",
            "--weights scale-free:4 --nodes 2^10,2^12 --ensemble simple,multi",
        )?;
        if !fits.is_empty() {
            self.page.table_with_csv("fit_suppression", &analysis::suppression_table(fits))?;
        }
        if fits.iter().any(|fit| Suppression::misfit(fit).is_some()) {
            self.page.paragraph("Where chi2_dof is far above 1, the factor is not a single Gaussian, and c depends on the degrees that are fitted.");
        }
        Ok(())
    }

    fn other_claims(&mut self) -> Result {
        let evidence = self.evidence;
        self.page.section("Damping and condensation");
        self.show(
            condensation::figures(evidence)?,
            "The figure of damping and condensation",
            "--weights scale-free:4 --ensemble multi --nodes 2^14 --links 24576",
        )?;
        self.page.section("The giant component");
        self.show(giant::figure(evidence)?, "The giant component", "--weights scale-free:2.1 --nodes 2^10..2^14")?;
        self.page.section("Autocorrelation");
        let metropolis = "--weights scale-free:2.1 --nodes 2^10..2^12 --method metropolis";
        self.show(tau::figure(evidence), "τ against N", metropolis)?;
        if evidence.summaries.iter().all(|summary| summary.run.plan.method == crate::sample::Method::Auto) {
            self.page.missing(&format!(
                "τ of the paper's own move needs `minifield run {metropolis}`, or the `paper` preset."
            ));
        }
        self.page.link("traces.html", "Traces and autocorrelation of every run");
        self.page.section("Small graphs");
        let pictures = picture::figures(evidence)?;
        self.page.side_by_side("gallery", |page| pictures.iter().try_for_each(|picture| page.figure(picture)))?;
        if pictures.len() < 3 {
            self.show(
                [],
                "A small graph of each ensemble",
                "--weights scale-free:2.7 --nodes 150 --ensemble simple,multi,tree",
            )?;
        }
        Ok(())
    }

    fn appendix(&mut self) -> Result {
        let (summaries, others) = (self.evidence.summaries, distribution::others(self.evidence)?);
        if !others.is_empty() {
            self.page.section("Other degree distributions");
            self.page.side_by_side("pair", |page| others.iter().try_for_each(|figure| page.figure(figure)))?;
        }
        self.page.section("The runs");
        self.page.download(
            "summary",
            "Every run's means, errors, τ, effective sample size and R-hat, as CSV",
            &analysis::summary_table(summaries),
        )?;
        self.page.table_with_csv("runs", &analysis::runs_table(summaries.iter().map(|summary| &summary.run)))
    }
}
