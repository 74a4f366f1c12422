//! `minifield fit`.

use super::flags::{self, Chosen, Output};
use super::{example, terminal, values};
use crate::analysis::{self, Cutoff, Fits, Scope, Summary, Suppression};
use crate::failure::{Outcome, usage};
use crate::store::{Run, Store};
use crate::{Ensemble, Weights};
use std::path::Path;

/// Fit the cut-off exponent or the suppression constant to stored runs
#[derive(clap::Args)]
#[command(after_help = example("fit cutoff"))]
pub(super) struct Args {
    #[command(subcommand)]
    fit: Fit,
}

#[derive(clap::Subcommand)]
enum Fit {
    /// γ of ⟨n_max⟩ ∝ N^γ, for each series of three or more sizes
    #[command(after_help = example("fit cutoff --ensemble simple --min-nodes 2^8"))]
    Cutoff {
        #[command(flatten)]
        selection: Selection,
        /// Only this kind of graph
        #[arg(long, value_parser = flags::ensemble())]
        ensemble: Option<Ensemble>,
        /// Print the slopes between neighbouring sizes instead
        #[arg(long)]
        slopes: bool,
        #[command(flatten)]
        output: Output,
    },
    /// c of exp(−c n²/2N): by clean_share for each multi run, and by ratio for each simple run with a multi twin
    #[command(after_help = example("fit suppression --max-degree 30"))]
    Suppression {
        #[command(flatten)]
        selection: Selection,
        /// The least degree to fit
        #[arg(long, value_name = "n", value_parser = values::between(0, u32::MAX.into()))]
        min_degree: Option<usize>,
        /// The greatest degree to fit
        #[arg(long, value_name = "n", value_parser = values::between(0, u32::MAX.into()))]
        max_degree: Option<usize>,
        #[command(flatten)]
        output: Output,
    },
}

#[derive(clap::Args)]
struct Selection {
    #[command(flatten)]
    chosen: Chosen,
    /// Only runs with these weights
    #[arg(long, value_name = "SPEC")]
    weights: Option<String>,
    /// The least size to fit
    #[arg(long, value_name = "N", value_parser = values::nodes)]
    min_nodes: Option<usize>,
    /// The greatest size to fit
    #[arg(long, value_name = "N", value_parser = values::nodes)]
    max_nodes: Option<usize>,
}

impl Selection {
    /// The finished runs that the flags choose. It says which it leaves out as unfinished.
    fn load(&self, store: &Store, wanted: impl Fn(Ensemble) -> bool) -> Outcome<Vec<Summary>> {
        // A file's weights are matched by their name, as the file may be gone.
        let label = self
            .weights
            .as_ref()
            .map(|spec| {
                if spec.starts_with("file:") {
                    Ok(spec.clone())
                } else {
                    spec.parse::<Weights>().map(|weights| weights.to_string())
                }
            })
            .transpose()?;
        let sizes = self.min_nodes.unwrap_or(0)..=self.max_nodes.unwrap_or(usize::MAX);
        let is_chosen = |run: &Run| {
            let model = run.model();
            wanted(model.ensemble())
                && sizes.contains(&model.nodes())
                && label.as_ref().is_none_or(|label| *label == model.weights().to_string())
        };
        let ids: Vec<i64> =
            store.chosen_runs(&self.chosen.ids)?.into_iter().filter(is_chosen).map(|run| run.id).collect();
        if ids.is_empty() {
            return usage("no run matches, so there is nothing to fit; `minifield runs` lists them");
        }
        let (complete, unfinished): (Vec<_>, Vec<_>) =
            Summary::load(store, &ids)?.into_iter().partition(Summary::is_complete);
        terminal::warn(
            unfinished
                .iter()
                .flat_map(|summary| summary.warnings(Scope::Degrees))
                .map(|warning| format!("{warning}; the fit leaves it out")),
        );
        Ok(complete)
    }
}

/// The fits, if there are any, with what was left out as notes.
fn some<T>(found: Fits<T>, otherwise: &str) -> Outcome<Vec<T>> {
    if found.fits.is_empty() {
        return usage(format!(
            "nothing to fit: {otherwise}{}",
            found.skipped.iter().map(|cause| format!("\n  {cause}")).collect::<String>()
        ));
    }
    terminal::note(found.skipped);
    Ok(found.fits)
}

fn warn_of<'a>(used: impl Iterator<Item = &'a Summary>) {
    let used: std::collections::BTreeMap<i64, &Summary> = used.map(|summary| (summary.run.id, summary)).collect();
    terminal::warn(used.values().flat_map(|summary| summary.warnings(Scope::Degrees)));
}

impl Args {
    pub fn run(self, db: &Path) -> Outcome {
        let store = Store::read(db)?;
        match self.fit {
            Fit::Cutoff { selection, ensemble, slopes, output } => {
                let summaries = selection.load(&store, |found| ensemble.is_none_or(|wanted| wanted == found))?;
                let need = "a series needs finished runs at three or more sizes, with the same ensemble, weights and mean degree 2L/N";
                let fits = some(Cutoff::fit_all(analysis::series_of(&summaries))?, need)?;
                warn_of(fits.iter().flat_map(|fit| fit.series.by_size().flatten()));
                terminal::warn(fits.iter().filter(|_| !slopes).filter_map(Cutoff::warning));
                output.print(&if slopes { analysis::slope_table(&fits) } else { analysis::cutoff_table(&fits) })
            }
            Fit::Suppression { selection, min_degree, max_degree, output } => {
                let summaries = selection.load(&store, |ensemble| ensemble != Ensemble::Tree)?;
                let degrees =
                    min_degree.map_or(0, |degree| degree as u32)..=max_degree.map_or(u32::MAX, |degree| degree as u32);
                let need = "both estimators need a finished run of --ensemble multi, and the ratio also a simple one with the same weights, N and L";
                let fits = some(analysis::fit_suppression(&store, &summaries, &degrees)?, need)?;
                warn_of(fits.iter().flat_map(|fit| [fit.run, fit.multi]));
                terminal::note(fits.iter().filter_map(Suppression::misfit));
                output.print(&analysis::suppression_table(&fits))
            }
        }
    }
}
