//! All that made a page: its command, its version, and sentences for a methods section.

use crate::null::{Comparison, Original, SAMPLES_FOR_Q, Study};
use crate::observable::Per;
use crate::platform::paths::shell_word;
use crate::report::page::Page;
use std::path::Path;

const BY_RANKS: &str = "P. H. Westfall and S. S. Young, Resampling-Based Multiple Testing (Wiley, 1993)";
const BY_DISCOVERY_RATE: &str = "Y. Benjamini and Y. Hochberg, J. R. Stat. Soc. B 57, 289 (1995)";

/// The command that gives this study.
fn command(study: &Study, network: Original) -> String {
    let mut words = vec![study.origin.name.clone()];
    words.extend(study.origin.flags.iter().cloned());
    let kind = network.kind;
    for (flag, holds) in [
        ("--directed", kind.is_directed()),
        ("--bipartite", kind.first_mode().is_some()),
        ("--weighted", network.graph.link_weights().is_some()),
    ] {
        if holds && !words.iter().any(|word| word == flag) {
            words.push(flag.into());
        }
    }
    if network.places.is_some() && !words.iter().any(|word| word == "--positions" || word == "--distances") {
        words.extend(["--distances".into(), "FILE".into()]);
    }
    for Comparison { null, .. } in &study.comparisons {
        words.extend([if null.given().is_some() { "--copies" } else { "--null" }.into(), null.name().into()]);
    }
    words.extend(study.flags.iter().cloned());
    let samples = study.comparisons.iter().map(|comparison| comparison.samples).max().unwrap_or(0);
    words.extend(["--samples".into(), samples.to_string(), "--seed".into(), study.seed.to_string()]);
    let quoted = |word: &String| match word.chars().all(|c| c.is_ascii_alphanumeric() || "_-.,:=/".contains(c))
        && !word.is_empty()
    {
        true => word.clone(),
        false => shell_word(Path::new(word)),
    };
    format!("minifield compare {}", words.iter().map(quoted).collect::<Vec<_>>().join(" "))
}

/// The sentences, and their sources. `what` was compared.
pub(super) fn sentences(page: &mut Page, study: &Study, what: &str) {
    let mut sources = Vec::new();
    let mut nulls = Vec::new();
    for Comparison { null, samples, .. } in &study.comparisons {
        nulls.push(format!("{samples} graphs of a null model that {}", null.definition().method));
        sources.extend(null.definition().sources);
    }
    let connected =
        if study.flags.iter().any(|flag| flag == "--connected") { " Only connected graphs were drawn." } else { "" };
    let bins = study.flags.iter().skip_while(|flag| *flag != "--length-bins").nth(1);
    let bins = bins.map_or(String::new(), |count| format!(" There were {count} bins of length."));
    let rule = if study.per() != Per::Network {
        sources.push(BY_DISCOVERY_RATE);
        "Two-sided p-values, from the samples of all the nodes or pairs that a null cannot tell apart, were adjusted over each null's tests (Benjamini and Hochberg, 1995), and called significant at q ≤ 0.05."
    } else if study.comparisons.iter().any(|comparison| comparison.has_the_older_rule) {
        "A statistic was called significant if its |z| passed a Gaussian bound and its p was small."
    } else if study.comparisons.iter().any(|comparison| comparison.samples < SAMPLES_FOR_Q) {
        "With so few samples, a statistic was called significant at |z| ≥ 8."
    } else {
        sources.push(BY_RANKS);
        "Two-sided p-values were adjusted for all of a null's statistics by their least rank among the graphs (after Westfall and Young, 1993), and called significant at q ≤ 0.01."
    };
    page.quotation(&format!(
        "Using minifield {}, we compared {what} with {}.{connected}{bins} {rule}",
        study.origin.version,
        nulls.join("; and with ")
    ));
    if !sources.is_empty() {
        page.paragraph(&format!("Sources: {}.", sources.join("; ")));
    }
}

pub(super) fn section(page: &mut Page, study: &Study, network: Original) {
    page.section("How it was made");
    if study.origin.format.is_none() {
        page.paragraph("The network came from a program, and not from a file. With it in one, the command would be:");
    }
    page.code(&command(study, network));
    page.paragraph(&format!(
        "The network was read as {}, with {} nodes and {} links.",
        study.origin.format.as_deref().unwrap_or("a graph"),
        network.graph.nodes(),
        network.graph.links().len()
    ));
    page.notes(&study.origin.notes);
    page.heading("For a methods section");
    sentences(page, study, "the network");
}
