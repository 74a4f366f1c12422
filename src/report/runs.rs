//! The report on stored runs: what goes on its page, and in which order.

use super::figure::Figure;
use super::figures::{
    collapse, condensation, correlations::Siblings, cutoff, distribution, exponents, giant, picture, scan::Scan,
    slopes, suppression, tau,
};
use super::{Folder, findings::findings, page::Page, tables, traces};
use crate::analysis::{
    self, Evidence,
    Growing::{MaxDegree, SecondMoment},
    Outcome, Rank, Scope, Summary, Verdict,
};
use crate::error::Result;
use crate::model::Ensemble::{Multi, Quenched, Simple, Tree};
use crate::monitor::Monitor;
use crate::store::Store;

const PAPER: &str =
    "The paper is Z. Burda and A. Krzywicki, Uncorrelated random networks, Phys. Rev. E 67, 046118 (2003).";
const ERRORS: &str = "A number in brackets is the error of the last digits: 0.39(2) is 0.39 ± 0.02. Errors allow for autocorrelation, and those \
    of any fit also for the misfit and the range fitted. Where no error bar shows, it is smaller than its marker.";
/// A longer table of the runs' means is folded.
const FEW_RUNS: usize = 16;
/// Up to this many runs get a table of every mean.
const VERY_FEW_RUNS: usize = 6;
const MOST_FIGURES_OF_A_SCAN: usize = 20;

/// What a report is to show.
pub(crate) struct ReportContents {
    pub summaries: Vec<Summary>,
    /// Whether these are the runs of a preset, and not a user's own.
    pub is_reproduction: bool,
    /// Whether the figures carry their titles.
    pub titles: bool,
    /// The page on the database's comparisons, if it has any.
    pub comparisons: Option<String>,
}

/// Writes the report. Returns a note on each main figure that lacks its runs.
pub(crate) fn write_runs(
    store: &Store,
    contents: &ReportContents,
    folder: &Folder,
    monitor: &mut dyn Monitor,
) -> Result<Vec<String>> {
    let summaries = &contents.summaries;
    let mut traces = Page::new("Traces and autocorrelation");
    traces.link("index.html", "Back to the report");
    traces.paragraph(traces::INTRODUCTION);
    for (done, summary) in summaries.iter().enumerate() {
        let share = 0.4 * done as f64 / summaries.len() as f64;
        monitor.step("drawing", share)?;
        summary.solve_theory("drawing", share, monitor)?;
        traces::add(&mut traces, summary, store)?;
    }

    let mut evidence = Evidence::gather(store, summaries, contents.is_reproduction)?;
    let tests_a_claim = analysis::verdicts(&evidence)?.iter().any(|verdict| verdict.outcome != Outcome::NotTested);
    evidence.tests_the_paper |= tests_a_claim || evidence.cutoffs.iter().any(|fit| fit.predicted().is_some());
    let scan = Scan::of(&evidence);
    let is_scan = scan.is_wide() && !contents.is_reproduction;
    let mut page = Page::new(if contents.is_reproduction {
        "Uncorrelated random networks: the paper, tested"
    } else {
        "Runs of uncorrelated random networks"
    });
    page.titles = contents.titles;
    if let Some(comparisons) = &contents.comparisons {
        page.link(comparisons, "The networks that were compared with null models");
    }
    let warnings = summaries.iter().flat_map(|summary| summary.warnings(Scope::Everything)).collect();
    let mut report = Report {
        page,
        evidence: &evidence,
        slopes: slopes::figures(&evidence),
        scan,
        is_scan,
        shown: Vec::new(),
        left_out: 0,
        warnings,
        notes: Vec::new(),
    };
    let parts: &[fn(&mut _) -> Result] = match contents.is_reproduction {
        true => &[
            Report::opening,
            Report::verdicts,
            Report::correlations,
            Report::papers_figures,
            Report::exponents,
            Report::suppression,
            Report::minor_figures,
            Report::runs,
        ],
        false => &[
            Report::opening,
            Report::observables,
            Report::runs,
            Report::distributions,
            Report::correlations,
            Report::exponents,
            Report::suppression,
            Report::minor_figures,
            Report::verdicts,
        ],
    };
    for (done, part) in parts.iter().enumerate() {
        monitor.step("drawing", 0.5 + 0.5 * done as f64 / parts.len() as f64)?;
        part(&mut report)?;
    }
    monitor.heed()?;
    let mut drafts = report.page.finish("index.html");
    drafts.extend(traces.finish("traces.html"));
    folder.publish(drafts)?;
    monitor.warnings(report.warnings);
    Ok(report.notes)
}

struct Report<'a> {
    page: Page,
    evidence: &'a Evidence<'a>,
    /// The local slopes of ⟨n_max⟩ and of ⟨n²⟩.
    slopes: [Option<Figure>; 2],
    scan: Scan<'a, 'a>,
    /// Whether its figures are limited in number.
    is_scan: bool,
    /// The names of the figures shown so far.
    shown: Vec<String>,
    left_out: usize,
    warnings: Vec<String>,
    notes: Vec<String>,
}

impl Report<'_> {
    /// Those of the figures that are not yet on the page, as far as there is room.
    fn admit(&mut self, figures: impl IntoIterator<Item = Figure>) -> Vec<Figure> {
        let mut fresh = Vec::new();
        for figure in figures {
            if self.shown.contains(&figure.name) {
                continue;
            } else if self.is_scan && self.shown.len() >= MOST_FIGURES_OF_A_SCAN {
                self.left_out += 1;
            } else {
                self.shown.push(figure.name.clone());
                fresh.push(figure);
            }
        }
        fresh
    }

    fn show(&mut self, figures: impl IntoIterator<Item = Figure>) -> Result {
        self.admit(figures).iter().try_for_each(|figure| self.page.figure(figure))
    }

    /// The same behind a fold.
    fn fold(&mut self, label: &str, figures: impl IntoIterator<Item = Figure>) -> Result {
        let fresh = self.admit(figures);
        self.page.folded(label, |page| fresh.iter().try_for_each(|figure| page.figure(figure)))
    }

    /// The same as a section, if there are any.
    fn section(&mut self, title: &str, figures: impl IntoIterator<Item = Figure>) -> Result {
        let fresh = self.admit(figures);
        if !fresh.is_empty() {
            self.page.section(title);
        }
        fresh.iter().try_for_each(|figure| self.page.figure(figure))
    }

    /// Says which runs would give `what`.
    fn lacks(&mut self, what: &str, flags: &str) {
        let text = format!("{what} is not drawn; it needs runs such as `minifield run {flags}`");
        self.page.missing(&format!("{text}."));
        self.notes.push(text);
    }

    fn opening(&mut self) -> Result {
        let evidence = self.evidence;
        if evidence.series.is_empty() {
            self.page.missing("There is no finished run to report on.");
        }
        self.page.findings(&findings(evidence, &self.scan)?);
        if !self.warnings.is_empty() {
            self.page.warnings(["some runs cannot be trusted as they are; the section on the runs says why"]);
        }
        if !self.is_scan {
            let mut lead = self.slopes[0].clone().filter(|_| evidence.is_reproduction);
            for ensemble in [Simple, Multi, Tree, Quenched] {
                if lead.is_none() {
                    lead = cutoff::figure(evidence, ensemble, MaxDegree)?;
                }
            }
            let lead = if lead.is_some() { lead } else { distribution::others(evidence)?.into_iter().next() };
            self.show(lead)?;
        }
        self.page.paragraph(&if evidence.tests_the_paper { format!("{PAPER} {ERRORS}") } else { ERRORS.into() });
        Ok(())
    }

    /// Each observable against what varies.
    fn observables(&mut self) -> Result {
        let statistics = self.scan.statistics();
        let summaries = self.evidence.summaries;
        if self.scan.places.is_empty() {
            return Ok(());
        }
        self.page.section(&match self.scan.places.len() {
            1 => "The observables".into(),
            _ => format!("The observables {}", self.scan.against()),
        });
        if summaries.len() <= VERY_FEW_RUNS {
            self.page.table(&tables::every_mean(summaries, &statistics));
        }
        let mut undrawn = Vec::new();
        for (number, &statistic) in (1..).zip(&statistics) {
            match self.scan.figure(statistic, number)? {
                Some(figure) => self.show([figure])?,
                None => undrawn.push(statistic),
            }
        }
        if !undrawn.is_empty() && self.scan.places.len() > 1 {
            self.page.paragraph(&format!(
                "These are not drawn, as they have no two different means, or parts that are no numbers: {}.",
                undrawn.join(", ")
            ));
        }
        Ok(())
    }

    fn verdicts(&mut self) -> Result {
        let (verdicts, is_reproduction) = (analysis::verdicts(self.evidence)?, self.evidence.is_reproduction);
        let is_tested = |verdict: &&Verdict| verdict.outcome != Outcome::NotTested;
        let is_first = |verdict: &&Verdict| is_tested(verdict) && verdict.claim.rank == Rank::Main;
        if !verdicts.iter().any(|verdict| is_tested(&verdict)) && !is_reproduction {
            return self.page.attach("verdicts", &analysis::verdict_table(&verdicts));
        }
        self.page.section("The paper's claims");
        if is_reproduction {
            self.page.paragraph("A claim about infinite N takes two steps: the measurement must agree with the theory at the sizes run, and then the theory's limit is held to the paper.");
            self.page.table(&tables::verdicts(verdicts.iter().filter(is_first)));
        }
        let rest: Vec<&Verdict> = verdicts
            .iter()
            .filter(|verdict| if is_reproduction { !is_first(verdict) } else { is_tested(verdict) })
            .collect();
        let counts =
            [Outcome::Agrees, Outcome::Close, Outcome::Differs, Outcome::Open, Outcome::NotDecided, Outcome::NotTested]
                .into_iter()
                .filter_map(|outcome| {
                    let count = rest.iter().filter(|verdict| verdict.outcome == outcome).count();
                    (count > 0).then(|| format!("{} {count}", outcome.word()))
                });
        let label = format!(
            "{} ({})",
            if is_reproduction { "The lesser claims" } else { "Those that these runs test" },
            counts.collect::<Vec<_>>().join(", ")
        );
        if !rest.is_empty() {
            self.page.folded_table(&label, &tables::verdicts(rest.into_iter()))?;
            self.page.folded("The rule", |page| {
                page.paragraph(analysis::VERDICT_RULE);
                Ok(())
            })?;
        }
        self.page.download("verdicts", "Every claim, as CSV", &analysis::verdict_table(&verdicts))
    }

    fn correlations(&mut self) -> Result {
        /// The further models whose figures are drawn, behind a fold.
        const MOST_FOLDED: usize = 4;
        let evidence = self.evidence;
        let mut lacking = Vec::new();
        let mut folded = Vec::new();
        for (at, siblings) in
            Siblings::all(evidence).iter().take(if self.is_scan { 1 } else { 1 + MOST_FOLDED }).enumerate()
        {
            let suffix = if at == 0 { String::new() } else { format!("_{}", at + 1) };
            let [neighbours, clustering] = siblings.by_degree(evidence, &suffix, &mut lacking)?;
            let main = neighbours.into_iter().chain(siblings.hubs(&suffix)?);
            if at == 0 {
                self.section("Correlations", main)?;
            } else {
                folded.extend(main);
            }
            folded.extend(clustering);
        }
        if !lacking.is_empty() {
            let ids = lacking.iter().map(i64::to_string).collect::<Vec<_>>().join(", ");
            let text = format!(
                "no correlations by degree are drawn for these runs, which an older version made without them: {ids}. Run them again, with another seed or database"
            );
            self.page.missing(&format!("N{}.", &text[1..]));
            self.notes.push(text);
        }
        self.fold("More on correlations and clustering", folded)
    }

    fn papers_figures(&mut self) -> Result {
        let evidence = self.evidence;
        self.page.section("The paper's figures");
        let figures = [
            (distribution::of_the_paper(evidence, 1)?, "--weights uniform:1-10 --nodes 100,1000"),
            (
                cutoff::figure(evidence, Simple, MaxDegree)?,
                "--weights scale-free:2.1 --weights scale-free:3 --nodes 2^10..2^14",
            ),
            (distribution::of_the_paper(evidence, 3)?, "--weights scale-free:2.1 --nodes 2^10,2^12,2^14"),
            (distribution::of_the_paper(evidence, 4)?, "--weights scale-free:3 --nodes 2^10,2^12,2^14"),
        ];
        for (number, (figure, flags)) in (1..).zip(figures) {
            match figure {
                Some(figure) => self.show([figure])?,
                None => self.lacks(&format!("Fig. {number}"), flags),
            }
        }
        self.fold("Other degree distributions", distribution::others(evidence)?)
    }

    fn distributions(&mut self) -> Result {
        const UNFOLDED: usize = 3;
        let mut figures = if self.is_scan { condensation::figures(self.evidence)? } else { Vec::new() };
        if figures.is_empty() {
            figures = distribution::others(self.evidence)?;
        }
        figures.retain(|figure| !self.shown.contains(&figure.name));
        self.section("Degree distributions", figures.iter().take(UNFOLDED).cloned())?;
        if self.is_scan {
            self.left_out += figures.len().saturating_sub(UNFOLDED);
            return Ok(());
        }
        self.fold("The other series", figures)
    }

    fn exponents(&mut self) -> Result {
        let evidence = self.evidence;
        if evidence.cutoffs.is_empty() && self.is_scan {
            return Ok(());
        }
        self.page.section("Exponents");
        if evidence.cutoffs.is_empty() {
            self.lacks("The fit of the cut-off exponent", "--weights scale-free:2.5 --nodes 2^10..2^12");
        }
        let parts = [
            (&evidence.cutoffs, "The largest degree, ⟨nₘₐₓ⟩ ∝ N^γ", "fit_cutoff"),
            (&evidence.moments, "The second moment, ⟨n²⟩", "fit_second_moment"),
        ];
        for (at, (fits, heading, name)) in parts.into_iter().enumerate().filter(|(_, part)| !part.0.is_empty()) {
            self.page.heading(heading);
            let slopes = self.slopes[at].take();
            self.show(slopes)?;
            if at == 0 {
                self.page.table(&tables::exponents(fits));
            } else {
                self.page.folded_table("Its exponents", &tables::exponents(fits))?;
            }
            self.page.download(name, "These fits, as CSV", &analysis::scaling_table(fits, "gamma"))?;
        }
        if evidence.cutoffs.iter().chain(&evidence.moments).any(|fit| fit.warning().is_some()) {
            self.page.paragraph("Where χ²/dof is far above 1, the slope changes with N, and the exponent is only its mean over these sizes.");
        }
        let mut figures = Vec::from_iter(exponents::against_beta(&evidence.cutoffs));
        for growing in [MaxDegree, SecondMoment] {
            for ensemble in [Simple, Multi, Tree, Quenched] {
                figures.extend(cutoff::figure(evidence, ensemble, growing)?);
            }
        }
        self.fold("More figures: each ensemble against N, and γ against β", figures)
    }

    fn suppression(&mut self) -> Result {
        let (evidence, fits) = (self.evidence, &self.evidence.suppressions);
        if fits.is_empty() {
            return Ok(());
        }
        self.page.section("Suppression");
        if !self.is_scan {
            self.show(collapse::factor(evidence).into_iter().chain(collapse::constant(evidence)))?;
            self.fold("The estimators that use multigraphs", suppression::factors(evidence))?;
        }
        self.page.folded_table("c of exp(−c n²/2N), for every run", &tables::constants(fits))?;
        let quoted = analysis::suppression_table(fits.iter().filter(|fit| !fit.is_plainly_wrong()));
        self.page.download("fit_suppression", "The fits that have a c, as CSV", &quoted)
    }

    fn minor_figures(&mut self) -> Result {
        let evidence = self.evidence;
        self.page.section("More figures");
        self.fold("Damping and condensation", condensation::figures(evidence)?)?;
        self.fold("The giant component", giant::figure(evidence)?)?;
        self.fold("The autocorrelation time", tau::figure(evidence))?;
        self.fold("Pictures of small graphs", picture::figures(evidence)?)?;
        if self.left_out > 0 {
            self.page.paragraph(&format!(
                "To keep a scan's page short, {} figures are left out. `minifield report --run IDS` draws those of a few runs, and `minifield plot` any query.",
                self.left_out
            ));
        }
        self.page.link("traces.html", "Traces and autocorrelation of every run");
        Ok(())
    }

    fn runs(&mut self) -> Result {
        let summaries = self.evidence.summaries;
        self.page.section("The runs");
        if !self.warnings.is_empty() {
            self.page.paragraph("Unfinished runs are in no figure or fit. Other runs with a warning are drawn, but decide no verdict that the warning touches.");
            self.page.warnings(&self.warnings);
        }
        if summaries.len() <= FEW_RUNS {
            self.page.table(&tables::means(summaries));
        } else {
            self.page.folded_table(&format!("The means of all {} runs", summaries.len()), &tables::means(summaries))?;
        }
        self.page.download(
            "summary",
            "Every mean with its error, τ, effective sample size and R-hat, as CSV",
            &analysis::summary_table(summaries),
        )?;
        self.page.paragraph(&format!("minifield {} drew this page.", env!("CARGO_PKG_VERSION")));
        self.page.download(
            "runs",
            "Their seeds and lengths, as CSV",
            &analysis::runs_table(summaries.iter().map(|summary| &summary.run)),
        )
    }
}
