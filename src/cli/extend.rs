//! `minifield extend`.

use super::flags::{LengthFlags, Output, ResourceFlags};
use super::{help::example, terminal::Terminal};
use crate::api::Database;
use crate::error::Result;

/// Lengthen runs: their chains go on from where they ended
#[derive(clap::Args)]
#[command(after_help = example("extend --run 1 --sweeps 10000"), mut_group("length", |group| group.required(true)))]
#[command(mut_arg("sweeps", |arg| arg.help("The new number of measured sweeps per chain, in all")))]
pub(super) struct Args {
    /// The run; repeat it, or separate ids with commas
    #[arg(long = "run", value_name = "ID", required = true, value_delimiter = ',')]
    ids: Vec<i64>,
    #[command(flatten)]
    length: LengthFlags,
    #[command(flatten)]
    resources: ResourceFlags,
    #[command(flatten)]
    output: Output,
}

impl Args {
    pub fn run(self, db: &Database) -> Result {
        let summary =
            db.extend(&self.ids, self.length.get(), self.resources.get(), &mut Terminal::heeding_signals())?;
        self.output.print(&summary)
    }
}
