//! `minifield fit`.

use super::flags::{self, Chosen, Output};
use super::statement::{CurveFlags, statement};
use super::{help::example, terminal::Terminal, values};
use crate::analysis::{Form, Growing};
use crate::api::{CurveOptions, CutoffOptions, Database, ScalingOptions, SuppressionOptions};
use crate::error::Result;
use crate::model::Ensemble;

/// Fit exponents or the suppression constant to stored runs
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
        #[command(flatten)]
        series: SeriesFlags,
        /// What to fit
        #[arg(long, default_value = "max_degree", value_parser = flags::choice::<Growing>())]
        observable: Growing,
        #[command(flatten)]
        output: Output,
    },
    /// The same for any measured or derived observable
    #[command(after_help = example("fit scaling --observable triangles"))]
    Scaling {
        /// What to fit, as in triangles or distances[3]
        #[arg(long, value_name = "NAME")]
        observable: String,
        /// The law, with x = N
        #[arg(long, default_value = "power", value_parser = flags::choice::<Form>())]
        form: Form,
        #[command(flatten)]
        selection: SelectionFlags,
        #[command(flatten)]
        series: SeriesFlags,
        #[command(flatten)]
        output: Output,
    },
    /// The same on the rows of any query, which it takes as independent
    #[command(after_help = example("fit curve \"SELECT * FROM results WHERE observable = 'max_degree'\" --x nodes --y mean"))]
    Curve {
        #[command(flatten)]
        curves: CurveFlags,
        /// The law
        #[arg(long, default_value = "power", value_parser = flags::choice::<Form>())]
        form: Form,
        /// Print the slopes between neighbouring points instead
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
struct SeriesFlags {
    /// Only this kind of graph
    #[arg(long, value_parser = flags::bare_choice::<Ensemble>())]
    ensemble: Option<Ensemble>,
    /// Print the slopes between neighbouring sizes instead
    #[arg(long)]
    slopes: bool,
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
            Fit::Cutoff { selection, series: SeriesFlags { ensemble, slopes }, observable, output } => {
                let options = CutoffOptions { selection: selection.get(), ensemble, slopes, observable };
                output.print(&db.fit_cutoff(&options, &mut Terminal::default())?)
            }
            Fit::Scaling { observable, form, selection, series: SeriesFlags { ensemble, slopes }, output } => {
                let options = ScalingOptions { selection: selection.get(), ensemble, form, slopes };
                output.print(&db.fit_scaling(&observable, &options, &mut Terminal::default())?)
            }
            Fit::Curve { curves: CurveFlags { sql, x, y, error, by, limits }, form, slopes, output } => {
                let options = CurveOptions { x, y, error, by, form, slopes, query: limits.get() };
                output.print(&db.fit_curve(&statement(&sql, None)?, &options, &mut Terminal::default())?)
            }
            Fit::Suppression { selection, min_degree, max_degree, output } => {
                let options = SuppressionOptions { selection: selection.get(), min_degree, max_degree };
                output.print(&db.fit_suppression(&options, &mut Terminal::default())?)
            }
        }
    }
}
