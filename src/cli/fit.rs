//! `minifield fit`.

use super::flags::{self, Chosen, Output};
use super::{help::example, terminal::Terminal, values};
use crate::analysis::Growing;
use crate::api::{CutoffOptions, Database, SuppressionOptions};
use crate::error::Result;
use crate::model::Ensemble;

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
        selection: SelectionFlags,
        /// Only this kind of graph
        #[arg(long, value_parser = flags::bare_choice::<Ensemble>())]
        ensemble: Option<Ensemble>,
        /// What to fit
        #[arg(long, default_value = "max_degree", value_parser = flags::choice::<Growing>())]
        observable: Growing,
        /// Print the slopes between neighbouring sizes instead
        #[arg(long)]
        slopes: bool,
        #[command(flatten)]
        output: Output,
    },
    /// c of exp(−c n²/2N): by weights for each simple run, by ratio if it has a multi twin, and by clean_share for each multi run
    #[command(after_help = example("fit suppression --max-degree 30"))]
    Suppression {
        #[command(flatten)]
        selection: SelectionFlags,
        /// The least degree to fit
        #[arg(long, value_name = "n", value_parser = values::degree)]
        min_degree: Option<u32>,
        /// The greatest degree to fit
        #[arg(long, value_name = "n", value_parser = values::degree)]
        max_degree: Option<u32>,
        #[command(flatten)]
        output: Output,
    },
}

#[derive(clap::Args)]
struct SelectionFlags {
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

impl SelectionFlags {
    fn get(self) -> crate::api::Selection {
        let Self { chosen, weights, min_nodes, max_nodes } = self;
        crate::api::Selection { runs: chosen.get(), weights, min_nodes, max_nodes }
    }
}

impl Args {
    pub fn run(self, db: &Database) -> Result {
        match self.fit {
            Fit::Cutoff { selection, ensemble, observable, slopes, output } => {
                let options = CutoffOptions { selection: selection.get(), ensemble, slopes, observable };
                output.print(&db.fit_cutoff(&options, &mut Terminal::default())?)
            }
            Fit::Suppression { selection, min_degree, max_degree, output } => {
                let options = SuppressionOptions { selection: selection.get(), min_degree, max_degree };
                output.print(&db.fit_suppression(&options, &mut Terminal::default())?)
            }
        }
    }
}
